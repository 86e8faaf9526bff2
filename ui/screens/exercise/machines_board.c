/* An exercise on jobs and machines: Plan's grid to answer in, beside the loads that it makes. */
#include <string.h>

#include "ui/screens/exercise/attempt.h"
#include "ui/widgets/bins.h"
#include "ui/widgets/marks.h"

enum {
    WIDEST_SIZE = 24,
    LEAST_PITCH = 3,
    ROOMY_PITCH = 6,
    STACKED_ROWS = 28, /* for the lines above the loads */
    MARGINS = 4,       /* of a box */
};

/* One picture of loads. */
typedef struct {
    const Exercise *exercise;
    Answer places;
    double sizes[EXERCISE_JOBS];
    int selected; /* bit i stands for job i */
    double loads[EXERCISE_MACHINES];
    bool marked[EXERCISE_MACHINES];
    double level;
    Phrase title;
    const char *legend;
    ShortText texts[2]; /* of the block in hand */
} Loads;

static bool is_throw(const Exercise *exercise)
{
    return exercise->kind == exercise_kind_at(0);
}

static const Answer *better_of(const Attempt *attempt)
{
    static const Answer none;
    return attempt_has_better(attempt) ? &attempt->feedback.better : &none;
}

static void write_size(Pen *pen, const void *context, int job)
{
    const Attempt *attempt = context;
    const Exercise *exercise = attempt->exercise;
    bool trapped =
        exercise->kind->form == ANSWER_SET && !(exercise->sets[job] & ~attempt->answer.rows[0]);
    if (!is_throw(exercise))
        pen_name(pen, trapped ? STYLE_DENSEST : INK_PLAIN, exercise_size_text(exercise, job).text,
                 WIDEST_SIZE);
    if (trapped)
        pen_write(pen, STYLE_DENSEST, " " MARK_DENSEST);
    if (attempt->stage == ATTEMPT_CHECKED && attempt->feedback.faults >> job & 1 &&
        (attempt->answer.rows[job] || job == __builtin_ctz(attempt->feedback.faults)))
        pen_write(pen, INK_BAD | STYLE_BOLD, " " MARK_FAILS);
}

static GridContent content_of(const Attempt *attempt)
{
    const Exercise *exercise = attempt->exercise;
    int widest = is_throw(exercise) ? 0 : (int)strlen("size") - 2;
    for (int job = 0; widest && job < exercise->jobs; job++)
        widest = int_clamp(text_width(exercise_size_text(exercise, job).text), widest, WIDEST_SIZE);
    return (GridContent){.instance = exercise->instance,
                         .reservation = &attempt->reserved,
                         .ink = exercise->k == 1 ? INK_A : INK_B,
                         .editing = exercise->kind->form != ANSWER_SET,
                         .note_title = widest ? "size" : "",
                         .note_width = widest + 2,
                         .write_note = write_size,
                         .context = attempt};
}

/* The row below the jobs: the set's machines, or the slots that are free. */
static void draw_foot(Canvas *canvas, Rect inside, Attempt *attempt)
{
    const Exercise *exercise = attempt->exercise;
    const Grid *grid = &attempt->grid;
    bool is_set = exercise->kind->form == ANSWER_SET;
    Pen pen =
        pen_lines(canvas, (Rect){inside.x, grid->cells.y + grid->cells.height, inside.width, 1});
    pen_write(&pen, INK_FAINT, is_set ? "set" : "free");
    for (int i = 0; i < grid->machines.shown; i++) {
        int machine = grid->machines.first + i;
        int spare = instance_slots(exercise->instance, machine) -
                    reservation_held_on(&attempt->reserved, machine);
        pen.x = grid->cells.x + i * grid->cell_width - inside.x;
        if (!is_set && spare <= EXERCISE_JOBS)
            pen_print(&pen, spare < 0 ? INK_BAD | STYLE_BOLD : INK_PLAIN, "%d", spare);
        if (!is_set)
            continue;
        bool chosen = attempt->answer.rows[0] >> machine & 1;
        bool cursor = machine == grid->machines.selected;
        pen.x -= cursor;
        pen_print(&pen,
                  cursor   ? STYLE_SELECTED | STYLE_BOLD
                  : chosen ? STYLE_DENSEST
                           : INK_FRAME,
                  cursor ? "[%s]" : "%s", chosen ? MARK_DENSEST : "·");
        if (better_of(attempt)->rows[0] >> machine & 1)
            pen_write(&pen, INK_GOOD | STYLE_BOLD, MARK_BEST);
    }
}

