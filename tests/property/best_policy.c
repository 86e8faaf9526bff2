/* The best policies, their moves and their tree, against trying every move on every outcome. */
#include <math.h>

#include "exact/decisions.h"
#include "exact/exact.h"
#include "model/outcomes.h"
#include "tests/support/check.h"

enum {
    MACHINES = 3,
    JOBS = 4,
    DAYS = 81,
    CASES = 150,
};

typedef struct {
    const Instance *instance;
    const int *sets; /* the machines that each job may use; NULL for all */
    int count;
    double chances[DAYS];
    double sizes[DAYS][JOBS];
} Days;

static const Instance *random_instance(int seed)
{
    static const char *const laws[] = {"bernoulli(1/3)",
                                       "discrete(1:0.7,6:0.3)",
                                       "2",
                                       "discrete(0.1:0.5,0.3:0.5)",
                                       "discrete(0:0.2,1/3:0.5,22/7:0.3)",
                                       "0",
                                       "discrete(1e-7:0.999,31415.9:0.001)"};
    Error error;
    Random random = random_open(seed, STREAM_FAMILY, 0, 0);
    Instance *instance = instance_new(NULL, &error);
    bool correlated = seed % 3 == 0;
    bool ok = instance != NULL;
    for (int left = 1 + (int)random_below(&random, MACHINES); ok && left > 0; left--)
        ok = instance_add_machines(instance, NULL, 1, random_below(&random, 2) ? 1 : 2.5, &error);
    int jobs = 1 + (int)random_below(&random, JOBS);
    for (int left = jobs, count; ok && left > 0; left -= count) {
        const char *law = laws[random_below(&random, COUNT_OF(laws))];
        count = 1 + (int)random_below(&random, left);
        ok = instance_add_jobs(instance, NULL, count, correlated ? NULL : law, &error);
    }
    for (int scenario = 0; ok && correlated && scenario < 7; scenario++) {
        double sizes[JOBS];
        for (int job = 0; job < jobs; job++)
            sizes[job] = (double)random_below(&random, 3) * (scenario < 2 ? 4 : 1);
        ok = instance_add_scenario(instance, sizes, jobs, &error);
    }
    assert_ok(ok && instance_finish(instance, &error), error);
    return instance;
}

static Days all_days(const Instance *instance)
{
    Days days = {.instance = instance, .count = outcomes_count(instance, DAYS)};
    for (int day = 0; day < days.count; day++) {
        Sample sample = {0, (int[JOBS]){0}, (double[JOBS]){0}};
        days.chances[day] = outcomes_get(instance, day, &sample);
        sample_to_sizes(&sample, days.sizes[day], instance->jobs.count);
    }
    return days;
}

static double chance_of(const Days *days, const Position *position)
{
    double chance = 0;
    for (int day = 0; day < days->count; day++) {
        bool fits = true;
        for (int job = 0; fits && job < days->instance->jobs.count; job++)
            fits = !position->placed[job] || position->sizes[job] == days->sizes[day][job];
        chance += fits ? days->chances[day] : 0;
    }
    return chance;
}

static double makespan_of(const Instance *instance, const Position *position)
{
    double makespan = 0;
    for (int machine = 0; machine < instance->machines.count; machine++)
        makespan = fmax(makespan, position->work[machine] / instance->speeds[machine]);
    return makespan;
}

static double plain_best(const Days *days, const Position *position);

/* These two are weighted by the chance of the position. */
static double plain_move(const Days *days, const Position *position, int job, int machine)
{
    const Law *law = instance_law(days->instance, job);
    double cost = 0;
    for (int i = 0; i < law->outcome_count; i++) {
        Position next = *position;
        position_place(&next, job, machine, law->outcomes[i].value);
        cost += plain_best(days, &next);
    }
    return cost;
}

static double plain_best(const Days *days, const Position *position)
{
    const Instance *instance = days->instance;
    if (position->placed_count == instance->jobs.count)
        return chance_of(days, position) * makespan_of(instance, position);
    double best = INFINITY;
    for (int job = 0; job < instance->jobs.count; job++)
        for (int machine = 0; !position->placed[job] && machine < instance->machines.count;
             machine++)
            if (!days->sets || days->sets[job] >> machine & 1)
                best = fmin(best, plain_move(days, position, job, machine));
    return best;
}

