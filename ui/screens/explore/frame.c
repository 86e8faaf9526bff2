#include "ui/screens/explore/frame.h"
#include "ui/widgets/marks.h"

#include <stdarg.h>
#include <string.h>

#include "ui/services/plans.h"

enum {
    NAME_BYTES = 28,
    MOST_LISTED = 3, /* sizes of a job */
};

const Move *shown_pending(const Shown *shown, int entry)
{
    const Chain *chain = &shown->view->chain;
    for (int i = shown->moved; i < chain->count; i++)
        if (chain->moves[i].entry == entry)
            return &chain->moves[i];
    return NULL;
}

double shown_part(const Shown *shown, int entry, int machine)
{
    const Move *move = shown_pending(shown, entry);
    if (!move)
        return placement_part(&shown->view->placement, entry, machine);
    return move != &shown->view->chain.moves[shown->moved] && move->from == machine;
}

int shown_lit(const Shown *shown, const int **machines)
{
    const Reservation *reservation = shown->view->reservation;
    *machines = &shown->machine;
    if (shown->job < 0 || reservation->all)
        return shown->machine >= 0;
    *machines = reservation_of(reservation, shown->job);
    return reservation->counts[shown->job];
}

bool shown_is_lit(const Shown *shown, int machine)
{
    const int *machines;
    for (int i = shown_lit(shown, &machines) - 1; i >= 0; i--)
        if (machines[i] == machine)
            return true;
    return false;
}

bool shown_in_chain(const Shown *shown, int entry)
{
    const Chain *chain = &shown->view->chain;
    for (int i = 0; i < chain->count; i++)
        if (chain->moves[i].entry == entry)
            return true;
    return false;
}

/* Long names tend to differ at their ends. */
Label brief_name(const Roster *roster, int member)
{
    Name name = roster_name(roster, member);
    size_t length = strlen(name.text);
    const char *start = length > NAME_BYTES ? name.text + length - NAME_BYTES : name.text;
    while ((*start & 0xC0) == 0x80)
        start++;
    Label label;
    snprintf(label.text, sizeof label.text, "%s%.*s", start > name.text ? "…" : "", NAME_BYTES,
             start);
    for (char *at = label.text; (at = strchr(at, '\n'));)
        *at = '?';
    return label;
}

Sentence job_prospects(const Instance *instance, int job)
{
    const Law *law = instance_law(instance, job);
    Sentence list = {""};
    for (int i = 0; i < law->outcome_count && law->outcome_count <= MOST_LISTED; i++) {
        APPEND(list.text, "%s%s", i ? " or " : "",
               size_text(instance, law->outcomes[i].value).text);
        if (law->outcome_count > 1)
            APPEND(list.text, " (%s%%)", text_brief(100 * law->outcomes[i].probability).text);
    }
    if (!*list.text)
        APPEND(list.text, "%s on average", size_text(instance, law->mean).text);
    return list;
}

bool shown_by_group(const Shown *shown)
{
    int groups = shown->view->instance->jobs.group_count;
    return groups > 1 && (groups <= SERIES_INKS || !shown->view->large);
}

Style job_ink(const Shown *shown, int job)
{
    if (shown_by_group(shown))
        return style_group(roster_group_of(&shown->view->instance->jobs, job));
    int rank = large_rank(shown->view->large, job);
    return !shown->view->large ? side_ink(shown->side) : rank < 0 ? INK_FAINT : style_series(rank);
}

Style line_ink(const Shown *shown, int job)
{
    Style ink = job_ink(shown, job);
    return ink == INK_FAINT ? side_ink(shown->side) : ink;
}

/* A click's value is a member and the side that it was drawn on. That side comes into focus, since
 * the words below the pictures are about the side in focus. */
static void select_clicked(App *app, int *selected, int *other, int value)
{
    Place *place = &app->session->place;
    int member = value / 2;
    int side = value % 2;
    *selected = *selected == member && side == place->focus ? -1 : member;
    *other = -1;
    place->focus = side;
}

static void click_machine(App *app, int value)
{
    select_clicked(app, &app->session->place.machine, &app->session->place.job, value);
}

static void click_job(App *app, int value)
{
    select_clicked(app, &app->session->place.job, &app->session->place.machine, value);
}

