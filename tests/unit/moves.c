/* The search from a start, with a limit on its moves, under each way to score. */
#include <math.h>

#include "model/outcomes.h"
#include "model/splice.h"
#include "reserve/search/search.h"
#include "tests/support/check.h"

enum {
    FRESH_SAMPLES = 300,
};

static Error error;

/* On samples of the stream, or over all outcomes if `samples` is 0. */
static double cost_of(const Instance *instance, const Reservation *reservation, Stream stream,
                      int samples)
{
    Solver *solver = solver_new(instance, &error);
    Sample sample;
    assert_ok(solver && sample_init(&sample, instance->jobs.count, &error), error);
    double cost = 0;
    for (int i = 0, count = samples ? samples : outcomes_count(instance, INT_MAX); i < count; i++) {
        double weight = samples ? 1.0 / samples : outcomes_get(instance, i, &sample);
        double makespan;
        if (samples)
            sample_draw(&sample, &(SampleSource){instance, 1, stream, false}, i);
        assert_ok(solver_makespan(solver, reservation, &sample, NULL, &makespan, &error), error);
        cost += weight * makespan;
    }
    sample_free(&sample);
    solver_free(solver);
    return cost;
}

static int count_moves(const Reservation *start, const Reservation *result)
{
    int moves = 0;
    for (int job = 0; job < start->job_count; job++)
        for (int machine = 0; machine < start->machine_count; machine++)
            moves += reservation_allows(result, job, machine) &&
                     !reservation_allows(start, job, machine);
    return moves;
}

/* Checks the promises, and returns the cost on fresh samples. */
static double check_search(SearchRequest request, int most_moves)
{
    const Instance *instance = request.instance;
    Reservation result;
    OptimizeRecord record;
    request.most_moves = most_moves;
    assert_ok(search_run(&request, &result, &record, NULL, &error), error);
    assert_ok(reservation_check(&result, instance, &error), error);
    require(reservation_widest(&result) <= request.options.k);
    assert_in_range(count_moves(request.start, &result), 0, most_moves);
    require(most_moves > 0 || reservation_total(&result) == reservation_total(request.start));
    int held_out = record.enumerated ? 0 : record.final_samples;
    require(cost_of(instance, &result, STREAM_VALIDATION, held_out) <=
            cost_of(instance, request.start, STREAM_VALIDATION, held_out));
    double cost = cost_of(instance, &result, STREAM_SIZES, FRESH_SAMPLES);
    reservation_free(&result);
    return cost;
}

/* A few moves must mend a poor start, and more must mend it further. Releases the instance. */
static void check_limits(const Instance *instance, const char *planner, int k, bool serves)
{
    assert_ok(instance, error);
    PlanOptions options = {.k = k, .seed = 1, .budget = 0.1};
    const Plan *poor = plan_make(planner_find(planner), instance, &options, NULL, &error);
    assert_ok(poor, error);
    SearchRequest request = {instance, options, serves, &poor->reservation, 0};
    int copies = (int)reservation_total(request.start);
    double none = check_search(request, 0);
    double few = check_search(request, copies / 10);
    require(few < 0.99 * none && check_search(request, copies / 2) < few);
    check_search(request, 1);

    /* A good start leaves the search little but noise to find. */
    Reservation good;
    request.most_moves = ANY_MOVES;
    assert_ok(search_run(&request, &good, &(OptimizeRecord){0}, NULL, &error), error);
    request.start = &good;
    request.options.budget = 0.02;
    require(check_search(request, ANY_MOVES) < few);
    check_search(request, 2);
    reservation_free(&good);
    plan_release(poor);
    instance_release(instance);
}

TEST(without_limits)
{
    check_limits(test_family("firm"), "uniform", 2, false);
    check_limits(test_family("firm"), "mean-lpt", 2, false); /* which leaves slots empty */
    check_limits(test_family("cloud"), "uniform", 1, false);
}

TEST(with_slots_or_allowed_machines)
{
    check_limits(test_family("hot-experts"), "uniform", 8, false);
    check_limits(test_family("restricted"), "uniform", 2, false);
}

/* Sixteen periods of 40 jobs, on 8 machines of 6 slots. */
static const Instance *traffic(SplitRule split)
{
    double sizes[40];
    Random random = random_open(1, STREAM_FAMILY, 0, 0);
    Instance *instance = instance_new("", &error);
    assert_ok(instance && instance_add_machines(instance, NULL, 8, 1, &error) &&
                  instance_set_slots(instance, 6, &error) &&
                  instance_add_jobs(instance, NULL, COUNT_OF(sizes), NULL, &error),
              error);
    instance->split = split;
    for (int period = 0; period < 16; period++) {
        for (int job = 0; job < COUNT_OF(sizes); job++)
            sizes[job] = (1 + random_unit(&random)) / sqrt(job + 1);
        assert_ok(instance_add_scenario(instance, sizes, COUNT_OF(sizes), &error), error);
    }
    assert_ok(instance_finish(instance, &error), error);
    return instance;
}

TEST(for_a_serving_engine)
{
    check_limits(traffic(SPLIT_EVEN), "uniform", 8, true); /* on moments */
    check_limits(traffic(SPLIT_BEST), "uniform", 8, true);
}

TEST(a_start_that_is_too_wide_is_refused)
{
    const Instance *instance = test_family("firm");
    const Plan *wide =
        plan_make(planner_find("chain"), instance, &(PlanOptions){.k = 3}, NULL, &error);
    assert_ok(wide, error);
    SearchRequest request = {instance, {.k = 2}, .start = &wide->reservation};
    assert_fails(search_run(&request, &(Reservation){0}, &(OptimizeRecord){0}, NULL, &error), error,
                 "at most 2");
    plan_release(wide);
    instance_release(instance);
}

TEST(a_stop_leaves_the_start_and_a_cancel_fails)
{
    const char *families[] = {"firm", "hot-experts"};
    for (int i = 0; i < COUNT_OF(families); i++) {
        const Instance *instance = test_family(families[i]);
        const Plan *plan =
            plan_make(planner_find("uniform"), instance, &(PlanOptions){.k = 2}, NULL, &error);
        assert_ok(plan, error);
        atomic_bool stop = true;
        PlanOptions endless = {.k = 2, .budget = 1e9, .watch.stop = &stop};
        SearchRequest request = {instance, endless, .start = &plan->reservation, .most_moves = 9};
        Reservation result;
        OptimizeRecord record;
        assert_ok(search_run(&request, &result, &record, NULL, &error), error);
        require(record.stopped && count_moves(request.start, &result) == 0);
        reservation_free(&result);
        stop = false;
        assert_false(search_run(&request, &result, &record, &(Task){.cancelled = true}, &error));
        assert_int_equal(error.kind, ERROR_CANCELLED);
        plan_release(plan);
        instance_release(instance);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_limits),
        cmocka_unit_test(with_slots_or_allowed_machines),
        cmocka_unit_test(for_a_serving_engine),
        cmocka_unit_test(a_start_that_is_too_wide_is_refused),
        cmocka_unit_test(a_stop_leaves_the_start_and_a_cancel_fails),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
