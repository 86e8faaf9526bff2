#include "ui/screens/exercise/exercises.h"

#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "lesson/progress.h"
#include "ui/dialogs/glossary.h"
#include "ui/dialogs/menu.h"
#include "ui/screens/exercise/attempt.h"
#include "ui/widgets/marks.h"
#include "ui/widgets/passage.h"

enum {
    LEAST_LINES = 4,
    MOST_LINES = 5,
    ANSWER_FRAME = 6, /* the rows of its box that are no job's */
    LEAST_NOTES = 8,
    MOST_HINTS = 32,
};

/* Exercises are small enough to solve between two keys, so this needs no thread. */
typedef struct {
    Dialog dialog;
    Attempt attempt;
    List scroll;
    bool tall; /* what is said of the answer has a box of its own, and the question stays */
    const char *hints[MOST_HINTS + 1];

    /* Practice. */
    Exercise prepared;
    Exercise drawn;
    ShortText title;
    ShortText topic;
    uint64_t seed;
    int round;
    bool hinted;
    bool shown;
    bool hint_stands; /* until the next check */

    /* Homework. */
    Homework homework;
    Submission *submission;
    int item;
    Path path;
    bool unsaved;
    int64_t told; /* the input after the student was told what to hand in */
} Exercises;

const Service homework_service = {.state_size = sizeof(const Launch *), .lasting = true};

static void write_question(Pen *pen, void *context)
{
    const Exercises *state = context;
    const Exercise *exercise = state->attempt.exercise;
    const char *say = state->submission ? state->homework.items[state->item].say : NULL;
    Prose prose = {0};
    if (say)
        prose_add(&prose, "%s ", say);
    exercise->kind->ask(exercise, &prose);
    prose_add(&prose, " %s", exercise_days_text(exercise).text);
    pen_write(pen, INK_PLAIN, prose.text);
}

static void write_text(Pen *pen, void *context)
{
    const Exercises *state = context;
    const Attempt *attempt = &state->attempt;
    const Exercise *exercise = attempt->exercise;
    const Feedback *feedback = &attempt->feedback;
    bool only_asks = attempt->stage == ATTEMPT_OPEN && !state->hint_stands;
    Prose prose = {0};
    if (only_asks && !state->tall) {
        write_question(pen, context);
    } else if (only_asks) {
        pen_write(pen, INK_FAINT, "Enter checks your answer, and h gives a hint.");
    } else if (state->hint_stands) {
        pen_write(pen, INK_ACCENT | STYLE_BOLD, "Hint: ");
        exercise->kind->hint(exercise, &prose);
    } else if (attempt->stage == ATTEMPT_SHOWN) {
        pen_write(pen, INK_ACCENT | STYLE_BOLD, "Solution: ");
        exercise->kind->solution(exercise, &prose);
    } else if (feedback->mistake) {
        pen_print(pen, INK_WARN | STYLE_BOLD, MARK_FAILS " Score %.2f of 1. ",
                  score_shown(feedback->score));
        prose = feedback->why;
    } else {
        pen_write(pen, INK_GOOD | STYLE_BOLD, MARK_HOLDS " Right! ");
        prose = feedback->why;
    }
    pen_write(pen, INK_PLAIN, prose.text);
}

static bool is_whole(const Exercise *exercise, const Answer *answer)
{
    AnswerForm form = exercise->kind->form;
    for (int job = 0; (form == ANSWER_PLACES || form == ANSWER_SETS) && job < exercise->jobs; job++)
        if (!answer->rows[job])
            return false;
    return !answer_is_blank(answer);
}

static void write_standing(Pen *pen, const Exercises *state)
{
    const Submission *submission = state->submission;
    int answered = 0;
    for (int i = 0; i < state->homework.count; i++)
        answered += is_whole(&submission->exercises[i], &submission->answers[i]);
    pen_print(pen, answered == state->homework.count ? INK_GOOD : INK_PLAIN, " %d of %d answered. ",
              answered, state->homework.count);
    pen_write(pen, state->unsaved ? INK_BAD | STYLE_BOLD : INK_FAINT,
              state->unsaved ? "NOT SAVED: " : "Hand in ");
    pen_name(pen, STYLE_BOLD, state->path.text, pen->area.width - pen->x - 1);
    pen_write(pen, INK_PLAIN, " ");
}

