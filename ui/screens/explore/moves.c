/* The duel: a policy's move beside the others that it could have made. */
#include <math.h>

#include "report/solution_report.h"
#include "ui/screens/explore/panels.h"

enum {
    LEAST_MOVE = 16,
    MOVE_WIDTH = 22,
    SPEED_WIDTH = 6,
    LOAD_WIDTH = 8,
    COST_WIDTH = 19,
    OVER_WIDTH = 17,
    TODAY_WIDTH = 8,
    LEAST_BAR = 12,
    MORE_WIDTH = 11, /* " +4999 more" */
};

typedef struct {
    const Reviewer *reviewer;
    const Instance *instance;
    NumberStyle style;
    int unit_width;
    int move_width;
    bool has_speeds;
    bool has_over;
    int bar_width;
} Moves;

static bool is_hindsight(const Reviewer *reviewer, const Alternative *choice)
{
    const Hindsight *hindsight = &reviewer->hindsight;
    return hindsight->turn == reviewer->review.turn && hindsight->choice.job == choice->job &&
           hindsight->choice.machine == choice->machine;
}

static void write_move(Pen *pen, const Moves *moves, const Alternative *choice, Style style)
{
    char text[512] = "";
    if (moves->reviewer->scene->match.entries[moves->reviewer->side].contender.policy->move)
        APPEND(text, "%s to ", brief_name(&moves->instance->jobs, choice->job).text);
    APPEND(text, "%s", brief_name(&moves->instance->machines, choice->machine).text);
    if (choice->alike > 0)
        APPEND(text, " (+%d)", choice->alike);
    pen_name_cell(pen, style, moves->move_width, text);
}

static NumberText estimate_text(const Moves *moves, Estimate estimate)
{
    return moves->reviewer->review.futures == 0 || estimate_is_constant(estimate)
               ? text_amount(estimate.mean,
                             (NumberStyle){moves->style.unit, moves->style.suffix, 4})
               : text_styled(estimate, moves->style);
}

static NumberText over_text(const Moves *moves, const Alternative *choice)
{
    Estimate over = choice->over;
    NumberText text = {"too close"};
    if (fmax(-over.low, over.high) <= 1e-9 * choice->cost.mean)
        return moves->reviewer->review.futures ? (NumberText){"none seen"} : (NumberText){"0"};
    if (over.low > 0 || over.high < 0)
        snprintf(text.text, sizeof text.text, "%s%.60s", over.mean > 0 ? "+" : "",
                 estimate_text(moves, over).text);
    return text;
}

static void write_choice(Pen *pen, const Moves *moves, int row)
{
    const Review *review = &moves->reviewer->review;
    const Alternative *choice = &review->choices[row];
    bool starred = is_hindsight(moves->reviewer, choice);
    Style ink = side_ink(moves->reviewer->side);
    Style style = row == 0 ? ink | STYLE_BOLD : starred ? STYLE_BOLD : INK_PLAIN;
    pen_write(pen, style, row == 0 ? "▸ " : starred ? "★ " : "  ");
    write_move(pen, moves, choice, style);
    if (moves->has_speeds)
        pen_cell(pen, INK_FAINT, -SPEED_WIDTH, "%s",
                 text_brief(instance_speed(moves->instance, choice->job, choice->machine)).text);
    pen_cell(pen, INK_FAINT, -LOAD_WIDTH - moves->unit_width, "%s",
             text_amount(choice->load, moves->style).text);
    pen_cell(pen, style, -COST_WIDTH, "%s", estimate_text(moves, choice->cost).text);
    if (moves->bar_width > 0) {
        double most =
            fmax(review->choices[0].cost.mean, review->choices[review->count - 1].cost.mean);
        pen->x++;
        draw_bar(pen->canvas, pen_take(pen, moves->bar_width - 1), choice->cost.mean / most,
                 row == 0 ? ink : INK_FAINT);
    }
    if (moves->has_over)
        pen_cell(pen, INK_PLAIN, -OVER_WIDTH - moves->unit_width, "%s",
                 row ? over_text(moves, choice).text : "");
    pen_cell(pen, style, -TODAY_WIDTH - moves->unit_width, "%s",
             text_amount(choice->today, moves->style).text);
    pen_newline(pen);
}