static void draw_marks(Canvas *canvas, const Attempt *attempt, int job, int machine)
{
    const Exercise *exercise = attempt->exercise;
    const Grid *grid = &attempt->grid;
    int x = grid->cells.x + (machine - grid->machines.first) * grid->cell_width;
    int y = grid->cells.y + job - grid->jobs.first;
    bool cursor = job == grid->jobs.selected && machine == grid->machines.selected;
    bool yours = attempt->answer.rows[job] >> machine & 1;
    bool stands = exercise->placed.rows[job] >> machine & 1;
    if (stands || (yours && exercise->kind->form != ANSWER_SETS))
        canvas_put(canvas, x, y,
                   stands || exercise->kind->form == ANSWER_PLACES ? MARK_CODE(MARK_PLACED)
                                                                   : MARK_CODE(MARK_CANDIDATE),
                   (cursor ? STYLE_SELECTED : style_job(&exercise->instance->jobs, job)) |
                       STYLE_BOLD);
    if (better_of(attempt)->rows[job] >> machine & 1 && (!yours || attempt->stage == ATTEMPT_SHOWN))
        canvas_put(canvas, x + 1 + (cursor && grid->cell_width > 2), y, MARK_CODE(MARK_BEST),
                   INK_GOOD | STYLE_BOLD);
}

static void draw_grid(Canvas *canvas, Rect box, Attempt *attempt, const GridContent *content)
{
    static const char *const legends[] = {
        [ANSWER_PLACES] = MARK_RESERVED " may go " MARK_PLACED " goes",
        [ANSWER_SET] = MARK_RESERVED " reserved " MARK_DENSEST " in the set",
        [ANSWER_SETS] = MARK_RESERVED " reserved",
        [ANSWER_MOVE] = MARK_PLACED " placed " MARK_CANDIDATE " your move"};
    const Exercise *exercise = attempt->exercise;
    AnswerForm form = exercise->kind->form;
    const Grid *grid = &attempt->grid;
    bool has_foot = form == ANSWER_SET || (form == ANSWER_SETS && exercise->instance->slots);
    Rect inside = form == ANSWER_SETS && attempt->mean < INFINITY
                      ? draw_box(canvas, box, "Yours: mean makespan %.4g", attempt->mean)
                      : draw_box(canvas, box, "Your answer");
    rect_cut_bottom(&inside, has_foot);
    grid_draw(canvas, inside, &attempt->grid, content);
    Pen pen = pen_lines(canvas, (Rect){inside.x, grid->cells.y - 1, inside.width, 1});
    pen_write(&pen, INK_FAINT, is_throw(exercise) ? "ball" : "");
    if (form == ANSWER_SET) { /* the cursor is on a machine, so no job is in hand */
        int y = grid->cells.y + grid->jobs.selected - grid->jobs.first;
        canvas_put(canvas, inside.x - 1, y, ' ', INK_PLAIN);
        canvas_restyle(canvas, (Rect){inside.x, y, grid->cells.x - inside.x, 1},
                       style_job(&exercise->instance->jobs, grid->jobs.selected));
        canvas_restyle(canvas, (Rect){grid->cells.x, grid->cells.y - 1, grid->cells.width, 1},
                       INK_PLAIN);
    }
    if (has_foot)
        draw_foot(canvas, inside, attempt);
    for (int row = 0; form != ANSWER_SET && row < grid->jobs.shown; row++)
        for (int i = 0; i < grid->machines.shown; i++)
            draw_marks(canvas, attempt, grid->jobs.first + row, grid->machines.first + i);
    pen = box_bottom(canvas, box);
    pen_try(&pen, INK_FAINT, " %s ", legends[form]);
    if (instance_has_only(exercise->instance))
        pen_try(&pen, INK_FAINT, MARK_FORBIDDEN " barred ");
    if (!answer_is_blank(better_of(attempt)))
        pen_try(&pen, INK_FAINT, MARK_BEST " %s ",
                attempt->stage == ATTEMPT_SHOWN ? "best" : "better");
}

static double add_up(Loads *loads)
{
    return exercise_loads(loads->exercise, loads->sizes, &loads->places, loads->loads);
}

