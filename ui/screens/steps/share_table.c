/* The LP's point: a line for a job or a group, and a column for a set of classes. */
#include <math.h>
#include <string.h>

#include "ui/screens/steps/picture.h"
#include "ui/widgets/marks.h"

enum {
    MOST_SETS = 32,
    MOST_TABLED = 10, /* classes */
    LAW_WIDTH = 10,
    MOST_SPILL = 4,
    LEAST_CELL = 5,
    LISTED_WIDTH = 24,
    LONGEST_NAME = 18,
};

static void add_split_jobs(JobLines *lines, const Explanation *explanation, int most)
{
    for (const PlanStep *step = explanation->steps; step < explanation->steps + explanation->count;
         step++) {
        const JobShare *shares = step->shares.items;
        for (size_t at = 1;
             step->kind == AT_POINT && at < step->shares.count && lines->count < most; at++)
            if (shares[at].job == shares[at - 1].job &&
                (at < 2 || shares[at - 2].job != shares[at].job))
                lines->jobs[lines->count++] = (Members){shares[at].job, 1};
    }
}

static bool holds(Members jobs, int job)
{
    return job >= jobs.first && job < jobs.first + jobs.count;
}

JobLines list_job_lines(const StepView *view, int room)
{
    const Roster *jobs = &view->explanation->plan->instance->jobs;
    JobLines lines = {0};
    room = int_clamp(room, 0, MOST_LINES);
    for (; jobs->count <= room && lines.count < jobs->count; lines.count++)
        lines.jobs[lines.count] = (Members){lines.count, 1};
    if (lines.count == jobs->count)
        return lines;
    add_split_jobs(&lines, view->explanation, int_max(room / 2, room - jobs->group_count));
    int shown = int_min(room - lines.count, jobs->group_count);
    int first = view->job < 0 ? 0 : int_max(0, roster_group_of(jobs, view->job) - shown + 1);
    for (const Group *group = jobs->groups + first; group < jobs->groups + first + shown; group++)
        lines.jobs[lines.count++] = (Members){group->first, group->count};
    lines.hidden = jobs->group_count - shown;
    return lines;
}

/* Every set, for a column each; none if they are more than there is room for. */
static int list_columns(const ClassProgram *program, int room, ClassSet *sets)
{
    int count = 0;
    for (ClassSet set = 1; program->class_count <= MOST_TABLED && !(set >> program->class_count);
         set++)
        if (__builtin_popcount(set) == program->set_size && count < MOST_SETS)
            sets[count++] = set;
    return count <= room && count < MOST_SETS ? count : 0;
}

static double amount_of(const Shares *shares, Members jobs, ClassSet set)
{
    int end = jobs.first + jobs.count;
    double amount = 0;
    for (const JobShare *share = shares_of(shares, jobs.first);
         share < shares->items + shares->count && share->job < end; share++)
        if (share->classes == set)
            amount += share->share *
                      (int_min(share->job + share->count, end) - int_max(share->job, jobs.first));
    return amount;
}

/* Returns whether it moved in this step. */
static bool write_share(Pen *pen, const StepView *view, Members jobs, ClassSet set, int width)
{
    const PlanStep *step = view->step;
    double amount = step->kind == AT_GUESS ? 0 : amount_of(&step->shares, jobs, set);
    bool split = fabs(amount - round(amount)) > 1e-9;
    bool moved =
        step->kind == AT_CORNER && fabs(amount - amount_of(&step[-1].shares, jobs, set)) > 1e-6;
    ShortText text = amount == 0       ? (ShortText){"·"}
                     : jobs.count == 1 ? share_text(amount)
                                       : text_brief(amount);
    pen->x += int_max(0, width - canvas_text_width(pen->canvas, text.text));
    pen_write(pen,
              (split         ? INK_WARN | STYLE_BOLD
               : amount == 0 ? INK_FRAME
                             : INK_PLAIN) |
                  (moved ? STYLE_REVERSE : 0),
              text.text);
    return moved;
}

/* In place of columns: the sets that these jobs have, as far as they fit. */
static bool write_sets(Pen *pen, const StepView *view, Members jobs)
{
    const Shares *shares = &view->step->shares;
    ClassSet sets[MOST_SETS];
    int count = 0;
    bool moved = false;
    for (const JobShare *share = shares_of(shares, jobs.first);
         view->step->kind != AT_GUESS && count < MOST_SETS &&
         share < shares->items + shares->count && share->job < jobs.first + jobs.count;
         share++) {
        int at = 0;
        while (at < count && sets[at] != share->classes)
            at++;
        if (at < count)
            continue;
        sets[count++] = share->classes;
        ShortText set = class_set_text(share->classes);
        if (pen->area.width - pen->x <
            LEAST_CELL + (int)strlen(set.text) + (int)strlen(" in ") + 1) {
            pen_try(pen, INK_FAINT, "+");
            break;
        }
        pen->x++;
        moved |= write_share(pen, view, jobs, share->classes, 3);
        pen_print(pen, INK_FAINT, " in %s", set.text);
    }
    return moved;
}

