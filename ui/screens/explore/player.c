/* The user plays the policy, job by job, against both sides. */
#include <math.h>

#include "model/speeds.h"
#include "report/plan_report.h"
#include "ui/screens/explore/panels.h"
#include "ui/widgets/marks.h"

enum {
    MOST_NAMED = 3,
};

/* Until the end it holds only what has been seen, and so gives no size away. */
static double game_scale(const Frame *frame)
{
    const Instance *instance = frame->game->scene->match.source.instance;
    double scale = fmax(2 * instance_shared_load(instance), frame->game->placement.makespan);
    for (int side = 0; side < 2; side++)
        scale = fmax(scale, frame->moment->views[side].placement.makespan);
    return fmax(scale, 1e-300);
}

static void draw_player(const Frame *frame, Rect box, Shown shown, double scale)
{
    Rect all = {.width = frame->instance->machines.count};
    Rect inside = shown.side == GAME_USER ? rect_inset(draw_box(frame->canvas, box, "You"), -1, 0)
                                          : draw_side_box(frame, box, shown.side, "");
    shown.job = -1;
    shown.machine = shown.side == GAME_USER && shown.step != STEP_DONE ? frame->place->machine : -1;
    loads_draw_bins(frame, inside, &shown, all, scale, 0);
    Pen pen = box_bottom(frame->canvas, box);
    pen_try(&pen, STYLE_BOLD, " fullest: %s ",
            load_text(frame, shown.view->placement.makespan).text);
}

void player_draw(const Frame *frame, Rect area)
{
    Pen legend = legend_below(frame, area);
    double scale = game_scale(frame);
    Rect third = {.width = area.width / 3 - 2, .height = area.height};
    bool beside = bins_pitch(third, frame->instance->machines.count) > 0;
    Rect own = beside ? rect_cut_left(&area, area.width / 3) : rect_cut_top(&area, area.height / 2);
    area.height = own.height;
    area.width = beside ? 2 * own.width : area.width;
    const Game *game = frame->game;
    SideView view = game_view(game);
    bool over = game_next_entry(game) < 0;
    Shown user = {
        game->scene, &view,
        GAME_USER,   over ? STEP_DONE : STEP_FIRST_TURN,
        .flowed = 1, .entry = over || !game->placed ? -1 : game->pieces[game->placed - 1].entry};
    draw_player(frame, own, user, scale);
    draw_player(frame, rect_cut_left(&area, area.width / 2), frame->sides[0], scale);
    draw_player(frame, area, frame->sides[1], scale);
    if (!over) {
        legend_add(&legend, LIT_STYLE, MARK_CANDIDATE, "where you aim");
        legend_add(&legend, STYLE_IN_HAND, MARK_IN_HAND, "your last job");
    }
    legend_note(&legend, "a load is sizes over speed; the lowest fullest wins");
}

static void tell_end(const Frame *frame, Pen *pen, const Game *game)
{
    const SceneSide *sides = game->scene->sides;
    double own = game->placement.makespan;
    double best = fmin(sides[0].solution.makespan, sides[1].solution.makespan);
    pen_write(pen, STYLE_BOLD,
              own < best * (1 - 1e-9)   ? "You beat both. "
              : own < best * (1 + 1e-9) ? "Nobody beat you. "
                                        : "You were beaten. ");
    if (game->days > 0)
        pen_try(pen, INK_PLAIN, "In all, over %s: you %s, A %s, B %s. ",
                text_counted(game->days, "day").text,
                load_text(frame, game->totals[GAME_USER]).text,
                load_text(frame, game->totals[0]).text, load_text(frame, game->totals[1]).text);
    pen_try(pen, INK_FAINT, "Enter plays the next day.");
}

void player_tell(const Frame *frame, Pen *pen)
{
    const Game *game = frame->game;
    const Sample *sample = &game->scene->sample;
    const Instance *instance = game->scene->match.source.instance;
    int entry = game_next_entry(game);
    int machine = int_max(frame->place->machine, 0);
    int count;
    const int *machines = game_allowed(game, &count);
    if (entry < 0) {
        tell_end(frame, pen, game);
        return;
    }
    if (game->placed > 0)
        pen_try(pen, INK_PLAIN, "Its size was %s. ",
                size_text(instance, sample->sizes[game->pieces[game->placed - 1].entry]).text);
    pen_try(pen, STYLE_BOLD, "Next, job %s: size %s. ",
            brief_name(&instance->jobs, sample->jobs[entry]).text,
            job_prospects(instance, sample->jobs[entry]).text);
    pen_try(pen, INK_PLAIN, "Put it on %s, of speed %s? ",
            brief_name(&instance->machines, machine).text,
            text_brief(instance_speed(instance, sample->jobs[entry], machine)).text);
    if (machines)
        pen_try(pen, INK_PLAIN, "It may use %s. ",
                machine_names(instance, machines, count, MOST_NAMED).text);
    Backlog left = duel_backlog(game->scene, game->side, game->placed);
    if (left.jobs > 0)
        pen_try(pen, INK_FAINT, "Then come %s, %s in all on average. ",
                text_counted(left.jobs, "job").text, size_text(instance, left.mean).text);
    if (instance_law(instance, sample->jobs[entry])->zero > 0)
        pen_try(pen, INK_FAINT, "Jobs of size 0 are skipped.");
}
