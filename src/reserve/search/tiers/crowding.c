#include "reserve/search/tiers/crowding.h"

#include <string.h>

enum {
    PARTNER_REACH = 3, /* slots further apart do not count as a pair */
    CELLS_PER_SLOT = 8,
    MOST_CELLS = 1 << 22,
};

static const double PAIR_PRICE = 0.9;

void crowding_init(Crowding *crowding, const Problem *problem, Arena *arena)
{
    size_t cells = 1;
    while (cells < MOST_CELLS &&
           cells / CELLS_PER_SLOT < (size_t)problem->all_jobs * problem->width)
        cells *= 2;
    size_t pairs = (size_t)problem->machine_count * problem->machine_count;
    *crowding = (Crowding){
        .problem = problem, .pair_count = pairs < cells ? pairs : cells, .hashed = pairs > cells};
    crowding->burdens = ARENA_NEW(arena, double, problem->machine_count);
    crowding->pairs = ARENA_NEW(arena, float, crowding->pair_count);
}

void crowding_clear(Crowding *crowding)
{
    memset(crowding->burdens, 0, crowding->problem->machine_count * sizeof *crowding->burdens);
    memset(crowding->pairs, 0, crowding->pair_count * sizeof *crowding->pairs);
}

static float *pair_of(const Crowding *crowding, int one, int other)
{
    uint64_t low = one < other ? one : other;
    uint64_t cell = low * crowding->problem->machine_count + (one + other - low);
    if (crowding->hashed)
        cell = (cell * UINT64_C(0x9e3779b97f4a7c15) >> 32) & (crowding->pair_count - 1);
    return &crowding->pairs[cell];
}

static Range partners_of(const Crowding *crowding, int slot)
{
    int width = crowding->problem->width;
    int first = slot > PARTNER_REACH ? slot - PARTNER_REACH : 0;
    int last = slot + PARTNER_REACH < width ? slot + PARTNER_REACH : width - 1;
    return (Range){first, last - first + 1};
}

static void add_with_partners(Crowding *crowding, const int *slots, int slot, int end,
                              double weight)
{
    crowding->burdens[slots[slot]] += weight;
    for (int other = partners_of(crowding, slot).first; other < end; other++)
        if (other != slot && slots[other] >= 0)
            *pair_of(crowding, slots[slot], slots[other]) += (float)weight;
}

void crowding_add(Crowding *crowding, const int *slots, double weight)
{
    for (int slot = 0; slot < crowding->problem->width; slot++)
        if (slots[slot] >= 0)
            add_with_partners(crowding, slots, slot, slot, weight);
}

void crowding_add_slot(Crowding *crowding, const int *slots, int slot, double weight)
{
    Range partners = partners_of(crowding, slot);
    add_with_partners(crowding, slots, slot, partners.first + partners.count, weight);
}

void crowding_expect(const Crowding *crowding, const int *slots, int slot, int machine)
{
    if (crowding->hashed && slot > 0 && slots[slot - 1] >= 0)
        __builtin_prefetch(pair_of(crowding, machine, slots[slot - 1]));
}

double crowding_price(const Crowding *crowding, const int *slots, int slot, int machine,
                      double weight)
{
    Range partners = partners_of(crowding, slot);
    double shared = 0;
    for (int other = partners.first; other < partners.first + partners.count; other++)
        if (other != slot && slots[other] >= 0)
            shared += *pair_of(crowding, machine, slots[other]);
    return (crowding->burdens[machine] + weight / 2 + PAIR_PRICE * shared) *
           crowding->problem->slowness[machine];
}