static void check_moves(const Adaptive *adaptive, const Days *days, const Position *position)
{
    const Instance *instance = days->instance;
    double chance = chance_of(days, position);
    double best = INFINITY;
    for (int job = 0; job < instance->jobs.count; job++) {
        for (int machine = 0; machine < instance->machines.count; machine++) {
            double cost = adaptive_move_cost(adaptive, position, job, machine);
            require(position->placed[job] == (isnan(cost) != 0));
            if (!position->placed[job])
                assert_close(cost, plain_move(days, position, job, machine) / chance, 1e-10);
            best = fmin(best, cost);
        }
    }
    PolicyMove move = adaptive_best_move(adaptive, position);
    assert_close(move.cost, best, 1e-10);
    assert_close(adaptive_move_cost(adaptive, position, move.job, move.machine), best, 1e-10);
}

TEST(every_move_has_its_true_cost_after_any_moves)
{
    for (int seed = 0; seed < CASES; seed++) {
        Error error;
        Random random = random_open(seed, STREAM_TIES, 0, 0);
        const Instance *instance = random_instance(seed);
        const Adaptive *adaptive = adaptive_solve(instance, NULL, &error);
        assert_ok(adaptive, error);
        Days days = all_days(instance);
        const double *sizes = days.sizes[random_below(&random, days.count)];
        Position position = {0};
        assert_close(adaptive_optimum(adaptive), adaptive_best_move(adaptive, &position).cost,
                     1e-10);
        while (position.placed_count < instance->jobs.count) {
            int job = (int)random_below(&random, instance->jobs.count);
            if (position.placed[job])
                continue;
            check_moves(adaptive, &days, &position);
            position_place(&position, job, (int)random_below(&random, instance->machines.count),
                           sizes[job]);
        }
        assert_close(adaptive_best_move(adaptive, &position).cost, makespan_of(instance, &position),
                     1e-12);
        adaptive_release(adaptive);
        instance_release(instance);
    }
}

static double plain_within(const Days *days, int *sets, int k, int job)
{
    if (job == days->instance->jobs.count)
        return plain_best(days, &(Position){0});
    double best = INFINITY;
    for (sets[job] = 1; sets[job] < 1 << days->instance->machines.count; sets[job]++)
        if (__builtin_popcount(sets[job]) == k)
            best = fmin(best, plain_within(days, sets, k, job + 1));
    return best;
}

TEST(the_best_policy_within_a_reservation_is_that_of_a_plain_search)
{
    for (int seed = 0; seed < CASES; seed++) {
        Error error;
        Optima both;
        Optima alone;
        int sets[JOBS] = {0};
        const Instance *instance = random_instance(seed);
        ExactRequest request = {.skipped = EXACT_RESERVATIONS};
        assert_ok(exact_run(&both, instance, NULL, &error) &&
                      exact_solve(&alone, instance, &request, NULL, &error),
                  error);
        Days days = all_days(instance);
        days.sets = sets;
        for (int k = 1; k <= instance->machines.count; k++) {
            assert_close(alone.adaptive_k[k - 1], both.adaptive_k[k - 1], 1e-10);
            if (instance->jobs.count < JOBS || days.count <= 4)
                assert_close(both.adaptive_k[k - 1], plain_within(&days, sets, k, 0), 1e-10);
        }
        instance_release(instance);
    }
}

static void assert_holds(Bounded gap, Bounded truth)
{
    require(gap.low <= truth.found * (1 + 1e-9) && truth.found <= gap.high * (1 + 1e-9));
}

TEST(the_gaps_from_one_side_hold_those_from_both)
{
    for (int seed = 0; seed < 2 * CASES; seed++) {
        Error error;
        Optima both;
        Optima part;
        const Instance *instance = random_instance(seed / 2);
        ExactRequest request = {.skipped = seed % 2 ? EXACT_RESERVATIONS : EXACT_ADAPTIVE};
        assert_ok(exact_run(&both, instance, NULL, &error) &&
                      exact_solve(&part, instance, &request, NULL, &error),
                  error);
        for (int k = 1; k <= MACHINES; k++) {
            Gaps truth = optima_gaps_at(&both, k);
            Gaps gaps = optima_gaps_at(&part, k);
            assert_holds(gaps.price, truth.price);
            assert_holds(gaps.adaptivity, truth.adaptivity);
            assert_holds(gaps.reserved_over_adaptive, truth.reserved_over_adaptive);
            require(gaps_winner(&gaps) == WINNER_UNDECIDED ||
                    gaps_winner(&gaps) == gaps_leader(&truth));
        }
        instance_release(instance);
    }
}

