/* With one machine a job, the makespan is convex in the sizes, so sizes that vary less can only
 * lower its mean. The jobs become like "coins", which have one size if they come up heads and else
 * none, and a fixed amount of work that may be divided at will.
 *
 * A machine then stays below time t if it has at most so many heads, and the machines are
 * independent. The highest chance that all do is bounded with two Lagrange multipliers: a reward
 * for each coin that a machine takes, and a charge for each head that it leaves room for. Summing
 * the chance of failure over t bounds the mean. */
#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "reserve/bounds/relax.h"

#define REWARD_STEP 0.8 /* between the rewards that are tried */
#define NEGLIGIBLE 1e-5 /* a chance of failure at which the sum stops */

enum {
    CLASSES = 8,
    MOST_HEADS = 48, /* on one machine */
    REWARDS = 96,
    MOST_BLOCKS = 1024, /* whose jobs may become coins */
    STEPS_TO_MEAN = 16, /* of t, up to the mean load or a head's time */
    MOST_STEPS = 400,
    CHARGE_HALVINGS = 14,
};

typedef struct {
    int count;
    double chance; /* of heads; above 0 and below 1 */
    double size;
} Coins;

typedef struct {
    const Instance *instance;
    Speeds speeds;
    Coins coins;

    /* By reward and heads h: the most, over n, of log P(n coins show at most h heads) + n rewards.
     * Rows are filled as far as they are needed. */
    double worth[REWARDS][MOST_HEADS + 1];
    int filled[REWARDS];

    /* At the present t: the heads that fit on a machine of each class, and on all together. */
    int fit[CLASSES];
    double fit_in_all;
} Search;

/* P(at most `heads`) / P(exactly `heads`), of at least as many coins. */
static double tail_over_mass(int coins, int heads, double chance)
{
    double ratio = 1;
    for (int i = 1; i <= heads; i++)
        ratio = 1 + ratio * i / (coins - i + 1) * (1 - chance) / chance;
    return ratio;
}

static double log_at_most(int coins, int heads, double chance)
{
    if (coins <= heads)
        return 0;
    double sum = log(tail_over_mass(coins, heads, chance)) + (coins - heads) * log1p(-chance);
    for (int i = 0; i < heads; i++)
        sum += log(chance * (coins - i) / (i + 1));
    return fmin(sum, 0);
}

/* No coin costs more than the first reward, which is all of a machine that allows no head. */
static double reward_at(const Search *search, int index)
{
    return -log1p(-search->coins.chance) * pow(REWARD_STEP, index);
}

/* Each further coin costs more than the last, so a machine takes them until one is not worth it. */
static double worth_of(const Coins *coins, int heads, double reward)
{
    double break_even = -coins->chance / expm1(-reward);
    int low = heads < coins->count ? heads : coins->count;
    int high = coins->count;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (tail_over_mass(middle, heads, coins->chance) > break_even)
            low = middle + 1;
        else
            high = middle;
    }
    return log_at_most(low, heads, coins->chance) + low * reward;
}

/* The Lagrangian without its reward for all coins. `heads` gets the room that the machines leave.
 */
static double charged(const Search *search, const double *worth, double charge, double *heads)
{
    double sum = charge * search->fit_in_all;
    int best = 0;
    *heads = 0;
    for (int i = search->speeds.count - 1, next = 1; i >= 0; i--) {
        double machines = (double)search->speeds.classes[i].count;
        for (; next <= search->fit[i]; next++)
            if (worth[next] - worth[best] > charge * (next - best))
                best = next;
        sum += machines * (worth[best] - charge * best);
        *heads += machines * best;
    }
    return sum;
}

/* At least the log of the chance that all machines stay below t. */
static double log_chance_at(Search *search, int index)
{
    double reward = reward_at(search, index);
    double *worth = search->worth[index];
    for (int *heads = &search->filled[index]; *heads <= search->fit[0]; ++*heads)
        worth[*heads] = worth_of(&search->coins, *heads, reward);
    double heads;
    double least = charged(search, worth, 0, &heads);
    double low = 0;
    double high = heads > search->fit_in_all ? worth[search->fit[0]] - worth[0] : 0;
    for (int i = 0; high > 0 && i < CHARGE_HALVINGS; i++) {
        double middle = (low + high) / 2;
        least = fmin(least, charged(search, worth, middle, &heads));
        *(heads > search->fit_in_all ? &low : &high) = middle;
    }
    return least - reward * search->coins.count;
}