/* As many as fit, and Esc; or all of them, in the help's menu. */
static void list_keys(Exercises *state, const App *app, Menu *menu)
{
    const Attempt *attempt = &state->attempt;
    AnswerForm form = attempt->exercise->kind->form;
    bool practice = !state->submission;
    bool compares = attempt_has_better(attempt) && !attempt->paired;
    bool lines = attempt_has_lines(attempt) && !attempt->stacked;
    const struct {
        int key; /* 0 if it does not apply */
        const char *name;
        const char *hint;
        const char *help;
    } all[] = {
        {form == ANSWER_CLASSES ? '+' : 0, "0-9", "count",
         "type the row's count; + and - change it"},
        {form == ANSWER_CLASSES ? 0 : ' ', "space", "choose",
         "choose the machine at the cursor, as a click does"},
        {INPUT_ENTER, "Enter", practice ? "check" : "next",
         practice ? "check the answer" : "go to the next exercise"},
        {practice ? 'h' : 0, "h", state->hinted ? "solution" : "hint",
         "give a hint, and then the solution"},
        {compares || lines ? 'v' : 0, "v",
         !lines                       ? "compare"
         : compares || attempt->lined ? "view"
                                      : "graph",
         "show the next picture"},
        {'?', "?", "help", NULL},
        {practice && !state->prepared.own ? 'n' : 0, "n", "another", "draw another exercise"},
        {practice ? 0 : 'N', "N", "back", "go to the exercise before"},
        {'u', "u", "undo", "undo the last change"},
        {practice ? 0 : 'q', "q", "quit", "say what is left and what to hand in, then quit"},
        {form == ANSWER_SETS ? 'd' : 0, "d", "day", "show another day"},
        {INPUT_DOWN, "←↑↓→", "move", "move the cursor"}};
    int count = 0;
    int room = app->canvas.width - (int)strlen(" Esc close ");
    for (int i = 0; i < COUNT_OF(all); i++) {
        if (!all[i].key)
            continue;
        if (menu && all[i].help)
            menu_add(menu, all[i].key, "", spell_keys(app, all[i].name).text, all[i].help);
        room -= text_width(spell_keys(app, all[i].name).text) + text_width(all[i].hint) + 3;
        if (room >= 0) {
            state->hints[count++] = all[i].name;
            state->hints[count++] = all[i].hint;
        }
    }
    memcpy(state->hints + count, (const char *[]){"Esc", "close", NULL}, 3 * sizeof(char *));
}

static void open_help(App *app);

static void open_glossary(App *app)
{
    glossary_open(app, open_help);
}

static void open_help(App *app)
{
    static const char *const hints[] = {"Enter", "choose", "Tab", "glossary", "Esc", "back", NULL};
    Exercises *state = (Exercises *)dialog_top(app);
    Menu *menu = menu_open(app, "Keys of this exercise · Tab: glossary", app_press);
    list_keys(state, app, menu);
    menu_set_tab(menu, open_glossary, hints);
}

static Rect draw(App *app, Dialog *dialog, Rect area)
{
    Canvas *canvas = &app->canvas;
    Exercises *state = (Exercises *)dialog;
    const ExerciseKind *kind = state->attempt.exercise->kind;
    canvas_erase(canvas, area);
    rect_cut_bottom(&area, app->notice_height);
    int lines = passage_height(canvas, area.width - 4, write_question, state);
    int spare = area.height - lines - 2 - state->attempt.grid.jobs.count - ANSWER_FRAME;
    state->tall = !state->submission && spare >= LEAST_NOTES;
    lines = state->tall ? lines : int_clamp(lines, state->submission ? 1 : LEAST_LINES, MOST_LINES);
    Rect box = rect_cut_top(&area, lines + 2);
    Rect inside = state->submission ? draw_box(canvas, box, "%d of %d: %s", state->item + 1,
                                               state->homework.count, kind->title)
                                    : draw_box(canvas, box, "Practice: %s", state->title.text);
    Rect notes = (kind->form == ANSWER_CLASSES ? draw_classes_board : draw_machines_board)(
        canvas, area, state->tall ? spare : 0, &state->attempt);
    if (state->tall) {
        draw_passage(canvas, inside, &(List){0}, write_question, state);
        box = notes;
        inside = draw_box(canvas, box, "How it went");
    }
    draw_passage(canvas, inside, &state->scroll, write_text, state);
    Pen pen = box_bottom(canvas, box);
    if (state->scroll.count > 1)
        pen_write(&pen, INK_ACCENT, " PgDn reads on ");
    if (state->submission)
        write_standing(&pen, state);
    list_keys(state, app, NULL);
    /* A stray click must not close it. */
    return (Rect){0, 0, canvas->width, canvas->height};
}

