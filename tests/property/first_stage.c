/* The paper's lemmas about the first stage, on random instances. The LPs are written out again
 * here as the paper has them, with a variable for every block and every set of classes. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lp/lp.h"
#include "reserve/bounds/bounds.h"
#include "reserve/paper/cost_estimate.h"
#include "reserve/paper/smoothing_map.h"
#include "reserve/paper/trace.h"
#include "reserve/planner.h"
#include "tests/support/check.h"

enum {
    MOST_MACHINES = 2048,
    TINY_MACHINES = 3,
    TINY_JOBS = 4,
};

static Error error;

static int cases(int usual)
{
    return getenv("SLBR_SANITIZED") ? usual / 3 : usual;
}

static void add_job_block(Instance *instance, int count, double spread, Random *random)
{
    double mean = exp(spread * random_normal(random));
    double rarity = exp(5 * random_unit(random));
    char sizes[6][100];
    snprintf(sizes[0], sizeof sizes[0], "%g", floor(mean));
    snprintf(sizes[1], sizeof sizes[1], "%g*bernoulli(%g)", mean * rarity, 1 / rarity);
    snprintf(sizes[2], sizeof sizes[2], "%g+%g*bernoulli(%g)", mean, mean * rarity, 1 / rarity);
    snprintf(sizes[3], sizeof sizes[3], "%g*lognormal(0,%g)", mean, 0.1 + log(rarity) / 3);
    snprintf(sizes[4], sizeof sizes[4], "pareto(%g,%g)", mean, 1.1 + 1 / rarity);
    snprintf(sizes[5], sizeof sizes[5], "exponential(%g)", mean);
    const char *size = sizes[random_below(random, COUNT_OF(sizes))];
    assert_ok(instance_add_jobs(instance, NULL, count, size, &error), error);
}

/* Half have ever more machines at ever lower speeds, which makes many classes. */
static const Instance *random_instance(int seed, int blocks)
{
    Random random = random_open((uint64_t)seed, STREAM_FAMILY, 0, 0);
    Instance *instance = instance_new("", &error);
    assert_ok(instance, error);
    double speed = exp(3 * random_normal(&random));
    double count = 1;
    for (int64_t groups = 1 + random_below(&random, 7); groups > 0; groups--) {
        assert_ok(instance_add_machines(instance, NULL, floor(count), speed, &error), error);
        speed *= seed % 2 ? 1 / (1.5 + random_unit(&random)) : exp(2 * random_normal(&random));
        count = seed % 2 ? fmin(300, count * (2 + 4 * random_unit(&random)))
                         : 1 + 9 * random_unit(&random);
    }
    for (int block = 0; block < blocks; block++) {
        int jobs = seed % 3 == 0 || blocks > 100 ? 1 : 1 + (int)random_below(&random, 100);
        add_job_block(instance, jobs, seed % 5 == 0 ? 4 : 0.5, &random);
    }
    assert_ok(instance_finish(instance, &error), error);
    return instance;
}

static const Plan *make(const Planner *planner, const Instance *instance, int k, int draw,
                        int threads)
{
    PlanOptions options = {.k = k, .seed = 5, .draw = draw};
    const Plan *plan = plan_make(planner, instance, &options, &(Task){.threads = threads}, &error);
    assert_ok(plan, error);
    return plan;
}

/* The worst assignment loads every machine to 1, so a map's factor is the speed that it brings
 * to a machine, over that machine's own. */
static double forward_factor(const Smoothing *smoothing, const Instance *instance)
{
    static SmoothedMachine targets[MOST_MACHINES];
    double factor = 0;
    for (int machine = 0; machine < instance->machines.count; machine++) {
        SmoothedMachine target = targets[machine] = smoothing_stand_in(smoothing, machine);
        require(target.speed_class >= 0 && target.speed_class < smoothing->class_count);
        require(target.piece >= 0 && target.piece < smoothing->classes[target.speed_class].count);
        double brought = 0;
        for (int other = 0; other <= machine; other++) {
            if (targets[other].speed_class == target.speed_class &&
                targets[other].piece == target.piece)
                brought += instance->speeds[other];
        }
        factor = fmax(factor, brought / smoothing->classes[target.speed_class].speed);
    }
    return factor;
}

static double reverse_factor(const Smoothing *smoothing, const Instance *instance)
{
    double brought[MOST_MACHINES] = {0};
    double factor = 0;
    for (int index = 0; index < smoothing->class_count; index++) {
        for (int64_t piece = 0; piece < smoothing->classes[index].count; piece++) {
            int machine = smoothing_real_machine(smoothing, index, piece);
            assert_int_equal(smoothing_class_of(smoothing, machine), index);
            brought[machine] += smoothing->classes[index].speed;
            factor = fmax(factor, brought[machine] / instance->speeds[machine]);
        }
    }
    return factor;
}