/* The Lagrangian is convex in the reward, and the best one moves little from one t to the next. */
static double chance_of_failure(Search *search, int *index)
{
    double least = log_chance_at(search, *index);
    for (int way = 1; way >= -1; way -= 2) {
        while (*index + way >= 0 && *index + way < REWARDS) {
            double next = log_chance_at(search, *index + way);
            if (next >= least)
                break;
            least = next;
            *index += way;
        }
    }
    return -expm1(fmin(least, 0));
}

/* The heads that take less than this room. */
static double heads_within(const Search *search, double room)
{
    return ceil(room / search->coins.size * (1 - 1e-12)) - 1;
}

static double sum_over_times(Search *search)
{
    const Instance *instance = search->instance;
    const Coins *coins = &search->coins;
    double fixed = fmax(0, instance->total_mean - coins->count * coins->chance * coins->size);
    double head_time = coins->size / instance->fastest;
    double mean_load = instance->total_mean / instance->total_speed;
    double step = head_time / ceil(STEPS_TO_MEAN * fmin(1, head_time / mean_load));
    double sum = 0;
    int reward = 0;
    for (int i = 1; i <= MOST_STEPS; i++) {
        double time = i * step;
        if (heads_within(search, time * instance->fastest) > MOST_HEADS)
            break;
        for (int j = 0; j < search->speeds.count; j++)
            search->fit[j] = (int)heads_within(search, time * search->speeds.classes[j].speed);
        search->fit_in_all = heads_within(search, time * instance->total_speed - fixed);
        double failure = search->fit_in_all < 0 ? 1 : chance_of_failure(search, &reward);
        sum += step * failure;
        if (failure < NEGLIGIBLE)
            break;
    }
    return sum;
}

/* The largest coin that varies less than the law: the mean of its top `chance`, less that of the
 * rest. */
static double coin_within(const Law *law, double chance)
{
    double cut = law_quantile(law, 1 - chance);
    double excess = law_survival(law, cut) - chance;
    double top = law_tail(law, cut) - cut * excess;
    return fmax(0, (top / chance - law->mean) / (1 - chance));
}

/* Of the sizes that the blocks allow, the one that keeps most variance. */
static Coins choose_coins(const Instance *instance, double chance)
{
    double sizes[MOST_BLOCKS];
    int count = instance->block_count < MOST_BLOCKS ? instance->block_count : MOST_BLOCKS;
    for (int i = 0; i < count; i++)
        sizes[i] = coin_within(&instance->blocks[i].law, chance);
    Coins best = {0, chance, 0};
    for (int i = 0; i < count; i++) {
        Coins coins = {0, chance, sizes[i]};
        for (int j = 0; j < count; j++)
            coins.count += sizes[j] >= coins.size ? instance->blocks[j].count : 0;
        if (sqrt(coins.count) * coins.size > sqrt(best.count) * best.size)
            best = coins;
    }
    return best;
}

/* Those of the risky blocks' largest sizes, and two that suit smooth laws. */
static int choose_chances(const Instance *instance, double *chances)
{
    const JobBlock *blocks[RISKY_BLOCKS];
    int count = 0;
    int risky = relax_risky_blocks(instance, blocks);
    for (int i = 0; i < risky; i++)
        if (!blocks[i]->law.curve)
            chances[count++] = law_survival(&blocks[i]->law, blocks[i]->law.highest);
    if (risky > 1 || (risky == 1 && blocks[0]->law.outcome_count != 2)) {
        chances[count++] = 0.25;
        chances[count++] = 0.05;
    }
    return count;
}

bool bound_by_independent_loads(const Instance *instance, int k, double *bound, Task *task,
                                Error *error)
{
    (void)k;
    double chances[RISKY_BLOCKS + 2];
    Speeds speeds;
    Search *search = NEW(Search, 1, error);
    bool ok = search && relax_speeds(&speeds, instance, CLASSES, error);
    for (int i = 0, count = choose_chances(instance, chances); ok && i < count; i++) {
        if (chances[i] < 1e-9 || chances[i] > 1 - 1e-6)
            continue;
        *search = (Search){instance, speeds, .coins = choose_coins(instance, chances[i])};
        if (search->coins.size > 1e-6 * instance->total_mean / instance->machines.count)
            *bound = fmax(*bound, sum_over_times(search) * (1 - BOUND_ROUNDING));
        ok = task_continue(task, error);
    }
    free(search);
    return ok;
}
