/* The table of the Bins screen's views, and what each says in words. */
#include "ui/screens/bins/views.h"

#include "base/text.h"
#include "report/experiment_report.h"
#include "ui/widgets/line_plot.h"
#include "ui/widgets/marks.h"

#define MUCH_FULLER 1.25
#define LESSON_LETTERS 130

static NumberText counted(double count, const char *noun)
{
    return text_counted((int64_t)count, noun);
}

static void write_throw_headline(Pen *pen, const Setup *setup)
{
    pen_print(pen, INK_PLAIN, "Balls into %s", counted(setup->bins, "bin").text);
    if (setup->batch > 1 &&
        !pen_try(pen, INK_WARN, ", in batches of %s", text_count((int64_t)setup->batch).text))
        pen_try(pen, INK_WARN, ", batch %s", text_brief(setup->batch).text);
    if (*setup->law && !pen_try(pen, INK_PLAIN, ", of weight %s", setup->law))
        pen_try(pen, INK_PLAIN, ", weighted");
}

static void write_queue_headline(Pen *pen, const Setup *setup)
{
    pen_print(pen, INK_PLAIN, "%s, load %s", counted(setup->bins, "server").text,
              text_exact(setup->load).text);
    if (setup->stale == 0)
        pen_try(pen, INK_PLAIN, ", fresh lengths");
    else if (!pen_try(pen, INK_WARN, ", lengths refreshed every %s", text_brief(setup->stale).text))
        pen_try(pen, INK_WARN, ", stale %s", text_brief(setup->stale).text);
    if (*setup->law)
        pen_try(pen, INK_PLAIN, ", service %s", setup->law);
}

void bins_view_status(const BinsScene *scene, Pen *pen)
{
    const Watched *watched = scene->watched;
    if (!scene->frame)
        return;
    const char *noun = scene->settings->view == BINS_QUEUES ? "job" : "ball";
    double speed = bins_speed(scene->settings);
    bool playing = scene->settings->playing;
    speed = playing && watched->rate > 0 && watched->rate < speed ? watched->rate : speed;
    NumberText pace = speed < 1e6 ? text_count((int64_t)speed) : text_brief(speed);
    const char *mode = watched->until > watched->coming ? "throwing · "
                       : playing                        ? "▶ "
                                                        : "paused · ";
    char text[128];
    snprintf(text, sizeof text, "%s%s %s%s a second", mode, pace.text, noun, speed == 1 ? "" : "s");
    if (canvas_text_width(pen->canvas, text) > pen->area.width)
        snprintf(text, sizeof text, "%s%s/s", mode, pace.text);
    pen->x = int_max(0, pen->area.width - canvas_text_width(pen->canvas, text));
    pen_try(pen, playing ? INK_GOOD : INK_FAINT, "%s", text);
}

/* ' 4 with rule "one" and 2 with "two".', a rule at a time. */
static void write_for_rule(Pen *pen, const Setup *setup, int rule, NumberText value)
{
    bool last = rule + 1 == setup->rule_count;
    pen_write(pen, INK_PLAIN, rule > 0 && last ? " and " : " ");
    pen_write(pen, STYLE_BOLD, value.text);
    pen_write(pen, INK_PLAIN, rule == 0 ? " with rule " : " with ");
    /* With its stop, which would otherwise wrap alone. */
    pen_print(pen, style_named(setup->rules[rule].name, rule) | STYLE_BOLD, "\"%s\"%s",
              setup->rules[rule].name,
              last                           ? "."
              : rule + 2 < setup->rule_count ? ","
                                             : "");
}

static void write_balls(Pen *pen, const LiveFrame *frame, bool gaps)
{
    const Setup *setup = &frame->setup;
    if (frame->thrown == 0) {
        pen_write(pen, INK_PLAIN, "Space throws one ball, and p keeps throwing.");
        return;
    }
    pen_print(pen, INK_PLAIN, "After %s the %s", text_counted(frame->thrown, "ball").text,
              gaps ? "gap is" : "fullest bin has");
    for (int rule = 0; rule < setup->rule_count; rule++)
        write_for_rule(pen, setup, rule,
                       text_brief(gaps ? frame->rules[rule].gap : frame->rules[rule].fullest));
}