static void write_heads(Pen *pen, const Moves *moves)
{
    pen_cell(pen, INK_FAINT, 2 + moves->move_width, "  move");
    if (moves->has_speeds)
        pen_cell(pen, INK_FAINT, -SPEED_WIDTH, "speed");
    pen_cell(pen, INK_FAINT, -LOAD_WIDTH - moves->unit_width, "load");
    pen_cell(pen, INK_FAINT, -COST_WIDTH, "expected makespan");
    pen->x += moves->bar_width;
    if (moves->has_over)
        pen_cell(pen, INK_FAINT, -OVER_WIDTH - moves->unit_width, "extra");
    pen_cell(pen, INK_FAINT, -TODAY_WIDTH - moves->unit_width, "today");
    pen_newline(pen);
}

/* The row of hindsight comes second, so that it is in view. */
static int row_at(const Reviewer *reviewer, int place)
{
    int starred = reviewer->review.count - 1;
    while (starred > 0 && !is_hindsight(reviewer, &reviewer->review.choices[starred]))
        starred--;
    return place == 0 || place > starred ? place : place == 1 ? starred : place - 1;
}

static void draw_table(const Frame *frame, Rect inside, const Window *window)
{
    const Reviewer *reviewer = frame->reviewer;
    const Instance *instance = reviewer->scene->match.source.instance;
    Moves moves = {reviewer, instance, frame->style,
                   .has_speeds = !instance_has_equal_speeds(instance)};
    /* Times need room for their unit. */
    moves.unit_width = moves.style.suffix ? text_width(moves.style.suffix) : 0;
    int spare = inside.width - 2 - LOAD_WIDTH - COST_WIDTH - TODAY_WIDTH - 2 * moves.unit_width -
                (moves.has_speeds ? SPEED_WIDTH : 0);
    moves.has_over = spare >= OVER_WIDTH + moves.unit_width + LEAST_MOVE;
    spare -= moves.has_over ? OVER_WIDTH + moves.unit_width : 0;
    moves.bar_width = spare >= MOVE_WIDTH + 2 * LEAST_BAR ? spare - MOVE_WIDTH - LEAST_BAR : 0;
    moves.move_width = spare - moves.bar_width;
    Pen pen = pen_lines(frame->canvas, inside);
    write_heads(&pen, &moves);
    for (int i = 0; i < window->view.height; i++)
        write_choice(&pen, &moves, row_at(reviewer, window->view.y + i));
    draw_scrollbar(frame->canvas, inside, window->view.y, window->view.height, window->height);
}

/* A size of 0 has no turn, and is not listed. */
static void write_seen(const Frame *frame, Rect line, const Reviewer *reviewer)
{
    const Scene *scene = reviewer->scene;
    const Instance *instance = scene->match.source.instance;
    Pen pen = pen_lines(frame->canvas, line);
    int left = reviewer->review.turn;
    pen_write(&pen, INK_FAINT, left > 0 ? "sizes seen, last first:" : "no job has run yet");
    pen.area.width -= MORE_WIDTH;
    for (; left > 0; left--) {
        int entry = scene->sides[reviewer->side].order[left - 1];
        if (!pen_try(&pen, INK_PLAIN, "%s %s: %s", left < reviewer->review.turn ? "," : "",
                     brief_name(&instance->jobs, scene->sample.jobs[entry]).text,
                     size_text(instance, scene->sample.sizes[entry]).text))
            break;
    }
    pen.area.width += MORE_WIDTH;
    if (left > 0)
        pen_print(&pen, INK_FAINT, " +%d more", left);
}

