/* The LP's point: a line for a job or a group, and a column for a set of classes. */
#include <math.h>
#include <string.h>

#include "ui/screens/steps/picture.h"
#include "ui/widgets/marks.h"

enum {
    MOST_SETS = 64,
    LAW_WIDTH = 10,
    LEAST_CELL = 5,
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

/* Each set in turn if there are few, so that columns stay; else those that the lines have. */
static int list_sets(const StepView *view, const JobLines *lines, int room, ClassSet *sets)
{
    const ClassProgram *program = &view->explanation->program;
    const Shares *shares = &view->step->shares;
    int count = 0;
    for (ClassSet set = 1; program->class_count <= 6 && !(set >> program->class_count); set++)
        if (__builtin_popcount(set) == program->set_size)
            sets[count++] = set;
    if (count > 0 && count <= room)
        return count;
    count = 0;
    for (int line = 0; line < lines->count; line++) {
        Members jobs = lines->jobs[line];
        for (const JobShare *share = shares_of(shares, jobs.first);
             share < shares->items + shares->count && share->job < jobs.first + jobs.count;
             share++) {
            int at = 0;
            while (at < count && sets[at] != share->classes)
                at++;
            if (at == count && count < MOST_SETS)
                sets[count++] = share->classes;
        }
    }
    return count;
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

static void write_foot(const StepView *view, Rect box, const JobLines *lines, int hidden_sets,
                       bool moved)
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
    if (hidden_sets > 0)
        pen_try(&pen, INK_FAINT, " widen: %d more sets ", hidden_sets);
    if (step->kind >= AT_OWN_ROWS && step->kind <= AT_WHOLE)
        pen_try(&pen, STYLE_BOLD, " %s in force ",
                text_counted(program->class_count - __builtin_popcount(step->dropped), "row").text);
    Phrase speeds = {" speeds"};
    for (int index = 0; index < program->class_count; index++)
        APPEND(speeds.text, "%s %s", index ? "," : "", text_brief(program->speeds[index]).text);
    if (step->kind < AT_OWN_ROWS)
        pen_try(&pen, INK_FAINT, "%s ", speeds.text);
    if (moved)
        pen_try(&pen, STYLE_REVERSE, "moved");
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
    int cell = int_max(LEAST_CELL + (lines->count < roster->count),
                       2 * set_size + (explanation->program.class_count > 9) * set_size);
    ClassSet sets[MOST_SETS];
    int all = set_size ? list_sets(view, lines, room / cell, sets) : 0;
    int count = int_min(all, room / cell);
    bool sized = room - count * cell >= LAW_WIDTH;
    cell = int_min((room - sized * LAW_WIDTH) / int_max(count, 1), int_max(cell, 9));

    Pen pen = pen_lines(view->canvas, inside);
    pen_print(&pen, INK_FAINT, "  %-*s", name_width, "job");
    pen_cell(&pen, INK_FAINT, -LAW_WIDTH * sized, "%s",
             !sized                           ? ""
             : view->step->kind >= AT_DENSEST ? "today"
                                              : "size");
    for (int at = 0; at < count; at++)
        pen_cell(&pen, STYLE_BOLD, -cell, "%s%s", cell > 7 && set_size == 1 ? "class " : "",
                 class_set_text(sets[at]).text);
    bool moved = false;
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
    }
    write_foot(view, box, lines, all - count, moved);
}