static void write_queues(Pen *pen, const LiveFrame *frame)
{
    if (frame->measured == 0) {
        pen_write(pen, INK_PLAIN, "Space lets one job arrive, and p keeps them coming.");
        return;
    }
    pen_print(pen, INK_PLAIN, "Over %s%s the mean wait is",
              text_counted(frame->measured, "job").text,
              frame->measured < frame->thrown ? " since the change" : "");
    for (int rule = 0; rule < frame->setup.rule_count; rule++)
        write_for_rule(pen, &frame->setup, rule, text_brief(frame->rules[rule].mean_wait));
}

static double share_at(const RuleRow *row, double load)
{
    for (int i = 0; i < row->share_count; i++)
        if (row->shares[i].load == load)
            return row->shares[i].share;
    return 0;
}

static NumberText share_text(double share)
{
    NumberText text = {"none"};
    if (share >= 0.01)
        snprintf(text.text, sizeof text.text, "%.1f%%", 100 * share);
    else if (share > 0)
        snprintf(text.text, sizeof text.text, "1 in %.40s", text_brief(1 / share).text);
    return text;
}

static bool runs_agree(const ExperimentPoint *point)
{
    bool any = false;
    for (const RuleRow *row = point->rows; row < point->rows + point->setup.rule_count; row++)
        any = any || row->max_load.low == row->max_load.high;
    return any;
}

/* A lesson explains in its own words, but every mark needs its legend. */
static void explain_marks(const BinsScene *scene, Pen *pen)
{
    const LiveFrame *frame = scene->frame;
    bool is_throw = frame->setup.process == PROCESS_THROW;
    bool herded = false;
    for (int rule = 0; rule < frame->setup.rule_count; rule++)
        herded = herded || frame->rules[rule].herded;
    if (scene->watched->before)
        pen_print(pen, INK_FAINT, " The %s looked at each %s below " MARK_CANDIDATE ".",
                  is_throw ? "ball" : "job", is_throw ? "bin" : "queue");
    if (frame->base > 0)
        pen_print(pen, INK_FAINT, " Only the loads above %s are drawn; ╌ is the mean.",
                  text_count((int64_t)frame->base).text);
    if (herded)
        pen_write(pen, INK_FAINT, " " MARK_STALE " was shortest at the last refresh.");
}

/* Whether this draw hides that one rule usually does much better than another. */
static bool draw_misleads(const BinsScene *scene)
{
    const LiveFrame *frame = scene->frame;
    for (int a = 0; a < frame->setup.rule_count; a++)
        for (int b = 0; b < frame->setup.rule_count; b++)
            if (scene->usual[a] && scene->usual[b] &&
                scene->usual[a]->max_load.low > MUCH_FULLER * scene->usual[b]->max_load.high &&
                frame->rules[a].fullest <= frame->rules[b].fullest)
                return true;
    return false;
}

static void tell_balls(const BinsScene *scene, Pen *pen, bool explains)
{
    bool gaps = scene->settings->view == BINS_GAP || tells_gap(scene->frame);
    write_balls(pen, scene->frame, gaps);
    if (scene->settings->view == BINS_BALLS)
        explain_marks(scene, pen);
    if (!explains)
        return;
    if (scene->watched->opening)
        pen_write(pen, INK_FAINT,
                  " This draw is typical: \"usually\" is the mean of many. Space throws it again "
                  "ball by ball, and n takes another.");
    else if (scene->setup->batch > 1)
        pen_write(pen, INK_FAINT,
                  " The gap is the fullest bin above the mean. All balls of a batch see the loads "
                  "of its start.");
    else if (gaps)
        pen_write(pen, INK_FAINT, " The gap is how far the fullest bin is above the mean load.");
    else if (draw_misleads(scene))
        pen_write(pen, INK_FAINT,
                  " One draw can be lucky; \"usually\" is the mean of many. Press n for another, "
                  "or ] for more bins.");
    else
        pen_write(pen, INK_FAINT,
                  " Every rule gets the same random draws. A bin's load is what it holds.");
}

static void tell_growth(const BinsScene *scene, Pen *pen, bool explains)
{
    const ExperimentPoint *point = scene->point;
    pen_print(pen, INK_PLAIN, "Of %s the fullest has", counted(point->value, "bin").text);
    for (int rule = 0; rule < point->setup.rule_count; rule++)
        write_for_rule(pen, &point->setup, rule, text_estimate(point->rows[rule].max_load));
    if (explains)
        pen_print(pen, INK_FAINT,
                  "%s Dashed: theory's leading terms. The smaller terms still count at these "
                  "sizes, so compare only shapes.",
                  runs_agree(point) ? " ±0: all runs agreed." : "");
}

