#include "ui/screens/exercise/attempt.h"

#include <string.h>

#include "ui/widgets/marks.h"

enum {
    MOST_COUNT = 999999999,
};

static AnswerForm form_of(const Attempt *attempt)
{
    return attempt->exercise->kind->form;
}

/* Brings the pictures' data up to the answer. */
static bool refresh(Attempt *attempt, bool changed, Error *error)
{
    const Exercise *exercise = attempt->exercise;
    AnswerForm form = form_of(attempt);
    const int *sets = form == ANSWER_SETS   ? attempt->answer.rows
                      : form == ANSWER_MOVE ? (const int[EXERCISE_JOBS]){0}
                                            : exercise->sets;
    reservation_free(&attempt->reserved);
    attempt->reserved = (Reservation){0};
    if (form == ANSWER_SETS && changed) {
        if (!exercise_mark(exercise, &attempt->answer, &attempt->feedback, error))
            return false;
        attempt->mean = attempt->feedback.cost;
    }
    return form == ANSWER_CLASSES ||
           (reserve_sets(&attempt->reserved, exercise->instance, sets, error) &&
            (form != ANSWER_SETS || exercise_play_day(exercise, &attempt->answer, attempt->day,
                                                      attempt->sizes, &attempt->placing, error)));
}

/* A job that has only a few machines keeps the cursor on them: the nearest, in that direction. */
static void snap(Attempt *attempt, int step)
{
    const Exercise *exercise = attempt->exercise;
    int *machine = &attempt->grid.machines.selected;
    int set = exercise->sets[attempt->grid.jobs.selected];
    while (form_of(attempt) == ANSWER_PLACES && !(set >> *machine & 1))
        *machine = (*machine + step + exercise->machines) % exercise->machines;
}

static void select_row(Attempt *attempt, int row)
{
    int set = attempt->answer.rows[row];
    attempt->grid.jobs.selected = row;
    if (form_of(attempt) == ANSWER_PLACES)
        attempt->grid.machines.selected = set ? __builtin_ctz(set) : 0;
    snap(attempt, 1);
}

bool attempt_begin(Attempt *attempt, const Exercise *exercise, const Answer *answer, Error *error)
{
    attempt_free(attempt);
    *attempt = (Attempt){.exercise = exercise, .answer = *answer, .lined = attempt->lined};
    bool classes = form_of(attempt) == ANSWER_CLASSES;
    list_fit(&attempt->grid.jobs, classes ? exercise_class_rows(exercise) : exercise->jobs, 1);
    list_fit(&attempt->grid.machines, exercise->machines, 1);
    AnswerForm form = form_of(attempt);
    const Answer *done = form == ANSWER_PLACES || form == ANSWER_SETS ? answer : &exercise->placed;
    int row = 0;
    while (row < exercise->jobs && done->rows[row])
        row++;
    select_row(attempt, row < exercise->jobs ? row : 0);
    return refresh(attempt, true, error);
}

void attempt_free(Attempt *attempt)
{
    reservation_free(&attempt->reserved);
    drawing_release(attempt->drawing);
}

static void choose_cell(App *app, Attempt *attempt)
{
    const Exercise *exercise = attempt->exercise;
    AnswerForm form = form_of(attempt);
    int job = attempt->grid.jobs.selected;
    int cell = 1 << attempt->grid.machines.selected;
    int *row = &attempt->answer.rows[form == ANSWER_SET ? 0 : job];
    if (form == ANSWER_SET || (form == ANSWER_SETS && *row & cell)) {
        *row ^= cell;
    } else if (!(exercise->sets[job] & cell)) {
        app_say(app, "%s %s.", roster_name(&exercise->instance->jobs, job).text,
                exercise->sets[job] ? "may not go there" : "is placed already");
        snap(attempt, 1);
    } else if (form == ANSWER_SETS && exercise->k > 1) {
        if (__builtin_popcount(*row) < exercise->k)
            *row |= cell;
        else
            app_say(app, "A job may reserve only %d machines: clear one first.", exercise->k);
    } else {
        if (form == ANSWER_MOVE)
            attempt->answer = (Answer){0};
        bool first = !*row;
        *row = cell;
        if (form == ANSWER_PLACES && first && job + 1 < exercise->jobs)
            select_row(attempt, job + 1);
    }
}

