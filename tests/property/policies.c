/* What every policy must do, whatever its rule. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "study/runner.h"
#include "tests/support/check.h"

enum {
    MACHINES = 6,
    JOBS = 14,
    CASES = 24,
    DAYS = 8,
};

/* A policy on a random instance. */
typedef struct {
    Entry entry;
    Runner runner;
    Random random;
    Sample sample;
    double sizes[JOBS];
} Subject;

/* A simple one has two kinds of job and of machine, so that it is soon solved exactly. */
static const Instance *random_instance(Random *random, bool simple)
{
    static const char *const laws[] = {"4*bernoulli(0.3)", "discrete(0:0.5,1:0.3,9:0.2)",
                                       "exponential(1)",   "2",
                                       "bernoulli(0.5)",   "lognormal(0,1)"};
    double speeds[MACHINES];
    const char *sizes[JOBS];
    int64_t fastest = 1 + random_below(random, 4);
    for (int machine = 0; machine < MACHINES; machine++)
        speeds[machine] = simple ? 1 + (machine == 0) : (double)(1 + random_below(random, fastest));
    for (int job = 0; job < JOBS; job++)
        sizes[job] = laws[simple ? 4 - (job < 2) : random_below(random, COUNT_OF(laws))];
    return test_instance(speeds, MACHINES, sizes, JOBS);
}

static void open_subject(Subject *subject, Contender contender, int seed)
{
    Error error;
    Entry *entry = &subject->entry;
    PlanOptions options = {.k = 2, .seed = seed, .budget = 0.02};
    subject->random = random_open(seed, STREAM_FAMILY, 0, 0);
    bool simple = contender.policy && contender.policy->reaches;
    *entry = (Entry){
        contender, random_instance(&subject->random, simple), NULL, seed, seed % 3 == 0, NULL};
    if (contender.planner)
        assert_ok(entry->plan =
                      plan_make(contender.planner, entry->instance, &options, NULL, &error),
                  error);
    assert_ok(entry_prepare(entry, options.budget, NULL, &error) &&
                  runner_init(&subject->runner, entry, &error) &&
                  sample_init(&subject->sample, JOBS, &error),
              error);
}

static void close_subject(Subject *subject)
{
    sample_free(&subject->sample);
    runner_free(&subject->runner);
    preparation_release(subject->entry.preparation);
    plan_release(subject->entry.plan);
    instance_release(subject->entry.instance);
}

static void draw_day(Subject *subject, int day, double *sizes)
{
    sample_draw(&subject->sample, &(SampleSource){subject->entry.instance, 5, STREAM_SIZES, false},
                day);
    sample_to_sizes(&subject->sample, sizes, JOBS);
}

static double play(Subject *subject, int day, const Decision *given, int count, Decision *all)
{
    sample_from_sizes(&subject->sample, subject->sizes, JOBS);
    runner_resume(&subject->runner, &subject->sample, day, given, count, all);
    return subject->runner.dispatcher.makespan;
}

static void for_each_day(void (*check)(Subject *subject, int day))
{
    for (int i = 0; policy_at(i); i++) {
        for (int seed = 0; seed < CASES; seed++) {
            char label[LABEL_SIZE];
            bool moved = policy_at(i)->takes_any_plan && seed % 2;
            snprintf(label, sizeof label, "%s%s", policy_at(i)->name, moved ? ":on=by-speed" : "");
            Subject subject;
            open_subject(&subject, contender_find(label), seed);
            for (int day = 0; day < DAYS; day++) {
                draw_day(&subject, day, subject.sizes);
                check(&subject, day);
            }
            close_subject(&subject);
        }
    }
}

/* Each job once, on a machine that it may use. */
static double makespan_of(const Subject *subject, const Decision *moves)
{
    double loads[MACHINES] = {0};
    double makespan = 0;
    bool seen[JOBS] = {false};
    for (int i = 0; i < JOBS; i++) {
        Decision move = moves[i];
        require(!seen[move.job]);
        require(!subject->entry.contender.confined ||
                reservation_allows(subject->runner.dispatcher.floor.reservation, move.job,
                                   move.machine));
        seen[move.job] = true;
        loads[move.machine] +=
            subject->sizes[move.job] / subject->entry.instance->speeds[move.machine];
        makespan = fmax(makespan, loads[move.machine]);
    }
    return makespan;
}

static void check_listing(Subject *subject, int day)
{
    const Dispatcher *dispatcher = &subject->runner.dispatcher;
    Decision all[JOBS];
    double listed = play(subject, day, NULL, 0, all);
    assert_close(makespan_of(subject, all), listed, 1e-12);
    require(play(subject, day, NULL, 0, NULL) == listed);
    for (int i = 0, placed = 0; i < JOBS; i++) {
        int entry = sample_entry_of(&subject->sample, all[i].job);
        require(entry < 0 || (dispatcher->order[placed++] == entry &&
                              dispatcher->machines[entry] == all[i].machine));
    }
}

TEST(listing_every_move_changes_none)
{
    for_each_day(check_listing);
}

