/* Jobs stand at the top left and the pseudocode below them; rows or machines stand at the right. */
#include "ui/screens/steps/picture.h"

#include "ui/screens/classes/views.h"
#include "ui/widgets/marks.h"

enum {
    LEFT_WIDTH = 38,
    CODE_HEIGHT = CODE_LINES + 2,
    LEAST_TOP = 7,     /* rows, below which the pseudocode gives way to the picture */
    ROOMY_HEIGHT = 30, /* from which the row and the job are always explained */
    ROOMY_WIDTH = 110,
    SENTENCE_CELLS = 300, /* kept for a sentence, so that the picture holds still */
};

void write_progress(Pen *pen, const StepView *view)
{
    const Explanation *explanation = view->explanation;
    Phase now = int_min(step_phase(view->step), PHASE_SPLIT);
    pen_print(pen, STYLE_BOLD, "%s k=%d ", explanation->plan->planner->name,
              explanation->plan->options.k);
    if (view_is_by_hand(view))
        pen_write(pen, INK_WARN, "your t ");
    else
        pen_print(pen, INK_PLAIN, "%d/%d ", view->index + 1, explanation->count);
    for (int index = 0; index < explanation->count; index++) {
        Phase phase = step_phase(&explanation->steps[index]);
        const char *name = phase == PHASE_SPLIT ? "day" : phase_name(phase);
        if (phase > PHASE_SPLIT ||
            (index > 0 && phase == step_phase(&explanation->steps[index - 1])))
            continue;
        if (phase == now)
            pen_try(pen, STYLE_SELECTED | STYLE_BOLD, "[%s]", name);
        else if (pen->canvas->width >= 80)
            pen_try(pen, phase < now ? INK_PLAIN : INK_FAINT, " %s ", name);
    }
}

static void draw_code(const StepView *view, Rect box)
{
    Pseudocode code = step_pseudocode(view->explanation->plan, view->step);
    Rect inside = draw_box(view->canvas, box, "%s", code.title);
    Pen pen = pen_lines(view->canvas, inside);
    for (int line = 0; code.lines[line]; line++) {
        pen_print(&pen, line == code.current ? INK_ACCENT | STYLE_BOLD : INK_FAINT, "%d %s",
                  line + 1, code.lines[line]);
        pen_newline(&pen);
    }
    canvas_put(view->canvas, inside.x - 1, inside.y + code.current, MARK_CODE(MARK_SELECTED),
               INK_ACCENT | STYLE_BOLD);
}

static bool has_rows(const StepView *view)
{
    return view->step->kind >= AT_ROWS && view->step->kind <= AT_WHOLE;
}

/* What was asked about takes the place of the step's sentence, unless there is room for both. */
static void write_words(Pen *pen, const StepView *view, bool roomy)
{
    const Explanation *explanation = view->explanation;
    const PlanStep *step = view->step;
    bool row = has_rows(view) && (roomy || view->row >= 0);
    bool job = has_rows(view) && (roomy || (view->job >= 0 && !row));
    if (roomy || (!row && !job))
        pen_write(pen, roomy ? STYLE_BOLD : INK_PLAIN, step->text.text);
    if (row)
        pen_print(pen, INK_PLAIN, "%s%s", roomy ? "\n" : "",
                  row_sentence(explanation, step, view->row >= 0 ? view->row : step->row).text);
    if (job)
        pen_print(pen, INK_PLAIN, "%s%s", roomy ? "\n" : "",
                  job_sentence(explanation, step, view_job(view)).text);
}

static void draw_words(const StepView *view, Rect *area, bool roomy)
{
    Pseudocode code = step_pseudocode(view->explanation->plan, view->step);
    Pen pen = pen_wrapping(view->canvas, (Rect){.width = area->width - 2});
    write_words(&pen, view, roomy);
    int least = view->step->kind <= AT_CLASSES ? 2 : 1 + SENTENCE_CELLS / area->width + 4 * roomy;
    int height = int_max(pen_height(&pen), least);
    /* A long sentence takes the line of the paper's result, and none of the picture's. */
    if (area->height - height > LEAST_TOP + CODE_HEIGHT &&
        (roomy || height == least || view->step->kind <= AT_CLASSES)) {
        pen = pen_lines(view->canvas, rect_inset(rect_cut_bottom(area, 1), 1, 0));
        if (code.label && pen_try(&pen, INK_PLAIN, MARK_PAPER " %s", code.result))
            pen_try(&pen, INK_FAINT, " (%s)", code.label);
    }
    pen = pen_wrapping(view->canvas, rect_inset(rect_cut_bottom(area, height), 1, 0));
    write_words(&pen, view, roomy);
}

