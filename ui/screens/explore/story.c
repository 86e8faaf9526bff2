/* Says in words what the Explore screen shows. */
#include "report/plan_report.h"
#include "report/solution_report.h"
#include "ui/screens/explore/explore.h"

enum {
    MOST_NAMED = 4,
    MOST_LISTED = 40,
    NAME_WIDTH = 32,
};

typedef struct {
    Pen *pen;
    const Instance *instance;
    const Scene *scene;
    int step;
    int side; /* the one that it tells of */
    GraphRequest shown[2];
} Story;

static void write_side(const Story *story, int side)
{
    pen_print(story->pen, side_ink(side) | STYLE_BOLD, "%c", 'A' + side);
}

static void write_member(const Story *story, const Roster *roster, int member, Style style)
{
    pen_name(story->pen, style, roster_name(roster, member).text, NAME_WIDTH);
}

static Solved solved_of(const Story *story)
{
    const SceneSide *side = &story->scene->sides[story->side];
    return (Solved){story->instance, &side->reservation, &story->scene->sample, &side->solution};
}

static void tell_job(const Story *story, int job)
{
    Pen *pen = story->pen;
    write_member(story, &story->instance->jobs, job, INK_ACCENT | STYLE_BOLD);
    pen_print(pen, INK_PLAIN, ": mean size %s",
              text_brief(instance_law(story->instance, job)->mean).text);
    int entry = sample_entry_of(&story->scene->sample, job);
    if (story->step != STEP_RESERVED && story->step < STEP_FIRST_TURN)
        pen_print(pen, INK_PLAIN, ", here %s",
                  text_brief(entry < 0 ? 0 : story->scene->sample.sizes[entry]).text);
    for (int side = 0; side < 2; side++) {
        const GraphRequest *shown = &story->shown[side];
        pen_write(pen, INK_PLAIN, ". ");
        write_side(story, side);
        pen_print(pen, INK_PLAIN, " may use %s",
                  shown->reservation->all
                      ? "any machine"
                      : machine_names(story->instance, reservation_of(shown->reservation, job),
                                      shown->reservation->counts[job], MOST_NAMED)
                            .text);
        int pieces = entry < 0 ? 0 : placement_pieces_of(shown->placement, entry);
        if (pieces > 0)
            pen_write(pen, INK_PLAIN,
                      pieces > 1 ? " and splits it, with a part on " : " and puts it on ");
        if (pieces > 0)
            write_member(story, &story->instance->machines,
                         placement_piece(shown->placement, entry, 0)->machine, STYLE_BOLD);
    }
    pen_write(pen, INK_PLAIN, ".");
}

static void tell_machine(const Story *story, int machine)
{
    Pen *pen = story->pen;
    const GraphRequest *shown = &story->shown[story->side];
    const Placement *placement = shown->placement;
    int first = placement->machine_first[machine];
    int count = placement->machine_first[machine + 1] - first;
    write_member(story, &story->instance->machines, machine, INK_ACCENT | STYLE_BOLD);
    pen_print(pen, INK_PLAIN, " has speed %s. In ",
              text_brief(story->instance->speeds[machine]).text);
    write_side(story, story->side);
    pen_print(pen, INK_PLAIN, " it %shas load %s from %s",
              shown->dense && shown->dense[machine] ? "is in the densest set and " : "",
              text_brief(placement->loads[machine]).text, text_counted(count, "job").text);
    for (int i = 0; i < count && i < MOST_LISTED; i++) {
        const Piece *piece = &placement->pieces[first + i];
        pen_write(pen, INK_PLAIN, i ? ", " : ": ");
        write_member(story, &story->instance->jobs, story->scene->sample.jobs[piece->entry],
                     STYLE_BOLD);
        pen_print(pen, INK_PLAIN, " %s",
                  text_brief(piece->part * story->scene->sample.sizes[piece->entry]).text);
    }
    pen_write(pen, INK_PLAIN, count > MOST_LISTED ? "…" : ".");
}

