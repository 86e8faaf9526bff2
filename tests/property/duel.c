/* The costs of a policy's other moves, against a list scheduler written here and enumeration. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "read/instance_file.h"
#include "tests/support/scratch.h"
#include "trace/duel.h"

enum {
    MACHINES = 3,
    JOBS = 6,
    DAYS = 25,
};

/* No two sums of these tie, so the rule for ties plays no part. */
static const double speeds[MACHINES] = {2.3, 1.37, 1};
static const double lows[JOBS] = {0, 1.1, 0.53, 0, 2.03, 0.71};
static const double highs[JOBS] = {4.7, 3.9, 6.1, 2.9, 2.57, 5.3};
static const double chances[JOBS] = {0.5, 0.3, 0.2, 0.4, 0.5, 0.25}; /* of the high size */

typedef struct {
    double work[MACHINES];
} Loads;

/* A twin that is a hair larger than each size makes the outcomes too many to go through. */
static const Instance *open_instance(double hair)
{
    Error error;
    FILE *file = fopen("i.json", "w");
    require(file != NULL);
    fputs("{\"machines\": [", file);
    for (int i = 0; i < MACHINES; i++)
        fprintf(file, "%s{\"speed\": %g}", i ? "," : "", speeds[i]);
    fputs("], \"jobs\": [", file);
    for (int j = 0; j < JOBS; j++)
        fprintf(file, "%s{\"size\": \"discrete(%g:%g,%.17g:%g,%g:%g,%.17g:%g)\"}", j ? "," : "",
                lows[j], (1 - chances[j]) / 2, lows[j] * (1 + hair), (1 - chances[j]) / 2, highs[j],
                chances[j] / 2, highs[j] * (1 + hair), chances[j] / 2);
    fputs("]}", file);
    fclose(file);
    const Instance *instance = instance_open("i.json", NULL, &error);
    require(instance != NULL);
    return instance;
}

static int soonest(const Loads *loads, int job)
{
    double mean = lows[job] + chances[job] * (highs[job] - lows[job]);
    int best = 0;
    for (int i = 1; i < MACHINES; i++)
        if ((loads->work[i] + mean) / speeds[i] < (loads->work[best] + mean) / speeds[best])
            best = i;
    return best;
}

/* The makespan with these sizes, or without them its expectation. A `machine` of -1 is the list's
 * own choice. */
static double finish(Loads loads, int job, int machine, const double *sizes)
{
    double cost = 0;
    for (int i = 0; job == JOBS && i < MACHINES; i++)
        cost = fmax(cost, loads.work[i] / speeds[i]);
    for (int high = 0; job < JOBS && high < (sizes ? 1 : 2); high++) {
        Loads next = loads;
        next.work[machine < 0 ? soonest(&loads, job) : machine] += sizes  ? sizes[job]
                                                                   : high ? highs[job]
                                                                          : lows[job];
        cost += (sizes  ? 1
                 : high ? chances[job]
                        : 1 - chances[job]) *
                finish(next, job + 1, -1, sizes);
    }
    return cost;
}

/* On day 0 one job comes alone, which leaves hindsight nothing to change. */
static Scene *play(const Instance *instance, int day, double *sizes)
{
    Error error;
    Match match = {.source = {instance, 7, STREAM_SIZES, false},
                   .entries = {{.contender = contender_find("list"), .instance = instance}}};
    Sample alone = {1, (int[]){JOBS - 1}, (double[]){highs[JOBS - 1]}};
    Scene *scene = scene_play(&match, day, day == 0 ? &alone : NULL, NULL, &error);
    require(scene != NULL);
    sample_to_sizes(&scene->sample, sizes, JOBS);
    return scene;
}

static bool holds(Estimate estimate, double truth)
{
    double slack = estimate.high - estimate.low + 1e-9;
    return truth >= estimate.low - slack / 2 && truth <= estimate.high + slack / 2;
}

static void check_review(const Scene *scene, int turn, Loads loads, const double *sizes)
{
    Error error;
    Review review;
    int job = scene->sample.jobs[turn];
    require(duel_review(&review, scene, 0, turn, NULL, &error));
    assert_int_equal(review.count, MACHINES);
    assert_int_equal(review.futures == 0,
                     instance_law(scene->match.source.instance, 1)->outcome_count == 2);
    assert_int_equal(review.left.jobs, JOBS - 1 - job);
    assert_int_equal(review.choices[0].machine, soonest(&loads, job));
    for (const Alternative *choice = review.choices; choice < review.choices + MACHINES; choice++) {
        double truth = finish(loads, job, choice->machine, NULL);
        require(fabs(choice->load - loads.work[choice->machine] / speeds[choice->machine]) < 1e-9);
        require(fabs(choice->today - finish(loads, job, choice->machine, sizes)) < 1e-9);
        /* Twice the interval is four standard errors. */
        require(holds(choice->cost, truth));
        require(holds(choice->over, truth - finish(loads, job, -1, NULL)));
    }
}

static void check_days(const Instance *instance)
{
    int changed = 0;
    for (int day = 0; day < DAYS; day++) {
        double sizes[JOBS];
        Scene *scene = play(instance, day, sizes);
        Loads loads = {{0}};
        double best = scene->sides[0].solution.makespan;
        for (int turn = 0; turn < scene->sample.count; turn++) {
            int job = scene->sample.jobs[turn];
            check_review(scene, turn, loads, sizes);
            for (int machine = 0; machine < MACHINES; machine++)
                best = fmin(best, finish(loads, job, machine, sizes));
            loads.work[soonest(&loads, job)] += sizes[job];
        }
        Error error;
        Hindsight hindsight;
        require(duel_hindsight(&hindsight, scene, 0, NULL, &error) && !hindsight.partial);
        double found =
            hindsight.turn < 0 ? scene->sides[0].solution.makespan : hindsight.choice.today;
        require(fabs(found - best) < 1e-9);
        changed += hindsight.turn >= 0;
        scene_release(scene);
    }
    require(changed > 0 && changed < DAYS);
    instance_release(instance);
}

TEST(each_move_costs_what_enumeration_says_and_hindsight_finds_the_best_change)
{
    check_days(open_instance(0));
    check_days(open_instance(1e-13));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(each_move_costs_what_enumeration_says_and_hindsight_finds_the_best_change),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
