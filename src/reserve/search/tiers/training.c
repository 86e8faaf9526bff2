#include "reserve/search/tiers/training.h"

#include <math.h>
#include <string.h>

#include "model/outcomes.h"
#include "reserve/search/state.h"

enum {
    MOST_OVERSAMPLING = 4,
};

/* Smaller sizes count as 0, which keeps denormal numbers out of the arithmetic. */
static const float NEGLIGIBLE = 1e-12F;

static bool is_hypercube(const Training *training)
{
    return !training->outcome_count && !instance_is_correlated(training->problem->instance);
}

void training_init(Training *training, const Problem *problem, int samples, Arena *arena)
{
    int outcomes = outcomes_count(problem->instance, samples);
    int batches = ((outcomes ? outcomes : samples) + BATCH - 1) / BATCH;
    *training = (Training){.problem = problem, .batch_count = batches, .outcome_count = outcomes};
    training->sample = sample_in(arena, problem->instance);
    training->sizes = lanes_new(arena, (size_t)batches * problem->job_count);
    training->ranges = ARENA_NEW(arena, SizeRange, (size_t)batches * problem->job_count);
    training->weights = lanes_new(arena, batches);
    training->draws = ARENA_NEW(arena, double, batches *BATCH *MOST_OVERSAMPLING);
    training->column = ARENA_NEW(arena, float, batches *BATCH);
    if (is_hypercube(training) && problem->tier_count > 1)
        training->tails =
            ARENA_NEW(arena, double, (size_t)problem->block_count * problem->tier_count);
}

/* Relative to the total mean, sizes fit in single precision. */
static float relative_size(const Problem *problem, double size)
{
    return (float)fmin(size / problem->instance->total_mean, 1e20);
}

/* The law's quantiles at even steps from a random offset, largest first. Returns how many come
 * before the run of its least size. */
static int list_finite_sizes(const Training *training, const Law *law, Random *random)
{
    int count = training->batch_count * BATCH;
    double offset = random_unit(random);
    int listed = 0;
    for (const Outcome *outcome = law->outcomes + law->outcome_count - 1;
         outcome > law->outcomes && listed < count; outcome--)
        while (listed < count && listed + offset <= outcome->survival * count)
            training->column[listed++] = relative_size(training->problem, outcome->value);
    float least = relative_size(training->problem, law->outcomes->value);
    for (int i = listed; i < count; i++)
        training->column[i] = least;
    return listed;
}

/* Sizes that several jobs will share are thinned from more draws, to follow the law closely. */
static void list_curve_sizes(const Training *training, const JobBlock *block, Random *random)
{
    int count = training->batch_count * BATCH;
    int step = block->count >= MOST_OVERSAMPLING * MOST_OVERSAMPLING ? MOST_OVERSAMPLING : 1;
    const Law *law = &block->law;
    for (int i = 0; i < count * step; i++) {
        bool zero = law->zero > 0 && random_unit(random) >= law->positive;
        training->draws[i] = zero ? 0 : law_draw_positive(law, random);
    }
    if (step > 1)
        sort_ascending(training->draws, count * step);
    int offset = (int)random_below(random, step);
    for (int i = 0; i < count; i++)
        training->column[i] = relative_size(training->problem, training->draws[i * step + offset]);
}

/* Shuffles the column, whose sizes after the first `unlike` are all the same. */
static void shuffle_column(const Training *training, int job, int unlike, Random *random)
{
    float *column = training->column;
    int count = training->batch_count * BATCH;
    uint64_t dice = random_bits(random);
    for (int i = unlike - 1; i >= 0; i--) {
        int other = i + random_roll(&dice, count - i);
        float size = column[other];
        column[other] = column[i];
        column[i] = size;
    }
    for (int batch = 0; batch < training->batch_count; batch++)
        memcpy(&training->sizes[(size_t)batch * training->problem->job_count + job],
               column + batch * BATCH, LANES_BYTES);
}

static void draw_hypercube(Training *training, uint64_t seed, int round)
{
    const Problem *problem = training->problem;
    /* A column shared by many jobs would tell too little about their tail. */
    int sharing = training->batch_count > 0 ? training->batch_count : 1;
    for (int i = 0; i < problem->block_count; i++) {
        const RankedBlock *block = &problem->blocks[i];
        Random random = random_open(seed, STREAM_TRAINING, round, i + 1);
        for (int member = 0; member < block->jobs.count && !task_cancelled(problem->task);
             member++) {
            int unlike = training->batch_count * BATCH;
            if (!block->source->law.curve)
                unlike = list_finite_sizes(training, &block->source->law, &random);
            else if (member % sharing == 0)
                list_curve_sizes(training, block->source, &random);
            shuffle_column(training, block->jobs.first + member, unlike, &random);
        }
    }
    for (int batch = 0; batch < training->batch_count; batch++)
        training->weights[batch] = (Lanes){0} + 1;
}