/* Balls stand as they did when the one in hand had been thrown. */
static void load_places(Loads *loads, const Attempt *attempt, bool better)
{
    const Exercise *exercise = attempt->exercise;
    int job = attempt->grid.jobs.selected;
    for (int i = 0; i < (is_throw(exercise) ? job + 1 : exercise->jobs); i++) {
        int other = better ? attempt->feedback.better.rows[i] : 0;
        loads->places.rows[i] = other ? other : attempt->answer.rows[i];
    }
    bool faulty = attempt->stage == ATTEMPT_CHECKED && !is_throw(exercise);
    loads->selected = faulty ? attempt->feedback.faults : 1 << job;
    loads->legend = faulty ? "▒ moves" : MARK_CANDIDATE " its choices";
    double makespan = add_up(loads);
    if (is_throw(exercise))
        APPEND(loads->title.text, "up to ball %d", job + 1);
    else
        APPEND(loads->title.text, "makespan %.4g", makespan);
}

static void load_set(Loads *loads, int set)
{
    const Exercise *exercise = loads->exercise;
    double density = set ? exercise_density(exercise, set) : 0;
    for (int machine = 0; machine < exercise->machines; machine++) {
        loads->marked[machine] = set >> machine & 1;
        loads->loads[machine] = loads->marked[machine] ? density : 0;
    }
    loads->level = exercise_density(exercise, (1 << exercise->machines) - 1);
    loads->legend = "╌ the set of all";
    APPEND(loads->title.text, "density %.4g", density);
}

static void load_day(Loads *loads, const Attempt *attempt, bool better)
{
    bool lost = attempt_has_better(attempt);
    memcpy(loads->sizes, lost ? attempt->feedback.day : attempt->sizes, sizeof loads->sizes);
    loads->places = lost ? attempt->feedback.placings[better] : attempt->placing;
    loads->legend =
        lost && attempt->stage == ATTEMPT_CHECKED ? "the day you lose most" : "d shows another day";
    loads->title = (Phrase){""};
    APPEND(loads->title.text, "%s on this day: %.4g", better ? "Best" : "Makespan", add_up(loads));
}

/* The jobs that stand; or what each machine would make of the job that was, or is best, moved. */
static void load_move(Loads *loads, const Attempt *attempt, bool better)
{
    const Exercise *exercise = attempt->exercise;
    if (!better) {
        loads->places = exercise->placed;
        loads->legend = "placed so far";
        APPEND(loads->title.text, "loads up to %.4g", add_up(loads));
        return;
    }
    const Answer *move = attempt->stage == ATTEMPT_SHOWN ? &exercise->best : &attempt->answer;
    int job = 0;
    while (!move->rows[job])
        job++;
    for (int machine = 0; machine < exercise->machines; machine++)
        loads->loads[machine] = fmax(0, exercise_move_cost(exercise, job, machine));
    loads->level = exercise->best_cost;
    loads->legend = "mean makespan; ╌ best";
    loads->title = (Phrase){""};
    APPEND(loads->title.text, "If %.12s goes there",
           roster_name(&exercise->instance->jobs, job).text);
}

static void fill_loads(Loads *loads, const Attempt *attempt, bool better)
{
    const Exercise *exercise = attempt->exercise;
    AnswerForm form = exercise->kind->form;
    bool best = attempt->stage == ATTEMPT_SHOWN || form == ANSWER_SETS;
    *loads = (Loads){.exercise = exercise};
    memcpy(loads->sizes, exercise->sizes, sizeof loads->sizes);
    APPEND(loads->title.text, "%s: ",
           !better ? form == ANSWER_MOVE ? "Now" : "Yours"
           : best  ? "Best"
                   : "Better");
    if (form == ANSWER_PLACES)
        load_places(loads, attempt, better);
    else if (form == ANSWER_SET)
        load_set(loads, (better ? attempt->feedback.better : attempt->answer).rows[0]);
    else if (form == ANSWER_SETS)
        load_day(loads, attempt, better);
    else
        load_move(loads, attempt, better);
}

/* A load that is no stack of jobs is one block, with its number. */
static bool block_of(const Bins *bins, int bin, int index, BinBlock *block)
{
    Loads *loads = bins->context;
    const Exercise *exercise = loads->exercise;
    *block = (BinBlock){.size = loads->texts[0].text};
    memset(loads->texts, 0, sizeof loads->texts);
    if (loads->level > 0) {
        block->top = loads->loads[bin];
        block->ink = loads->marked[bin] ? INK_DENSEST : INK_FAINT;
        APPEND(loads->texts[0].text, "%.3g", block->top);
        return index == 0;
    }
    for (int job = 0; job < exercise->jobs; job++) {
        if (loads->places.rows[job] != 1 << bin)
            continue;
        block->top += instance_time(exercise->instance, job, bin, loads->sizes[job]);
        if (index-- > 0)
            continue;
        block->selected = loads->selected >> job & 1;
        block->ink = style_job(&exercise->instance->jobs, job);
        block->name = is_throw(exercise) ? NULL : loads->texts[1].text;
        APPEND(loads->texts[0].text, "%.3g", is_throw(exercise) ? job + 1 : loads->sizes[job]);
        APPEND(loads->texts[1].text, "%.40s", roster_name(&exercise->instance->jobs, job).text);
        return true;
    }
    return false;
}

