/* Optima, bounds and policies under slots, `only` and divisible jobs, against a brute force that
 * knows no symmetry and prunes nothing. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "exact/decisions.h"
#include "exact/exact.h"
#include "exact/reservations.h"
#include "lp/lp.h"
#include "model/outcomes.h"
#include "reserve/bounds/bounds.h"
#include "reserve/paper/cost_estimate.h"
#include "study/compare.h"
#include "tests/support/check.h"
#include "trace/duel.h"

enum {
    MACHINES = 3,
    JOBS = 4,
    DAYS = 1 << JOBS,
    CASES = 240,
};

#define SLACK (1 + 1e-8)

/* In a set, bit i stands for machine i. */
typedef struct {
    const Instance *instance;
    int machines;
    int jobs;
    int slots[MACHINES];
    int allowed[JOBS];
    int days;
    double chances[DAYS];
    double sizes[DAYS][JOBS];

    double omniscient;
    double adaptive;
    double opt_k[MACHINES];
    double adaptive_k[MACHINES];
} Case;

static const char *const names[MACHINES] = {"a", "b", "c"};

static void add_machines(Case *c, Instance *instance, Random *random, bool has_slots)
{
    Error error;
    bool equal = random_below(random, 2);
    for (int i = 0; i < c->machines && i < MACHINES; i++) {
        double speed = equal ? 1 : (double)(1 + 2 * random_below(random, 3));
        c->slots[i] = has_slots ? 1 + (int)random_below(random, 3) : JOBS;
        assert_ok(instance_add_machines(instance, names[i], 1, speed, &error) &&
                      (!has_slots || instance_set_slots(instance, c->slots[i], &error)),
                  error);
    }
}

/* Two laws, so that jobs are often alike in all but their machines. */
static void add_jobs(Case *c, Instance *instance, Random *random, int seed)
{
    bool has_only = seed & 2;
    bool correlated = seed % 5 == 0;
    Error error;
    char laws[2][64];
    int every = (1 << c->machines) - 1;
    for (int i = 0; i < 2; i++) {
        int chance = 1 + (int)random_below(random, 8);
        int low = (int)random_below(random, 3);
        snprintf(laws[i], sizeof laws[i], "discrete(%d:%d/8,%d:%d/8)", low, 8 - chance,
                 3 + (int)random_below(random, 12), chance);
        if (seed % 11 == 0)
            snprintf(laws[i], sizeof laws[i], "%d", i == 0 ? chance : low);
    }
    for (int job = 0; job < c->jobs; job++) {
        const char *only[MACHINES];
        const char *law = correlated ? NULL : laws[random_below(random, 3) == 0];
        int count = 0;
        c->allowed[job] =
            has_only && random_below(random, 3) ? 1 + (int)random_below(random, every) : every;
        for (int i = 0; i < c->machines; i++)
            if (c->allowed[job] >> i & 1)
                only[count++] = names[i];
        assert_ok(instance_add_jobs(instance, NULL, 1, law, &error) &&
                      instance_set_only(instance, only, count, &error),
                  error);
    }
    for (int scenario = 0; correlated && scenario < 4; scenario++) {
        double sizes[JOBS];
        for (int job = 0; job < c->jobs; job++)
            sizes[job] = (double)(3 * random_below(random, 3) + (scenario == 0));
        assert_ok(instance_add_scenario(instance, sizes, c->jobs, &error), error);
    }
}

static double makespan_of(const Case *c, const double *work)
{
    double makespan = 0;
    for (int i = 0; i < c->machines; i++)
        makespan = fmax(makespan, work[i] / c->instance->speeds[i]);
    return makespan;
}

static double best_whole(const Case *c, const int *sets, const double *sizes, int job, double *work)
{
    double best = job == c->jobs ? makespan_of(c, work) : INFINITY;
    for (int i = 0; job < c->jobs && i < c->machines; i++) {
        work[i] += sizes[job];
        if (sets[job] >> i & 1)
            best = fmin(best, best_whole(c, sets, sizes, job + 1, work));
        work[i] -= sizes[job];
    }
    return best;
}

static double densest_set(const Case *c, const int *sets, const double *sizes)
{
    double density = 0;
    for (int set = 1; set < 1 << c->machines; set++) {
        double size = 0;
        double speed = 0;
        for (int job = 0; job < c->jobs; job++)
            size += sets[job] & ~set ? 0 : sizes[job];
        for (int i = 0; i < c->machines; i++)
            speed += set >> i & 1 ? c->instance->speeds[i] : 0;
        density = fmax(density, size / speed);
    }
    return density;
}

