/* Says in words what the Explore screen shows. A sentence that does not fit is left out whole. */
#include <string.h>

#include "base/text.h"
#include "report/plan_report.h"
#include "report/solution_report.h"
#include "trace/splitting.h"
#include "ui/screens/explore/panels.h"

enum {
    MOST_NAMED = 3,
};

typedef struct {
    const Frame *frame;
    Pen *pen;
    const Scene *scene;
    const Instance *instance;
    int side; /* the one that it tells of */
    char letter;
    const Shown *shown;
} Story;

static Label machine_name(const Story *story, int machine)
{
    return brief_name(&story->instance->machines, machine);
}

static Label entry_name(const Story *story, int entry)
{
    return brief_name(&story->instance->jobs, story->scene->sample.jobs[entry]);
}

static Solved solved_of(const Story *story)
{
    const SceneSide *side = &story->scene->sides[story->side];
    return (Solved){story->instance, &side->reservation, &story->scene->sample, &side->solution};
}

/* "52 on m4, 30 on m1". */
static Sentence parts_of(const Story *story, const SideView *view, int entry)
{
    Sentence list = {""};
    int count = placement_pieces_of(&view->placement, entry);
    for (int i = 0; i < int_min(count, MOST_NAMED); i++) {
        const Piece *piece = placement_piece(&view->placement, entry, i);
        APPEND(list.text, "%s%s on %s", i ? ", " : "",
               size_text(story->instance, piece->part * view->sample->sizes[entry]).text,
               machine_name(story, piece->machine).text);
    }
    if (count > MOST_NAMED)
        APPEND(list.text, " and %d more", count - MOST_NAMED);
    return list;
}

static void tell_job_on(const Story *story, int side, int job)
{
    const Shown *shown = &story->shown[side];
    const Reservation *reservation = shown->view->reservation;
    const Placement *placement = &shown->view->placement;
    int pieces = shown->entry < 0 ? 0 : placement_pieces_of(placement, shown->entry);
    char where[192] = "";
    if (pieces > 0 && shown->view->in_parts) {
        pen_try(story->pen, INK_PLAIN, "%c puts %s. ", 'A' + side,
                parts_of(story, shown->view, shown->entry).text);
        return;
    }
    if (!reservation->all && reservation->counts[job] == 1) {
        pen_try(story->pen, INK_PLAIN, "In %c it must go to %s. ", 'A' + side,
                machine_name(story, *reservation_of(reservation, job)).text);
        return;
    }
    if (pieces > 0)
        snprintf(where, sizeof where, " and %s %s", pieces > 1 ? "puts a part on" : "puts it on",
                 machine_name(story, placement_piece(placement, shown->entry, 0)->machine).text);
    if (!pen_try(story->pen, INK_PLAIN, "%c may use %s%s. ", 'A' + side,
                 reservation->all ? "any machine"
                                  : machine_names(story->instance, reservation_of(reservation, job),
                                                  reservation->counts[job], MOST_NAMED)
                                        .text,
                 where) &&
        pieces > 0)
        pen_try(story->pen, INK_PLAIN, "%c%s. ", 'A' + side, where + strlen(" and"));
}

static void tell_job(const Story *story, int job)
{
    const Shown *shown = &story->shown[story->side];
    Pen *pen = story->pen;
    pen_write(pen, LIT_STYLE, brief_name(&story->instance->jobs, job).text);
    if (shown->step != STEP_RESERVED && shown->entry < 0) {
        pen_write(pen, STYLE_BOLD, " did not turn up this day. ");
        pen_try(pen, INK_PLAIN, "J finds a day on which it does. ");
    } else if (shown->step != STEP_RESERVED && shown_has_arrived(shown, shown->entry)) {
        pen_print(pen, INK_PLAIN, " has size %s this day (mean %s). ",
                  size_text(story->instance, story->scene->sample.sizes[shown->entry]).text,
                  size_text(story->instance, instance_law(story->instance, job)->mean).text);
    } else {
        pen_print(pen, INK_PLAIN, ": size %s. ", job_prospects(story->instance, job).text);
    }
    tell_job_on(story, story->side, job);
    tell_job_on(story, !story->side, job);
    if (shown->entry >= 0)
        pen_try(pen, INK_FAINT, "v shows it in the other views.");
}

