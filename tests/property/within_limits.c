/* On random small instances with limits: they are refused just when no way to meet them exists,
 * and no planner ever breaks them. */
#include "model/filling.h"
#include "model/splice.h"
#include "reserve/planner.h"
#include "tests/support/check.h"

enum {
    MOST_MACHINES = 5,
    MOST_JOBS = 7,
    FEASIBILITY_CASES = 3000,
    PLANNER_CASES = 120,
};

/* The limits as the test knows them, apart from the instance. */
typedef struct {
    int machines;
    int jobs;
    int slots[MOST_MACHINES]; /* 0 for any number */
    int only[MOST_JOBS];      /* a set of machines */
    SplitRule split;
} Limits;

static Limits draw_limits(Random *random)
{
    Limits limits = {.machines = 1 + (int)random_below(random, MOST_MACHINES),
                     .jobs = 1 + (int)random_below(random, MOST_JOBS),
                     .split = (SplitRule)random_below(random, 3)};
    int least_slots = (int)random_below(random, 2);
    int every = (1 << limits.machines) - 1;
    bool has_slots = random_below(random, 5) > 0;
    bool has_only = random_below(random, 3) > 0;
    for (int i = 0; has_slots && i < limits.machines; i++)
        limits.slots[i] = least_slots + (int)random_below(random, 3);
    for (int job = 0; job < limits.jobs; job++)
        limits.only[job] = has_only ? 1 + (int)random_below(random, every) : every;
    return limits;
}

static const Instance *build(const Limits *limits, Random *random, Error *error)
{
    static const char *const names[MOST_MACHINES] = {"m0", "m1", "m2", "m3", "m4"};
    static const char *const sizes[] = {"0", "1", "4*bernoulli(0.5)", "discrete(1:0.5,3:0.5)"};
    Instance *instance = instance_new(NULL, error);
    require(instance);
    instance->split = limits->split;
    for (int i = 0; i < limits->machines; i++) {
        GroupEdit edit = {
            .count = 1, .speed = (double)(1 + random_below(random, 3)), .slots = limits->slots[i]};
        assert_ok(instance_add_group(instance, GROUP_MACHINES, edit, error), *error);
    }
    for (int job = 0; job < limits->jobs; job++) {
        const char *only[MOST_MACHINES];
        GroupEdit edit = {.count = 1, .size = sizes[random_below(random, 4)], .only = only};
        for (int i = MOST_MACHINES - 1; i >= 0; i--)
            if (limits->only[job] >> i & 1)
                only[edit.only_count++] = names[i];
        assert_ok(instance_add_group(instance, GROUP_JOBS, edit, error), *error);
    }
    if (instance_finish(instance, error))
        return instance;
    instance_release(instance);
    return NULL;
}

static bool can_place(const Limits *limits, int job, int *held)
{
    bool placed = job == limits->jobs;
    for (int i = 0; !placed && i < limits->machines; i++) {
        held[i]++;
        placed = limits->only[job] >> i & 1 && (!limits->slots[i] || held[i] <= limits->slots[i]) &&
                 can_place(limits, job + 1, held);
        held[i]--;
    }
    return placed;
}

TEST(limits_are_refused_just_when_they_cannot_be_met)
{
    int refused = 0;
    for (int seed = 0; seed < FEASIBILITY_CASES; seed++) {
        Error error;
        Random random = random_open(seed, STREAM_FAMILY, 0, 0);
        Limits limits = draw_limits(&random);
        const Instance *instance = build(&limits, &random, &error);
        assert_int_equal(instance != NULL, can_place(&limits, 0, (int[MOST_MACHINES]){0}));
        if (!instance)
            assert_contains(error.message, "need a slot each");
        refused += !instance;
        instance_release(instance);
    }
    assert_in_range(refused, FEASIBILITY_CASES / 10, FEASIBILITY_CASES / 2);
}

static void assert_within(const Limits *limits, const Reservation *reservation, int width)
{
    int held[MOST_MACHINES] = {0};
    for (int job = 0; job < limits->jobs; job++) {
        assert_in_range(reservation->counts[job], 1, width);
        for (int i = 0; i < reservation->counts[job]; i++) {
            int machine = reservation_of(reservation, job)[i];
            require(limits->only[job] >> machine & 1);
            require(++held[machine] <= limits->slots[machine] || !limits->slots[machine]);
        }
    }
}

/* False if it declined, as only a planner of speed classes or of small instances may. */
static bool check_planner(const Planner *planner, const Limits *limits, const Instance *instance,
                          const PlanOptions *options)
{
    Error error;
    if (planner->reaches && (limits->jobs > 4 || !planner->reaches(instance, options->k, &error)))
        return false;
    const Plan *plan = plan_make(planner, instance, options, NULL, &error);
    if (planner->smooths && instance_has_limits(instance)) {
        assert_fails(plan, error, "does not apply");
        return false;
    }
    assert_ok(plan, error);
    int width = planner->width == WIDTH_K ? options->k : limits->machines;
    assert_within(limits, &plan->reservation, width);
    Reservation redrawn;
    assert_ok(reservation_copy(&redrawn, &plan->reservation, &error), error);
    plan_redraw(plan, 1, NULL, &redrawn);
    assert_within(limits, &redrawn, width);
    if (planner->from_paper && !instance_is_plain(instance))
        assert_false(planner_verdict(planner, instance, options->k).holds);
    reservation_free(&redrawn);
    plan_release(plan);
    return true;
}