static void click_side(App *app, int side)
{
    if (app->session->place.focus == side)
        sides_ask(app, side, false);
    app->session->place.focus = side;
}

/* Words for those that a student meets first, who need no name to be understood. Slots would make
 * them untrue. */
static bool write_choices(Pen *pen, Style style, const Side *side, bool restricted)
{
    static const struct {
        const char *name;
        int k;
        const char *words;
        const char *if_restricted; /* where chance is what goes wrong */
    } titles[] = {
        {"uniform", 1, "One machine for each job", "One at random"},
        {"uniform", 2, "Two to choose from", "Two at random"},
        {"uniform", 3, "Three to choose from", "Three at random"},
        {"optimize", 1, "One planned machine a job", NULL},
        {"optimize", 2, "Two planned machines a job", NULL},
        {"online", 2, "The better of two, on arrival", "The better of two at random"},
    };
    for (int i = 0; i < COUNT_OF(titles); i++)
        if (strcmp(side->name, titles[i].name) == 0 && side->k == titles[i].k &&
            (!restricted || titles[i].if_restricted))
            return pen_try(pen, style, "%s",
                           restricted ? titles[i].if_restricted : titles[i].words);
    return false;
}

Rect draw_side_box(const Frame *frame, Rect box, int side, const char *what)
{
    const Place *place = frame->place;
    const Instance *instance = frame->instance;
    Contender contender = side_contender(&place->sides[side]);
    SideLabel label = side_label(&place->sides[side], instance);
    Style style = side_ink(side) | STYLE_BOLD;
    Rect inside = draw_box(frame->canvas, box, "%s", "");
    Pen pen = box_top(frame->canvas, box);
    app_clickable(frame->app, pen.area, click_side, side);
    pen_write(&pen, INK_PLAIN, " ");
    pen_print(&pen, style | (side == place->focus ? STYLE_UNDERLINE : 0), "%c", 'A' + side);
    pen_print(&pen, style, "%s: ", what);
    if (instance->slots ||
        !write_choices(&pen, style, &place->sides[side], instance_has_only(instance)))
        pen_name(&pen, style, label.text, pen.area.width - pen.x);
    else if (box.width >= 56)
        pen_try(&pen, INK_FAINT, " (%s)", label.text);
    if (instance->slots && !contender_is_reserved(&contender))
        pen_try(&pen, INK_FAINT, " (takes no slots)");
    pen_try(&pen, INK_PLAIN, " ");
    return rect_inset(inside, -1, 0);
}

Pen legend_below(const Frame *frame, Rect box)
{
    return pen_lines(frame->canvas, (Rect){box.x + 1, box.y + box.height, box.width - 1, 1});
}

void clickable_machine(const Frame *frame, Rect area, const Shown *shown, int machine)
{
    int side = frame->game ? frame->place->focus : shown->side;
    app_clickable(frame->app, area, click_machine, 2 * machine + side);
}

void clickable_job(const Frame *frame, Rect area, const Shown *shown, int job)
{
    app_clickable(frame->app, area, click_job, 2 * job + shown->side);
}

void legend_add(Pen *pen, Style style, const char *mark, const char *format, ...)
{
    char meaning[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(meaning, sizeof meaning, format, arguments);
    va_end(arguments);
    /* Without a mark, it would seem to go on from the item before. */
    bool dotted = !*mark && pen->x > 0;
    mark = dotted ? "·" : mark;
    int width = canvas_text_width(pen->canvas, mark) + 1 + canvas_text_width(pen->canvas, meaning);
    if (pen->x - dotted + width >= pen->area.width)
        return;
    pen->x -= dotted;
    pen_write(pen, dotted ? INK_FAINT : style, mark);
    pen_print(pen, INK_FAINT, "%s%s", *mark ? " " : "", meaning);
    pen->x += 2;
}

void legend_add_selection(Pen *legend, const Frame *frame, const char *mark)
{
    const Shown *shown = &frame->sides[frame->place->focus];
    if (shown->entry >= 0)
        legend_add(legend, strcmp(mark, MARK_IN_HAND) == 0 ? STYLE_IN_HAND : LIT_STYLE, mark, "%s",
                   frame->place->job < 0
                       ? "just came or moved"
                       : brief_name(&shown->view->instance->jobs, shown->job).text);
}
