/* The Compare screen: every planner and policy as a bar, or a backtest of them. */
#include <math.h>
#include <string.h>

#include "exact/exact.h"
#include "report/comparison_report.h"
#include "session/sides.h"
#include "ui/screens/compare/parts.h"
#include "ui/screens/screens.h"
#include "ui/services/hunting.h"
#include "ui/services/plans.h"
#include "ui/widgets/marks.h"

enum {
    QUICK_ASSIGNMENTS = 5000, /* up to here the exact optima are found unasked */
    FEWEST_BARS = 8,
    SPACED_WORDS = 18, /* rows, from which paragraphs stand apart */
    VERDICT_WORDS = 2, /* rows */
    FEWEST_WHY_ROWS = 16,
    FEWEST_ROWS_FOR_ALL = 28,
};

static const char *const tab_names[] = {"Samples", "Backtest", NULL};

typedef struct {
    bool begun;
    bool backtest;
    bool findings;           /* in place of the selected row's words, where only one fits */
    bool explains;           /* the selected row, in place of the verdict, where only one fits */
    bool why;                /* in place of the bars */
    char selected[ROW_NAME]; /* by name, since rows change places as others arrive */
} Compare;

static Compare *state_of(const App *app)
{
    return app_state(app, &compare_screen);
}

static ResultKind kind_of(const App *app)
{
    return state_of(app)->backtest ? RESULT_BACKTEST : RESULT_COMPARISON;
}

static const Comparison *shown(const App *app)
{
    return studies_view(app, kind_of(app)).value;
}

static bool has_periods(const App *app)
{
    return instance_periods(app->session->instance) > 1;
}

static StudyOrder order_of(const App *app)
{
    return (StudyOrder){.kind = kind_of(app)};
}

static void update(App *app)
{
    Compare *state = state_of(app);
    const Instance *instance = app->session->instance;
    Error error;
    if (!state->begun)
        state->backtest = session_result(app->session, RESULT_BACKTEST) != NULL;
    state->begun = true;
    state->backtest = state->backtest && has_periods(app);
    StudyOrder order = order_of(app);
    studies_withdraw(app, state->backtest ? RESULT_COMPARISON : RESULT_BACKTEST);
    studies_offer(app, &order);
    if (pow(instance->machines.count, instance->jobs.count) <= QUICK_ASSIGNMENTS &&
        exact_check(instance, &error))
        studies_offer(app, &(StudyOrder){.kind = RESULT_EXACT});
}

/* The first row to arrive, until another is chosen. */
static const Row *selected_row(const App *app)
{
    const Comparison *comparison = shown(app);
    if (!comparison || comparison->row_count == 0)
        return NULL;
    const Row *row = comparison_row(comparison, state_of(app)->selected);
    return row ? row : &comparison->rows[0];
}

static void select_row(App *app, const Row *row)
{
    Compare *state = state_of(app);
    text_copy(state->selected, sizeof state->selected, row->name);
    state->findings = state->why = false;
    state->explains = true;
}

static bool has_row(const App *app)
{
    return selected_row(app) != NULL;
}

static void explore_row(App *app)
{
    Place *place = &app->session->place;
    side_choose(app->session, 1, selected_row(app)->name, shown(app)->k);
    if (place->replaying != state_of(app)->backtest) {
        place->replaying = state_of(app)->backtest;
        place->sample = place->samples_seen = 0;
        session_set_sizes(app->session, NULL, false, NULL);
    }
    app_show(app, &explore_screen);
}

static void click_row(App *app, int place)
{
    Ranking ranking = ranking_of(shown(app));
    if (place >= ranking.count)
        return;
    if (ranking.rows[place] == selected_row(app))
        explore_row(app);
    select_row(app, ranking.rows[place]);
}

static void choose_tab(App *app, int tab)
{
    state_of(app)->backtest = tab == 1;
}

static int words_height(App *app, Rect area, Words *write, const Row *row)
{
    Pen pen = pen_wrapping(&app->canvas, (Rect){.width = area.width - 2});
    write(app, &pen, kind_of(app), row);
    return pen_height(&pen);
}

/* As much as any row needs, so that the bars hold still. */
static int explanation_height(App *app, Rect area)
{
    const Comparison *comparison = shown(app);
    int height = 0;
    for (int i = 0; comparison && i < comparison->row_count; i++)
        height = int_max(height, words_height(app, area, write_explanation, &comparison->rows[i]));
    return height;
}

/* Cuts so many rows off the bottom of the area for them. */
static void draw_words(App *app, Rect *area, Words *write, int height)
{
    Pen pen = pen_wrapping(&app->canvas, rect_inset(rect_cut_bottom(area, height), 1, 0));
    if (height > 0)
        write(app, &pen, kind_of(app), selected_row(app));
}

static void draw_words_alone(App *app, Rect box)
{
    Words *const parts[] = {write_warnings, write_explanation, write_findings};
    Pen pen = pen_wrapping(&app->canvas, draw_box(&app->canvas, box, "In words"));
    for (int i = 0; i < COUNT_OF(parts); i++) {
        if (parts[i] != write_explanation || has_row(app))
            parts[i](app, &pen, kind_of(app), selected_row(app));
        pen.y = pen_height(&pen) + (pen_height(&pen) > 0 && box.height >= SPACED_WORDS);
        pen.x = 0;
    }
}