static void tell_shares(const BinsScene *scene, Pen *pen, bool explains)
{
    const ExperimentPoint *point = scene->point;
    pen_print(pen, INK_PLAIN, "The share of bins with exactly %s is",
              counted(scene->load, "ball").text);
    for (int rule = 0; rule < point->setup.rule_count; rule++)
        write_for_rule(pen, &point->setup, rule,
                       share_text(share_at(&point->rows[rule], scene->load)));
    if (explains)
        pen_write(pen, INK_FAINT,
                  " Dashed: the fluid limit, which the shares approach as n grows. With two "
                  "choices, from load 2 on, each share is below the square of the one before.");
}

static void tell_queues(const BinsScene *scene, Pen *pen, bool explains)
{
    const Setup *setup = scene->setup;
    write_queues(pen, scene->frame);
    explain_marks(scene, pen);
    if (*scene->unsettled)
        pen_print(pen, INK_WARN, " %s", scene->unsettled);
    if (!explains)
        return;
    pen_print(pen, INK_FAINT, " A wait includes the service%s.",
              *setup->law ? "" : ", of 1 on average");
    pen_write(pen, INK_FAINT, " It takes many jobs to near the long run; m skips ahead.");
    if (setup->stale > 0)
        pen_print(pen, INK_FAINT, " The rules see lengths up to %s time units old.",
                  text_brief(setup->stale).text);
    else
        pen_print(
            pen, INK_FAINT,
            " A server is busy %g%% of the time. Press > to let the rules see only old lengths.",
            100 * setup->load);
}

static void tell_saved(const BinsScene *scene, Pen *pen, bool explains)
{
    (void)explains;
    pen_print(pen, INK_PLAIN, "%s. ", experiment_title(scene->experiment).text);
    pen_write(pen, INK_WARN, experiment_doubt(scene->experiment).text);
}

static const struct {
    void (*draw)(App *app, const BinsScene *scene, Rect area);
    void (*tell)(const BinsScene *scene, Pen *pen, bool explains);
    int letters;          /* have room in any case, so that the panels hold still */
    const char *headline; /* or else: */
    void (*write_headline)(Pen *pen, const Setup *setup);
} views[BINS_VIEWS] = {
    [BINS_BALLS] = {rule_panels_draw, tell_balls, 220, NULL, write_throw_headline},
    [BINS_GAP] = {charts_draw, tell_balls, 220, NULL, write_throw_headline},
    [BINS_GROWTH] = {charts_draw, tell_growth, 220, "n balls into n bins, as n grows", NULL},
    [BINS_SHARES] = {charts_draw, tell_shares, 220, "n balls into n bins: how full they get", NULL},
    [BINS_QUEUES] = {rule_panels_draw, tell_queues, 300, NULL, write_queue_headline},
    [BINS_SAVED] = {charts_draw_saved, tell_saved, 220, "What slbr throw or slbr queue saved",
                    NULL},
};

void bins_view_headline(const BinsScene *scene, Pen *pen)
{
    if (views[scene->settings->view].headline)
        pen_write(pen, INK_PLAIN, views[scene->settings->view].headline);
    else
        views[scene->settings->view].write_headline(pen, scene->setup);
}

void bins_view_draw(App *app, const BinsScene *scene, Rect area)
{
    int width = area.width - 2;
    BinsView view = scene->settings->view;
    bool crowded = views[view].draw == rule_panels_draw &&
                   rule_panels_are_crowded(area, scene->setup->rule_count);
    bool explains = !app->companion && area.height >= 16 && !crowded;
    int letters = explains ? views[view].letters : bins_is_live(view) ? LESSON_LETTERS : 0;
    Pen pen = pen_wrapping(&app->canvas, (Rect){.width = width});
    if (scene->frame || scene->point)
        views[view].tell(scene, &pen, explains);
    int height = int_max(pen_height(&pen), (letters + width - 1) / width);
    pen = pen_wrapping(&app->canvas, rect_inset(rect_cut_bottom(&area, height), 1, 0));
    if (scene->frame || scene->point)
        views[view].tell(scene, &pen, explains);
    views[view].draw(app, scene, area);
}
