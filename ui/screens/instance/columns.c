#include "ui/screens/instance/columns.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "model/restriction.h"
#include "ui/screens/instance/group_name.h"
#include "ui/widgets/grid.h"
#include "ui/widgets/marks.h"
#include "ui/widgets/shapes.h"
#include "ui/widgets/slots.h"

enum {
    SHARE_WIDTH = 12,
    LAW_WIDTH = 26,
    ONLY_WIDTH = 12, /* beyond the half of LAW_WIDTH that it takes */
    MEASURED_NAMES = 1000,
};

/* With scenarios, the jobs of a group differ. */
static double group_mean(const Instance *instance, const Group *group)
{
    double total = 0;
    int last = instance_block_of(instance, group->first + group->count - 1);
    for (int block = instance_block_of(instance, group->first); block <= last; block++)
        total += instance->blocks[block].law.mean;
    return total / (last - instance_block_of(instance, group->first) + 1);
}

/* As it was written, if that fits; else what it comes to. */
static void write_size(Pen *pen, const Instance *instance, const Group *group)
{
    const Law *law = instance_law(instance, group->first);
    int room = pen->area.width - pen->x;
    if (group->size && (law->curve || strnlen(group->size, room + 1) <= (size_t)room))
        pen_name(pen, INK_PLAIN, group->size, room);
    else if (!group->size && group->count > 1)
        pen_try(pen, INK_PLAIN, "by scenario");
    else if (law->outcome_count == 1)
        pen_try(pen, INK_PLAIN, "always %s", text_brief(law->highest).text);
    else if (law->zero == 0 ||
             !pen_try(pen, INK_PLAIN, "0 in %.0f%%, else up to %s",
                      fmax(1, fmin(100 * law->zero, 99)), text_brief(law->highest).text))
        pen_try(pen, INK_PLAIN, "%s to %s", text_brief(law->outcomes[0].value).text,
                text_brief(law->highest).text);
}

static int count_width(const Instance *instance)
{
    int most = 0;
    const Roster *rosters[] = {&instance->machines, &instance->jobs};
    for (int i = 0; i < COUNT_OF(rosters); i++)
        most = int_max(most, rosters[i]->count - rosters[i]->group_count + 1);
    return int_max((int)strlen("count"), (int)strlen(text_count(most).text)) + 1;
}

/* The jobs' last column has this much of what the numbers leave. */
static int only_width(const Instance *instance, int room)
{
    return instance_has_only(instance) ? room / 2 + 1 : 0;
}

static void write_job_columns(Pen *pen, const Instance *instance, const Group *group)
{
    int room = pen->area.width - pen->x;
    int only = only_width(instance, room);
    Pen size = pen_lines(pen->canvas, pen_take(pen, room - only - (only > 0)));
    write_size(&size, instance, group);
    pen->x++;
    if (only > 0)
        pen_name(pen, group->only ? INK_PLAIN : INK_FAINT,
                 group->only ? only_text(group).text : "any machine", only);
}

static void write_slots(Pen *pen, int slots)
{
    pen->x++;
    if (slots == 0) {
        pen_try(pen, INK_FAINT, "any number");
        return;
    }
    pen_print(pen, INK_PLAIN, "%s ", text_count(slots).text);
    if (2 * slots <= pen->area.width - pen->x)
        for (int i = 0; i < slots; i++)
            pen_write(pen, FREE_SLOT_STYLE, MARK_FREE_SLOT " ");
}

void columns_write_group(Pen *pen, const Instance *instance, GroupKind kind, const Group *group)
{
    bool jobs = kind == GROUP_JOBS;
    double each = jobs ? group_mean(instance, group) : group->speed;
    double total = jobs ? instance->total_mean : instance->total_speed;
    double share = total > 0 ? each * group->count / total : 0;
    pen_cell(pen, INK_PLAIN, -count_width(instance), "%s", text_count(group->count).text);
    pen_cell(pen, INK_PLAIN, -NUMBER_WIDTH, "%s", text_brief(each).text);
    pen_cell(pen, INK_FAINT, -7, "%.*f%%", share < 0.00995 ? 2 : 0, 100 * share);
    pen->x++;
    draw_gauge(pen->canvas, pen_take(pen, SHARE_WIDTH - 7), share,
               jobs ? style_job(&instance->jobs, group->first) : INK_FAINT);
    pen->x += 2;
    if (jobs)
        write_job_columns(pen, instance, group);
    else if (instance->slots)
        write_slots(pen, group->slots);
}

int columns_name_width(const Instance *instance, int width)
{
    int longest = 0;
    for (GroupKind kind = GROUP_MACHINES; kind <= GROUP_JOBS; kind++) {
        const Roster *roster = kind == GROUP_JOBS ? &instance->jobs : &instance->machines;
        for (int i = 0; i < int_min(roster->group_count, MEASURED_NAMES); i++)
            longest =
                int_max(longest, roster->groups[i].name ? text_width(roster->groups[i].name) : 0);
    }
    int room = width - count_width(instance) - NUMBER_WIDTH - SHARE_WIDTH - LAW_WIDTH - 3;
    if (instance_has_only(instance))
        return int_clamp(longest + 1, 8, room - ONLY_WIDTH);
    return int_clamp(int_max(longest, width / 5), 12, room);
}

void columns_write_heads(Pen *pen, const Instance *instance, GroupKind kind, int name_width)
{
    bool jobs = kind == GROUP_JOBS;
    pen_print(pen, INK_FAINT, "%-*s%*s%*s  %-*s", name_width, "name", count_width(instance),
              "count", NUMBER_WIDTH, jobs ? "mean" : "speed", SHARE_WIDTH + 1,
              jobs ? "of all work" : "of all speed");
    pen->x += !jobs;
    int only = only_width(instance, pen->area.width - pen->x);
    pen_write(pen, INK_FAINT, jobs ? "size" : instance->slots ? "slots of each" : "");
    if (jobs && only > 0) {
        pen->x = pen->area.width - only;
        pen_try(pen, INK_FAINT, "may use only");
    }
}

void columns_mark(Canvas *canvas, Rect line, const Instance *instance, int name_width, Knob knob,
                  Style style)
{
    Rect columns[KNOB_CHANCE + 1];
    canvas_restyle(canvas, rect_cut_left(&line, name_width - 1), style);
    rect_cut_left(&line, 2);
    columns[KNOB_COUNT] = rect_cut_left(&line, count_width(instance) - 1);
    columns[KNOB_AMOUNT] = rect_cut_left(&line, NUMBER_WIDTH);
    rect_cut_left(&columns[KNOB_AMOUNT], 2);
    rect_cut_left(&line, SHARE_WIDTH + 3);
    columns[KNOB_CHANCE] =
        rect_cut_left(&line, int_min(LAW_WIDTH, line.width - only_width(instance, line.width) - 1));
    canvas_restyle(canvas, columns[knob], STYLE_SELECTED);
}
