/* An instance's limits in the pictures of the loads: slots, forbidden machines, and where one more
 * copy would help. */
#include "ui/screens/explore/panels.h"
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

int slot_rows(const Frame *frame, Rect area, const Shown *shown, int bins)
{
    int rows = most_slots(shown->scene);
    int pitch = bins_pitch(area, bins);
    bool fit = rows + LEAST_BINS <= area.height && slots_of(shown, pitch - 1).jobs.width < pitch;
    return fit && frame->view != VIEW_DUEL ? rows : 0;
}

void slots_draw_below(const Frame *frame, Rect area, const BinsFrame *layout, const Bins *bins,
                      const Shown *shown)
{
    Slots slots = slots_of(shown, layout->pitch - 1);
    if (area.height == 0 || !slots.holdings)
        return;
    int left = int_max(area.x, layout->plot.x - (int)sizeof SLOTS_LABEL);
    Pen pen = pen_lines(frame->canvas, (Rect){left, area.y, layout->plot.x - left - 1, 1});
    if (!pen_try(&pen, INK_PLAIN, SLOTS_LABEL))
        pen_try(&pen, INK_PLAIN, "has");
    /* The machines' names head the lists, and both may be bare numbers. */
    canvas_restyle(frame->canvas,
                   (Rect){layout->plot.x, area.y - 1,
                          bins->count * layout->pitch - (layout->pitch - layout->width), 1},
                   INK_PLAIN | STYLE_BOLD | STYLE_UNDERLINE);
    for (int machine = bins->first; machine < bins->first + bins->count; machine++) {
        int x =
            bins_place(layout, bins, machine).x + int_max(layout->width - slots.jobs.width, 0) / 2;
        for (int slot = 0; slot < slots_count(&slots, machine); slot++) {
            pen = pen_lines(frame->canvas, (Rect){x, area.y + slot, slots.jobs.width, 1});
            slots_write(&pen, &slots, machine, slot);
            if (slot < holdings_count(slots.holdings, machine))
                clickable_job(frame, pen.area, shown, holdings_of(slots.holdings, machine)[slot]);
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

Mark limit_mark(const Frame *frame, const Shown *shown, int machine)
{
    const Advice *advice = shown->view->advice;
    if (shown->job >= 0 && !instance_allows(shown->view->instance, shown->job, machine))
        return (Mark){MARK_CODE(MARK_FORBIDDEN), INK_FAINT};
    if (advice && advice == frame->advice && shown->job < 0 && advice->copy.machine == machine)
        return (Mark){L'+', ADVICE_STYLE | STYLE_REVERSE};
    return (Mark){0};
}

void add_limit_marks(const Frame *frame, Pen *legend, const Shown *shown)
{
    const Instance *instance = shown->view->instance;
    const Advice *advice = frame->advice;
    if (shown->job >= 0 && instance_allowed_count(instance, shown->job) < instance->machines.count)
        legend_add(legend, INK_FAINT, MARK_FORBIDDEN, "forbidden");
    if (!advice || shown->job >= 0)
        return;
    Label name = brief_name(&instance->jobs, advice->copy.job);
    bool brief = legend->area.width < WIDE_LEGEND && text_width(name.text) > SHORT_NAME;
    legend_add(legend, ADVICE_STYLE | STYLE_REVERSE, "+", "add %s%s", brief ? "copy" : name.text,
               brief ? "" : " here");
}
