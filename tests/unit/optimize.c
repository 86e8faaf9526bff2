#include <string.h>

#include "reserve/planner.h"
#include "reserve/search/tiers/construct.h"
#include "reserve/search/tiers/surrogate.h"
#include "tests/support/check.h"

static Error error;

static const Plan *optimized(const Instance *instance, double budget, int threads)
{
    PlanOptions options = {.k = 2, .seed = 1, .budget = budget};
    Task task = {.threads = threads};
    const Plan *plan = plan_make(planner_find("optimize"), instance, &options, &task, &error);
    assert_ok(plan, error);
    return plan;
}

/* Each fast machine comes with four of half its speed. */
static const Instance *fleet(int fast, int jobs, const char *size)
{
    Instance *instance = instance_new("", &error);
    assert_ok(instance, error);
    assert_ok(instance_add_machines(instance, NULL, fast, 2, &error), error);
    assert_ok(instance_add_machines(instance, NULL, 4 * fast, 1, &error), error);
    assert_ok(instance_add_jobs(instance, NULL, jobs, size, &error), error);
    assert_ok(instance_finish(instance, &error), error);
    return instance;
}

static void compare_kernels(const Instance *instance, int width)
{
    Problem problem;
    Training training;
    Surrogate surrogate;
    Builder builder;
    Arena arena = {0};
    assert_ok(problem_init(&problem, instance, width, &arena, &error), error);
    training_init(&training, &problem, 8 * BATCH, &arena);
    surrogate_init(&surrogate, &training, &arena);
    builder_init(&builder, &problem, &arena);
    size_t count = 1 + problem.machine_count; /* the cost, then the prices */
    Lanes *chosen = lanes_new(&arena, count);
    Lanes *portable = lanes_new(&arena, count);
    int *layout = ARENA_NEW(&arena, int, problem_slots(&problem));
    assert_ok(arena_ok(&arena, &error), error);

    memset(layout, -1, problem_slots(&problem) * sizeof *layout);
    construct_fill(&builder, RULE_EVEN, (Range){0, problem.job_count}, layout,
                   random_open(1, STREAM_SEARCH, 0, 0));
    training_draw(&training, 1, 0);
    surrogate_use(&surrogate, layout);
    for (int batch = 0; batch < training.batch_count; batch++) {
        surrogate_solve(&surrogate, batch, chosen, chosen + 1);
        surrogate_solve_portably(&surrogate, batch, portable, portable + 1);
        require((*chosen)[0] > 0);
        assert_memory_equal(chosen, portable, count * sizeof(Lanes));
    }
    arena_free(&arena);
}

TEST(the_stand_in_is_the_same_on_any_processor)
{
    const Instance *instances[] = {test_family("firm"), fleet(1, 6, "exponential(1)")};
    for (int i = 0; i < COUNT_OF(instances); i++) {
        for (int width = 1; width <= 3; width++)
            compare_kernels(instances[i], width);
        instance_release(instances[i]);
    }
}

TEST(the_search_is_the_same_on_any_threads)
{
    const Instance *instance = test_family("firm");
    const Plan *one = optimized(instance, 0.4, 1);
    const Plan *three = optimized(instance, 0.4, 3);
    require(one->optimize->changes_kept > 0);
    assert_int_equal(one->optimize->changes_kept, three->optimize->changes_kept);
    assert_memory_equal(one->reservation.machines, three->reservation.machines,
                        sizeof(int) * 2 * instance->jobs.count);
    plan_release(one);
    plan_release(three);
    instance_release(instance);
}

/* No sample is likely to hold the first job. */
TEST(a_rare_giant_costs_more_on_a_slow_machine)
{
    const char *sizes[24] = {"100000*bernoulli(0.000001)"};
    for (int job = 1; job < COUNT_OF(sizes); job++)
        sizes[job] = "exponential(1)";
    const Instance *instance = test_instance((double[]){1, 4, 1, 1}, 4, sizes, COUNT_OF(sizes));
    Problem problem;
    Training training;
    Arena arena = {0};
    assert_ok(problem_init(&problem, instance, 1, &arena, &error), error);
    training_init(&training, &problem, 1024, &arena);
    assert_ok(arena_ok(&arena, &error), error);
    training_draw(&training, 1, 0);
    int layout[COUNT_OF(sizes)] = {0};
    double fast = training_tail_cost(&training, layout);
    layout[problem.job_place[0]] = 1;
    double slow = training_tail_cost(&training, layout);
    /* It adds 0.1 / speed to the mean makespan. The unit is the usual work over the total speed. */
    assert_close(slow - fast, (0.1 / 1 - 0.1 / 4) / (23.0 / 7), 0.05);
    arena_free(&arena);
    instance_release(instance);
}

/* Checks that one rule and the planners met the same samples, unless far behind, and
 * returns how many. */
static int samples_on_little_work(const Instance *instance)
{
    const Plan *plan = optimized(instance, 0.001, 1);
    const OptimizeRecord *record = plan->optimize;
    int constructions = 0;
    for (int i = 0; i < record->candidate_count; i++) {
        Estimate cost = record->candidates[i].cost;
        constructions += record->candidates[i].origin == CANDIDATE_CONSTRUCTION;
        require(cost.count == record->final_samples ||
                (record->final_samples == 2 &&
                 cost.mean > 1.005 * record->candidates[record->chosen].cost.mean));
    }
    assert_int_equal(constructions, 1);
    require(record->candidate_count > 1 && record->changes_tried == 0);
    assert_ok(reservation_check(&plan->reservation, instance, &error), error);
    int samples = record->final_samples;
    plan_release(plan);
    instance_release(instance);
    return samples;
}

TEST(only_steady_makespans_get_fewer_samples)
{
    assert_int_equal(samples_on_little_work(fleet(10, 2000, "uniform(0.99,1.01)")), 2);
    assert_int_equal(samples_on_little_work(fleet(10, 200, "pareto(1,1.5)")), 4);
}

TEST(a_mean_load_that_rounds_to_0_is_planned)
{
    const Instance *instance = fleet(10, 4, "1e-323");
    const Plan *plan = optimized(instance, 0.01, 1);
    assert_ok(reservation_check(&plan->reservation, instance, &error), error);
    plan_release(plan);
    instance_release(instance);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_stand_in_is_the_same_on_any_processor),
        cmocka_unit_test(the_search_is_the_same_on_any_threads),
        cmocka_unit_test(a_rare_giant_costs_more_on_a_slow_machine),
        cmocka_unit_test(only_steady_makespans_get_fewer_samples),
        cmocka_unit_test(a_mean_load_that_rounds_to_0_is_planned),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