static void tell_machine(const Story *story, int machine)
{
    const SideView *view = story->shown[story->side].view;
    const Placement *placement = &view->placement;
    int first = placement->machine_first[machine];
    int count = placement->machine_first[machine + 1] - first;
    pen_write(story->pen, LIT_STYLE, machine_name(story, machine).text);
    const double *prices = solved_of(story).solution->weights;
    if (!story->instance->unrelated)
        pen_try(story->pen, INK_PLAIN, " has speed %s.",
                text_brief(story->instance->speeds[machine]).text);
    else
        pen_try(story->pen, INK_PLAIN, " has a speed for each job.");
    if (prices)
        pen_try(story->pen, INK_PLAIN, " Its price is %.2f.", prices[machine]);
    pen_try(story->pen, INK_PLAIN, " In %c it %shas load %s from %s. ", story->letter,
            view->dense && view->dense[machine] ? "is in the densest set and " : "",
            load_text(story->frame, placement->loads[machine]).text,
            text_counted(count, "job").text);
    for (int listed = int_min(count, 8); listed > 0; listed--) {
        char list[2048] = "";
        for (const Piece *piece = &placement->pieces[first];
             piece < &placement->pieces[first + listed]; piece++)
            APPEND(
                list, "%s%s (%s)", *list ? ", " : "", entry_name(story, piece->entry).text,
                size_text(story->instance, piece->part * view->sample->sizes[piece->entry]).text);
        if (pen_try(story->pen, INK_FAINT, "%s%s.", list, listed < count ? " and more" : ""))
            break;
    }
}

static void tell_outflow(const Story *story, int side)
{
    const SideView *view = story->shown[side].view;
    Outflow outflow = largest_outflow(&view->before, &view->placement, view->sample);
    if (outflow.amount > 0)
        pen_try(story->pen, INK_PLAIN, "In %c, %s of %s flows off %s, toward %s. ", 'A' + side,
                size_text(story->instance, outflow.amount).text,
                entry_name(story, outflow.move.entry).text,
                machine_name(story, outflow.move.from).text,
                machine_name(story, outflow.move.to).text);
}

static void tell_arrival(const Story *story, int side)
{
    const SideView *view = story->shown[side].view;
    const Chain *chain = &view->chain;
    Move last = chain->moves[chain->count - 1];
    Label to = machine_name(story, last.to);
    int job = view->sample->jobs[last.entry];
    char letter = (char)('A' + side);
    if (story->scene->sides[side].adapts)
        pen_try(story->pen, INK_PLAIN, "%c puts %s on %s, and only then sees its size, %s. ",
                letter, entry_name(story, last.entry).text, to.text,
                size_text(story->instance, view->sample->sizes[last.entry]).text);
    else if (view->in_parts)
        pen_try(story->pen, INK_PLAIN, "%c puts %s. ", letter,
                parts_of(story, view, last.entry).text);
    else if (chain->count == 2)
        pen_try(story->pen, INK_PLAIN, "%c moves a job from %s to %s, to make room on %s. ", letter,
                to.text, machine_name(story, chain->moves[0].to).text, to.text);
    else if (chain->count > 2)
        pen_try(story->pen, INK_PLAIN, "%c shifts a chain of %d jobs, to make room on %s. ", letter,
                chain->count - 1, to.text);
    else if (view->reservation->all || story->frame->moment->foresight)
        pen_try(story->pen, INK_PLAIN, "%c knows every size, and takes %s. ", letter, to.text);
    else if (view->reservation->counts[job] == 1)
        pen_try(story->pen, INK_PLAIN, "In %c the job must go to %s. ", letter, to.text);
    else
        pen_try(story->pen, INK_PLAIN, "In %c the job takes %s, where it ends soonest. ", letter,
                to.text);
}