static double day_cost(const Case *c, const int *sets, const double *sizes, SplitRule split)
{
    double work[MACHINES] = {0};
    if (split != SPLIT_EVEN)
        return split == SPLIT_BEST ? densest_set(c, sets, sizes)
                                   : best_whole(c, sets, sizes, 0, work);
    for (int job = 0; job < c->jobs; job++)
        for (int i = 0; i < c->machines; i++)
            work[i] += sets[job] >> i & 1 ? sizes[job] / __builtin_popcount(sets[job]) : 0;
    return makespan_of(c, work);
}

static double mean_cost(const Case *c, const int *sets, SplitRule split)
{
    double cost = 0;
    for (int day = 0; day < c->days; day++)
        cost += c->chances[day] * day_cost(c, sets, c->sizes[day], split);
    return cost;
}

static double policy_cost(const Case *c, const int *sets, int left, int days, double *work);

/* The days part by the size that they show. */
static double move_cost(const Case *c, const int *sets, int left, int days, double *work,
                        Decision move)
{
    double cost = 0;
    while (days) {
        double size = c->sizes[__builtin_ctz(days)][move.job];
        int same = 0;
        for (int day = 0; day < c->days; day++)
            same |= (days >> day & 1 && c->sizes[day][move.job] == size) << day;
        work[move.machine] += size;
        cost += policy_cost(c, sets, left & ~(1 << move.job), same, work);
        work[move.machine] -= size;
        days &= ~same;
    }
    return cost;
}

/* Weighted by the chance of the days that are still possible. */
static double policy_cost(const Case *c, const int *sets, int left, int days, double *work)
{
    double best = left ? INFINITY : 0;
    for (int day = 0; !left && day < c->days; day++)
        best += days >> day & 1 ? c->chances[day] * makespan_of(c, work) : 0;
    for (int job = 0; job < c->jobs; job++)
        for (int i = 0; left >> job & 1 && i < c->machines; i++)
            if (sets[job] >> i & 1)
                best = fmin(best, move_cost(c, sets, left, days, work, (Decision){job, i}));
    return best;
}

static double best_policy_within(const Case *c, const int *sets)
{
    double work[MACHINES] = {0};
    return policy_cost(c, sets, (1 << c->jobs) - 1, (1 << c->days) - 1, work);
}

/* The most machines of a job, or 0 if a limit is broken. */
static int width_within_limits(const Case *c, const int *sets)
{
    int held[MACHINES] = {0};
    int width = 0;
    for (int job = 0; job < c->jobs; job++) {
        if (!sets[job] || sets[job] & ~c->allowed[job])
            return 0;
        for (int i = 0; i < c->machines; i++)
            if ((held[i] += sets[job] >> i & 1) > c->slots[i])
                return 0;
        width = (int)fmax(width, __builtin_popcount(sets[job]));
    }
    return width;
}

/* Policies within every reservation take too long for the largest cases. */
static bool has_kept_policies(const Case *c)
{
    return c->jobs < JOBS && !instance_is_divisible(c->instance);
}

static void solve_by_force(Case *c)
{
    SplitRule split = c->instance->split;
    c->omniscient = mean_cost(c, c->allowed, split == SPLIT_NONE ? SPLIT_NONE : SPLIT_BEST);
    c->adaptive = best_policy_within(c, c->allowed);
    for (int i = 0; i < MACHINES; i++)
        c->opt_k[i] = c->adaptive_k[i] = INFINITY;
    for (int code = 0; code < 1 << (c->machines * c->jobs); code++) {
        int sets[JOBS] = {0};
        for (int job = 0; job < c->jobs; job++)
            sets[job] = code >> (c->machines * job) & ((1 << c->machines) - 1);
        int width = width_within_limits(c, sets);
        if (width == 0)
            continue;
        double cost = mean_cost(c, sets, split);
        double kept = has_kept_policies(c) ? best_policy_within(c, sets) : NAN;
        for (int k = width; k <= c->machines; k++) {
            c->opt_k[k - 1] = fmin(c->opt_k[k - 1], cost);
            c->adaptive_k[k - 1] = fmin(c->adaptive_k[k - 1], kept);
        }
    }
}

