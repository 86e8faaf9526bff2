/* The fractional optimum, and prices that prove it. Each job starts whole on its home, the machine
 * of the best assignment, and a column moves a part of it to another. Columns are added while the
 * prices favour them, so the program stays small. The bound is summed from the prices here, and so
 * does not rest on GLPK's tolerances. */
#include <stdlib.h>

#include "assign/unrelated/workspace.h"
#include "base/memory.h"

enum {
    FEW_COLUMNS = 512, /* are all added at once */
};

/* In makespans. A longer time would upset the simplex method, and cannot lower the optimum by more
 * than the tolerance. */
#define LONGEST_TIME 1e9

static int pool_size(const Unrelated *solver, int pool)
{
    return solver->pool_first[pool + 1] - solver->pool_first[pool];
}

static void form_pools(Unrelated *solver)
{
    bool by_kind = solver->reservation->unreserved;
    solver->pool_count = by_kind ? solver->instance->kind_count : solver->machine_count;
    for (int pool = 0; pool <= solver->pool_count; pool++)
        solver->pool_first[pool] = by_kind ? solver->instance->kind_first[pool] : pool;
    for (int pool = 0; pool < solver->pool_count; pool++)
        for (int i = 0; i < pool_size(solver, pool); i++)
            solver->hosts[solver->pool_first[pool] + i].pool = pool;
}

/* The place of the item's first machine in the next pool. */
static int next_pool(const Unrelated *solver, const Item *item, int place)
{
    return place + pool_size(solver, solver->hosts[choice_at(item, place)].pool);
}

/* A pool's row says that its mean load is at most the makespan, which is the first column. */
static bool open_program(Unrelated *solver, Error *error)
{
    LpEntry *entries = NEW(LpEntry, solver->pool_count, error);
    bool ok = entries != NULL;
    lp_clear(&solver->lp);
    for (int pool = 0; ok && pool < solver->pool_count; pool++) {
        double load = 0;
        for (int i = 0; i < pool_size(solver, pool); i++)
            load += solver->hosts[solver->pool_first[pool] + i].load;
        entries[pool] = (LpEntry){pool, -pool_size(solver, pool)};
        ok = lp_add_row(&solver->lp, -INFINITY, -load / solver->best.makespan, error);
    }
    ok = ok && lp_add_column(&solver->lp, 1, entries, solver->pool_count, error);
    free(entries);
    return ok;
}

static bool add_column(Unrelated *solver, int entry, int machine, Error *error)
{
    Item *item = &solver->items[entry];
    Lp *lp = &solver->lp;
    int home = solver->hosts[item->machine].pool;
    int pool = solver->hosts[machine].pool;
    double time = time_on(solver, entry, machine) / solver->best.makespan;
    if (pool == home || time > LONGEST_TIME)
        return true;
    if (!item->lp_row && !lp_add_row(lp, -INFINITY, 1, error))
        return false;
    item->lp_row = item->lp_row ? item->lp_row : lp->row_count - 1;
    if (!GROW(solver->columns, solver->column_room, lp->column_count, error))
        return false;
    solver->columns[lp->column_count - 1] = (Piece){entry, pool, 0};
    LpEntry entries[] = {
        {home, -item->time / solver->best.makespan}, {pool, time}, {item->lp_row, 1}};
    return lp_add_column(lp, 0, entries, COUNT_OF(entries), error);
}

static bool add_all_if_few(Unrelated *solver, Error *error)
{
    int64_t columns = 0;
    for (int entry = 0; entry < solver->count; entry++)
        columns += int_min(solver->items[entry].choices, solver->pool_count) - 1;
    for (int entry = 0; columns <= FEW_COLUMNS && entry < solver->count; entry++) {
        const Item *item = &solver->items[entry];
        for (int place = 0; place < item->choices; place = next_pool(solver, item, place))
            if (!add_column(solver, entry, choice_at(item, place), error))
                return false;
    }
    return true;
}

static Host *pool_host(const Unrelated *solver, int machine)
{
    return &solver->hosts[solver->pool_first[solver->hosts[machine].pool]];
}

/* The entry's least price times time, and where. A machine that is too slow for a column has its
 * price raised to what the entry `pays` now, which is next to nothing. */
static Keyed cheapest_for(Unrelated *solver, int entry, double pays)
{
    const Item *item = &solver->items[entry];
    Keyed cheapest = {INFINITY, item->machine};
    for (int place = 0; place < item->choices; place = next_pool(solver, item, place)) {
        int machine = choice_at(item, place);
        double time = time_on(solver, entry, machine);
        double *price = &solver->hosts[machine].price;
        if (time > LONGEST_TIME * solver->best.makespan)
            *price = greatest(*price, pays / time);
        if (*price * time < cheapest.key)
            cheapest = (Keyed){*price * time, machine};
    }
    return cheapest;
}

static bool has_column(const Unrelated *solver, int entry, int machine)
{
    for (int i = solver->items[entry].lp_row ? solver->lp.column_count - 2 : -1; i >= 0; i--)
        if (solver->columns[i].entry == entry &&
            solver->columns[i].machine == solver->hosts[machine].pool)
            return true;
    return false;
}