static bool draw_another(Exercises *state, Error *error)
{
    exercise_free(&state->drawn);
    state->hinted = state->shown = state->hint_stands = false;
    return exercise_draw(&state->drawn, &state->prepared, state->seed, state->round++, 0, error) &&
           attempt_begin(&state->attempt, &state->drawn, &(Answer){0}, error);
}

/* False if the key is none of practice's. */
static bool practise(App *app, Exercises *state, int key)
{
    Attempt *attempt = &state->attempt;
    Error error;
    bool ok = true;
    if (key == 'n' && !state->prepared.own) {
        ok = draw_another(state, &error);
        state->dialog.closed = !ok;
    } else if (key == 'h' && !state->hinted) {
        state->hinted = state->hint_stands = true;
    } else if (key == 'h' || key == INPUT_ENTER) {
        state->hint_stands = false;
        state->shown |= key == 'h';
        ok = attempt_check(attempt, key == 'h' ? ATTEMPT_SHOWN : ATTEMPT_CHECKED, &error) &&
             (state->shown || attempt->feedback.mistake ||
              progress_add(app->database, state->topic.text, &error));
    } else {
        return false;
    }
    if (!ok)
        app_fail(app, &error);
    return true;
}

static bool go_to_item(Exercises *state, int item, Error *error)
{
    state->item = (item + state->homework.count) % state->homework.count;
    return attempt_begin(&state->attempt, &state->submission->exercises[state->item],
                         &state->submission->answers[state->item], error);
}

static void tell_standing(App *app, Exercises *state, const char *quits)
{
    const Submission *submission = state->submission;
    Prose left = {0};
    for (int i = 0; i < state->homework.count; i++)
        if (!is_whole(&submission->exercises[i], &submission->answers[i]))
            prose_add(&left, "%s%d (%s)", *left.text ? ", " : "Not finished: ", i + 1,
                      state->homework.items[i].id);
    app_say(app, "%s. %s %s. %s quits.", *left.text ? left.text : "All are answered",
            state->unsaved ? "NOT SAVED:" : "Hand in the file", state->path.text, quits);
    state->told = app->inputs + 1;
}

/* Likewise for homework's. */
static bool turn_page(App *app, Exercises *state, int key)
{
    int step = key == INPUT_ENTER || key == INPUT_TAB || key == 'n' ? 1
               : key == INPUT_BACK_TAB || key == 'N'                ? -1
                                                                    : 0;
    Error error;
    if (step > 0 && state->item + 1 == state->homework.count && key == INPUT_ENTER) {
        tell_standing(app, state, "q");
    } else if (step && !go_to_item(state, state->item + step, &error)) {
        dialog_close(&state->dialog);
        app_fail(app, &error);
    }
    return step != 0;
}

static void input(App *app, Dialog *dialog, const Input *pressed)
{
    Exercises *state = (Exercises *)dialog;
    int key = pressed->key;
    Error error;
    if (key == '?') {
        open_help(app);
    } else if (key >= '1' && key <= '9' && state->attempt.exercise->kind->form != ANSWER_CLASSES) {
        app_say(app, "Arrows and space answer. For another screen, Esc closes the exercise first.");
    } else if (key == 'q' && state->submission && state->told != app->inputs) {
        tell_standing(app, state, "Another q");
    } else if (key == 'q') {
        dialog_close(dialog);
        app_press(app, key);
    } else if (key == INPUT_PAGE_DOWN || key == INPUT_PAGE_UP) {
        list_key(&state->scroll, key, false);
    } else if ((state->submission ? turn_page : practise)(app, state, key)) {
        state->scroll = (List){0};
    } else if (attempt_input(app, &state->attempt, pressed)) {
        state->hint_stands = state->hint_stands && state->tall;
        state->scroll = (List){0};
        if (!state->submission)
            return;
        state->submission->answers[state->item] = state->attempt.answer;
        state->unsaved = !submission_save(state->submission, state->path.text, &error);
        if (state->unsaved)
            app_fail(app, &error);
    }
}

