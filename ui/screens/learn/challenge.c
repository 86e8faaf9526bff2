#include "ui/screens/learn/challenge.h"

#include "base/text.h"
#include "lesson/lesson.h"
#include "lesson/progress.h"
#include "lesson/score.h"
#include "ui/widgets/bins.h"
#include "ui/widgets/grid.h"
#include "ui/widgets/marks.h"
#include "ui/widgets/passage.h"

enum {
    WIDEST = 104,
    TALLEST = 32,
    DAY_WIDTH = 10,
    LAW_WIDTH = 20,
    LEAST_BINS = 7, /* rows */
};

/* The built-in instances take milliseconds to solve, so this needs no thread. */
typedef struct {
    Dialog dialog;
    const DataFile *file;
    const Instance *instance;
    Optima optima;
    Reservation best;
    Reservation yours;
    Grid grid;
    Score score; /* its cost is 0 until it is scored */
    bool revealed;
    Error error;
} Challenge;

const DataFile *challenge_at(int index)
{
    return data_file_in("challenges/", index);
}

static double best_cost(const Challenge *challenge)
{
    return challenge->optima.opt_k[challenge->instance->default_k - 1];
}

static bool has_lost(const Challenge *challenge)
{
    return challenge->score.cost > best_cost(challenge) * (1 + 1e-9);
}

static void toggle(Challenge *challenge)
{
    Reservation *yours = &challenge->yours;
    int k = challenge->instance->default_k;
    int job = challenge->grid.jobs.selected;
    int cell = 1 << challenge->grid.machines.selected;
    int set = cell;
    for (int i = 0; i < yours->counts[job]; i++)
        set ^= 1 << reservation_of(yours, job)[i];
    set &= k == 1 ? cell : ~0;
    challenge->error.kind = ERROR_NONE;
    if (__builtin_popcount(set) > k) {
        FAIL(&challenge->error, "A job may reserve only %d machines: clear one first.", k);
        return;
    }
    reservation_clear(yours, job);
    for (; set; set &= set - 1)
        reservation_add(yours, job, __builtin_ctz(set));
    challenge->score.cost = 0;
}

static void score(App *app, Challenge *challenge)
{
    Error error;
    challenge->error.kind = ERROR_NONE;
    if (score_answer(&challenge->score, challenge->instance, &challenge->yours, &challenge->best,
                     &challenge->error) &&
        !has_lost(challenge) && !progress_add(app->database, challenge->file, &error))
        app_fail(app, &error);
}

static void write_sizes(Pen *pen, const void *context, int job)
{
    const Challenge *challenge = context;
    const Law *law = instance_law(challenge->instance, job);
    int start = pen->x;
    for (int i = 0; i < law->outcome_count; i++) {
        pen_print(pen, INK_PLAIN, "%s%s", i ? " or " : "", text_brief(law->outcomes[i].value).text);
        if (law->outcome_count > 1)
            pen_print(pen, INK_FAINT, " (%.0f%%)", 100 * law->outcomes[i].probability);
    }
    pen->x = start + LAW_WIDTH + 1;
    if (has_lost(challenge))
        pen_write(pen, INK_WARN | STYLE_BOLD, text_brief(challenge->score.sizes[job]).text);
}

static void write_task(Pen *pen, const Challenge *challenge)
{
    int k = challenge->instance->default_k;
    pen_print(pen, INK_PLAIN,
              "Reserve (○) %s%s for each job. Each day, once the sizes are known, the jobs are "
              "placed as well as your reservation allows. Keep the mean makespan low: that is the "
              "load of the fullest machine%s.",
              k > 1 ? "up to " : "", text_counted(k, "machine").text,
              instance_has_equal_speeds(challenge->instance) ? ""
                                                             : ", its jobs' sizes over its speed");
}

static void write_score(Pen *pen, void *context)
{
    const Challenge *challenge = context;
    const Optima *optima = &challenge->optima;
    const Score *score = &challenge->score;
    if (challenge->revealed)
        pen_write(pen, INK_GOOD, MARK_BEST " marks a best reservation. ");
    if (challenge->error.kind != ERROR_NONE) {
        pen_print(pen, INK_BAD, "✗ %s", challenge->error.message);
    } else if (score->cost == 0) {
        write_task(pen, challenge);
        pen_write(pen, STYLE_BOLD, "\nPress Enter to be scored.");
    } else if (has_lost(challenge)) {
        pen_print(pen, INK_WARN | STYLE_BOLD, "Score %d of 100. ",
                  (int)(100 * best_cost(challenge) / score->cost));
        pen_print(pen, INK_PLAIN,
                  "Your mean makespan is %.4g, and the best %.4g. You lose on %.3g%% of days, and "
                  "by most on this one, whose chance is %.2g%%:",
                  score->cost, best_cost(challenge), 100 * score->behind, 100 * score->chance);
    } else {
        pen_write(pen, INK_GOOD | STYLE_BOLD, "✓ Score 100 of 100: optimal! ");
        pen_print(pen, INK_PLAIN,
                  "Your mean makespan is exactly %.4g.\nThe best adaptive policy, which may use "
                  "any machine but learns a size only after placing the job, gets %.4g. With any "
                  "machine and all sizes known (omniscient) it is %.4g.",
                  score->cost, optima->adaptive, optima->omniscient);
    }
}