static ShortText size_of(const StepView *view, Members jobs)
{
    const Law *law = instance_law(view->explanation->plan->instance, jobs.first);
    ShortText text = {""};
    if (view->step->kind >= AT_DENSEST) {
        double size = 0;
        for (size_t at = 0; at < view->step->booking_count; at++)
            size += holds(jobs, view->step->bookings[at].job) ? view->step->bookings[at].size : 0;
        return text_brief(size);
    }
    for (int at = 0; law->outcome_count <= 2 && at < law->outcome_count; at++)
        APPEND(text.text, "%s%s", at ? " or " : "", text_brief(law->outcomes[at].value).text);
    if (*text.text && strlen(text.text) < LAW_WIDTH)
        return text;
    snprintf(text.text, sizeof text.text, "≈%.9s", text_brief(law->mean).text);
    return text;
}

static Name name_of(const Roster *roster, Members jobs)
{
    const char *group = roster->groups[roster_group_of(roster, jobs.first)].name;
    Name name = {""};
    if (jobs.count == 1)
        return roster_name(roster, jobs.first);
    APPEND(name.text, "%s %s", text_brief(jobs.count).text, group ? group : "jobs");
    return name;
}

static void write_foot(const StepView *view, Rect box, const JobLines *lines, bool moved)
{
    const ClassProgram *program = &view->explanation->program;
    const PlanStep *step = view->step;
    Pen pen = box_bottom(view->canvas, box);
    if (step_phase(step) == PHASE_ROUND)
        pen_try(&pen, step->split_jobs ? INK_WARN | STYLE_BOLD : INK_GOOD, " %s split ",
                text_count(step->split_jobs).text);
    else if (step_phase(step) == PHASE_SEARCH && step->shares.count == 0)
        pen_try(&pen, INK_WARN, " too many shares to keep ");
    if (lines->hidden > 0)
        pen_try(&pen, INK_FAINT, " [ ] %s more ", text_brief(lines->hidden).text);
    Phrase speeds = {" speeds"};
    for (int index = 0; index < program->class_count; index++)
        APPEND(speeds.text, "%s %s", index ? "," : "", text_brief(program->speeds[index]).text);
    if (step->kind < AT_BOOKING && !moved)
        pen_try(&pen, INK_FAINT, "%s ", speeds.text);
    if (moved)
        pen_try(&pen, STYLE_REVERSE, " share just changed ");
}

void draw_share_table(const StepView *view, Rect box, const JobLines *lines)
{
    const Explanation *explanation = view->explanation;
    const Roster *roster = &explanation->plan->instance->jobs;
    int set_size = explanation->program.set_size;
    Rect inside = draw_box(view->canvas, box, "%s",
                           set_size == 0 || box.width < 34 ? "Jobs"
                           : set_size == 1                 ? "Each job's share of each class"
                                                           : "Shares of sets of classes");
    int name_width = 3;
    for (int line = 0; line < lines->count; line++)
        name_width = int_max(
            name_width, canvas_text_width(view->canvas, name_of(roster, lines->jobs[line]).text));
    name_width = int_min(name_width, int_min(LONGEST_NAME, inside.width / 3 + 1));
    int room = inside.width - name_width - 2;
    int cell = int_max(LEAST_CELL, 2 * set_size + 1);
    ClassSet sets[MOST_SETS];
    int count = list_columns(&explanation->program, room / cell, sets);
    bool listed = set_size > 0 && count == 0;
    bool sized = room - (listed ? LISTED_WIDTH : count * cell) >= LAW_WIDTH;
    cell = int_min((room - sized * LAW_WIDTH) / int_max(count, 1), int_max(cell, 9));

    Pen pen = pen_lines(view->canvas, inside);
    pen_print(&pen, INK_FAINT, "  %-*s", name_width, "job");
    /* Narrow columns share one "class", which reaches into the sizes' heading. */
    bool wide = cell > 7 && set_size == 1;
    int spill = wide || !sized || count == 0 ? 0 : (int)strlen(" class") + 2 * set_size - cell;
    spill = spill > MOST_SPILL ? 0 : int_max(spill, 0);
    pen_cell(&pen, INK_FAINT, spill - LAW_WIDTH * sized, "%s",
             !sized                           ? ""
             : view->step->kind >= AT_DENSEST ? "today"
                                              : "size");
    for (int at = 0; at < count; at++)
        pen_cell(&pen, STYLE_BOLD, -cell - (at ? 0 : spill), "%s%s",
                 wide || (spill && !at) ? "class " : "", class_set_text(sets[at]).text);
    bool moved = false;
    if (listed)
        pen_try(&pen, INK_FAINT, " share in classes");
    int job = view->job >= 0 ? view->job : view->step->job;
    for (int line = 0; line < lines->count; line++) {
        Members jobs = lines->jobs[line];
        pen_newline(&pen);
        if (holds(jobs, job))
            canvas_put(view->canvas, inside.x - 1, inside.y + pen.y, MARK_CODE(MARK_SELECTED),
                       INK_ACCENT | STYLE_BOLD);
        job = holds(jobs, job) ? -1 : job;
        pen_write(&pen, style_group(roster_group_of(roster, jobs.first)), MARK_GROUP " ");
        pen_name_cell(&pen, INK_PLAIN, name_width, name_of(roster, jobs).text);
        if (sized)
            pen_cell(&pen, INK_FAINT, -LAW_WIDTH, "%s", size_of(view, jobs).text);
        for (int at = 0; at < count; at++)
            moved |= write_share(&pen, view, jobs, sets[at], cell);
        if (listed)
            moved |= write_sets(&pen, view, jobs);
    }
    write_foot(view, box, lines, moved);
}
