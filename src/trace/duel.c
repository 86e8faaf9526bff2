#include "trace/duel.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/outcomes.h"
#include "policy/best.h"

/* In jobs placed, times the machines looked at for each. */
#define REVIEW_WORK 1e7
#define HINDSIGHT_WORK 2e7

enum {
    FEWEST_FUTURES = 30,
    MOST_FUTURES = 1000,
    WIDEST_LOOK = 64, /* machines */
};

/* Replays one side's day from any of its moves. */
typedef struct {
    const Scene *scene;
    const SceneSide *side;
    const Instance *instance; /* as the policy knows it */
    Runner runner;
    Decision *moves; /* a copy of the side's, in which one is changed for a while */
    int at;          /* the move in question */
    double *work;    /* by machine, before it */
    double *sizes;   /* by job */
    Sample future;
    Arena arena;
} Replayer;

int duel_side(const Scene *scene, int focus)
{
    return scene->sides[focus].moves ? focus : scene->sides[!focus].moves ? !focus : -1;
}

static int move_of_turn(const Scene *scene, const SceneSide *side, int turn)
{
    int at = 0;
    while (side->moves[at].job != scene->sample.jobs[side->order[turn]])
        at++;
    return at;
}

Backlog duel_backlog(const Scene *scene, int side, int turn)
{
    const Instance *instance = scene->match.entries[side].instance;
    const SceneSide *own = &scene->sides[side];
    Backlog left = {0};
    for (int at = move_of_turn(scene, own, turn) + 1; at < instance->jobs.count; at++) {
        left.jobs++;
        left.mean += instance_law(instance, own->moves[at].job)->mean;
    }
    return left;
}

static bool replayer_init(Replayer *replayer, const Scene *scene, int side, Error *error)
{
    const Entry *entry = &scene->match.entries[side];
    int jobs = entry->instance->jobs.count;
    *replayer = (Replayer){scene, &scene->sides[side], entry->instance, .at = 0};
    replayer->moves = ARENA_NEW(&replayer->arena, Decision, jobs);
    replayer->work = ARENA_NEW(&replayer->arena, double, entry->instance->machines.count);
    replayer->sizes = ARENA_NEW(&replayer->arena, double, jobs);
    if (!arena_ok(&replayer->arena, error))
        return false;
    memcpy(replayer->moves, replayer->side->moves, jobs * sizeof(Decision));
    return sample_init(&replayer->future, jobs, error) &&
           runner_init(&replayer->runner, entry, error);
}

static void replayer_free(Replayer *replayer)
{
    runner_free(&replayer->runner);
    sample_free(&replayer->future);
    arena_free(&replayer->arena);
}

/* Only forwards. */
static void go_to_turn(Replayer *replayer, int turn)
{
    int at = move_of_turn(replayer->scene, replayer->side, turn);
    for (const Decision *move = replayer->moves + replayer->at; replayer->at < at;
         replayer->at++, move++)
        replayer->work[move->machine] +=
            instance_work(replayer->instance, move->job, move->machine,
                          sample_size_of(&replayer->scene->sample, move->job));
}

static double makespan_after(Replayer *replayer, const Alternative *choice, const Sample *sample)
{
    Decision made = replayer->moves[replayer->at];
    replayer->moves[replayer->at] = (Decision){choice->job, choice->machine};
    runner_resume(&replayer->runner, sample, replayer->scene->index, replayer->moves,
                  replayer->at + 1, NULL);
    replayer->moves[replayer->at] = made;
    return replayer->runner.dispatcher.makespan;
}

static double cost_of_run(const Replayer *replayer)
{
    const Instance *instance = replayer->instance;
    return instance->jobs.count + instance->machines.count +
           replayer->scene->sample.count * fmin(instance->machines.count, WIDEST_LOOK);
}

static double mean_end(const Replayer *replayer, const Alternative *choice)
{
    return choice->load + instance_time(replayer->instance, choice->job, choice->machine,
                                        instance_law(replayer->instance, choice->job)->mean);
}

/* Within a reservation no two machines are alike, since other jobs have reserved them. Nor are
 * unrelated ones. */
static Alternative *twin_of(const Replayer *replayer, Review *review, const Alternative *choice)
{
    const double *speeds = replayer->instance->speeds;
    for (Alternative *other = review->choices;
         replayer->side->reservation.all && !replayer->instance->unrelated &&
         other < review->choices + review->count;
         other++)
        if (other->job == choice->job && other->load == choice->load &&
            speeds[other->machine] == speeds[choice->machine])
            return other;
    return NULL;
}

/* Where the list is full, the move that would end latest gives way. */
static void offer(const Replayer *replayer, Review *review, int job, int machine)
{
    Alternative choice = {
        job, machine, .load = instance_load(replayer->instance, machine, replayer->work[machine])};
    Alternative *twin = twin_of(replayer, review, &choice);
    if (twin) {
        twin->alike++;
        return;
    }
    if (review->count < MOST_CHOICES) {
        review->choices[review->count++] = choice;
        return;
    }
    Alternative *latest = &choice;
    for (int i = 1; i < review->count; i++)
        if (mean_end(replayer, &review->choices[i]) > mean_end(replayer, latest))
            latest = &review->choices[i];
    review->omitted += 1 + latest->alike;
    *latest = choice;
}