/* False if the limits cannot be met. The seed goes through every mix of them. */
static bool open_case(Case *c, int seed, int attempt)
{
    static const SplitRule splits[] = {SPLIT_NONE, SPLIT_BEST, SPLIT_NONE, SPLIT_EVEN};
    Error error;
    Random random = random_open(seed, STREAM_FAMILY, attempt, 0);
    Instance *instance = instance_new(NULL, &error);
    require(instance);
    *c = (Case){.instance = instance,
                .machines = MACHINES - (seed % 7 == 0),
                .jobs = 2 + (int)random_below(&random, JOBS - 1)};
    instance->split = splits[seed / 4 % 4];
    add_machines(c, instance, &random, seed & 1);
    add_jobs(c, instance, &random, seed);
    if (!instance_finish(instance, &error)) {
        assert_contains(error.message, "slot");
        instance_release(instance);
        return false;
    }
    Sample sample;
    assert_ok(sample_init(&sample, JOBS, &error), error);
    c->days = outcomes_count(instance, DAYS);
    for (int day = 0; day < c->days; day++) {
        c->chances[day] = outcomes_get(instance, day, &sample);
        sample_to_sizes(&sample, c->sizes[day], c->jobs);
    }
    sample_free(&sample);
    return true;
}

static Case cases[CASES];

static int open_cases(void **state __attribute__((unused)))
{
    for (int seed = 0; seed < CASES; seed++) {
        int attempt = 0;
        while (!open_case(&cases[seed], seed, attempt))
            attempt++;
        solve_by_force(&cases[seed]);
    }
    return 0;
}

static int close_cases(void **state __attribute__((unused)))
{
    for (int seed = 0; seed < CASES; seed++)
        instance_release(cases[seed].instance);
    return 0;
}

TEST(the_exact_optima_are_those_of_a_brute_force)
{
    for (const Case *c = cases; c < cases + CASES; c++) {
        Error error;
        Optima optima;
        BestReservations counted;
        bool counts = !instance_is_correlated(c->instance);
        assert_ok(exact_run(&optima, c->instance, NULL, &error) &&
                      (!counts || reservations_solve(&counted, c->instance, MACHINES,
                                                     METHOD_COUNTING, NULL, &error)),
                  error);
        assert_close(optima.omniscient, c->omniscient, 1e-8);
        if (instance_is_divisible(c->instance))
            require(!optima_has(&optima, EXACT_ADAPTIVE));
        else
            assert_close(optima.adaptive, c->adaptive, 1e-8);
        for (int k = 1; k <= c->machines; k++) {
            int width = width_within_limits(c, optima.reserved[k - 1]);
            require(width >= 1 && width <= k);
            assert_close(optima.opt_k[k - 1], c->opt_k[k - 1], 1e-8);
            assert_close(mean_cost(c, optima.reserved[k - 1], c->instance->split), c->opt_k[k - 1],
                         1e-8);
            assert_close(optima_gaps_at(&optima, k).price.found, c->opt_k[k - 1] / c->omniscient,
                         1e-8);
            if (counts)
                assert_close(counted.costs[k - 1], c->opt_k[k - 1], 1e-8);
            if (has_kept_policies(c))
                assert_close(optima.adaptive_k[k - 1], c->adaptive_k[k - 1], 1e-8);
        }
    }
}

TEST(no_proved_bound_passes_its_optimum)
{
    int tightened = 0;
    for (const Case *c = cases; c < cases + CASES; c++) {
        Error error;
        LowerBound adaptive;
        double bound;
        const Instance *instance = c->instance;
        assert_ok(adaptive_lower_bound(instance, &adaptive, NULL, &error), error);
        require(adaptive.value <=
                (instance_is_divisible(instance) ? c->omniscient : c->adaptive) * SLACK);
        assert_ok(bound_named("mean-load", instance, 0, &bound, NULL, &error), error);
        require(bound <= c->omniscient * SLACK);
        tightened += bound > instance->total_mean / instance->total_speed;
        assert_ok(bound_named("independent-loads", instance, 1, &bound, NULL, &error), error);
        require(bound <= c->opt_k[0] * SLACK);
        for (int k = 1; k <= c->machines; k++) {
            assert_ok(bound_named("missing-speed", instance, k, &bound, NULL, &error), error);
            require(bound <= c->opt_k[k - 1] * SLACK);
        }
    }
    require(tightened > 0);
}

static bool holds(Bounded bounded, double truth)
{
    return bounded.low <= truth * SLACK && truth <= bounded.high * SLACK;
}