static void write_knowledge(const Frame *frame, Rect box, const Window *window)
{
    const Reviewer *reviewer = frame->reviewer;
    const Review *review = &reviewer->review;
    const Instance *instance = reviewer->scene->match.source.instance;
    int job = review->choices[0].job;
    Pen pen = box_top(frame->canvas, box);
    pen_print(&pen, side_ink(reviewer->side) | STYLE_BOLD, " %c's move %d of %d ",
              'A' + reviewer->side, review->turn + 1, reviewer->scene->sample.count);
    if (!pen_try(&pen, INK_PLAIN, "· it knew that %s is %s ", brief_name(&instance->jobs, job).text,
                 job_prospects(instance, job).text))
        pen_try(&pen, INK_PLAIN, "· it knew a mean size of %s ",
                size_text(instance, instance_law(instance, job)->mean).text);
    pen = box_bottom(frame->canvas, box);
    if (review->left.jobs == 0)
        pen_try(&pen, INK_FAINT, " no job is left ");
    else
        pen_try(&pen, INK_FAINT, " still to place: %s, %s in all on average ",
                text_counted(review->left.jobs, "job").text,
                size_text(instance, review->left.mean).text);
    if (window_is_partial(window))
        pen_try(&pen, INK_FAINT, "· %d moves (PgDn) ", review->count);
    if (review->omitted > 0)
        pen_try(&pen, INK_FAINT, "· %s later ones left out ", text_count(review->omitted).text);
}

static void write_legend(Pen *legend, const Reviewer *reviewer)
{
    const Review *review = &reviewer->review;
    char twins[32] = "";
    legend_add(legend, side_ink(reviewer->side) | STYLE_BOLD, MARK_SELECTED, "its move");
    if (reviewer->hindsight.turn >= 0)
        legend_add(legend, STYLE_BOLD, MARK_BEST, "hindsight: move %d",
                   reviewer->hindsight.turn + 1);
    for (int i = 0; i < review->count && !*twins; i++)
        if (review->choices[i].alike > 0)
            snprintf(twins, sizeof twins, "(+%d)", review->choices[i].alike);
    if (*twins)
        legend_add(legend, INK_PLAIN, twins, "alike");
    if (review->futures == 0)
        legend_note(legend, "costs are exact");
    else
        legend_note(legend, "± from %s imagined days", text_count(review->futures).text);
    if (review->futures > 0 && instance_is_correlated(reviewer->scene->match.source.instance))
        legend_note(legend, "which ignore what earlier sizes foretell");
}

static const char *reason_for_none(const Frame *frame)
{
    const Scene *scene = frame->scene;
    if (duel_side(scene, 0) < 0)
        return scene->sides[0].adapts || scene->sides[1].adapts
                   ? "Moves are weighed for a policy that places each job in turn, up to 5,000 "
                     "jobs."
                   : "Neither side is a policy. d sets up a duel.";
    if (scene->sample.count == 0)
        return "No job turned up, so there was no move to make.";
    return frame->reviewer->stopped ? frame->reviewer->error.message : "Weighing the moves…";
}

static bool has_review(const Frame *frame)
{
    return frame->reviewer->has_review && frame->reviewer->scene == frame->scene;
}

Window *moves_arrange(Listing *list, const Frame *frame, Rect room, Rect area)
{
    if (!app_panel(frame->app, room, &area))
        return NULL;
    list->box = area;
    if (!has_review(frame))
        return NULL;
    window_fit(&list->window, 1, frame->reviewer->review.count, 1, int_max(area.height - 4, 1));
    return &list->window;
}

void moves_draw(const Listing *list, const Frame *frame)
{
    Pen legend = legend_below(frame, list->box);
    Rect inside = draw_box(frame->canvas, list->box, "%s", "");
    if (!has_review(frame)) {
        draw_notice(frame->canvas, inside, INK_FAINT, reason_for_none(frame));
        return;
    }
    write_seen(frame, rect_cut_bottom(&inside, 1), frame->reviewer);
    draw_table(frame, inside, &list->window);
    write_knowledge(frame, list->box, &list->window);
    write_legend(&legend, frame->reviewer);
}