static void offer_job(const Replayer *replayer, Review *review, int job)
{
    const Reservation *reservation = &replayer->side->reservation;
    Decision made = replayer->moves[replayer->at];
    int count = reservation->all ? replayer->instance->machines.count : reservation->counts[job];
    for (int i = 0; i < count; i++) {
        int machine = reservation->all ? i : reservation_of(reservation, job)[i];
        if (job != made.job || machine != made.machine)
            offer(replayer, review, job, machine);
    }
}

static bool are_jobs_alike(const Instance *instance, int job, int other)
{
    const Allowed *allowed = &instance->allowed;
    if (instance_block_of(instance, job) != instance_block_of(instance, other))
        return false;
    return !instance_has_only(instance) || allowed->first[job] == allowed->first[other] ||
           (allowed->counts[job] == allowed->counts[other] &&
            memcmp(allowed->machines + allowed->first[job],
                   allowed->machines + allowed->first[other],
                   allowed->counts[job] * sizeof(int)) == 0);
}

/* A policy that picks its own jobs could also have begun with one of another kind. */
static void list_choices(Replayer *replayer, Review *review)
{
    const Instance *instance = replayer->instance;
    const Decision *moves = replayer->moves;
    offer(replayer, review, moves[replayer->at].job, moves[replayer->at].machine);
    for (int at = replayer->at; at < instance->jobs.count; at++) {
        int twin = replayer->at;
        while (!are_jobs_alike(instance, moves[twin].job, moves[at].job))
            twin++;
        if (twin == at)
            offer_job(replayer, review, moves[at].job);
        if (!replayer->runner.entry->contender.policy->move)
            break;
    }
    review->choices[0].today = replayer->side->solution.makespan;
    for (int i = 1; i < review->count; i++)
        review->choices[i].today =
            makespan_after(replayer, &review->choices[i], &replayer->scene->sample);
}

/* The sizes seen so far stay, and the rest are those of `future`. */
static void keep_seen_sizes(Replayer *replayer)
{
    sample_to_sizes(&replayer->future, replayer->sizes, replayer->instance->jobs.count);
    for (int at = 0; at < replayer->at; at++)
        replayer->sizes[replayer->moves[at].job] =
            sample_size_of(&replayer->scene->sample, replayer->moves[at].job);
}

static void set_size(Replayer *replayer, int job, double size)
{
    replayer->sizes[job] = size;
    sample_from_sizes(&replayer->future, replayer->sizes, replayer->instance->jobs.count);
}

/* The machine matters only if the job turns up. So each future is played both ways and weighted,
 * and a rare job needs no more futures than another. */
static void play_future(Replayer *replayer, const Review *review, int index, double *costs)
{
    int job = review->choices[0].job;
    const Law *law = instance_law(replayer->instance, job);
    bool both_ways = law->zero > 0 && law->positive > 0 &&
                     !instance_is_correlated(replayer->instance) &&
                     !replayer->runner.entry->contender.policy->move;
    double absent = 0;
    SampleSource source = {replayer->instance, replayer->scene->match.source.seed, STREAM_FUTURES,
                           false};
    sample_draw(&replayer->future, &source, index);
    keep_seen_sizes(replayer);
    double size = replayer->sizes[job];
    if (both_ways) {
        Random random =
            random_open(replayer->scene->match.source.seed, STREAM_FUTURE_SIZE, index, 0);
        size = law_draw_positive(law, &random);
        set_size(replayer, job, 0);
        absent = law->zero * makespan_after(replayer, &review->choices[0], &replayer->future);
    }
    set_size(replayer, job, size);
    for (int i = 0; i < review->count; i++)
        costs[i * MOST_FUTURES + index] =
            absent + (both_ways ? law->positive : 1) *
                         makespan_after(replayer, &review->choices[i], &replayer->future);
}

static int count_futures(const Replayer *replayer, const Review *review)
{
    return (int)fmax(FEWEST_FUTURES,
                     fmin(MOST_FUTURES, REVIEW_WORK / (review->count * cost_of_run(replayer))));
}

static bool estimate_costs(Replayer *replayer, Review *review, const Task *task, Error *error)
{
    double *costs = ARENA_NEW(&replayer->arena, double, (size_t)review->count *MOST_FUTURES);
    if (!arena_ok(&replayer->arena, error))
        return false;
    review->futures = count_futures(replayer, review);
    for (int index = 0; index < review->futures; index++) {
        if (!task_continue(task, error))
            return false;
        play_future(replayer, review, index, costs);
    }
    for (int i = 0; i < review->count; i++) {
        const double *own = costs + (size_t)i * MOST_FUTURES;
        review->choices[i].cost = estimate_mean(own, review->futures);
        review->choices[i].over = estimate_difference(own, costs, review->futures);
    }
    return true;
}