static void draw_bars(App *app, Rect area)
{
    const Compare *state = state_of(app);
    StudyView view = studies_view(app, kind_of(app));
    Rect inside = draw_box(&app->canvas, area, has_periods(app) ? "" : "Shorter is better");
    if (has_periods(app))
        draw_tabs_on(app, area, tab_names, 2, state->backtest, choose_tab);
    if (!view.value) {
        studies_draw_waiting(app, inside, &view, "r");
        return;
    }
    Ranking ranking = ranking_of(view.value);
    draw_ranking(app, area, &ranking, ranking_place(&ranking, selected_row(app)), click_row);
    if (view.stale)
        canvas_restyle(&app->canvas, inside, INK_FRAME);
}

static bool has_why(const App *app)
{
    const Comparison *comparison = shown(app);
    return comparison && standing_has_curve(&comparison->standing, CURVE_RESERVED) &&
           standing_has_curve(&comparison->standing, CURVE_ADAPTIVE);
}

/* Cuts its rows off the top, from the start, so that the bars hold still when it arrives. */
static void lead_with_verdict(App *app, Rect *area)
{
    StudyView view = studies_view(app, kind_of(app));
    Pen pen = pen_wrapping(&app->canvas, (Rect){.width = area->width - 2});
    write_verdict(&pen, view.value);
    Rect top = rect_cut_top(
        area, OPT_KINDS + 2 + int_max(pen_height(&pen), area->width < 120 ? VERDICT_WORDS : 1));
    draw_verdict(app, top, view.value, view.running);
    if (view.stale)
        canvas_restyle(&app->canvas, top, INK_FRAME);
}

/* The selected row's words take the verdict's place, so that the bars keep theirs. */
static void draw_compactly(App *app, Rect room)
{
    if (state_of(app)->explains && has_row(app)) {
        Rect top =
            rect_cut_top(&room, int_max(OPT_KINDS + 2 + VERDICT_WORDS,
                                        explanation_height(app, rect_inset(room, 1, 0)) + 2));
        Pen pen = pen_wrapping(&app->canvas,
                               draw_box(&app->canvas, top, "The selected row; v shows who wins"));
        write_explanation(app, &pen, kind_of(app), selected_row(app));
    } else {
        lead_with_verdict(app, &room);
    }
    draw_words(app, &room, write_warnings, words_height(app, room, write_warnings, NULL));
    draw_bars(app, room);
}

static void draw(App *app, Rect room)
{
    const Compare *state = state_of(app);
    int verdict = OPT_KINDS + 2 + VERDICT_WORDS;
    if (state->why && has_why(app)) {
        if (room.height - verdict >= FEWEST_WHY_ROWS)
            lead_with_verdict(app, &room);
        draw_why(app, room, shown(app));
        return;
    }
    Rect bars = room;
    Rect words = {0};
    bool has_bars = app_panel(app, room, &bars);
    bool has_words = app_panel(app, room, &words);
    if (!has_bars) {
        draw_words_alone(app, words);
        return;
    }
    bool leads = has_words && !app->companion && !state->backtest;
    if (leads && room.height < FEWEST_ROWS_FOR_ALL && !state->findings &&
        room.height - verdict >= FEWEST_BARS + 2) {
        draw_compactly(app, room);
        return;
    }
    if (leads && room.height >= FEWEST_ROWS_FOR_ALL) {
        lead_with_verdict(app, &room);
        bars = room;
    }
    int rows = shown(app) ? shown(app)->row_count + RANKING_HEADINGS : 0;
    int warnings = words_height(app, room, write_warnings, NULL);
    int findings = words_height(app, room, write_findings, NULL);
    int explanation = has_words ? explanation_height(app, room) : 0;
    bool all_fit = has_words && rows + 2 + warnings + explanation + findings <= room.height;
    /* A lesson points at one thing. */
    if (all_fit && !(app->companion && state_of(app)->findings)) {
        draw_words(app, &bars, write_findings, findings);
        draw_words(app, &bars, write_explanation, explanation);
    } else if (state_of(app)->findings) {
        draw_words(app, &bars, write_findings, int_max(findings, explanation));
    } else {
        int gaps = words_height(app, room, write_gaps_briefly, NULL);
        int left = room.height - 2 - warnings - explanation - gaps;
        /* A lesson may be about to ask for them. */
        if (has_words && !app->companion && left >= int_min(rows, FEWEST_BARS))
            draw_words(app, &bars, write_gaps_briefly, gaps);
        draw_words(app, &bars, write_explanation, explanation);
    }
    draw_words(app, &bars, write_warnings, warnings);
    draw_bars(app, bars);
}

