/* Where every slot is taken and jobs may use only some machines, no swap need be possible. The
 * search must still find the best reservation. */
#include <stdio.h>

#include "assign/solver.h"
#include "model/splice.h"
#include "reserve/planner.h"
#include "tests/support/check.h"

enum {
    MOST_MACHINES = 400,
    RINGS = 8,
    CASES = 100,
};

static Error error;

/* Jobs of fixed sizes, each with two machines that it may use. */
typedef struct {
    int machines;
    int jobs;
    int speeds[MOST_MACHINES];
    int slots[MOST_MACHINES];
    int sizes[MOST_MACHINES];
    int only[MOST_MACHINES][2];
    SplitRule split;
} Case;

static const Instance *build(const Case *c)
{
    char names[MOST_MACHINES][16];
    Instance *instance = instance_new(NULL, &error);
    assert_ok(instance, error);
    instance->split = c->split;
    for (int i = 0; i < c->machines; i++) {
        snprintf(names[i], sizeof names[i], "m%d", i);
        GroupEdit edit = {.count = 1, .speed = c->speeds[i], .slots = c->slots[i]};
        assert_ok(instance_add_group(instance, GROUP_MACHINES, edit, &error), error);
    }
    for (int job = 0; job < c->jobs; job++) {
        char size[16];
        snprintf(size, sizeof size, "%d", c->sizes[job]);
        const char *only[] = {names[c->only[job][0]], names[c->only[job][1]]};
        GroupEdit edit = {.count = 1, .size = size, .only = only, .only_count = 2};
        assert_ok(instance_add_group(instance, GROUP_JOBS, edit, &error), error);
    }
    assert_ok(instance_finish(instance, &error), error);
    return instance;
}

static double cost_by(const char *planner, const Case *c, int k, double budget)
{
    const Instance *instance = build(c);
    const Plan *plan = plan_make(planner_find(planner), instance,
                                 &(PlanOptions){.k = k, .seed = 1, .budget = budget}, NULL, &error);
    Solver *solver = solver_new(instance, &error);
    Sample sample;
    double cost;
    assert_ok(plan && solver && sample_init(&sample, c->jobs, &error), error);
    sample_draw(&sample, &(SampleSource){instance, 1, STREAM_VALIDATION, false}, 0);
    assert_ok(solver_makespan(solver, &plan->reservation, &sample, NULL, &cost, &error), error);
    sample_free(&sample);
    solver_free(solver);
    plan_release(plan);
    instance_release(instance);
    return cost;
}

/* Adds machines of one slot, and jobs of which each may use two neighbours among them. */
static void add_ring(Case *c, int jobs, int machines)
{
    for (int i = 0; i < machines; i++) {
        c->speeds[c->machines + i] = c->slots[c->machines + i] = c->sizes[c->jobs + i] = 1;
        c->only[c->jobs + i][0] = c->machines + i;
        c->only[c->jobs + i][1] = c->machines + (i + 1) % machines;
    }
    c->machines += machines;
    c->jobs += jobs;
}

/* To reach its fast machine a large job must shift the others of its ring: round the cycle, or
 * along a chain to the one free slot. No start has all the rings right by chance. */
TEST(copies_move_round_a_cycle_and_along_a_chain)
{
    for (int jobs = 3; RINGS * (jobs + 1) <= MOST_MACHINES; jobs *= 2) {
        for (int free_slots = 0; free_slots < 2; free_slots++) {
            Case c = {0};
            for (int i = 0; i < RINGS; i++) {
                int large = c.jobs + i % jobs;
                add_ring(&c, jobs, jobs + free_slots);
                c.sizes[large] = 8;
                c.speeds[c.only[large][i % 2]] = 2;
            }
            assert_close(cost_by("optimize", &c, 1, 0.1), 4, 1e-12);
        }
    }
}

TEST(tiny_instances_get_the_exact_optimum)
{
    for (int seed = 0; seed < CASES; seed++) {
        Random random = random_open(seed, STREAM_FAMILY, 0, 0);
        int machines = 3 + (int)random_below(&random, 3);
        Case c = {0};
        add_ring(&c, machines, machines);
        c.split = (SplitRule)random_below(&random, 3);
        if (random_below(&random, 2)) { /* one more slot, and perhaps a job for it */
            int machine = c.only[machines][0] = (int)random_below(&random, machines);
            c.only[machines][1] = (machine + 2) % machines;
            c.slots[machine]++;
            c.jobs += (int)random_below(&random, 2);
        }
        for (int i = 0; i <= machines; i++) {
            c.speeds[i] = 1 + (int)random_below(&random, 4);
            c.sizes[i] = 1 + (int)random_below(&random, 9);
        }
        int k = 1 + seed % 2;
        assert_close(cost_by("optimize", &c, k, 1), cost_by("exact", &c, k, 1), 1e-9);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(copies_move_round_a_cycle_and_along_a_chain),
        cmocka_unit_test(tiny_instances_get_the_exact_optimum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