static bool add_favoured(Unrelated *solver, Error *error)
{
    for (int pool = 0; pool < solver->pool_count; pool++)
        solver->hosts[solver->pool_first[pool]].price = greatest(-solver->lp.rows[pool].price, 0);
    for (int entry = 0; entry < solver->count; entry++) {
        const Item *item = &solver->items[entry];
        double saved = item->lp_row ? -solver->lp.rows[item->lp_row].price : 0;
        double pays =
            pool_host(solver, item->machine)->price * item->time - saved * solver->best.makespan;
        Keyed cheapest = cheapest_for(solver, entry, pays);
        if (cheapest.key < pays * (1 - TOLERANCE / 10) &&
            !has_column(solver, entry, cheapest.item) &&
            !add_column(solver, entry, cheapest.item, error))
            return false;
    }
    return true;
}

static void keep_prices(Unrelated *solver)
{
    double sum = 0;
    for (int machine = 0; machine < solver->machine_count; machine++)
        sum += solver->weights[machine] = pool_host(solver, machine)->price;
    for (int machine = 0; machine < solver->machine_count; machine++)
        solver->hosts[machine].price = solver->weights[machine] /= sum;
    Solution *best = &solver->best;
    best->weights = solver->weights;
    best->weight_count = solver->machine_count;
    best->density = 0;
    for (int entry = 0; entry < solver->count; entry++)
        best->density += cheapest_for(solver, entry, 0).key;
    prove(solver, best->density, BOUND_PRICES);
}

/* Lists the parts by pool, in `columns`. What no column moves stays at home. Returns how many. */
static int list_parts(Unrelated *solver)
{
    int count = 0;
    Keyed *stays = solver->keys;
    for (int entry = 0; entry < solver->count; entry++)
        stays[entry].key = 1;
    for (int i = 1; i < solver->lp.column_count; i++) {
        Piece part = solver->columns[i - 1];
        part.part = least(solver->lp.columns[i].value, stays[part.entry].key);
        if (part.part > TOLERANCE / 1000) {
            stays[part.entry].key -= part.part;
            solver->columns[count++] = part;
        }
    }
    for (int entry = 0; entry < solver->count; entry++)
        if (stays[entry].key > TOLERANCE / 1000)
            solver->columns[count++] =
                (Piece){entry, solver->hosts[solver->items[entry].machine].pool, stays[entry].key};
    return count;
}

/* McNaughton's rule: a pool's machines are filled to its mean load, one after another. Meanwhile a
 * pool's first host has that level as its penalty, and the machine being filled as its `first`. */
static void pour(Unrelated *solver, Piece part)
{
    Host *pool = &solver->hosts[solver->pool_first[part.machine]];
    int last = solver->pool_first[part.machine + 1] - 1;
    double time = time_on(solver, part.entry, last);
    for (double left = part.part; left > 0; pool->first += left > 0) {
        Host *host = &solver->hosts[pool->first];
        double room = (pool->penalty - host->load) / time;
        double share = pool->first == last || left <= room * (1 + TOLERANCE / 10) ? left : room;
        if (share < left && share <= TOLERANCE / 1000 * left)
            continue;
        solver->pieces[solver->best.piece_count++] = (Piece){part.entry, pool->first, share};
        host->load += share * time;
        left -= share;
    }
}

static void keep_pieces(Unrelated *solver, int count)
{
    for (int machine = 0; machine < solver->machine_count; machine++) {
        Host *host = &solver->hosts[machine];
        *host = (Host){.price = host->price, .first = machine, .pool = host->pool};
    }
    for (const Piece *part = solver->columns; part < solver->columns + count; part++) {
        int first = solver->pool_first[part->machine];
        solver->hosts[first].penalty +=
            part->part * time_on(solver, part->entry, first) / pool_size(solver, part->machine);
    }
    for (int i = 0; i < count; i++)
        pour(solver, solver->columns[i]);
    Keyed *largest = solver->keys;
    for (int entry = 0; entry < solver->count; entry++)
        largest[entry].key = 0;
    for (const Piece *piece = solver->pieces; piece < solver->pieces + solver->best.piece_count;
         piece++) {
        if (piece->part > largest[piece->entry].key)
            solver->rounded[piece->entry] = piece->machine;
        largest[piece->entry].key = greatest(largest[piece->entry].key, piece->part);
    }
}

bool prices_find(Unrelated *solver, Error *error)
{
    form_pools(solver);
    assignment_take(solver, solver->machines);
    if (!open_program(solver, error) || !add_all_if_few(solver, error))
        return false;
    for (int solved = 0; solved < solver->lp.column_count;) {
        solved = solver->lp.column_count;
        if (!lp_solve(&solver->lp, solver->options->task, error) || !add_favoured(solver, error))
            return false;
    }
    keep_prices(solver);
    size_t parts = (size_t)solver->lp.column_count + solver->count;
    if (!GROW(solver->columns, solver->column_room, parts, error) ||
        !GROW(solver->pieces, solver->piece_room, parts + solver->machine_count, error))
        return false;
    keep_pieces(solver, list_parts(solver));
    return true;
}