static void draw_speed_kept(const StepView *view, Rect box)
{
    static const char *const names[] = {"real", "kept", "rounded", "in classes"};
    const Smoothing *smoothing = view->explanation->plan->smoothing;
    const double powers[] = {smoothing->real_power, smoothing->kept_power, smoothing->rounded_power,
                             smoothing->smoothed_power};
    Pen pen = pen_lines(view->canvas, draw_box(view->canvas, box, "Total speed"));
    for (int line = 0; line <= (int)view->step->kind + 1 && line < COUNT_OF(names); line++) {
        pen_cell(&pen, INK_PLAIN, 11, "%s", names[line]);
        canvas_fill(view->canvas,
                    pen_take(&pen, (int)((pen.area.width - 18) * powers[line] / powers[0])), L'━',
                    INK_FAINT);
        pen_print(&pen, INK_PLAIN, " %s", text_brief(powers[line]).text);
        pen_newline(&pen);
    }
}

static void draw_smoothing(const StepView *view, Rect area, int left, bool coded)
{
    const Plan *plan = view->explanation->plan;
    if (coded) {
        Rect strip = rect_cut_bottom(&area, CODE_HEIGHT - 1);
        draw_code(view, rect_cut_left(&strip, left));
        draw_speed_kept(view, strip);
    }
    Rect inside = draw_box(view->canvas, area, "The machines, each as wide as it is fast");
    draw_speed_blocks(view->canvas, area, inside,
                      &(Smoothed){.instance = plan->instance, .smoothing = *plan->smoothing},
                      (SmoothingStep)view->step->kind, &(List){0});
}

/* A roomy screen has the law below the jobs, so this is the panel below the rows. */
static void draw_lp(const StepView *view, Rect box, int lower, bool roomy)
{
    bool searching = step_phase(view->step) == PHASE_SEARCH;
    if (view->step->kind == AT_GUESS || (lower == 0 && view->job >= 0 && view->row < 0)) {
        draw_cut_law(view, box);
        return;
    }
    Rect below = rect_cut_bottom(&box, lower);
    draw_row_bars(view, box);
    if (lower > 0 && (roomy || (searching && view->job < 0 && view->step->kind != AT_ROWS)))
        draw_interval(view, below);
    else if (lower > 0)
        draw_cut_law(view, below);
}

void draw_step(const StepView *view, Rect area)
{
    bool roomy = area.height >= ROOMY_HEIGHT && area.width >= ROOMY_WIDTH;
    draw_words(view, &area, roomy);
    bool coded = area.height >= LEAST_TOP + CODE_HEIGHT && area.width >= 2 * LEFT_WIDTH;
    int left_width = coded ? int_max(LEFT_WIDTH, area.width * 2 / 5) : area.width * 9 / 20;
    if (view->step->kind <= AT_CLASSES) {
        draw_smoothing(view, area, left_width, coded);
        return;
    }
    Rect left = rect_cut_left(&area, left_width);
    int lower = !coded ? 0 : roomy ? area.height * 2 / 5 + 1 : CODE_HEIGHT;
    if (coded)
        draw_code(view, rect_cut_bottom(&left, CODE_HEIGHT));
    if (roomy && view->explanation->plan->lp && view->step->kind >= AT_ROWS &&
        view->step->kind <= AT_RESERVED)
        draw_cut_law(view, rect_cut_bottom(&left, left.height * 9 / 20));
    if (view->step->kind >= AT_BOOKING && roomy)
        lower =
            int_max(CODE_HEIGHT, area.height - 3 - view->explanation->plan->instance->jobs.count);
    JobLines lines = list_job_lines(view, int_min(left.height, area.height - lower) - 3);
    draw_share_table(view, left, &lines);
    if (view->step->kind < AT_BOOKING) {
        draw_lp(view, area, lower, roomy);
        return;
    }
    if (lower > 0)
        draw_machine_loads(view, rect_cut_bottom(&area, lower));
    draw_machine_grid(view, area, &lines);
}