static const DecisionNode *child_for(const DecisionNode *decision, double size)
{
    for (int i = 0; i < decision->child_count; i++)
        for (int at = 0; at < decision->children[i].size_count; at++)
            if (decision->children[i].sizes[at] == size)
                return &decision->children[i];
    return NULL;
}

static void check_sums(const DecisionNode *decision)
{
    double chance = 0;
    double cost = 0;
    for (int i = 0; i < decision->child_count; i++) {
        chance += decision->children[i].probability;
        cost += decision->children[i].probability * decision->children[i].cost;
        check_sums(&decision->children[i]);
    }
    if (decision->child_count > 0) {
        assert_close(chance, 1, 1e-10);
        assert_close(cost, decision->cost, 1e-10);
    }
}

TEST(following_the_folded_tree_costs_the_optimum)
{
    for (int seed = 0; seed < 10 * CASES; seed++) {
        Error error;
        Decisions tree;
        const Instance *instance = random_instance(seed);
        const Adaptive *adaptive = adaptive_solve(instance, NULL, &error);
        assert_ok(adaptive && decisions_make(&tree, adaptive, NULL, DAYS, &error), error);
        Days days = all_days(instance);
        double cost = 0;
        for (int day = 0; day < days.count; day++) {
            Position position = {0};
            for (const DecisionNode *at = tree.root; at;
                 at = child_for(at, days.sizes[day][at->job])) {
                require(!position.placed[at->job]);
                position_place(&position, at->job, at->machine, days.sizes[day][at->job]);
            }
            require(position.placed_count == instance->jobs.count);
            cost += days.chances[day] * makespan_of(instance, &position);
        }
        assert_close(cost, adaptive_optimum(adaptive), 1e-10);
        require(tree.root);
        assert_close(tree.root->cost, cost, 1e-10);
        check_sums(tree.root);
        /* With one machine there is nothing to decide. */
        require(instance->machines.count > 1 || instance_is_correlated(instance) ||
                tree.count == instance->jobs.count);
        decisions_free(&tree);
        adaptive_release(adaptive);
        instance_release(instance);
    }
}

static void assert_optimum(const Instance *instance, double expected)
{
    Error error;
    Decisions tree;
    const Adaptive *adaptive = adaptive_solve(instance, NULL, &error);
    assert_ok(adaptive && decisions_make(&tree, adaptive, NULL, 16, &error), error);
    assert_close(adaptive_optimum(adaptive), expected, 1e-9);
    require(tree.cut && tree.depth == 5);
    decisions_free(&tree);
    adaptive_release(adaptive);
    instance_release(instance);
}

TEST(like_jobs_are_counted)
{
    const char *sizes[16];
    for (int job = 0; job < COUNT_OF(sizes); job++)
        sizes[job] = "discrete(1:0.7,6:0.3)";
    assert_optimum(test_instance((double[]){3, 1, 3, 1}, 4, sizes, 10), 4.428689232);
    assert_optimum(test_instance((double[]){3, 3, 1, 1}, 4, sizes, 16), 6.247610640);
    assert_optimum(test_family("coins:m=4"), 1.367264733);
}

TEST(it_refuses_stops_and_knows_no_impossible_size)
{
    Error error;
    Task task = {0};
    Position position = {0};
    const Instance *large = test_family("correlated:m=4");
    const Instance *small = test_family("coins:m=3");
    assert_fails(adaptive_solve(large, NULL, &error), error, "a policy has more than");
    task_cancel(&task);
    require(!adaptive_solve(small, &task, &error) && error.kind == ERROR_CANCELLED);
    const Adaptive *adaptive = adaptive_solve(small, NULL, &error);
    position_place(&position, 0, 0, 0.5);
    require(adaptive && isnan(adaptive_move_cost(adaptive, &position, 1, 1)));
    require(adaptive_best_move(adaptive, &position).job == -1);
    adaptive_release(adaptive);
    instance_release(small);
    instance_release(large);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_move_has_its_true_cost_after_any_moves),
        cmocka_unit_test(the_best_policy_within_a_reservation_is_that_of_a_plain_search),
        cmocka_unit_test(the_gaps_from_one_side_hold_those_from_both),
        cmocka_unit_test(following_the_folded_tree_costs_the_optimum),
        cmocka_unit_test(like_jobs_are_counted),
        cmocka_unit_test(it_refuses_stops_and_knows_no_impossible_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