static void edit_machines(App *app, Attempt *attempt, const Input *input)
{
    Grid *grid = &attempt->grid;
    int row = grid->jobs.selected;
    bool is_set = form_of(attempt) == ANSWER_SET;
    Input above = *input; /* a set's own row lies just below the cells */
    above.y--;
    bool chosen =
        input->key == ' ' || grid_click(grid, input) || (is_set && grid_click(grid, &above));
    for (int machine = 0; input->key == INPUT_CLICK && machine < EXERCISE_MACHINES; machine++) {
        if (rect_holds(attempt->columns[machine], input->x, input->y)) {
            grid->machines.selected = machine;
            chosen = true;
        }
    }
    if (chosen) {
        choose_cell(app, attempt);
    } else if (input->key == 'd') {
        attempt->day++;
        attempt->stage = ATTEMPT_OPEN;
    } else if (is_set && (input->key == INPUT_UP || input->key == INPUT_DOWN)) {
        /* No job is in hand: these scroll if need be, and else walk the machines too. */
        grid->jobs.selected =
            grid->jobs.first + (input->key == INPUT_UP ? 0 : grid->jobs.shown - 1);
        list_key(grid->jobs.shown < grid->jobs.count ? &grid->jobs : &grid->machines, input->key,
                 false);
    } else if (grid_key(grid, input->key, false) && grid->jobs.selected != row) {
        select_row(attempt, grid->jobs.selected);
    } else {
        snap(attempt, input->key == INPUT_LEFT ? -1 : 1);
    }
}

static void edit_classes(Attempt *attempt, const Input *input)
{
    List *rows = &attempt->grid.jobs;
    int key = input->key;
    if (key == INPUT_CLICK && rect_holds(attempt->counts, input->x, input->y)) {
        rows->selected = rows->first + input->y - attempt->counts.y;
        key = input->x - attempt->counts.x < COUNT_WIDTH / 2 ? '-' : '+';
    }
    int *count = &attempt->answer.rows[rows->selected];
    bool digit = key >= '0' && key <= '9';
    if (digit)
        *count = (attempt->typing && *count <= MOST_COUNT / 10 ? 10 * *count : 0) + key - '0';
    else if (key == INPUT_BACKSPACE)
        *count /= 10;
    else if (key == '+' || key == INPUT_RIGHT || key == ' ')
        *count += *count < MOST_COUNT;
    else if (key == '-' || key == INPUT_LEFT)
        *count -= *count > 0;
    else
        list_key(rows, key, false);
    attempt->typing = digit || key == INPUT_BACKSPACE;
}

static void undo(App *app, Attempt *attempt)
{
    if (attempt->undo_count == 0) {
        app_say(app, "There is nothing to undo.");
        return;
    }
    Answer undone = attempt->answer;
    attempt->answer = attempt->earlier[--attempt->undo_count];
    for (int row = 0; form_of(attempt) != ANSWER_SET && row < attempt->grid.jobs.count; row++)
        if (undone.rows[row] != attempt->answer.rows[row])
            select_row(attempt, row);
}

/* The student's loads, the better ones, the lines: whichever are not on screen together. */
static void next_view(Attempt *attempt)
{
    bool last = attempt->flipped || attempt->paired || !attempt_has_better(attempt);
    bool lined = attempt->lined && attempt_has_lines(attempt) && !attempt->stacked;
    attempt->flipped = !lined && !last;
    attempt->lined = !lined && last && attempt_has_lines(attempt) && !attempt->stacked;
}

bool attempt_input(App *app, Attempt *attempt, const Input *input)
{
    Answer before = attempt->answer;
    Error error;
    if (input->key == SHARED_KEY_VIEW)
        next_view(attempt);
    else if (input->key == SHARED_KEY_UNDO)
        undo(app, attempt);
    else if (form_of(attempt) == ANSWER_CLASSES)
        edit_classes(attempt, input);
    else
        edit_machines(app, attempt, input);
    bool changed = memcmp(&before, &attempt->answer, sizeof before) != 0;
    if (changed && input->key != SHARED_KEY_UNDO) {
        if (attempt->undo_count == ATTEMPT_UNDOS)
            memmove(attempt->earlier, attempt->earlier + 1, --attempt->undo_count * sizeof before);
        attempt->earlier[attempt->undo_count++] = before;
    }
    attempt->stage = changed ? ATTEMPT_OPEN : attempt->stage;
    if (!refresh(attempt, changed, &error))
        app_fail(app, &error);
    return changed;
}

bool attempt_check(Attempt *attempt, AttemptStage stage, Error *error)
{
    const Exercise *exercise = attempt->exercise;
    Feedback *feedback = &attempt->feedback;
    AnswerForm form = form_of(attempt);
    if (!exercise_mark(exercise, stage == ATTEMPT_SHOWN ? &exercise->best : &attempt->answer,
                       feedback, error))
        return false;
    attempt->stage = stage;
    attempt->typing = false;
    attempt->flipped = stage == ATTEMPT_SHOWN || (form != ANSWER_PLACES && form != ANSWER_SETS);
    if (feedback->faults)
        select_row(attempt, __builtin_ctz(feedback->faults));
    if (stage != ATTEMPT_SHOWN)
        return true;
    feedback->better = exercise->best;
    feedback->placings[0] = attempt->placing;
    return form != ANSWER_SETS || exercise_play_day(exercise, &exercise->best, attempt->day,
                                                    feedback->day, &feedback->placings[1], error);
}
