#include "ui/screens/learn/challenge.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "exact/exact.h"
#include "lesson/lesson.h"

enum {
    NAME_WIDTH = 9,
    CELL_WIDTH = 8,
    SCORE_LINES = 3,
};

/* The built-in instances take milliseconds to solve, so this needs no thread. */
typedef struct {
    Dialog dialog;
    const Instance *instance;
    Optima optima;
    int sets[EXACT_JOBS];
    int job;
    int machine;
    double cost; /* 0 until it is scored */
    bool revealed;
    Error error;
} Challenge;

const DataFile *challenge_at(int index)
{
    return data_file_in("challenges/", index);
}

static void toggle(Challenge *challenge)
{
    int k = challenge->instance->default_k;
    int set = challenge->sets[challenge->job] ^ 1 << challenge->machine;
    challenge->error.kind = ERROR_NONE;
    if (k == 1 && set != 0)
        set = 1 << challenge->machine;
    if (__builtin_popcount(set) > k) {
        FAIL(&challenge->error, "A job may reserve only %d machines: clear one first.", k);
        return;
    }
    challenge->sets[challenge->job] = set;
    challenge->cost = 0;
}

static void score(Challenge *challenge)
{
    const Instance *instance = challenge->instance;
    Error *error = &challenge->error;
    Reservation reservation = {0};
    bool ok = reservation_init(&reservation, instance, instance->default_k, error);
    for (int job = 0; ok && job < instance->jobs.count; job++)
        for (int rest = challenge->sets[job]; rest; rest &= rest - 1)
            reservation_add(&reservation, job, __builtin_ctz(rest));
    if (ok && reservation_check(&reservation, instance, error) &&
        exact_cost(instance, &reservation, &challenge->cost, NULL, error))
        error->kind = ERROR_NONE;
    reservation_free(&reservation);
}

static void click_cell(App *app, int cell)
{
    Challenge *challenge = (Challenge *)dialog_top(app);
    challenge->job = cell / EXACT_MACHINES;
    challenge->machine = cell % EXACT_MACHINES;
    toggle(challenge);
}

static void write_sizes(Pen *pen, const Law *law)
{
    for (int i = 0; i < law->outcome_count; i++) {
        pen_print(pen, STYLE_BOLD, "%s%s", i ? " or " : "",
                  text_brief(law->outcomes[i].value).text);
        if (law->outcome_count > 1)
            pen_print(pen, INK_FAINT, " (%.0f%%)", 100 * law->outcomes[i].probability);
    }
}

static void draw_grid(App *app, const Challenge *challenge, Rect area)
{
    const Instance *instance = challenge->instance;
    Pen pen = pen_lines(&app->canvas, area);
    pen_cell(&pen, INK_FAINT, NAME_WIDTH, "speed");
    for (int machine = 0; machine < instance->machines.count; machine++)
        pen_cell(&pen, STYLE_BOLD, CELL_WIDTH, " ×%s", text_brief(instance->speeds[machine]).text);
    pen_write(&pen, INK_FAINT, "size\n");
    for (int job = 0; job < instance->jobs.count; job++) {
        pen_cell(&pen, INK_PLAIN, NAME_WIDTH, "%s", roster_name(&instance->jobs, job).text);
        for (int machine = 0; machine < instance->machines.count; machine++) {
            bool taken = challenge->sets[job] >> machine & 1;
            bool best = challenge->revealed &&
                        challenge->optima.reserved[instance->default_k - 1][job] >> machine & 1;
            bool here = job == challenge->job && machine == challenge->machine;
            app_clickable(app, (Rect){area.x + pen.x, area.y + pen.y, CELL_WIDTH, 1}, click_cell,
                          job * EXACT_MACHINES + machine);
            pen_write(&pen,
                      here    ? STYLE_SELECTED
                      : taken ? INK_B | STYLE_BOLD
                              : INK_FRAME,
                      taken ? "[●]" : "[ ]");
            pen_cell(&pen, INK_WARN | STYLE_BOLD, CELL_WIDTH - 3, "%s", best ? "★" : "");
        }
        write_sizes(&pen, instance_law(instance, job));
        pen_newline(&pen);
    }
}

static void write_score(const Challenge *challenge, Pen *pen)
{
    const Optima *optima = &challenge->optima;
    double best = optima->opt_k[challenge->instance->default_k - 1];
    if (challenge->error.kind != ERROR_NONE) {
        pen_print(pen, INK_BAD, "✗ %s", challenge->error.message);
    } else if (challenge->cost == 0) {
        pen_write(pen, INK_FAINT,
                  challenge->revealed ? "★ marks a best reservation."
                                      : "Press Enter to be scored.");
    } else {
        bool perfect = challenge->cost <= best * (1 + 1e-9);
        pen_print(pen, (perfect ? INK_GOOD : INK_WARN) | STYLE_BOLD, "Score %d of 100%s ",
                  perfect ? 100 : (int)(100 * best / challenge->cost),
                  perfect ? ": optimal!" : ".");
        pen_print(
            pen, INK_PLAIN,
            "Your expected makespan is exactly %.4g. The best reservation costs %.4g, the best "
            "adaptive policy %.4g, and omniscience %.4g.",
            challenge->cost, best, optima->adaptive, optima->opt_k[optima->machine_count - 1]);
    }
}

static Rect draw(App *app, Dialog *dialog, Rect area)
{
    const Challenge *challenge = (Challenge *)dialog;
    const Instance *instance = challenge->instance;
    Rect box = rect_centred(area, int_min(area.width, 84), instance->jobs.count + SCORE_LINES + 7);
    Rect inside = draw_box(&app->canvas, box, "Challenge: %s", instance->name);
    Pen pen = pen_wrapping(&app->canvas, rect_cut_top(&inside, 3));
    pen_print(&pen, INK_PLAIN,
              "Reserve %s%d machine%s for each job. Once the sizes are known, the jobs are placed "
              "as well "
              "as your reservation allows.",
              instance->default_k > 1 ? "up to " : "", instance->default_k,
              instance->default_k > 1 ? "s" : "");
    pen = pen_wrapping(&app->canvas, rect_cut_bottom(&inside, SCORE_LINES));
    write_score(challenge, &pen);
    draw_grid(app, challenge, inside);
    return box;
}

static void input(App *app, Dialog *dialog, const Input *pressed)
{
    (void)app;
    Challenge *challenge = (Challenge *)dialog;
    int key = pressed->key;
    int down = (key == INPUT_DOWN || key == 'j' || key == INPUT_WHEEL_DOWN) -
               (key == INPUT_UP || key == 'k' || key == INPUT_WHEEL_UP);
    int right = (key == INPUT_RIGHT || key == 'l') - (key == INPUT_LEFT || key == 'h');
    challenge->job = int_clamp(challenge->job + down, 0, challenge->instance->jobs.count - 1);
    challenge->machine =
        int_clamp(challenge->machine + right, 0, challenge->instance->machines.count - 1);
    challenge->revealed ^= key == 'v';
    if (key == ' ')
        toggle(challenge);
    else if (key == INPUT_ENTER)
        score(challenge);
}

static void release(Dialog *dialog)
{
    instance_release(((Challenge *)dialog)->instance);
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
    challenge->instance = lesson_instance(file->text, NULL, &error);
    if (!challenge->instance || !exact_run(&challenge->optima, challenge->instance, NULL, &error)) {
        dialog_close(&challenge->dialog);
        app_fail(app, &error);
    }
}