TEST(smoothing_has_its_properties_and_factors)
{
    for (int seed = 0; seed < cases(900); seed++) {
        const Instance *instance = random_instance(seed, 1);
        Smoothing smoothing;
        SmoothingCheck check;
        assert_ok(smoothing_make(&smoothing, instance, &error), error);
        assert_ok(smoothing_check(&smoothing, instance, &check, &error), error);
        double power = 0;
        for (int index = 0; index < smoothing.class_count; index++) {
            const SpeedClass *members = &smoothing.classes[index];
            require(log2(members->speed) == round(log2(members->speed)));
            require(index == 0 || 2 * members->speed <= members[-1].speed);
            require(members->speed * (double)members->count >= power);
            power += members->speed * (double)members->count;
        }
        require(check.powers_of_two && check.speeds_halve && check.powers_grow);
        require(check.forward_factor <= 12 && check.reverse_factor <= 1);
        assert_close(check.forward_factor, forward_factor(&smoothing, instance), 1e-12);
        assert_close(check.reverse_factor, reverse_factor(&smoothing, instance), 1e-12);
        smoothing_free(&smoothing);
        instance_release(instance);
    }
}

/* The speed of the first class of the set after `after`, or 0. */
static double next_speed(const Smoothing *smoothing, ClassSet set, int after)
{
    for (int index = after + 1; index < smoothing->class_count; index++) {
        if (class_set_has(set, index))
            return smoothing->classes[index].speed;
    }
    return 0;
}

static double exceptional(const Smoothing *smoothing, const Law *law, ClassSet set, double scale)
{
    double size = scale * next_speed(smoothing, set, -1);
    return law_tail(law, size) / size;
}

static double truncated(const Smoothing *smoothing, const Law *law, ClassSet set, int index,
                        double scale)
{
    if (!class_set_has(set, index))
        return 0;
    return (law_tail(law, scale * next_speed(smoothing, set, index)) -
            law_tail(law, scale * smoothing->classes[index].speed)) /
           scale;
}

static void add_variable(Lp *lp, const Plan *plan, const JobBlock *block, ClassSet set,
                         double scale)
{
    const Smoothing *smoothing = plan->smoothing;
    const Law *law = &block->law;
    bool adaptive = !planner_uses_k(plan->planner);
    if (__builtin_popcount(set) > (adaptive ? 1 : plan->options.k) ||
        (adaptive && law->mean > scale * next_speed(smoothing, set, -1)))
        return;
    LpEntry entries[MOST_CLASSES + 2] = {
        {lp->row_count - 1, 1}, {0, block->count * exceptional(smoothing, law, set, scale)}};
    double power = 0;
    for (int index = 0; index < smoothing->class_count; index++) {
        power = (adaptive ? 0 : power) + speed_class_power(&smoothing->classes[index]);
        double mass = adaptive ? truncated(smoothing, law, set, index, scale)
                               : law_tail(law, scale * next_speed(smoothing, set, index)) / scale;
        entries[index + 2] = (LpEntry){index + 1, block->count * mass / power};
    }
    for (int index = 1; index < smoothing->class_count + 2; index++)
        entries[index].value = entries[index].value < 1e-10 ? 0 : entries[index].value;
    assert_ok(lp_add_column(lp, 0, entries, smoothing->class_count + 2, &error), error);
}

static bool is_feasible(const Plan *plan, double scale)
{
    int class_count = plan->smoothing->class_count;
    Lp lp = {0};
    for (int row = 0; row <= class_count; row++)
        assert_ok(lp_add_row(&lp, -INFINITY, 1, &error), error);
    assert_ok(lp_add_column(&lp, 0, NULL, 0, &error), error);
    for (int block = 0; block < plan->instance->block_count; block++) {
        assert_ok(lp_add_row(&lp, 1, 1, &error), error);
        for (ClassSet set = 1; set >> class_count == 0; set++)
            add_variable(&lp, plan, &plan->instance->blocks[block], set, scale);
    }
    assert_ok(lp_solve(&lp, NULL, &error), error);
    bool feasible = lp.status == LP_OPTIMAL;
    lp_free(&lp);
    return feasible;
}