/* Over every outcome. False unless those are fewer than the futures that would be drawn. */
static bool expect_costs(Replayer *replayer, Review *review)
{
    const Instance *instance = replayer->instance;
    int outcomes = instance_is_correlated(instance)
                       ? 0
                       : outcomes_count(instance, count_futures(replayer, review));
    double costs[MOST_CHOICES] = {0};
    for (int index = 0; index < outcomes; index++) {
        double chance = outcomes_get(instance, index, &replayer->future);
        keep_seen_sizes(replayer);
        sample_from_sizes(&replayer->future, replayer->sizes, instance->jobs.count);
        for (int i = 0; i < review->count; i++)
            costs[i] += chance * makespan_after(replayer, &review->choices[i], &replayer->future);
    }
    for (int i = 0; i < review->count; i++) {
        review->choices[i].cost = estimate_exactly(costs[i]);
        review->choices[i].over = estimate_exactly(costs[i] - costs[0]);
    }
    return outcomes > 0;
}

/* False for any other policy than the best, and after a size that the laws rule out. */
static bool look_up_costs(const Replayer *replayer, Review *review)
{
    const Adaptive *adaptive = best_policy_of(replayer->runner.entry->preparation);
    Position position = {0};
    if (!adaptive)
        return false;
    for (const Decision *move = replayer->moves; move < replayer->moves + replayer->at; move++)
        position_place(&position, move->job, move->machine,
                       sample_size_of(&replayer->scene->sample, move->job));
    for (Alternative *choice = review->choices; choice < review->choices + review->count;
         choice++) {
        double cost = adaptive_move_cost(adaptive, &position, choice->job, choice->machine);
        if (isnan(cost))
            return false;
        choice->cost = (Estimate){cost, cost, cost, 1};
        double over = cost - review->choices[0].cost.mean;
        choice->over = (Estimate){over, over, over, 1};
    }
    return true;
}

static int cheaper_first(const void *left, const void *right)
{
    const Alternative *a = left;
    const Alternative *b = right;
    if (a->cost.mean != b->cost.mean)
        return a->cost.mean < b->cost.mean ? -1 : 1;
    return a->job != b->job ? a->job - b->job : a->machine - b->machine;
}

bool duel_review(Review *review, const Scene *scene, int side, int turn, const Task *task,
                 Error *error)
{
    Replayer replayer;
    bool ok = replayer_init(&replayer, scene, side, error);
    *review = (Review){.turn = turn, .left = duel_backlog(scene, side, turn)};
    if (ok) {
        go_to_turn(&replayer, turn);
        list_choices(&replayer, review);
        ok = look_up_costs(&replayer, review) || expect_costs(&replayer, review) ||
             estimate_costs(&replayer, review, task, error);
        qsort(review->choices + 1, review->count - 1, sizeof(Alternative), cheaper_first);
    }
    replayer_free(&replayer);
    return ok;
}

static bool is_onto_fullest(const Replayer *replayer, int turn)
{
    const Scene *scene = replayer->scene;
    const Solution *solution = &replayer->side->solution;
    int machine = solution->machines[replayer->side->order[turn]];
    double work = 0;
    for (int entry = 0; entry < scene->sample.count; entry++)
        work += solution->machines[entry] == machine
                    ? instance_work(replayer->instance, scene->sample.jobs[entry], machine,
                                    scene->sample.sizes[entry])
                    : 0;
    return instance_load(replayer->instance, machine, work) >= solution->makespan * (1 - 1e-9);
}

/* Of equal gains the latest counts, since it is the easiest to see. */
bool duel_hindsight(Hindsight *hindsight, const Scene *scene, int side, const Task *task,
                    Error *error)
{
    Replayer replayer;
    bool ok = replayer_init(&replayer, scene, side, error);
    double best = scene->sides[side].solution.makespan * (1 - 1e-9);
    double turn_work =
        fmin(replayer.instance->machines.count, MOST_CHOICES) * cost_of_run(&replayer);
    double work = 0;
    bool fullest_only = turn_work * scene->sample.count > HINDSIGHT_WORK;
    *hindsight = (Hindsight){.turn = -1, .partial = fullest_only};
    for (int turn = 0; ok && turn < scene->sample.count && work < HINDSIGHT_WORK; turn++) {
        Review review = {0};
        if (fullest_only && !is_onto_fullest(&replayer, turn))
            continue;
        go_to_turn(&replayer, turn);
        list_choices(&replayer, &review);
        for (int i = 1; i < review.count; i++) {
            if (review.choices[i].today < best ||
                (review.choices[i].today == best && turn > hindsight->turn)) {
                best = review.choices[i].today;
                hindsight->turn = turn;
                hindsight->choice = review.choices[i];
            }
        }
        hindsight->partial = hindsight->partial || review.omitted > 0;
        work += turn_work;
        ok = task_continue(task, error);
    }
    replayer_free(&replayer);
    return ok;
}
