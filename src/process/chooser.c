#include "process/chooser.h"

#include <string.h>

#define R123_USE_MULHILO64_C99 1 /* where there is no faster one */
#include <Random123/philox.h>

enum {
    MOST_DIGITS = 6, /* CHOOSER_BLOCK is a multiple of every number up to this */
    CACHED_BINS = 1 << 16,
};

/* One candidate's stream. A random word is read as a fraction, whose first digits in base `count`
 * are bins. Rejecting a few words makes them exactly uniform. */
typedef struct Draws {
    Random random;
    int first;
    uint64_t count;
    int digits;
    uint64_t span;     /* count ^ digits */
    uint64_t rejected; /* 2^64 mod span */
} Draws;

/* A node of a tournament tree: the least load below it, and how many bins have that. */
typedef struct Lowest {
    double load;
    int count;
} Lowest;

static Draws open_draws(Random random, int first, int count)
{
    Draws draws = {.random = random, .first = first, .count = count, .span = 1};
    for (; draws.digits < MOST_DIGITS && draws.span <= (UINT64_MAX >> 4) / count; draws.digits++)
        draws.span *= count;
    draws.rejected = -draws.span % draws.span;
    return draws;
}

static void draw_block(Draws *draws, int *bins)
{
    const uint64_t count = draws->count;
    const int first = draws->first;
    const int digits = draws->digits;
    for (const int *end = bins + CHOOSER_BLOCK; bins < end;) {
        uint64_t word = random_bits(&draws->random);
        if (word * draws->span < draws->rejected)
            continue;
        for (int i = 0; i < digits; i++) {
            uint64_t digit;
            word = mulhilo64(word, count, &digit);
            *bins++ = first + (int)digit;
        }
    }
}

int chooser_ready(Chooser *chooser, int fetched)
{
    if (chooser->next < CHOOSER_BLOCK)
        return CHOOSER_BLOCK - chooser->next;
    const Rule *rule = &chooser->rule;
    int(*candidates)[CHOOSER_BLOCK] = chooser->candidates;
    for (int j = 0; j < rule->choices; j++) {
        draw_block(&chooser->draws[j], candidates[j]);
        for (int i = 0; chooser->bins > CACHED_BINS && i < fetched; i++)
            __builtin_prefetch(&chooser->seen[candidates[j][i]]);
    }
    /* A ball without a second choice looks at its first twice. */
    for (int i = 0; rule->choices == 2 && rule->second_chance < 1 && i < CHOOSER_BLOCK; i++)
        candidates[1][i] = candidates[random_unit(&chooser->coin) < rule->second_chance][i];
    chooser->next = 0;
    return CHOOSER_BLOCK;
}

/* Node i has the children 2i and 2i + 1, and bin b is the leaf bins + b. */
static Lowest node_at(const Chooser *chooser, int node)
{
    return node < chooser->bins ? chooser->tree[node]
                                : (Lowest){chooser->seen[node - chooser->bins], 1};
}

static void settle_node(Chooser *chooser, int node)
{
    Lowest a = node_at(chooser, 2 * node);
    Lowest b = node_at(chooser, 2 * node + 1);
    chooser->tree[node] = (Lowest){a.load < b.load ? a.load : b.load,
                                   (a.load <= b.load) * a.count + (b.load <= a.load) * b.count};
}

static void settle_path(Chooser *chooser, int bin)
{
    for (int node = (chooser->bins + bin) / 2; chooser->tree && node > 0; node /= 2)
        settle_node(chooser, node);
}

static void see_all(Chooser *chooser)
{
    if (chooser->stale)
        memcpy(chooser->stale, chooser->loads, chooser->bins * sizeof(double));
    for (int node = chooser->bins - 1; chooser->tree && node > 0; node--)
        settle_node(chooser, node);
}

static int choose_lowest(Chooser *chooser)
{
    Lowest all = node_at(chooser, 1);
    int rank = (int)random_below(&chooser->coin, all.count);
    int node = 1;
    while (node < chooser->bins) {
        Lowest left = node_at(chooser, 2 * node);
        int on_left = left.load == all.load ? left.count : 0;
        node = 2 * node + (rank >= on_left);
        rank -= rank >= on_left ? on_left : 0;
    }
    return node - chooser->bins;
}