/* A job that the LP split ends with one of its own sets. */
static bool has_share(const Plan *plan, const PlanTrace *trace, int job)
{
    bool split = false;
    for (size_t index = 0; index < trace->open.count; index++) {
        const JobShare *share = &trace->open.items[index];
        if (share->job == job && share->classes == plan->lp->classes[job])
            return share->share > 0;
        split = split || share->job == job;
    }
    return !split;
}

/* lem:relatedcruderounding, its form for ADAPT-LP, and lem:onechoiceperclass. */
static void assert_conclusions(const Plan *plan, const PlanTrace *trace)
{
    const Smoothing *smoothing = plan->smoothing;
    const LpRecord *record = plan->lp;
    double on_machine[MOST_MACHINES] = {0};
    RowFill fill = {0};
    for (int job = 0; job < plan->instance->jobs.count; job++) {
        const Law *law = instance_law(plan->instance, job);
        ClassSet set = record->classes[job];
        ClassSet induced = 0;
        for (int place = 0; place < plan->reservation.counts[job]; place++) {
            int machine = reservation_of(&plan->reservation, job)[place];
            int index = smoothing_class_of(smoothing, machine);
            require(index != NO_CLASS);
            double mass = truncated(smoothing, law, set, index, record->threshold);
            if (!class_set_has(induced, index))
                fill.classes[index] += mass / speed_class_power(&smoothing->classes[index]);
            on_machine[machine] += mass;
            induced |= (ClassSet)1 << index;
        }
        require(induced == set && has_share(plan, trace, job));
        fill.exceptional += exceptional(smoothing, law, set, record->threshold);
    }

    require(fill.exceptional <= record->rows.exceptional + 1e-6);
    require(record->rows.exceptional <= 1 + 1e-9);
    for (int index = 0; index < smoothing->class_count; index++) {
        require(record->rows.classes[index] <= 1 + 1e-9);
        require(fill.classes[index] <= (planner_uses_k(plan->planner) ? 4 : 2));
        require(fabs(fill.classes[index] - record->rounded.classes[index]) < 1e-9);
    }
    for (int place = 0; !planner_is_random(plan->planner) && place < smoothing->used; place++) {
        int machine = smoothing->order[place];
        double average = fill.classes[smoothing_class_of(smoothing, machine)];
        require(on_machine[machine] <= (average + 1) * plan->instance->speeds[machine]);
    }
}

TEST(thresholds_and_roundings_agree_with_the_paper)
{
    int dropped_rows = 0;
    int long_roundings = 0;
    for (int seed = 0; seed < cases(450); seed++) {
        bool large = seed % 15 == 1;
        const Instance *instance = random_instance(seed, large ? 3000 : 1 + seed % 23);
        for (int k = 0; k <= 3 && instance->total_mean > 0; k++) {
            const Planner *planner = planner_find(k == 0 ? "adapt-lp" : "lp-greedy");
            PlanTrace trace = {0};
            PlanOptions options = {.k = k == 0 ? 2 : k, .trace = &trace};
            const Plan *plan =
                plan_make(planner, instance, &options, &(Task){.threads = 1}, &error);
            assert_ok(plan, error);
            const LpRecord *record = plan->lp;
            require(record->infeasible_at < record->threshold);
            require(record->threshold <= 1.01 * record->infeasible_at);
            require(large || is_feasible(plan, record->threshold));
            require(large || !is_feasible(plan, record->infeasible_at));
            assert_conclusions(plan, &trace);
            for (int pass = 0; pass < trace.pass_count; pass++)
                dropped_rows += trace.passes[pass].dropped != NO_CLASS;
            long_roundings += trace.batches > 0;
            plan_trace_free(&trace);
            plan_release(plan);
        }
        instance_release(instance);
    }
    require(dropped_rows > 50 && long_roundings > 0);
}

static void assert_same(const Reservation *a, const Reservation *b)
{
    for (int job = 0; job < a->job_count; job++) {
        assert_int_equal(a->counts[job], b->counts[job]);
        assert_memory_equal(reservation_of(a, job), reservation_of(b, job),
                            a->counts[job] * sizeof(int));
    }
}

static int promised_width(const Plan *plan)
{
    const char *name = plan->planner->name;
    if (strcmp(name, "all-classes") == 0)
        return 2 * plan->smoothing->class_count;
    if (strcmp(name, "bicriteria") == 0)
        return 2 * plan->options.k;
    return strcmp(name, "adapt-lp") == 0 ? 2 : strcmp(name, "mean-lpt") == 0 ? 1 : plan->options.k;
}