static void write_headline(App *app, Pen *pen)
{
    const Comparison *comparison = shown(app);
    int k = comparison ? comparison->k : app->session->k;
    bool lifted = comparison ? comparison->k_lifted : instance_lifts_k(app->session->instance, k);
    char limit[32] = "within the slots";
    if (!lifted)
        snprintf(limit, sizeof limit, "with k=%d", k);
    const char *redrawn = comparison && comparison->redraw ? ", redrawn" : "";
    if (state_of(app)->backtest && comparison) {
        pen_print(pen, INK_PLAIN, "Planned on %d periods, replayed on the next %d",
                  comparison->trained_periods, comparison->samples);
        if (lifted || !pen_try(pen, INK_PLAIN, ", k=%d%s", k, redrawn))
            pen_try(pen, INK_PLAIN, "%s", redrawn);
    } else if (state_of(app)->backtest) {
        pen_write(pen, INK_PLAIN, "Planned on the earlier periods, replayed on the later");
    } else if (comparison && comparison->best_plan >= 0) {
        pen_print(pen, INK_PLAIN, "Best plan %s: ", limit);
        pen_write(pen, STYLE_BOLD, comparison->rows[comparison->best_plan].name);
        Gaps gaps = comparison_contested(comparison);
        if (*contest_text(&gaps, false))
            pen_try(pen, INK_PLAIN, "; %s", contest_text(&gaps, false));
        if (gaps_winner(&gaps) != WINNER_UNDECIDED && comparison->standing.basis == BASIS_PROOF)
            pen_try(pen, INK_PLAIN, ", proved%s", redrawn);
        else if (!pen_try(pen, INK_PLAIN, ", on %s%s",
                          text_counted(comparison->samples, "sample").text, redrawn))
            pen_write(pen, INK_PLAIN, redrawn);
    } else {
        pen_print(pen, INK_PLAIN, "All of them on the same samples, %s%s", limit, redrawn);
    }
}

static void run_again(App *app)
{
    StudyOrder order = order_of(app);
    studies_start(app, &order);
}

static void toggle_redraw(App *app)
{
    plans_toggle_redraw(app);
    run_again(app);
}

static void solve_exactly(App *app)
{
    state_of(app)->findings = true;
    studies_start(app, &(StudyOrder){.kind = RESULT_EXACT});
}

static void toggle_why(App *app)
{
    state_of(app)->why ^= true;
    if (state_of(app)->why && !has_why(app))
        app_say(app, "The curves come once a plan and a policy have been compared.");
}

static void toggle_findings(App *app)
{
    Compare *state = state_of(app);
    bool hides_verdict = state->explains && !app->companion && !state->backtest &&
                         app->canvas.height < FEWEST_ROWS_FOR_ALL;
    state->findings = !state->findings && !hides_verdict;
    state->why = state->explains = false;
}

static void toggle_backtest(App *app)
{
    if (has_periods(app))
        state_of(app)->backtest ^= true;
    else
        app_say(app,
                "A backtest needs a history with periods, such as days or builds: o opens one.");
}

static void export_result(App *app)
{
    studies_export(app, kind_of(app));
}

static bool move(App *app, const Input *input)
{
    Ranking ranking = ranking_of(shown(app));
    List list = {.selected = ranking_place(&ranking, selected_row(app)),
                 .count = ranking.count,
                 .shown = FEWEST_BARS};
    if (ranking.count == 0 || !list_key(&list, input->key, true))
        return false;
    select_row(app, ranking.rows[list.selected]);
    return true;
}

static bool show(App *app, const char *view)
{
    state_of(app)->begun = true;
    state_of(app)->findings = strcmp(view, "findings") == 0;
    state_of(app)->why = strcmp(view, "why") == 0;
    if (state_of(app)->findings || state_of(app)->why)
        return true;
    choose_tab(app, view_named(tab_names, view));
    return view_named(tab_names, view) >= 0;
}

static const Action actions[] = {
    {"explore-row",
     {INPUT_ENTER},
     "explore",
     "show the selected row as side B in Explore",
     explore_row,
     has_row},
    {"why-it-wins",
     {'y'},
     "why",
     "show the chance that the day is over by each time, or the bars again",
     toggle_why,
     NULL},
    {"findings",
     {SHARED_KEY_VIEW, 'f'},
     "findings",
     "switch between who wins and the gaps",
     toggle_findings,
     NULL},
    {"compare", {'r'}, "run", "run the comparison again", run_again, NULL},
    {"backtest", {'t'}, "backtest", "switch between samples and a backtest", toggle_backtest, NULL},
    {"exact",
     {'O', 'e'},
     "optima",
     "find the exact optima of a small instance",
     solve_exactly,
     NULL},
    {"export-comparison",
     {SHARED_KEY_EXPORT},
     "export",
     "export the bars as SVG, or the table as CSV",
     export_result,
     NULL},
    {"hunt-gap", {'H'}, "hunt", "hunt for a small instance with a large gap", hunting_ask, NULL},
    {"compare-redrawn",
     {'d'},
     NULL,
     "draw random reservations anew for each sample, or stop",
     toggle_redraw,
     NULL},
    {0},
};

const Screen compare_screen = {
    .name = "compare",
    .title = "Compare",
    .actions = actions,
    .state_size = sizeof(Compare),
    .headline = write_headline,
    .draw = draw,
    .update = update,
    .input = move,
    .show = show,
};