static void tell_parts(const Story *story, int arrived)
{
    const Moment *moment = story->frame->moment;
    const Parts *parts = &moment->parts;
    if (!moment->drawing || parts->count == 0)
        return;
    if (story->scene->unit && parts->crowded > 0 &&
        arrived - parts->crowded < story->scene->jobs_a_turn)
        pen_try(story->pen, INK_WARN | STYLE_BOLD,
                "A part now has more jobs than machines, so one job each no longer fits. ");
    else
        pen_try(story->pen, INK_PLAIN, "The largest part has %s on %d machines. ",
                text_counted(parts->largest[0].jobs, "job").text, parts->largest[0].machines);
}

static void tell_turn(const Story *story)
{
    int arrived = scene_arrived(story->scene, story->shown[0].step);
    bool graph = story->frame->view == VIEW_GRAPH;
    pen_print(story->pen, STYLE_BOLD, "Job %d of %d", arrived, story->scene->sample.count);
    if (story->shown[0].view->in_parts && story->shown[0].entry >= 0)
        pen_try(story->pen, STYLE_BOLD, ": %s", entry_name(story, story->shown[0].entry).text);
    pen_write(story->pen, STYLE_BOLD, ". ");
    if (graph && story->scene->unit)
        pen_try(story->pen, INK_PLAIN, "That is %.2f per machine. ",
                (double)arrived / story->instance->machines.count);
    if (graph && !instance_is_divisible(story->instance))
        tell_parts(story, arrived);
    tell_arrival(story, graph ? story->side : 0);
    if (!graph)
        tell_arrival(story, 1);
    tell_outflow(story, story->side);
    if (!graph)
        tell_outflow(story, !story->side);
    pen_try(story->pen, INK_FAINT,
            arrived < story->scene->sample.count ? "Press p to play the rest."
            : story->frame->view == VIEW_DUEL    ? "Space shows who won."
                                                 : "Space shows how the solver does it.");
}

static void tell_split(const Story *story)
{
    Solved solved = solved_of(story);
    pen_write(story->pen, STYLE_BOLD, "Split (1 of 2). ");
    pen_try(story->pen, INK_PLAIN,
            "If jobs could be cut, %c's fullest would have %s, its density. ", story->letter,
            size_text(story->instance, solved.solution->density).text);
    if (solved.solution->weights)
        pen_try(story->pen, INK_PLAIN, "%s", solved_prices(&solved).text);
    if (solved.sample->count > 0 &&
        !pen_try(story->pen, INK_PLAIN, "%sNo less: %s", solved.solution->weights ? " " : "",
                 solved_densest(&solved).text) &&
        story->scene->sides[story->side].dense)
        pen_try(story->pen, INK_PLAIN, "No less: the densest set's jobs cannot leave it.");
    pen_try(story->pen, INK_FAINT, " Press y to go on.");
}

static void tell_rounded(const Story *story)
{
    const Solution *solution = solved_of(story).solution;
    Pen *pen = story->pen;
    pen_write(pen, STYLE_BOLD, "Round (2 of 2). ");
    pen_try(pen, INK_PLAIN, "Each job goes whole to the machine that had most of it. ");
    if (solution->makespan < story->shown[story->side].view->placement.makespan * (1 - 1e-9))
        pen_try(pen, INK_PLAIN, "A search then lowers %c's fullest to %s: press y. ", story->letter,
                load_text(story->frame, solution->makespan).text);
    else
        pen_try(pen, INK_PLAIN,
                solution->optimal ? "For %c that is already the best. "
                                  : "For %c a search finds no better. ",
                story->letter);
    pen_try(pen, INK_FAINT, "With k machines a job, rounding multiplies a load by k at most.");
}