typedef struct {
    const Challenge *challenge;
    const DayAssignment *day;
} Stacks;

static bool block_of(const Bins *bins, int bin, int index, BinBlock *block)
{
    const Stacks *stacks = bins->context;
    const Instance *instance = stacks->challenge->instance;
    *block = (BinBlock){0};
    for (int job = 0; job < instance->jobs.count; job++) {
        if (stacks->day->machines[job] != bin)
            continue;
        block->top += instance_time(instance, job, bin, stacks->challenge->score.sizes[job]);
        if (index-- == 0)
            return true;
    }
    return false;
}

static void draw_day(Canvas *canvas, Rect box, const Challenge *challenge, bool yours)
{
    const Instance *instance = challenge->instance;
    const Score *score = &challenge->score;
    Stacks stacks = {challenge, yours ? &score->yours : &score->best};
    Bins bins = {.count = instance->machines.count,
                 .loads = stacks.day->loads,
                 .scale = score->yours.makespan,
                 .ink = yours ? INK_B : INK_A,
                 .whole = instance->fastest == 1 && instance->slowest == 1,
                 .names = &instance->machines,
                 .block = block_of,
                 .context = &stacks};
    bins_draw(canvas,
              draw_box(canvas, box, "%s: makespan %s", yours ? "Yours" : "The best",
                       text_brief(stacks.day->makespan).text),
              &bins);
}

static Rect draw(App *app, Dialog *dialog, Rect area)
{
    Canvas *canvas = &app->canvas;
    Challenge *challenge = (Challenge *)dialog;
    const Instance *instance = challenge->instance;
    Rect whole = rect_centred(area, WIDEST, TALLEST);
    Rect rest = whole;
    int grid_height = instance->jobs.count + 1 + !instance_has_equal_speeds(instance);
    int score_height = passage_height(canvas, whole.width - 4, write_score, challenge);
    int height = 2 + grid_height + score_height + (whole.height == TALLEST);
    bool with_day = has_lost(challenge) && whole.height - height >= LEAST_BINS;
    Rect inside = draw_box(canvas, rect_cut_top(&rest, with_day ? height : whole.height),
                           "Challenge: %s", instance->name);
    grid_draw(canvas, rect_cut_top(&inside, grid_height), &challenge->grid,
              &(GridContent){.instance = instance,
                             .reservation = &challenge->yours,
                             .starred = challenge->revealed ? &challenge->best : NULL,
                             .ink = INK_B,
                             .editing = true,
                             .note_title = has_lost(challenge) ? "size (chance)        lost day"
                                                               : "size (chance)",
                             .note_width = LAW_WIDTH + DAY_WIDTH,
                             .write_note = write_sizes,
                             .context = challenge});
    rect_cut_top(&inside, inside.height > score_height);
    Pen pen = pen_wrapping(canvas, inside);
    write_score(&pen, challenge);
    if (with_day) {
        draw_day(canvas, rect_cut_left(&rest, rest.width / 2), challenge, true);
        draw_day(canvas, rest, challenge, false);
    }
    return whole;
}

static void input(App *app, Dialog *dialog, const Input *pressed)
{
    Challenge *challenge = (Challenge *)dialog;
    int key = pressed->key;
    if (key == ' ' || grid_click(&challenge->grid, pressed))
        toggle(challenge);
    else if (key == INPUT_ENTER)
        score(app, challenge);
    else if (key == 'v')
        challenge->revealed = !challenge->revealed;
    else
        grid_key(&challenge->grid, key, true);
}

static void release(Dialog *dialog)
{
    Challenge *challenge = (Challenge *)dialog;
    reservation_free(&challenge->yours);
    reservation_free(&challenge->best);
    instance_release(challenge->instance);
}

void challenge_open(App *app, const DataFile *file)
{
    static const DialogKind kind = {draw, input, release};
    static const char *const hints[] = {"←↑↓→", "move",   "space", "reserve", "Enter", "score",
                                        "v",    "reveal", "Esc",   "close",   NULL};
    Challenge *challenge = dialog_open(app, &kind, sizeof *challenge, hints);
    Error error;
    if (!challenge)
        return;
    const Instance *instance = lesson_instance(file->text, NULL, &error);
    challenge->file = file;
    challenge->instance = instance;
    if (instance && exact_run(&challenge->optima, instance, NULL, &error) &&
        reservation_init(&challenge->yours, instance, instance->default_k, &error) &&
        score_reservation(&challenge->best, instance,
                          challenge->optima.reserved[instance->default_k - 1], &error)) {
        list_fit(&challenge->grid.jobs, instance->jobs.count, 1);
        list_fit(&challenge->grid.machines, instance->machines.count, 1);
        return;
    }
    dialog_close(&challenge->dialog);
    app_fail(app, &error);
}