static void check_resuming(Subject *subject, int day)
{
    Decision all[JOBS];
    Decision again[JOBS];
    double makespan = play(subject, day, NULL, 0, all);
    int count = (int)random_below(&subject->random, JOBS + 1);
    require(play(subject, day, all, count, NULL) == makespan);
    play(subject, day, all, count, again);
    assert_memory_equal(all, again, sizeof all);

    const Reservation *reservation = subject->runner.dispatcher.floor.reservation;
    for (int i = 0; i < count; i++) {
        int job = all[JOBS - 1 - i].job;
        int pick = (int)random_below(&subject->random, MACHINES);
        again[i] =
            (Decision){job, subject->entry.contender.confined
                                ? reservation_of(reservation, job)[pick % reservation->counts[job]]
                                : pick};
    }
    makespan = play(subject, day, again, count, all);
    require(memcmp(all, again, count * sizeof *all) == 0);
    assert_close(makespan_of(subject, all), makespan, 1e-12);
    require(play(subject, day, again, count, NULL) == makespan);
}

TEST(a_policy_goes_on_from_its_own_moves_and_from_any_others)
{
    for_each_day(check_resuming);
}

static void check_blindness(Subject *subject, int day)
{
    Decision all[JOBS];
    Decision again[JOBS];
    double other[JOBS];
    play(subject, day, NULL, 0, all);
    draw_day(subject, DAYS + day, other);
    for (int known = JOBS - 1; known >= 0; known--) {
        int job = all[known].job;
        double *size = &subject->sizes[job];
        if (!subject->entry.contender.policy->knows_jobs)
            *size = other[job];
        else if (*size > 0)
            *size = other[job] + 0.1;
        play(subject, day, NULL, 0, again);
        assert_memory_equal(all, again, (known + 1) * sizeof *all);
    }
}

TEST(no_move_depends_on_the_size_of_a_job_that_is_not_yet_placed)
{
    for_each_day(check_blindness);
}

/* Replays the moves on a clock. */
static void check_queue(Subject *subject, int day)
{
    if (strcmp(subject->entry.contender.name, "pull") != 0)
        return;
    Decision all[JOBS];
    double idle_at[MACHINES] = {0};
    double makespan = play(subject, day, NULL, 0, all);
    const Reservation *reservation = subject->runner.dispatcher.floor.reservation;
    double last = 0;
    for (int i = 0; i < subject->sample.count; i++) {
        double now = idle_at[all[i].machine];
        require(subject->sizes[all[i].job] > 0);
        for (int waiting = i; waiting < subject->sample.count; waiting++)
            for (int machine = 0; machine < MACHINES; machine++)
                require(!reservation_allows(reservation, all[waiting].job, machine) ||
                        idle_at[machine] >= now * (1 - 1e-12));
        idle_at[all[i].machine] +=
            subject->sizes[all[i].job] / subject->entry.instance->speeds[all[i].machine];
        last = fmax(last, idle_at[all[i].machine]);
    }
    assert_close(makespan, last, 1e-12);
}

TEST(in_a_work_queue_no_machine_idles_while_a_job_waits_for_it)
{
    for_each_day(check_queue);
}

/* Where every job may use every machine, the queue is one line, longest expected job first. */
TEST(pull_on_every_machine_is_a_plain_queue)
{
    static const char *const laws[] = {"exponential(9)", "exponential(7)", "exponential(5)",
                                       "exponential(4)", "exponential(3)", "exponential(2)",
                                       "exponential(1)"};
    const double speeds[] = {3, 2, 1};
    Error error;
    Subject subject = {.entry = {.contender = contender_find("pull:on=by-hand"),
                                 .instance = test_instance(speeds, 3, laws, COUNT_OF(laws))}};
    Reservation all = reservation_all(subject.entry.instance);
    subject.entry.plan = plan_from_reservation(subject.entry.instance, &all, &error);
    assert_ok(subject.entry.plan && runner_init(&subject.runner, &subject.entry, &error) &&
                  sample_init(&subject.sample, JOBS, &error),
              error);
    for (int day = 0; day < 100; day++) {
        double idle_at[3] = {0};
        draw_day(&subject, day, subject.sizes);
        for (int job = 0; job < COUNT_OF(laws); job++) {
            int idle = idle_at[1] < idle_at[0];
            idle = idle_at[2] < idle_at[idle] ? 2 : idle;
            idle_at[idle] += subject.sizes[job] / speeds[idle];
        }
        assert_close(play(&subject, day, NULL, 0, NULL),
                     fmax(idle_at[0], fmax(idle_at[1], idle_at[2])), 1e-12);
    }
    close_subject(&subject);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(listing_every_move_changes_none),
        cmocka_unit_test(a_policy_goes_on_from_its_own_moves_and_from_any_others),
        cmocka_unit_test(no_move_depends_on_the_size_of_a_job_that_is_not_yet_placed),
        cmocka_unit_test(in_a_work_queue_no_machine_idles_while_a_job_waits_for_it),
        cmocka_unit_test(pull_on_every_machine_is_a_plain_queue),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