static void tell_equal_parts(const Story *story)
{
    pen_write(story->pen, STYLE_BOLD, "Equal parts. ");
    pen_try(story->pen, INK_PLAIN, "Each job is cut evenly among the machines with a copy of it. ");
    for (int side = 0; side < 2; side++)
        if (story->scene->sides[side].reservation.all)
            pen_try(story->pen, INK_PLAIN, "%c needs no copies, and stays as it is. ", 'A' + side);
    if (story->instance->split == SPLIT_EVEN)
        pen_try(story->pen, INK_PLAIN, "The even split stops here, however full a machine is.");
    else
        pen_try(story->pen, INK_FAINT, "Press y to let the parts flow to the emptier machines.");
}

static void tell_best_split(const Story *story)
{
    pen_write(story->pen, STYLE_BOLD, "The best split. ");
    tell_outflow(story, story->side);
    tell_outflow(story, !story->side);
    pen_try(story->pen, INK_PLAIN, "A job can flow only to its own copies. ");
}

static void tell_step(const Story *story, int step)
{
    Pen *pen = story->pen;
    if (step == STEP_RESERVED) {
        pen_write(pen, STYLE_BOLD, "Beforehand. ");
        pen_try(pen, INK_PLAIN, "Each job reserves its machines before any size is known. ");
        pen_try(pen, INK_PLAIN, "Space lets the day's jobs arrive one by one.");
    } else if (instance_is_divisible(story->instance)) {
        (step == STEP_SIZES ? tell_equal_parts : tell_best_split)(story);
    } else if (step == STEP_SIZES) {
        pen_write(pen, STYLE_BOLD, "All at once. ");
        pen_try(pen, INK_PLAIN,
                "The solver starts over from empty machines, knowing every size beforehand. ");
        pen_try(pen, INK_FAINT, "Press y to see its two steps.");
    } else if (step == STEP_SPLIT) {
        tell_split(story);
    } else {
        tell_rounded(story);
    }
}

/* Where a job must give way, the number is that of the menu's first row. */
static void tell_gain(const Frame *frame, Pen *pen, const Shown *shown)
{
    const Advice *advice = shown->view->advice;
    const Instance *instance = shown->view->instance;
    const Eviction *first = advice->evictions;
    bool evicts = advice->eviction_count > 0 &&
                  first->makespan < shown->view->placement.makespan * (1 - 1e-6);
    bool swaps = evicts && first->swaps;
    NumberText fullest = load_text(frame, evicts ? first->makespan : advice->makespan);
    Label job = brief_name(&instance->jobs, advice->copy.job);
    Label machine = brief_name(&instance->machines, advice->copy.machine);
    const char *slot = advice->needs_slot && !evicts ? ", given a slot" : "";
    int k = frame->place->sides[shown->side].k;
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

static void tell_advice(const Frame *frame, Pen *pen, const Shown *shown)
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
        tell_gain(frame, pen, shown);
    }
}

static void tell_outcome(const Frame *frame, Pen *pen, int policy)
{
    const SceneSide *sides = frame->scene->sides;
    double makespans[] = {sides[0].solution.makespan, sides[1].solution.makespan};
    int winner = makespans[1] < makespans[0];
    if (makespans[winner] >= makespans[!winner] * (1 - 1e-9)) {
        pen_try(pen, STYLE_BOLD, "A draw on this day. ");
        return;
    }
    pen_try(pen, STYLE_BOLD, "%c wins this day", 'A' + winner);
    if (sides[!policy].adapts)
        pen_try(pen, STYLE_BOLD, ". ");
    else if (winner != policy && instance_is_divisible(frame->instance))
        pen_try(
            pen, INK_PLAIN,
            ": it saw every size and cut jobs into parts, while a policy places each job whole. ");
    else if (winner != policy)
        pen_try(pen, INK_PLAIN, ": it saw every size before it placed a job. ");
    else
        pen_try(pen, INK_PLAIN, ": %c had to keep to its reserved machines. ", 'A' + !policy);
}