static void draw_loads(Canvas *canvas, Rect box, Attempt *attempt, Loads *loads, double scale)
{
    const Exercise *exercise = attempt->exercise;
    int lit[EXERCISE_MACHINES];
    Bins bins = {.count = exercise->machines,
                 .loads = loads->loads,
                 .scale = scale,
                 .whole = is_throw(exercise),
                 .level = loads->level,
                 .names = &exercise->instance->machines,
                 .marked = loads->marked,
                 .lit = lit,
                 .block = block_of,
                 .context = loads};
    int set =
        exercise->kind->form == ANSWER_PLACES ? exercise->sets[attempt->grid.jobs.selected] : 0;
    for (; set; set &= set - 1)
        lit[bins.lit_count++] = __builtin_ctz(set);
    BinsFrame frame = bins_draw(canvas, draw_box(canvas, box, "%s", loads->title.text), &bins);
    for (int machine = 0; machine < exercise->machines && !attempt->columns[machine].width;
         machine++) {
        attempt->columns[machine] = bins_place(&frame, &bins, machine);
        attempt->columns[machine].height += 2;
    }
    Pen pen = box_bottom(canvas, box);
    pen_try(&pen, INK_FAINT, " %s ", loads->legend);
}

/* It tells nothing of the optimum, and seldom changes while the student works. */
static double scale_of(const Exercise *exercise, const Loads *loads, int count)
{
    double total = 0;
    for (int job = 0; job < exercise->jobs; job++)
        total += exercise->kind->form == ANSWER_SETS || exercise->sizes[job] == 0
                     ? instance_law(exercise->instance, job)->mean
                     : exercise->sizes[job];
    double scale = 1.5 * total / exercise->instance->total_speed;
    for (int i = 0; i < count; i++)
        for (int machine = 0; machine < exercise->machines; machine++)
            scale = fmax(scale, loads[i].loads[machine]);
    return is_throw(exercise) ? ceil(scale) : scale;
}

Rect draw_machines_board(Canvas *canvas, Rect area, int spare, Attempt *attempt)
{
    const Exercise *exercise = attempt->exercise;
    GridContent content = content_of(attempt);
    int least = exercise->machines * LEAST_PITCH + BINS_AXIS + MARGINS;
    int cell = area.width > 100 ? ROOMY_PITCH : LEAST_PITCH + 1;
    int names = int_max(roster_labelling(&exercise->instance->jobs, WIDEST_SIZE / 2).width, 5);
    int wanted = int_max(names + 2 * MARGINS + content.note_width + cell * exercise->machines, 40);
    int width = int_min(wanted, int_max(area.width - least, area.width * 2 / 3));
    Rect box = rect_cut_left(&area, width);
    Rect left_free = rect_cut_bottom(&box, spare);
    draw_grid(canvas, box, attempt, &content);

    Loads loads[2];
    int count = 1 + attempt_has_better(attempt);
    for (int i = 0; i < count; i++)
        fill_loads(&loads[i], attempt, i == 1);
    double scale = scale_of(exercise, loads, count);
    memset(attempt->columns, 0, sizeof attempt->columns);
    attempt->paired = area.width >= 2 * int_max(least, 32);
    attempt->stacked = attempt_has_lines(attempt) && area.height >= STACKED_ROWS;
    const char *title = loads[attempt->stage == ATTEMPT_SHOWN].title.text;
    if (attempt->stacked)
        draw_lines_board(canvas, rect_cut_top(&area, area.height * 3 / 5), attempt,
                         "Each job is a line between its machines");
    if (attempt->lined && attempt_has_lines(attempt) && !attempt->stacked) {
        draw_lines_board(canvas, area, attempt, title);
    } else if (count == 2 && attempt->paired) {
        draw_loads(canvas, rect_cut_left(&area, area.width / 2), attempt, &loads[0], scale);
        draw_loads(canvas, area, attempt, &loads[1], scale);
    } else {
        draw_loads(canvas, area, attempt, &loads[count == 2 && attempt->flipped], scale);
    }
    return left_free;
}