bool chooser_open(Chooser *chooser, const Rule *rule, const double *loads, int bins,
                  ChooserOptions options, Error *error)
{
    *chooser = (Chooser){
        .rule = *rule,
        .bins = bins,
        .loads = loads,
        .seen = loads,
        .next = CHOOSER_BLOCK,
        .coin = random_open(options.seed, STREAM_CHOICES, options.run, RULE_CHOICES),
        .last = {-1, -1},
    };
    Arena *arena = &chooser->arena;
    chooser->candidates = arena_array(arena, rule->choices + 1, sizeof *chooser->candidates);
    chooser->draws = ARENA_NEW(arena, Draws, rule->choices + 1);
    if (options.stale) {
        chooser->seen = chooser->stale = ARENA_NEW(arena, double, bins);
        chooser->changed = ARENA_NEW(arena, int, bins);
    }
    if (rule->form->kind == RULE_SHORTEST)
        chooser->tree = ARENA_NEW(arena, Lowest, bins);
    if (!arena_ok(arena, error))
        return false;
    int groups = rule->form->kind == RULE_LEFT ? rule->choices : 1;
    for (int j = 0; j < rule->choices; j++) {
        int first = (int)((int64_t)bins * (j % groups) / groups);
        int end = (int)((int64_t)bins * (j % groups + 1) / groups);
        chooser->draws[j] = open_draws(random_open(options.seed, STREAM_CHOICES, options.run, j),
                                       first, end - first);
    }
    see_all(chooser);
    return true;
}

void chooser_close(Chooser *chooser)
{
    arena_free(&chooser->arena);
    *chooser = (Chooser){0};
}

static int list_candidates(Chooser *chooser, int *bins)
{
    const Rule *rule = &chooser->rule;
    if (rule->form->kind == RULE_SHORTEST) {
        bins[0] = choose_lowest(chooser);
        return 1;
    }
    chooser_ready(chooser, CHOOSER_BLOCK);
    int next = chooser->next++;
    bins[0] = chooser->candidates[0][next];
    for (int j = 1; j < rule->choices; j++)
        bins[j] = chooser->candidates[j][next];
    if (rule->form->kind == RULE_MEMORY) {
        chooser->last[0] = bins[0];
        bins[1] = chooser->last[1];
        return bins[1] < 0 ? 1 : 2;
    }
    bool alone = rule->choices == 2 && rule->second_chance < 1 && bins[0] == bins[1];
    return alone ? 1 : rule->choices;
}

int chooser_choose(Chooser *chooser, BinChoice *choice)
{
    BinChoice unwanted;
    choice = choice ? choice : &unwanted;
    choice->count = list_candidates(chooser, choice->bins);
    int best = 0;
    for (int j = 0; j < choice->count; j++) {
        choice->seen[j] = chooser->seen[choice->bins[j]];
        best = choice->seen[j] < choice->seen[best] ? j : best;
    }
    choice->chosen = choice->bins[best];
    return choice->chosen;
}

void chooser_changed(Chooser *chooser, int bin)
{
    if (!chooser->stale)
        settle_path(chooser, bin);
    else if (chooser->changed_count < chooser->bins)
        chooser->changed[chooser->changed_count++] = bin;
}

void chooser_placed(Chooser *chooser, int bin)
{
    chooser_changed(chooser, bin);
    int *last = chooser->last;
    if (last[0] >= 0 && (last[1] < 0 || chooser->seen[last[0]] <= chooser->seen[last[1]]))
        last[1] = last[0];
}

void chooser_refresh(Chooser *chooser)
{
    if (chooser->changed_count == chooser->bins) {
        see_all(chooser);
    } else {
        for (int i = 0; i < chooser->changed_count; i++) {
            chooser->stale[chooser->changed[i]] = chooser->loads[chooser->changed[i]];
            settle_path(chooser, chooser->changed[i]);
        }
    }
    chooser->changed_count = 0;
}