/* Every outcome, or scenarios at random. */
static void copy_samples(Training *training, uint64_t seed, int round)
{
    const Problem *problem = training->problem;
    Sample *sample = &training->sample;
    SampleSource source = {problem->instance, seed, STREAM_TRAINING, false};
    int count = training->outcome_count ? training->outcome_count : training->batch_count * BATCH;
    memset(training->sizes, 0, (size_t)training->batch_count * problem->job_count * LANES_BYTES);
    for (int index = 0; index < count && !task_cancelled(problem->task); index++) {
        double weight = 1;
        if (training->outcome_count)
            weight = outcomes_get(problem->instance, index, sample);
        else
            sample_draw(sample, &source, round * count + index);
        training->weights[index / BATCH][index % BATCH] = (float)weight;
        Lanes *sizes = training->sizes + (size_t)(index / BATCH) * problem->job_count;
        for (int entry = 0; entry < sample->count; entry++) {
            int job = problem->job_place[sample->jobs[entry]];
            if (job < problem->job_count)
                sizes[job][index % BATCH] = relative_size(problem, sample->sizes[entry]);
        }
    }
}

static SizeRange scale_sizes(Lanes *sizes, const Lanes *factors)
{
    SizeRange range = {INFINITY, 0};
    for (int lane = 0; lane < BATCH; lane++) {
        float size = (*sizes)[lane] * (*factors)[lane];
        float positive = size > NEGLIGIBLE ? size : INFINITY;
        size = size > NEGLIGIBLE ? size : 0;
        (*sizes)[lane] = size;
        range.smallest = positive < range.smallest ? positive : range.smallest;
        range.largest = size > range.largest ? size : range.largest;
    }
    return range;
}

static void scale_batch(Training *training, int batch)
{
    const Problem *problem = training->problem;
    size_t first = (size_t)batch * problem->job_count;
    Lanes *sizes = training->sizes + first;
    Lanes total = {0};
    float largest[BATCH] = {0};
    for (int job = 0; job < problem->job_count; job++) {
        total += sizes[job];
        for (int lane = 0; lane < BATCH; lane++)
            largest[lane] = sizes[job][lane] > largest[lane] ? sizes[job][lane] : largest[lane];
    }
    Lanes bound = total / (float)problem->total_speed;
    for (int lane = 0; lane < BATCH; lane++)
        bound[lane] = fmaxf(bound[lane], largest[lane]);
    training->weights[batch] *= bound;
    Lanes factors = 1.0F / (bound + NEGLIGIBLE * NEGLIGIBLE);
    for (int job = 0; job < problem->job_count; job++)
        training->ranges[first + job] = scale_sizes(&sizes[job], &factors);
}

/* Of the job's sizes, while each weight is still its sample's bound. */
static double largest_drawn(const Training *training, int job)
{
    const Problem *problem = training->problem;
    float largest = 0;
    for (int batch = 0; batch < training->batch_count; batch++) {
        Lanes sizes =
            training->sizes[(size_t)batch * problem->job_count + job] * training->weights[batch];
        for (int lane = 0; lane < BATCH; lane++)
            largest = sizes[lane] > largest ? sizes[lane] : largest;
    }
    return largest * problem->instance->total_mean;
}

/* A size beyond the samples runs on the job's fastest machine, and adds to the makespan whatever
 * time it takes beyond the usual. Blind to that, a search gives away fast machines for nothing. */
static void price_tails(Training *training, double usual)
{
    const Problem *problem = training->problem;
    double *tail = training->tails;
    for (int i = 0; i < problem->block_count && !task_cancelled(problem->task); i++) {
        const RankedBlock *block = &problem->blocks[i];
        double seen = largest_drawn(training, block->jobs.first);
        for (int tier = 0; tier < problem->tier_count; tier++) {
            double room = usual * problem->speeds[problem->tiers[tier].first];
            *tail++ = room > 0 ? law_overshoot(&block->source->law, fmax(seen, room)) / room : 0;
        }
    }
}

double training_tail_cost(const Training *training, const int *layout)
{
    const Problem *problem = training->problem;
    double cost = 0;
    for (int job = 0; training->tails && job < problem->job_count; job++) {
        const int *slots = layout + (size_t)job * problem->width;
        int fastest = slots[0];
        for (int slot = 1; slot < problem->width; slot++)
            fastest = slots[slot] < fastest ? slots[slot] : fastest;
        cost += training->tails[(size_t)problem->block_of[job] * problem->tier_count +
                                problem->tier_of[fastest]];
    }
    return cost;
}

void training_draw(Training *training, uint64_t seed, int round)
{
    (is_hypercube(training) ? draw_hypercube : copy_samples)(training, seed, round);
    double total = 0;
    for (int batch = 0; batch < training->batch_count; batch++) {
        if (task_cancelled(training->problem->task))
            return;
        scale_batch(training, batch);
        for (int lane = 0; lane < BATCH; lane++)
            total += training->weights[batch][lane];
    }
    if (training->tails)
        price_tails(training, training->problem->instance->total_mean * total /
                                  (training->batch_count * BATCH));
    for (int batch = 0; total > 0 && batch < training->batch_count; batch++)
        training->weights[batch] /= (float)total;
}
