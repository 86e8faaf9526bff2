/* The tree is grown with a branch for each outcome. A branch then takes over a sibling if its own
 * decisions are best there too, which also folds those that differ only in how a tie was broken. */
#include "exact/decisions.h"

#include <math.h>

typedef struct Branch {
    PolicyMove move;
    struct Branch **next; /* by outcome, NULL for one that cannot occur; NULL at an end */
    double reached;       /* the probability of that, over all outcomes that were folded into it */
    double cost;          /* times that probability */
} Branch;

typedef struct {
    const Adaptive *adaptive;
    const Instance *instance;
    Arena arena;
} Grower;

static const Law *law_at(const Grower *grower, const Branch *branch)
{
    return instance_law(grower->instance, branch->move.job);
}

static double chance_at(const Grower *grower, const Branch *branch, const Position *position,
                        int outcome)
{
    return adaptive_chance(grower->adaptive, position, branch->move.job, outcome);
}

static Position after(const Grower *grower, const Branch *branch, const Position *position,
                      int outcome)
{
    Position next = *position;
    position_place(&next, branch->move.job, branch->move.machine,
                   law_at(grower, branch)->outcomes[outcome].value);
    return next;
}

static double cost_at(const Grower *grower, const Branch *branch, const Position *position)
{
    return adaptive_move_cost(grower->adaptive, position, branch->move.job, branch->move.machine);
}

static bool is_best_at(const Grower *grower, const Branch *branch, const Position *position)
{
    bool best = adaptive_is_as_good(cost_at(grower, branch, position),
                                    adaptive_best_move(grower->adaptive, position).cost);
    for (int i = 0; best && branch->next && i < law_at(grower, branch)->outcome_count; i++) {
        Position next = after(grower, branch, position, i);
        best = chance_at(grower, branch, position, i) == 0 ||
               (branch->next[i] && is_best_at(grower, branch->next[i], &next));
    }
    return best;
}

/* Gives `heir` all outcomes that lead to `child`, if it is best after each. */
static bool take_over(const Grower *grower, const Branch *branch, const Position *position,
                      const Branch *child, Branch *heir)
{
    int outcomes = law_at(grower, branch)->outcome_count;
    for (int i = 0; i < outcomes; i++) {
        if (branch->next[i] != child)
            continue;
        Position next = after(grower, branch, position, i);
        if (!is_best_at(grower, heir, &next))
            return false;
    }
    for (int i = 0; i < outcomes; i++)
        branch->next[i] = branch->next[i] == child ? heir : branch->next[i];
    return true;
}

static bool is_first_to_its_child(const Branch *branch, int outcome)
{
    for (int i = outcome - 1; i >= 0; i--)
        if (branch->next[i] == branch->next[outcome])
            return false;
    return branch->next[outcome] != NULL;
}

/* Joins an outcome to an earlier one, if the decisions of either serve both. */
static void fold(const Grower *grower, const Branch *branch, const Position *position, int outcome)
{
    Branch *own = branch->next[outcome];
    for (int i = 0; own && i < outcome; i++)
        if (is_first_to_its_child(branch, i) &&
            (take_over(grower, branch, position, own, branch->next[i]) ||
             take_over(grower, branch, position, branch->next[i], own)))
            return;
}

static Branch *grow(Grower *grower, const Position *position, int paths)
{
    PolicyMove move = adaptive_best_move(grower->adaptive, position);
    Branch *branch = move.job >= 0 ? ARENA_NEW(&grower->arena, Branch, 1) : NULL;
    if (!branch)
        return NULL;
    branch->move = move;
    if (position->placed_count + 1 == grower->instance->jobs.count)
        return branch;
    int outcomes = law_at(grower, branch)->outcome_count;
    int possible = 0;
    for (int i = 0; i < outcomes; i++)
        possible += chance_at(grower, branch, position, i) > 0;
    if (possible == 0 || possible > paths)
        return branch;
    branch->next = ARENA_NEW(&grower->arena, Branch *, outcomes);
    for (int i = 0; branch->next && i < outcomes; i++) {
        Position next = after(grower, branch, position, i);
        if (chance_at(grower, branch, position, i) > 0)
            branch->next[i] = grow(grower, &next, paths / possible);
        fold(grower, branch, position, i);
    }
    return branch;
}

static void weigh(const Grower *grower, Branch *branch, const Position *position, double chance)
{
    branch->reached += chance;
    branch->cost += chance * cost_at(grower, branch, position);
    for (int i = 0; branch->next && i < law_at(grower, branch)->outcome_count; i++) {
        Position next = after(grower, branch, position, i);
        double own = chance_at(grower, branch, position, i);
        if (own > 0 && branch->next[i])
            weigh(grower, branch->next[i], &next, chance * own);
    }
}

static void list_sizes(Decisions *decisions, DecisionNode *child, const Law *law,
                       const Branch *branch, int outcome)
{
    int count = 0;
    for (int i = outcome; i < law->outcome_count; i++)
        count += branch->next[i] == branch->next[outcome];
    double *sizes = ARENA_NEW(&decisions->arena, double, count);
    for (int i = outcome; sizes && i < law->outcome_count; i++)
        if (branch->next[i] == branch->next[outcome])
            sizes[child->size_count++] = law->outcomes[i].value;
    child->sizes = sizes;
}

/* `left` counts the jobs from this decision on. */
static void publish(Decisions *decisions, DecisionNode *decision, const Grower *grower,
                    const Branch *branch, int depth, int left)
{
    const Law *law = law_at(grower, branch);
    decision->job = branch->move.job;
    decision->machine = branch->move.machine;
    decision->cost = branch->reached > 0 ? branch->cost / branch->reached : branch->move.cost;
    decision->cut = !branch->next && left > 1;
    decisions->count++;
    decisions->depth = depth > decisions->depth ? depth : decisions->depth;
    decisions->cut |= decision->cut;
    if (!branch->next)
        return;
    for (int i = 0; i < law->outcome_count; i++)
        decision->child_count += is_first_to_its_child(branch, i);
    DecisionNode *child = ARENA_NEW(&decisions->arena, DecisionNode, decision->child_count);
    decision->children = child;
    for (int i = 0; child && i < law->outcome_count; i++) {
        if (!is_first_to_its_child(branch, i))
            continue;
        list_sizes(decisions, child, law, branch, i);
        child->probability = branch->reached > 0 ? branch->next[i]->reached / branch->reached : 0;
        publish(decisions, child++, grower, branch->next[i], depth + 1, left - 1);
    }
}

bool decisions_make(Decisions *decisions, const Adaptive *adaptive, const Position *from,
                    int most_paths, Error *error)
{
    static const Position start;
    Grower grower = {.adaptive = adaptive, .instance = adaptive_instance(adaptive)};
    *decisions = (Decisions){0};
    from = from ? from : &start;
    Branch *trunk = grow(&grower, from, most_paths);
    DecisionNode *root = trunk ? ARENA_NEW(&decisions->arena, DecisionNode, 1) : NULL;
    if (root) {
        weigh(&grower, trunk, from, 1);
        root->probability = 1;
        publish(decisions, root, &grower, trunk, 1,
                grower.instance->jobs.count - from->placed_count);
        decisions->root = root;
    }
    bool ok = arena_ok(&grower.arena, error) && arena_ok(&decisions->arena, error);
    arena_free(&grower.arena);
    if (!ok)
        decisions_free(decisions);
    return ok;
}

void decisions_free(Decisions *decisions)
{
    arena_free(&decisions->arena);
    *decisions = (Decisions){0};
}
