/* An instance's limits in the pictures of the loads: slots, forbidden machines, and where one more
 * copy would help. */
#include "ui/screens/explore/explore.h"
#include "ui/services/hand.h"
#include "ui/widgets/slots.h"

#define ADVICE_STYLE (INK_GOOD | STYLE_BOLD)
#define SLOTS_LABEL "slots"

enum {
    LEAST_BINS = 8, /* rows that the slots leave them */
    LEAST_BAR = 8,
    COUNT_WIDTH = 8, /* "12 of 16" */
    WIDEST_NAME = 12,
    SHORT_NAME = 4,
    WIDE_LEGEND = 110,
};

Style job_ink(const Shown *shown, int job)
{
    /* The second series is the densest set's colour. */
    static const int series[SCENE_LARGE_JOBS] = {0, 4, 2, 3, 5};
    int rank = large_rank(shown->view->large, job);
    return !shown->view->large ? side_ink(shown->side)
           : rank < 0          ? INK_FAINT
                               : style_series(series[rank]);
}

static Style copy_style(const void *context, int job, int machine)
{
    const Shown *shown = context;
    (void)machine;
    if (job == shown->job)
        return STYLE_SELECTED;
    return large_rank(shown->view->large, job) < 0 ? INK_FAINT : job_ink(shown, job) | STYLE_BOLD;
}

static Slots slots_of(const Shown *shown, int width)
{
    const Instance *instance = shown->view->instance;
    return (Slots){instance, shown->view->holdings,
                   roster_labelling(&instance->jobs, int_min(width, WIDEST_NAME)), copy_style,
                   shown};
}

static int most_slots(const Scene *scene)
{
    return int_max(scene->sides[0].holdings.most, scene->sides[1].holdings.most);
}

int slot_rows(const App *app, Rect area, const Shown *shown)
{
    int rows = most_slots(shown->scene);
    int pitch = bins_pitch(area, explore_state(app)->loads.view.width);
    bool fit = rows + LEAST_BINS <= area.height && slots_of(shown, pitch - 1).jobs.width < pitch;
    return fit && explore_view(app) != VIEW_DUEL ? rows : 0;
}

void slots_draw_below(App *app, Rect area, const BinsFrame *frame, const Bins *bins,
                      const Shown *shown)
{
    Slots slots = slots_of(shown, frame->pitch - 1);
    if (area.height == 0 || !slots.holdings)
        return;
    int left = int_max(area.x, frame->plot.x - (int)sizeof SLOTS_LABEL);
    Pen pen = pen_lines(&app->canvas, (Rect){left, area.y, frame->plot.x - left - 1, 1});
    if (!pen_try(&pen, INK_PLAIN, SLOTS_LABEL))
        pen_try(&pen, INK_PLAIN, "has");
    /* The machines' names head the lists, and both may be bare numbers. */
    canvas_restyle(&app->canvas,
                   (Rect){frame->plot.x, area.y - 1,
                          bins->count * frame->pitch - (frame->pitch - frame->width), 1},
                   INK_PLAIN | STYLE_BOLD | STYLE_UNDERLINE);
    for (int machine = bins->first; machine < bins->first + bins->count; machine++) {
        int x =
            bins_place(frame, bins, machine).x + int_max(frame->width - slots.jobs.width, 0) / 2;
        for (int slot = 0; slot < slots_count(&slots, machine); slot++) {
            pen = pen_lines(&app->canvas, (Rect){x, area.y + slot, slots.jobs.width, 1});
            slots_write(&pen, &slots, machine, slot);
            if (slot < holdings_count(slots.holdings, machine))
                clickable_job(app, pen.area, shown, holdings_of(slots.holdings, machine)[slot]);
        }
    }
}

bool slots_are_named_beside(const Shown *shown, int room)
{
    int most = most_slots(shown->scene);
    room -= LEAST_BAR;
    return most > 0 && room >= COUNT_WIDTH &&
           (int64_t)most * (slots_of(shown, room / most - 1).jobs.width + 1) <= room;
}

void slots_write_beside(Pen *pen, const Shown *shown, int machine, int room)
{
    bool named = slots_are_named_beside(shown, room);
    int most = most_slots(shown->scene);
    room -= LEAST_BAR;
    if (most == 0 || room < COUNT_WIDTH)
        return;
    Slots slots = slots_of(shown, room / most - 1);
    int width = named ? most * (slots.jobs.width + 1) - 1 : COUNT_WIDTH;
    if (slots.holdings)
        slots_write_row(pen, &slots, machine, width);
    else
        pen->x += width;
    pen->x++;
}