static void release(Dialog *dialog)
{
    Exercises *state = (Exercises *)dialog;
    attempt_free(&state->attempt);
    exercise_free(&state->drawn);
    exercise_free(&state->prepared);
    submission_free(state->submission);
    homework_free(&state->homework);
}

static Exercises *open_dialog(App *app)
{
    static const DialogKind kind = {draw, input, release};
    Exercises *state = dialog_open(app, &kind, sizeof *state, NULL);
    if (state)
        state->dialog.hints = state->hints;
    return state;
}

void practice_open(App *app, const Exercise *prepared, const char *title, const char *topic)
{
    Exercises *state = open_dialog(app);
    Error error;
    if (!state)
        return;
    state->prepared = exercise_copy(prepared);
    state->seed = (uint64_t)(1e6 * clock_seconds());
    text_copy(state->title.text, sizeof state->title.text, title);
    text_copy(state->topic.text, sizeof state->topic.text, topic);
    if (!draw_another(state, &error)) {
        dialog_close(&state->dialog);
        app_fail(app, &error);
    }
}

/* A file that is there already is never written over unless it is this student's answers. */
static bool open_answers(Exercises *state, const Launch *launch, Error *error)
{
    Student student;
    char stem[64];
    if (!student_named(&student, launch->student, error))
        return false;
    text_file_stem(launch->homework, stem, sizeof stem);
    if (launch->answers)
        APPEND(state->path.text, "%s", launch->answers);
    else
        APPEND(state->path.text, "%s-%s.json", stem, student.folded);
    const char *path = state->path.text;
    if (access(path, F_OK) != 0) {
        state->submission = submission_new(&state->homework, launch->student, error);
        return state->submission && submission_save(state->submission, path, error);
    }
    state->submission = submission_open(&state->homework, path, error);
    if (state->submission && state->submission->unrelated && state->submission->stray_id)
        FAIL(error, "these are answers to another sheet");
    else if (state->submission && state->submission->student.key == student.key)
        return true;
    else if (state->submission)
        FAIL(error, "these are the answers of %.100s", state->submission->student.name);
    APPEND(error->message, "; --answers FILE keeps yours in another file");
    return FAIL_AT(error, "%s", path);
}

bool homework_begin(App *app, const Launch *launch, Error *error)
{
    Exercises *state = open_dialog(app);
    if (!state)
        return FAIL_MEMORY(error);
    *(const Launch **)app_service(app, &homework_service) = launch;
    const Homework *homework = &state->homework;
    bool ok = homework_open(&state->homework, launch->homework, error) &&
              open_answers(state, launch, error);
    Prose changed = {0};
    for (int i = 0; ok && i < homework->count; i++) {
        if (!state->submission->changed[i])
            continue;
        state->submission->answers[i] = (Answer){0};
        prose_add(&changed, "%s%d (%s)", *changed.text ? ", " : "", i + 1, homework->items[i].id);
    }
    int item = 0;
    while (ok && item < homework->count &&
           is_whole(&state->submission->exercises[item], &state->submission->answers[item]))
        item++;
    if (!ok || !go_to_item(state, item, error)) {
        dialog_close(&state->dialog);
        return false;
    }
    if (*changed.text)
        app_say(app, "The sheet has changed. Cleared, to be answered anew: %s. The rest stands.",
                changed.text);
    else if (state->submission->other_version)
        app_say(app, "Your answers were to another version of this sheet: look at each again.");
    else
        app_say(app, "%s, for %s. %s", homework->title, state->submission->student.name,
                homework->about);
    return true;
}

bool homework_is_set(const App *app)
{
    return *(const Launch **)app_service(app, &homework_service) != NULL;
}

void homework_resume(App *app)
{
    Error error;
    if (!homework_begin(app, *(const Launch **)app_service(app, &homework_service), &error))
        app_fail(app, &error);
}