static void check_standing(const Case *c, const Standing *standing, int k)
{
    require(holds(standing->optima[OPT_ONE].cost, c->opt_k[0]));
    require(holds(standing->optima[OPT_RESERVED].cost, c->opt_k[k - 1]));
    require(holds(standing->optima[OPT_OMNISCIENT].cost, c->omniscient));
    require(holds(standing->gaps.price, c->opt_k[k - 1] / c->omniscient));
    require(standing->gaps.beyond_opt_m || c->opt_k[c->machines - 1] <= c->omniscient * SLACK);
    if (!instance_is_divisible(c->instance))
        require(holds(standing->gaps.reserved_over_adaptive, c->opt_k[k - 1] / c->adaptive));
}

/* A replay of the scenarios is decided by its rows, and not by the exact solvers. */
static void check_leaders(const Case *c, int k)
{
    Error error;
    Arena arena = {0};
    SampleSource source = {c->instance, 1, STREAM_SIZES, true};
    Evidence evidence = evidence_open(&source, c->days, k, NULL, &arena);
    static const char *const labels[] = {OMNISCIENT, "sorted-list"};
    for (int i = 0; i < COUNT_OF(labels); i++) {
        double makespans[DAYS];
        double bounds[DAYS];
        Entry entry = {.contender = contender_find(labels[i]), .instance = c->instance};
        assert_ok(entry_costs(&entry, &source, 0, c->days, makespans, bounds, NULL, &error) &&
                      evidence_add(&evidence, &entry, makespans, bounds, &error),
                  error);
    }
    const Leader *leader = &evidence.leaders[OPT_RESERVED];
    require(!*leader->name || leader->mean * SLACK >= c->opt_k[k - 1]);
    arena_free(&arena);
}

TEST(a_comparison_brackets_the_true_optima)
{
    for (const Case *c = cases; c < cases + CASES; c++) {
        Error error;
        static Comparison comparison;
        int k = 1 + (int)(c - cases) / 16 % c->machines;
        CompareRequest request = {
            .instance = c->instance, .options = {.k = k, .seed = 1}, .samples = 200};
        assert_ok(contenders_parse("chain,list", &request.only, &error) &&
                      compare_run(&comparison, &request, NULL, &error),
                  error);
        check_standing(c, &comparison.standing, k);
        if (instance_is_correlated(c->instance))
            check_leaders(c, k);
    }
}

static int check_decisions(const Case *c, const DecisionNode *node)
{
    int count = 1;
    require(c->allowed[node->job] >> node->machine & 1);
    for (int i = 0; i < node->child_count; i++)
        count += check_decisions(c, &node->children[i]);
    return count;
}

TEST(the_best_policys_tree_keeps_to_the_allowed_machines)
{
    for (const Case *c = cases; c < cases + CASES; c++) {
        Error error;
        Decisions decisions;
        const Adaptive *best = adaptive_solve(c->instance, NULL, &error);
        if (instance_is_divisible(c->instance)) {
            require(!best);
            assert_contains(error.message, "divisible");
            continue;
        }
        assert_ok(best && decisions_make(&decisions, best, NULL, DAYS, &error), error);
        require(check_decisions(c, decisions.root) >= c->jobs);
        assert_close(decisions.root->cost, c->adaptive, 1e-8);
        decisions_free(&decisions);
        adaptive_release(best);
    }
}

static void list_sets(const Case *c, const Reservation *reservation, int *sets)
{
    for (int job = 0; job < c->jobs; job++) {
        sets[job] = 0;
        for (int i = 0; i < c->machines; i++)
            sets[job] |= reservation_allows(reservation, job, i) << i;
    }
}

/* Every move counts, even that of a job of size 0. */
static double play_policy(const Case *c, const Entry *entry, const int *sets)
{
    Error error;
    Runner runner;
    Sample sample;
    double cost = 0;
    assert_ok(runner_init(&runner, entry, &error) && sample_init(&sample, JOBS, &error), error);
    for (int day = 0; day < c->days; day++) {
        Decision moves[JOBS];
        double work[MACHINES] = {0};
        sample_from_sizes(&sample, c->sizes[day], c->jobs);
        runner_resume(&runner, &sample, 0, NULL, 0, moves);
        for (const Decision *move = moves; move < moves + c->jobs; move++) {
            require(sets[move->job] >> move->machine & 1);
            work[move->machine] += c->sizes[day][move->job];
        }
        if (policy_is_within_twice(entry->contender.policy, c->instance))
            require(makespan_of(c, work) <=
                    2 * SLACK * day_cost(c, c->allowed, c->sizes[day], c->instance->split));
        cost += c->chances[day] * makespan_of(c, work);
    }
    sample_free(&sample);
    runner_free(&runner);
    return cost;
}