static void tell_turn(const Story *story)
{
    const Scene *scene = story->scene;
    int side = scene->sides[story->side].order ? story->side : 1 - story->side;
    const SceneSide *own = &scene->sides[side];
    int placed = scene_placed(scene, story->step);
    int entry = own->order[placed - 1];
    Pen *pen = story->pen;
    pen_print(pen, STYLE_BOLD, "Job %d of %d. ", placed, scene->sample.count);
    write_side(story, side);
    pen_write(pen, INK_PLAIN, " put ");
    write_member(story, &story->instance->jobs, scene->sample.jobs[entry], STYLE_BOLD);
    pen_write(pen, INK_PLAIN, " on ");
    write_member(story, &story->instance->machines, own->solution.machines[entry], STYLE_BOLD);
    pen_print(pen, INK_PLAIN, ", and only then saw its size: %s. ",
              text_brief(scene->sample.sizes[entry]).text);
    if (placed < scene->sample.count) {
        pen_write(pen, INK_PLAIN, "Next is ");
        write_member(story, &story->instance->jobs, scene->sample.jobs[own->order[placed]],
                     STYLE_BOLD);
        pen_write(pen, INK_PLAIN, ", whose size is still hidden. ");
    }
    if (!scene->sides[1 - side].order) {
        write_side(story, 1 - side);
        pen_write(pen, INK_PLAIN, " waits until every size is known.");
    }
}

static void tell_split(const Story *story)
{
    Solved solved = solved_of(story);
    pen_write(story->pen, STYLE_BOLD, "Split. ");
    pen_write(story->pen, INK_PLAIN, "If jobs could be cut, ");
    write_side(story, story->side);
    pen_print(story->pen, INK_PLAIN, " would end at its density, %s",
              text_brief(solved.solution->density).text);
    if (story->scene->sides[story->side].dense)
        pen_write(story->pen, DENSE_STYLE, ". The densest set ◆ holds it there");
    pen_print(story->pen, INK_PLAIN, "%s%s", solved.sample->count ? ": " : ".",
              solved.sample->count ? solved_densest(&solved).text : "");
}

static void tell_step(const Story *story)
{
    Pen *pen = story->pen;
    const Scene *scene = story->scene;
    if (story->step == STEP_RESERVED) {
        pen_write(pen, STYLE_BOLD, "Reserve. ");
        pen_write(pen, INK_PLAIN,
                  "No size is known yet. Each line joins the machines that one job may "
                  "go to, and cannot be changed from here on.");
    } else if (story->step == STEP_SIZES) {
        pen_write(pen, STYLE_BOLD, "Sizes appear. ");
        pen_print(
            pen, INK_PLAIN,
            "%s of the %s jobs have a size above 0, and each must now go to one of its machines.",
            text_count(scene->sample.count).text, text_count(story->instance->jobs.count).text);
    } else if (story->step == STEP_SPLIT) {
        tell_split(story);
    } else {
        pen_write(pen, STYLE_BOLD, "Round. ");
        pen_write(pen, INK_PLAIN,
                  "Each job goes whole to the machine that had most of it, which is "
                  "proved to cost at most k times the density. Next, a search improves on that.");
    }
}

static void tell_result(const Story *story)
{
    Pen *pen = story->pen;
    const SceneSide *side = &story->scene->sides[story->side];
    const Solution *solution = &side->solution;
    Solved solved = solved_of(story);
    write_side(story, story->side);
    if (side->order) {
        pen_write(pen, INK_PLAIN,
                  " placed each job before it saw that job's size. Space shows it job by job. ");
    } else if (solution->optimal) {
        pen_print(pen, INK_PLAIN, " cannot do better than %s: %s ",
                  text_brief(solution->makespan).text, solved_reason(&solved).text);
    } else {
        pen_print(pen, INK_PLAIN, " ends at %s, and cannot end below %s: %s ",
                  text_brief(solution->makespan).text, text_floor(solution->lower_bound).text,
                  solved_reason(&solved).text);
    }
    if (side->dense) {
        pen_write(pen, DENSE_STYLE | STYLE_REVERSE, "Lit");
        pen_write(pen, DENSE_STYLE, " ◆");
        pen_write(pen, INK_FAINT, ": the densest set, where work is stuck.");
    } else {
        pen_write(pen, INK_FAINT, "The makespan is the load of the fullest machine.");
    }
}

void explore_tell(App *app, Pen *pen)
{
    const Explore *state = explore_state(app);
    const Place *place = &app->session->place;
    Story story = {pen,         app->session->instance, state->scene,
                   state->step, place->focus,           {feed_shown(app, 0), feed_shown(app, 1)}};
    if (place->job >= 0) {
        tell_job(&story, place->job);
    } else if (place->machine >= 0) {
        tell_machine(&story, place->machine);
    } else if (state->step >= STEP_FIRST_TURN) {
        tell_turn(&story);
    } else if (state->step != STEP_DONE) {
        story.side ^= state->scene->sides[story.side].order != NULL;
        tell_step(&story);
    } else {
        tell_result(&story);
    }
}