static void tell_hindsight(const Frame *frame, Pen *pen, const Reviewer *reviewer)
{
    const Hindsight *hindsight = &reviewer->hindsight;
    const Instance *instance = reviewer->scene->match.source.instance;
    char letter = (char)('A' + reviewer->side);
    if (hindsight->turn < 0)
        pen_try(pen, INK_PLAIN, "No single change %s would have helped %c. ",
                hindsight->partial ? "that was tried" : "of a move", letter);
    else if (!pen_try(pen, INK_PLAIN, "With hindsight, %c would put %s on %s, and end at %s. ",
                      letter, brief_name(&instance->jobs, hindsight->choice.job).text,
                      brief_name(&instance->machines, hindsight->choice.machine).text,
                      load_text(frame, hindsight->choice.today).text))
        pen_try(pen, INK_PLAIN, "Hindsight would change move %d. ", hindsight->turn + 1);
}

static bool tell_duel(const Frame *frame, Pen *pen)
{
    const Reviewer *reviewer = frame->reviewer;
    if (!reviewer->scene || frame->moment->step != STEP_DONE)
        return false;
    tell_outcome(frame, pen, reviewer->side);
    if (reviewer->has_hindsight)
        tell_hindsight(frame, pen, reviewer);
    pen_try(pen, INK_FAINT, "Space steps through the moves.");
    return true;
}

static void tell_reason(const Story *story)
{
    const SceneSide *side = &story->scene->sides[story->side];
    const Solution *solution = &side->solution;
    Solved solved = solved_of(story);
    Pen *pen = story->pen;
    if (side->adapts) {
        pen_try(pen, INK_PLAIN, "%c placed each job before it saw that job's size. ",
                story->letter);
        return;
    }
    char bound[192] = ", and no less is possible";
    if (!solution->optimal)
        snprintf(
            bound, sizeof bound, ", and less than %s is impossible",
            bound_text(solution->lower_bound, text_style(story->instance->unit, solution->makespan))
                .text);
    if (!pen_try(pen, INK_PLAIN, "%c's fullest machine has %s%s: %s ", story->letter,
                 size_text(story->instance, solution->makespan).text, bound,
                 solved_reason(&solved).text))
        pen_try(pen, INK_PLAIN, "%c's fullest machine has %s%s. ", story->letter,
                size_text(story->instance, solution->makespan).text, bound);
    if (!instance_is_plain(story->instance))
        tell_advice(story->frame, pen, &story->shown[story->side]);
    const Side *chosen = &story->frame->place->sides[story->side];
    if (!story->shown[story->side].view->dense)
        return;
    if (solution->densest_count == 1 && chosen->k > 1 && !story->instance->slots &&
        strcmp(chosen->name, "uniform") == 0)
        pen_try(pen, INK_FAINT, "A job's random picks can fall on one machine. ");
    pen_try(pen, INK_FAINT,
            "The densest set has the most work that cannot leave it, for its speed.");
}

static bool is_one_against_two(const Place *place, const char *planner)
{
    return strcmp(place->sides[0].name, planner) == 0 && place->sides[0].k == 1 &&
           strcmp(place->sides[1].name, planner) == 0 && place->sides[1].k == 2;
}

static void tell_difference(const Story *story)
{
    const Place *place = story->frame->place;
    const SceneSide *sides = story->scene->sides;
    Pen *pen = story->pen;
    NumberText a = load_text(story->frame, sides[0].solution.makespan);
    NumberText b = load_text(story->frame, sides[1].solution.makespan);
    bool random = is_one_against_two(place, "uniform");
    bool same = strcmp(a.text, b.text) == 0;
    pen_write(pen, INK_PLAIN, "The same jobs on both sides. ");
    if (same)
        pen_try(pen, STYLE_BOLD, "The fullest machine has %s on each. ", a.text);
    else if ((random || is_one_against_two(place, "optimize")) &&
             sides[1].solution.makespan < sides[0].solution.makespan)
        pen_try(pen, STYLE_BOLD, "With two choices the fullest has %s, not %s.\n", b.text, a.text);
    else
        pen_try(pen, STYLE_BOLD, "The fullest has %s in A and %s in B. ", a.text, b.text);
    if (place->replaying)
        pen_try(pen, INK_FAINT, "Both planned on the earlier periods alone. ");
    else if (sides[0].redrawn.machines || sides[1].redrawn.machines)
        pen_try(pen, INK_FAINT, "Random machines are drawn anew each day; D keeps one draw. ");
    else if (!instance_has_equal_speeds(story->instance))
        pen_try(pen, INK_FAINT, "Machines differ in speed, and a load is sizes over speed. ");
    else if (random)
        pen_try(pen, INK_FAINT, "Every job got its machines at random, before anyone knew %s. ",
                story->scene->unit ? "which would come" : "its size");
    if ((!sides[0].adapts && !sides[0].solution.optimal) ||
        (!sides[1].adapts && !sides[1].solution.optimal))
        pen_try(pen, INK_FAINT, "A bound is a proved minimum. ");
}