static void check_review(const Case *c, const Entry *entry, const int *sets)
{
    Error error;
    Review review;
    Match match = {.source = {c->instance, 1, STREAM_SIZES, false}, .entries = {*entry}};
    Scene *scene = scene_play(&match, 0, NULL, NULL, &error);
    assert_ok(scene, error);
    if (scene->sample.count > 0 && scene->sides[0].moves) {
        assert_ok(duel_review(&review, scene, 0, 0, NULL, &error), error);
        for (int i = 0; i < review.count; i++)
            require(sets[review.choices[i].job] >> review.choices[i].machine & 1);
    }
    scene_release(scene);
}

static void check_policy(const Case *c, const char *label)
{
    Error error;
    int sets[JOBS] = {0};
    Entry entry = {contender_find(label), c->instance, NULL, 1, false, NULL};
    PlanOptions options = {.k = 2, .seed = 1};
    if (!contender_applies(&entry.contender, c->instance, &error)) {
        assert_contains(error.message, "does not apply, since");
        return;
    }
    memcpy(sets, c->allowed, sizeof sets);
    if (entry.contender.planner)
        assert_ok(entry.plan =
                      plan_make(entry.contender.planner, c->instance, &options, NULL, &error),
                  error);
    if (entry.contender.confined) {
        list_sets(c, &entry.plan->reservation, sets);
        require(width_within_limits(c, sets) > 0);
    }
    assert_ok(entry_prepare(&entry, 0.002, NULL, &error), error);
    double cost = play_policy(c, &entry, sets);
    require(cost * SLACK >= c->adaptive || !contender_is_adaptive(&entry.contender));
    if (strcmp(label, "exact-policy") == 0)
        assert_close(cost, c->adaptive, 1e-8);
    entry.redraw = true;
    if (strstr(label, ":on=uniform"))
        play_policy(c, &entry, c->allowed);
    entry.redraw = false;
    if ((c - cases) % 3 == 0)
        check_review(c, &entry, sets);
    preparation_release(entry.preparation);
    plan_release(entry.plan);
}

TEST(no_policy_uses_a_machine_that_it_may_not)
{
    for (const Case *c = cases; c < cases + CASES; c++) {
        for (int i = 0; policy_at(i); i++) {
            char label[LABEL_SIZE];
            const Policy *policy = policy_at(i);
            snprintf(label, sizeof label, "%s:on=%s", policy->name,
                     (c - cases) / 16 % 2 ? "chain" : "uniform");
            if (policy->takes_any_plan)
                check_policy(c, label);
            if (!policy->reserved)
                check_policy(c, policy->name);
        }
    }
}

TEST(the_planner_exact_reaches_the_optimum_within_the_limits)
{
    for (const Case *c = cases; c < cases + CASES; c++) {
        Error error;
        CostEstimate estimate;
        int sets[JOBS];
        PlanOptions options = {.k = 1 + (int)(c - cases) / 16 % c->machines, .seed = 1};
        const Plan *plan = plan_make(planner_find("exact"), c->instance, &options, NULL, &error);
        assert_ok(plan && cost_estimate(c->instance, &plan->reservation, &estimate, NULL, &error),
                  error);
        list_sets(c, &plan->reservation, sets);
        int width = width_within_limits(c, sets);
        double cost = mean_cost(c, sets, c->instance->split);
        require(width >= 1 && width <= options.k);
        assert_close(cost, c->opt_k[options.k - 1], 1e-8);
        require(instance_is_divisible(c->instance) ? isnan(estimate.lower_bound)
                                                   : estimate.lower_bound <= cost * SLACK);
        plan_release(plan);
    }
}

/* The search has no guarantee, but on cases this small it must come within 1%. */
TEST(optimize_nears_the_optimum_within_the_limits)
{
    for (const Case *c = cases; c < cases + CASES; c++) {
        Error error;
        int sets[JOBS];
        PlanOptions options = {.k = 1 + (int)(c - cases) / 16 % c->machines, .seed = 1};
        if (instance_is_plain(c->instance))
            continue;
        const Plan *plan = plan_make(planner_find("optimize"), c->instance, &options, NULL, &error);
        assert_ok(plan, error);
        list_sets(c, &plan->reservation, sets);
        assert_in_range(width_within_limits(c, sets), 1, options.k);
        double best = c->opt_k[options.k - 1];
        assert_close(mean_cost(c, sets, c->instance->split), best, 0.01);
        plan_release(plan);
    }
}