/* That of the side in focus. A lesson shows it from the step that explains it. */
static const Advice *advice_of(const App *app)
{
    const Stage *stage = &explore_state(app)->feed.stage;
    bool held_back = app->companion && !explore_state(app)->lesson_advises;
    return stage->scene && explore_view(app) < VIEW_DUEL && !held_back
               ? stage->views[app->session->place.focus].advice
               : NULL;
}

Mark limit_mark(const App *app, const Shown *shown, int machine)
{
    const Advice *advice = shown->view->advice;
    if (shown->job >= 0 && !instance_allows(shown->view->instance, shown->job, machine))
        return (Mark){L'×', INK_FAINT};
    if (advice && advice == advice_of(app) && shown->job < 0 && advice->copy.machine == machine)
        return (Mark){L'+', ADVICE_STYLE | STYLE_REVERSE};
    return (Mark){0};
}

void add_limit_marks(const App *app, Pen *legend, const Shown *shown)
{
    const Instance *instance = shown->view->instance;
    const Advice *advice = advice_of(app);
    if (shown->job >= 0 && instance_allowed_count(instance, shown->job) < instance->machines.count)
        legend_add(legend, INK_FAINT, "×", "forbidden");
    if (!advice || shown->job >= 0)
        return;
    char text[256];
    Label name = brief_name(&instance->jobs, advice->copy.job);
    snprintf(text, sizeof text, "add %s here", name.text);
    if (legend->area.width < WIDE_LEGEND && text_width(name.text) > SHORT_NAME)
        snprintf(text, sizeof text, "add copy");
    legend_add(legend, ADVICE_STYLE | STYLE_REVERSE, "+", text);
}

bool advice_can_be_taken(const App *app)
{
    const Feed *feed = &explore_state(app)->feed;
    const Place *place = &app->session->place;
    return advice_of(app) && feed_is_current(feed) && place->job < 0 && !place->replaying &&
           !feed->stage.scene->sides[place->focus].redrawn.machines;
}

void advice_take(App *app)
{
    hand_take_advice(app, advice_of(app), load_style(app));
}

bool advice_can_be_undone(const App *app)
{
    const Place *place = &app->session->place;
    Contender contender = side_contender(&place->sides[place->focus]);
    return hand_edits(app)->done > 0 && contender_is_by_hand(&contender);
}

void advice_undo(App *app)
{
    Place *place = &app->session->place;
    int selected = place->job;
    Error error;
    if (!hand_edit_undo(hand_edits(app), app->session, &error))
        hand_say_why_not(app, &error);
    place->job = selected;
}

/* Where a job must give way, the number is that of the menu's first row. */
static void tell_gain(const App *app, Pen *pen, const Shown *shown)
{
    const Advice *advice = shown->view->advice;
    const Instance *instance = shown->view->instance;
    const Eviction *first = advice->evictions;
    bool evicts = advice->eviction_count > 0 &&
                  first->makespan < shown->view->placement.makespan * (1 - 1e-6);
    bool swaps = evicts && first->swaps;
    NumberText fullest = load_text(app, evicts ? first->makespan : advice->makespan);
    Label job = brief_name(&instance->jobs, advice->copy.job);
    Label machine = brief_name(&instance->machines, advice->copy.machine);
    const char *slot = advice->needs_slot && !evicts ? ", given a slot" : "";
    int k = app->session->place.sides[shown->side].k;
    char past[32] = "";
    if (!swaps && shown->view->reservation->counts[advice->copy.job] >= k)
        snprintf(past, sizeof past, ", but pass k=%d", k);
    if (!pen_try(pen, INK_PLAIN, "%s %s%s %s, would lower %c's fullest to %s%s%s. ",
                 swaps ? "A swap of" : "One more copy of", job.text, swaps ? ", to" : ", on",
                 machine.text, 'A' + shown->side, fullest.text, slot, past) &&
        !pen_try(pen, INK_PLAIN, "%s on + would lower %c to %s%s%s. ", job.text, 'A' + shown->side,
                 fullest.text, slot, past))
        pen_try(pen, INK_PLAIN, "A copy on + would give %s%s%s. ", fullest.text, slot, past);
}

void advice_tell(const App *app, Pen *pen, const Shown *shown)
{
    const Advice *advice = shown->view->advice;
    const SceneSide *side = &shown->scene->sides[shown->side];
    char letter = (char)('A' + shown->side);
    if (side->adapts || side->reservation.unreserved || shown->scene->sample.count == 0)
        return;
    if (side->solution.makespan <= shown->scene->omniscient.lower_bound * (1 + 1e-9)) {
        pen_try(pen, INK_PLAIN, "No further copy could help %c today. ", letter);
    } else if (!advice) {
        pen_try(pen, INK_PLAIN, "Of the copies tried, none alone would lower %c's fullest. ",
                letter);
    } else {
        tell_gain(app, pen, shown);
    }
}