static void check_fit(const Limits *limits, const Instance *instance, int k, Random *random)
{
    Error error;
    Reservation wish;
    assert_ok(reservation_init(&wish, instance, limits->machines, &error), error);
    for (int i = 0; i < 2 * limits->jobs; i++)
        reservation_add(&wish, (int)random_below(random, limits->jobs),
                        (int)random_below(random, limits->machines));
    assert_ok(reservation_fit(&wish, instance, k, NULL, &error), error);
    assert_within(limits, &wish, k);
    reservation_free(&wish);
}

TEST(no_planner_breaks_a_limit)
{
    int plans = 0;
    for (int seed = 0; seed < PLANNER_CASES; seed++) {
        Error error;
        Random random = random_open(seed, STREAM_FAMILY, 1, 0);
        Limits limits = draw_limits(&random);
        const Instance *instance = build(&limits, &random, &error);
        if (!instance)
            continue;
        PlanOptions options = {
            .k = seed % 3 ? 1 + seed % 4 : instance->default_k, .seed = seed, .budget = 0.01};
        check_fit(&limits, instance, options.k, &random);
        for (int i = 0; planner_at(i); i++)
            plans += check_planner(planner_at(i), &limits, instance, &options);
        instance_release(instance);
    }
    require(plans > 3 * PLANNER_CASES);
}

/* `has` is each job's set of machines. */
static bool is_admitted(const Limits *limits, const int *has, int job, int machine)
{
    int held = 0;
    for (int other = 0; other < limits->jobs; other++)
        held += has[other] >> machine & 1;
    return (limits->only[job] & ~has[job]) >> machine & 1 &&
           (!limits->slots[machine] || held < limits->slots[machine]);
}

static void add_and_remove(const Limits *limits, Filling *filling, Random *random)
{
    int has[MOST_JOBS] = {0};
    for (int step = 0; step < 100; step++) {
        int job = (int)random_below(random, limits->jobs);
        int machine = (int)random_below(random, limits->machines);
        int first = UNMATCHED;
        for (int each = limits->machines - 1; each >= 0; each--) {
            first = is_admitted(limits, has, job, each) ? each : first;
            require(filling_admits(filling, job, each) == (first == each));
            require(reservation_allows(filling->reservation, job, each) == (has[job] >> each & 1));
        }
        assert_int_equal(filling_next(filling, job, 0), first);
        if (has[job] >> machine & 1)
            filling_remove(filling, job, machine);
        else if (is_admitted(limits, has, job, machine))
            filling_add(filling, job, machine);
        else
            continue;
        has[job] ^= 1 << machine;
    }
}

TEST(a_filling_follows_what_is_added_and_removed)
{
    for (int seed = 0; seed < PLANNER_CASES; seed++) {
        Error error;
        Random random = random_open(seed, STREAM_SIZES, 0, 0);
        Limits limits = draw_limits(&random);
        const Instance *instance = build(&limits, &random, &error);
        if (!instance)
            continue;
        Reservation reservation;
        Filling filling;
        assert_ok(reservation_init(&reservation, instance, limits.machines, &error), error);
        assert_ok(filling_init(&filling, instance, &reservation, &error), error);
        add_and_remove(&limits, &filling, &random);
        arena_free(&filling.arena);
        reservation_free(&reservation);
        instance_release(instance);
    }
}

/* No machine is favoured, though the last slots are found by a scan. */
TEST(uniform_fills_slots_evenly)
{
    enum {
        DRAWS = 4000,
        MACHINES = 4
    };
    Error error;
    const Instance *plain = test_family("balls:m=4,n=6");
    const Instance *instance = instance_restrict(plain, &(Restrictions){.slots = 2}, &error);
    assert_ok(instance, error);
    const Plan *plan =
        plan_make(planner_find("uniform"), instance, &(PlanOptions){.k = MACHINES}, NULL, &error);
    Reservation drawn;
    assert_ok(plan && reservation_copy(&drawn, &plan->reservation, &error), error);
    int last_job_on[MACHINES] = {0};
    for (int draw = 0; draw < DRAWS; draw++) {
        plan_redraw(plan, draw, NULL, &drawn);
        for (int i = 0; i < drawn.counts[5]; i++)
            last_job_on[reservation_of(&drawn, 5)[i]]++;
    }
    /* Eight slots for six jobs: a third of the draws, with a standard deviation of 30. */
    for (int machine = 0; machine < MACHINES; machine++)
        assert_in_range(last_job_on[machine], DRAWS / 3 - 120, DRAWS / 3 + 120);
    reservation_free(&drawn);
    plan_release(plan);
    instance_release(instance);
    instance_release(plain);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(limits_are_refused_just_when_they_cannot_be_met),
        cmocka_unit_test(a_filling_follows_what_is_added_and_removed),
        cmocka_unit_test(uniform_fills_slots_evenly),
        cmocka_unit_test(no_planner_breaks_a_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