/* The first rows deal out each job, and the others hold each machine below the makespan. */
static double split_by_lp(const Case *c, const int *sets, const double *sizes)
{
    Error error;
    Lp lp = {0};
    LpEntry makespan[MACHINES];
    for (int job = 0; job < c->jobs; job++)
        assert_ok(lp_add_row(&lp, sizes[job], sizes[job], &error), error);
    for (int i = 0; i < c->machines; i++) {
        makespan[i] = (LpEntry){c->jobs + i, -c->instance->speeds[i]};
        assert_ok(lp_add_row(&lp, -INFINITY, 0, &error), error);
        for (int job = 0; job < c->jobs; job++) {
            LpEntry part[] = {{job, 1}, {c->jobs + i, 1}};
            assert_ok(!(sets[job] >> i & 1) || lp_add_column(&lp, 0, part, 2, &error), error);
        }
    }
    assert_ok(lp_add_column(&lp, 1, makespan, c->machines, &error) && lp_solve(&lp, NULL, &error),
              error);
    double least = lp.objective;
    require(lp.status == LP_OPTIMAL);
    lp_free(&lp);
    return least;
}

/* The pieces must deal out every job among its machines, and reach the makespan. */
static void check_split(const Case *c, const Reservation *reservation, const double *sizes)
{
    Error error;
    Sample sample;
    Solution solution;
    int sets[JOBS] = {0};
    double work[MACHINES] = {0};
    double dealt[JOBS] = {0};
    Solver *solver = solver_new(c->instance, &error);
    assert_ok(solver && sample_init(&sample, JOBS, &error), error);
    sample_from_sizes(&sample, sizes, c->jobs);
    list_sets(c, reservation, sets);
    double truth = c->instance->split == SPLIT_EVEN && !reservation->unreserved
                       ? day_cost(c, sets, sizes, SPLIT_EVEN)
                       : split_by_lp(c, sets, sizes);
    for (int trace = 0; trace < 2; trace++) {
        assert_ok(solver_solve(solver, reservation, &sample, &(SolveOptions){.trace = trace},
                               &solution, &error),
                  error);
        assert_close(solution.makespan, truth, 1e-7);
    }
    for (const Piece *piece = solution.pieces; piece < solution.pieces + solution.piece_count;
         piece++) {
        require(sets[sample.jobs[piece->entry]] >> piece->machine & 1);
        work[piece->machine] += piece->part * sample.sizes[piece->entry];
        dealt[piece->entry] += piece->part;
    }
    for (int entry = 0; entry < sample.count; entry++)
        assert_close(dealt[entry], 1, 1e-7);
    assert_close(makespan_of(c, work), truth, 1e-7);
    sample_free(&sample);
    solver_free(solver);
}

TEST(divisible_jobs_are_split_as_by_a_linear_program_or_by_plain_sums)
{
    for (const Case *c = cases; c < cases + CASES; c++) {
        Error error;
        Reservation all = reservation_all(c->instance);
        if (!instance_is_divisible(c->instance))
            continue;
        const Plan *plan = plan_make(planner_find("uniform"), c->instance,
                                     &(PlanOptions){.k = 2, .seed = c - cases}, NULL, &error);
        assert_ok(plan, error);
        for (int day = 0; day < c->days; day++) {
            check_split(c, &all, c->sizes[day]);
            check_split(c, &plan->reservation, c->sizes[day]);
        }
        plan_release(plan);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_exact_optima_are_those_of_a_brute_force),
        cmocka_unit_test(no_proved_bound_passes_its_optimum),
        cmocka_unit_test(a_comparison_brackets_the_true_optima),
        cmocka_unit_test(the_best_policys_tree_keeps_to_the_allowed_machines),
        cmocka_unit_test(no_policy_uses_a_machine_that_it_may_not),
        cmocka_unit_test(the_planner_exact_reaches_the_optimum_within_the_limits),
        cmocka_unit_test(optimize_nears_the_optimum_within_the_limits),
        cmocka_unit_test(divisible_jobs_are_split_as_by_a_linear_program_or_by_plain_sums),
    };
    return cmocka_run_group_tests(tests, open_cases, close_cases);
}