TEST(planners_keep_their_widths_and_redraw_alike)
{
    for (int seed = 0; seed < cases(120); seed++) {
        const Instance *instance = random_instance(seed, seed == 1 ? 9000 : 4);
        for (int index = 0; planner_at(index); index++) {
            /* The searches have tests of their own, and take far longer. */
            if (strcmp(planner_at(index)->name, "optimize") == 0 || planner_at(index)->reaches)
                continue;
            int k = 1 + seed % 5;
            const Plan *first = make(planner_at(index), instance, k, 0, 1);
            const Plan *second = make(planner_at(index), instance, k, 1, 2);
            assert_ok(reservation_check(&first->reservation, instance, &error), error);
            int width = planner_width(first->planner, instance, k);
            require(reservation_widest(&first->reservation) <= width);
            require(width <= promised_width(first));

            Reservation redrawn;
            assert_ok(reservation_copy(&redrawn, &first->reservation, &error), error);
            plan_redraw(first, 1, NULL, &redrawn);
            assert_same(&redrawn, &second->reservation);
            reservation_free(&redrawn);
            plan_release(first);
            plan_release(second);
        }
        instance_release(instance);
    }
}

/* OPT_AD, by trying every job on every machine after every outcome. */
static double best_policy(const Instance *instance, unsigned placed, double *loads)
{
    double best = INFINITY;
    for (int job = 0; job < TINY_JOBS; job++) {
        const Law *law = instance_law(instance, job);
        for (int machine = 0; !(placed >> job & 1) && machine < TINY_MACHINES; machine++) {
            double before = loads[machine];
            double cost = 0;
            for (const Outcome *at = law->outcomes; at < law->outcomes + law->outcome_count; at++) {
                loads[machine] = before + at->value / instance->speeds[machine];
                cost += at->probability * best_policy(instance, placed | 1U << job, loads);
            }
            loads[machine] = before;
            best = fmin(best, cost);
        }
    }
    return isinf(best) ? fmax(loads[0], fmax(loads[1], loads[2])) : best;
}

/* The expected makespan where each job has one machine. */
static double fixed_cost(const Plan *plan, int job, double *loads)
{
    if (job == TINY_JOBS)
        return fmax(loads[0], fmax(loads[1], loads[2]));
    const Law *law = instance_law(plan->instance, job);
    int machine = reservation_of(&plan->reservation, job)[0];
    double before = loads[machine];
    double cost = 0;
    for (const Outcome *at = law->outcomes; at < law->outcomes + law->outcome_count; at++) {
        loads[machine] = before + at->value / plan->instance->speeds[machine];
        cost += at->probability * fixed_cost(plan, job + 1, loads);
    }
    loads[machine] = before;
    return cost;
}

TEST(no_lower_bound_is_above_the_truth)
{
    int lp_was_better = 0;
    for (int seed = 0; seed < 600; seed++) {
        Random random = random_open((uint64_t)seed, STREAM_FAMILY, 1, 0);
        double speeds[TINY_MACHINES];
        char texts[TINY_JOBS][100];
        for (int machine = 0; machine < TINY_MACHINES; machine++)
            speeds[machine] = seed % 4 ? exp(random_normal(&random)) : 1;
        for (int job = 0; job < TINY_JOBS; job++) {
            double size = exp(2 * random_normal(&random));
            snprintf(texts[job], sizeof texts[job], "%d+%g*bernoulli(%g)", seed % 2, size,
                     pow(random_unit(&random), 2));
        }
        const char *const sizes[] = {texts[0], texts[1], texts[2], texts[3]};
        const Instance *instance = test_instance(speeds, TINY_MACHINES, sizes, TINY_JOBS);
        double loads[TINY_MACHINES] = {0};

        LowerBound bound;
        assert_ok(adaptive_lower_bound(instance, &bound, NULL, &error), error);
        require(bound.value <= best_policy(instance, 0, loads) * (1 + 1e-12));
        double from_lp;
        assert_ok(bound_named("adapt-lp", instance, 0, &from_lp, NULL, &error), error);
        lp_was_better += from_lp > instance->total_mean / instance->total_speed;

        const Plan *plan = make(planner_find("uniform"), instance, 1, seed, 1);
        CostEstimate estimate;
        assert_ok(cost_estimate(instance, &plan->reservation, &estimate, NULL, &error), error);
        require(estimate.lower_bound > 0 && estimate.lower_bound <= fixed_cost(plan, 0, loads));
        plan_release(plan);
        instance_release(instance);
    }
    require(lp_was_better > 50);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(smoothing_has_its_properties_and_factors),
        cmocka_unit_test(thresholds_and_roundings_agree_with_the_paper),
        cmocka_unit_test(planners_keep_their_widths_and_redraw_alike),
        cmocka_unit_test(no_lower_bound_is_above_the_truth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
