#include "ui/dialogs/glossary.h"

#include "ui/widgets/passage.h"

enum {
    WIDEST = 110,
    TERM_WIDTH = 15,
};

/* Each leans only on those before it. */
static const struct {
    const char *term;
    const char *meaning;
} terms[] = {
    {"job", "A piece of work. Its size is random, and 0 means that it did not turn up."},
    {"load", "The times of a machine's jobs, added up. A time is a size over a speed."},
    {"makespan", "The load of the fullest machine: when all the work is done."},
    {"day, sample", "One draw of every job's size. The paper says realization."},
    {"reservation", "The k machines that each job may use, fixed before any size is known."},
    {"planner", "A way to choose a reservation. Its cost is the average makespan."},
    {"omniscient",
     "Knowing all sizes, and free to use every allowed machine. Nothing does better."},
    {"ideal", "The dashed line in Explore: the omniscient makespan of that day."},
    {"adaptive", "A policy that places jobs in turn, and learns each size only afterwards."},
    {"graph", "Machines as points, and each of a day's jobs as a line between its machines."},
    {"part", "A component of the graph: machines that jobs connect, directly or not."},
    {"density", "Of a set of machines: the work that cannot leave it, divided by its speed."},
    {"densest set", "The set of highest density. That is the makespan if jobs could be split."},
    {"copy", "One job's reservation of one machine."},
    {"slot", "Room for one copy. A machine with slots holds no more copies than that."},
    {"allowed", "Of the machines that a restricted job may use. The others are forbidden."},
    {"divisible", "Of a job that may be cut into parts, among the machines with a copy of it."},
    {"even split", "Each divisible job in equal parts, one for each copy."},
    {"best split", "The parts that make the fullest machine lowest, chosen anew each day."},
    {"expert", "A piece of a language model, and here a divisible job. A hot one has much work."},
    {"bound", "A number that the true best is proved not to lie below."},
    {"optimal", "Proved to be the best: the answer meets its bound."},
    {"usually", "The average over many days, of the fullest machine."},
    {"OPT_k", "The least cost with k machines a job. Without limits, OPT_m is omniscient."},
    {"OPT_AD", "The least cost of any adaptive policy."},
    {"price", "Of reservation: OPT_k / OPT_m. One planner's ratio is only a limit on it."},
    {"adaptivity gap", "OPT_1 / OPT_AD: what one machine a job loses against adapting."},
    {"wins, leads", "A side wins if the bounds on OPT_k / OPT_AD exclude 1; else it only leads."},
    {"±", "A 95% interval. An average of random days is only an estimate."},
    {"law", "The distribution of a job's size, such as exponential(2)."},
    {"correlated", "Of sizes that rise and fall together, as whole recorded days do."},
    {"unrelated", "Of machines on which each job has a speed of its own."},
    {"prices", "Of unrelated machines' time. Each job at its cheapest bounds the makespan."},
    {"smoothing", "Turning the speeds into a few classes, at a constant factor in cost."},
    {"class", "The machines that have one speed after smoothing."},
    {"LP", "A linear program. Here it spreads each job over the classes in fractions."},
    {"share", "The fraction of a job that the LP gives to a class. A split job has several."},
    {"row", "One of the LP's limits: a sum over the shares, which must stay within a bound."},
    {"rounding", "Turning fractions into whole choices, at a cost that is proved."},
    {"threshold, t", "A guess at the best cost, which a planner searches for."},
    {"too large", "Of a size that none of its job's classes can do in time t. Also: exceptional."},
    {"in force", "Of a row that the rounding has not dropped, so that its limit still holds."},
    {"corner", "Shares that the rows pin down. It has no more split jobs than rows in force."},
    {"promise", "How full a class can be after rounding, at most. It is proved."},
    {"guarantee", "A theorem's limit on the expected cost. A single day may exceed it."},
    {"backtest", "Planning on the earlier periods of a history, and replaying the later ones."},
    {"balls, bins", "The classic names for jobs of size 1, and for equal machines."},
    {"gap", "Of bins: how far the fullest is above the mean load."},
    {"batch", "Balls that all see the loads as they were before the first of them."},
    {"queue load", "The share of the time for which a server is busy."},
    {"stale", "Of loads that were read some time ago, and may have changed since."},
    {"fluid limit", "The shares of bins at each load, as the bins become very many."},
    {"p99", "The 99th percentile: only one in a hundred is above it."},
};

typedef struct {
    Dialog dialog;
    List scroll;
    void (*back)(App *app);
} Glossary;

static void write_terms(Pen *pen, void *context)
{
    (void)context;
    pen->indent = TERM_WIDTH;
    for (int i = 0; i < COUNT_OF(terms); i++) {
        pen_cell(pen, INK_ACCENT | STYLE_BOLD, TERM_WIDTH, "%s", terms[i].term);
        pen_print(pen, INK_PLAIN, "%s\n", terms[i].meaning);
    }
}

static Rect draw_glossary(App *app, Dialog *dialog, Rect area)
{
    int width = int_min(WIDEST, area.width - 2);
    int height = passage_height(&app->canvas, width - 4, write_terms, NULL) + 2;
    Rect box = rect_centred(area, width, height);
    draw_passage(&app->canvas, draw_box(&app->canvas, box, "Glossary"),
                 &((Glossary *)dialog)->scroll, write_terms, NULL);
    return box;
}

static void glossary_input(App *app, Dialog *dialog, const Input *input)
{
    Glossary *glossary = (Glossary *)dialog;
    if (input->key == INPUT_TAB || input->key == INPUT_ENTER || input->key == 'q')
        dialog_close(dialog);
    if (input->key == INPUT_TAB)
        glossary->back(app);
    else
        list_key(&glossary->scroll, input->key, true);
}

void glossary_open(App *app, void (*back)(App *app))
{
    static const DialogKind kind = {draw_glossary, glossary_input, NULL};
    static const char *const hints[] = {"↑/↓", "scroll", "Tab", "keys", "Esc", "close", NULL};
    Glossary *glossary = dialog_open(app, &kind, sizeof *glossary, hints);
    if (glossary)
        glossary->back = back;
}