/* Under limits, the point is what holds the fullest machine up, and what would relieve it. */
static void tell_bottleneck(const Story *story)
{
    const SceneSide *sides = story->scene->sides;
    const Shown *shown = &story->shown[story->side];
    pen_try(story->pen, STYLE_BOLD, "The fullest has %s in A and %s in B. ",
            load_text(story->frame, sides[0].solution.makespan).text,
            load_text(story->frame, sides[1].solution.makespan).text);
    int stuck = sides[story->side].solution.densest_jobs;
    if (shown->view->dense)
        pen_try(story->pen, INK_PLAIN, "In %c, %s %s no copy outside ◆. ", story->letter,
                text_counted(stuck, "job").text, stuck == 1 ? "has" : "have");
    if (story->instance->unrelated)
        pen_try(story->pen, INK_FAINT, "A block is as large as its job's time on that machine. ");
    tell_advice(story->frame, story->pen, shown);
    if (story->frame->place->replaying)
        pen_try(story->pen, INK_FAINT, "Both planned on the earlier periods alone. ");
}

void story_tell(const Frame *frame, Pen *pen)
{
    const Moment *moment = frame->moment;
    const Place *place = frame->place;
    Story story = {frame,        pen, moment->scene, moment->views[0].instance,
                   place->focus, 0,   frame->sides};
    bool solving = moment->step > STEP_RESERVED && moment->step < STEP_FIRST_TURN;
    bool selected = place->job >= 0 || place->machine >= 0;
    story.side ^= solving && !selected && moment->scene->sides[story.side].adapts;
    story.letter = (char)('A' + story.side);
    if (place->job >= 0)
        tell_job(&story, place->job);
    else if (place->machine >= 0)
        tell_machine(&story, place->machine);
    else if (moment->step >= STEP_FIRST_TURN)
        tell_turn(&story);
    else if (moment->step != STEP_DONE)
        tell_step(&story, moment->step);
    else if (frame->view != VIEW_BINS && frame->view != VIEW_DUEL)
        tell_reason(&story);
    else if (!tell_duel(frame, pen))
        (instance_is_plain(story.instance) ? tell_difference : tell_bottleneck)(&story);
}

void days_tell(const Frame *frame, Pen *pen)
{
    const Feed *feed = frame->feed;
    int wins[2] = {0};
    for (int i = 0; i < feed->known; i++)
        for (int side = 0; side < 2; side++)
            wins[side] += feed->makespans[side][i] < feed->makespans[!side][i] * (1 - 1e-9);
    pen_try(pen, INK_PLAIN, "The load of the fullest machine is called the makespan. ");
    pen_try(pen, STYLE_BOLD, "B's was lower on %s, and A's on %s. ",
            text_counted(wins[1], frame->place->replaying ? "period" : "day").text,
            text_count(wins[0]).text);
    if (feed->known > 1)
        pen_try(pen, INK_FAINT, "± is a 95%% interval. ");
    if (feed->known < feed_sample_count(frame->app->session))
        pen_try(pen, INK_FAINT, "Press m for more days.");
}
