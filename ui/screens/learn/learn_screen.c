/* The Learn screen: the lessons and the challenges to choose from. */
#include "base/text.h"
#include "lesson/lesson.h"
#include "ui/dialogs/picker.h"
#include "ui/dialogs/prompt.h"
#include "ui/screens/learn/challenge.h"
#include "ui/screens/learn/tutor.h"
#include "ui/screens/screens.h"
#include "ui/widgets/list.h"

enum {
    MOST_ROWS = 32,
    TITLE_WIDTH = 34,
};

typedef struct {
    int lessons; /* the challenges follow them */
    int count;
    struct {
        char title[64];
        char about[256];
    } rows[MOST_ROWS];
    List list;
} Learn;

static Learn *state_of(const App *app)
{
    return app_state(app, &learn_screen);
}

static void add_row(Learn *state, const char *title, const char *about)
{
    snprintf(state->rows[state->count].title, sizeof state->rows->title, "%s", title);
    snprintf(state->rows[state->count++].about, sizeof state->rows->about, "%s", about);
}

static void list_rows(App *app)
{
    Learn *state = state_of(app);
    LessonName name;
    Error error;
    if (state->count > 0)
        return;
    while (state->count < MOST_ROWS && lesson_name_at(state->count, &name)) {
        Lesson lesson;
        bool ok = lesson_open(&lesson, name.text, &error);
        add_row(state, ok ? lesson.title : name.text, ok ? lesson.about : error.message);
        lesson_free(&lesson);
    }
    state->lessons = state->count;
    while (state->count < MOST_ROWS && challenge_at(state->count - state->lessons)) {
        const Instance *instance =
            lesson_instance(challenge_at(state->count - state->lessons)->text, NULL, &error);
        char title[64];
        snprintf(title, sizeof title, "Challenge: %s", instance ? instance->name : "");
        add_row(state, title, "Reserve by hand, and be scored against the exact optimum.");
        instance_release(instance);
    }
    list_fit(&state->list, state->count, state->count);
}

static void begin(App *app)
{
    const Learn *state = state_of(app);
    int row = state->list.selected;
    LessonName name;
    Error error;
    if (row >= state->lessons)
        challenge_open(app, challenge_at(row - state->lessons));
    else if (lesson_name_at(row, &name) && !tutor_begin(app, name.text, &error))
        app_fail(app, &error);
}

static void click_row(App *app, int row)
{
    state_of(app)->list.selected = row;
    begin(app);
}

static void draw(App *app, Rect area)
{
    Learn *state = state_of(app);
    List *list = &state->list;
    Rect about =
        draw_box(&app->canvas, rect_cut_bottom(&area, 5), "%s", state->rows[list->selected].title);
    Pen pen = pen_wrapping(&app->canvas, about);
    pen_write(&pen, INK_PLAIN, state->rows[list->selected].about);
    Rect inside = draw_box(&app->canvas, area, "Lessons");
    list_fit(list, state->count, inside.height);
    pen = pen_lines(&app->canvas, inside);
    for (int row = list->first; row < list->first + list->shown; row++) {
        app_clickable(app, (Rect){inside.x, inside.y + pen.y, inside.width, 1}, click_row, row);
        pen_cell(&pen, INK_ACCENT | STYLE_BOLD, 3, "%s",
                 row < state->lessons ? text_count(row + 1).text : "★");
        pen_cell(&pen, row == list->selected ? STYLE_SELECTED : STYLE_BOLD, TITLE_WIDTH, "%s",
                 state->rows[row].title);
        pen_print(&pen, INK_FAINT, " %s\n", state->rows[row].about);
        pen.y += inside.height >= 2 * state->count;
    }
    draw_scrollbar(&app->canvas, inside, list->first, list->shown, list->count);
}

static void write_headline(App *app, Pen *pen)
{
    (void)app;
    pen_write(pen, INK_PLAIN, "Predict, run the real thing, and see why");
}

static bool move(App *app, const Input *input)
{
    return list_key(&state_of(app)->list, input->key, true);
}

static void ask_file(App *app)
{
    picker_open(app, "Open a lesson", "A lesson's file:", tutor_begin);
}

static bool is_lesson(const App *app)
{
    return state_of(app)->list.selected < state_of(app)->lessons;
}

static bool write_lesson(App *app, FILE *stream, Error *error)
{
    (void)error;
    fputs(lesson_text_at(state_of(app)->list.selected), stream);
    return true;
}

static void export_lesson(App *app)
{
    export_open(app, "Copy the lesson, to change it", "my.lesson", write_lesson);
}

static const Action actions[] = {
    {"begin", {INPUT_ENTER, ' '}, "begin", "begin the selected lesson or challenge", begin, NULL},
    {"lesson-file", {'f'}, "from a file", "begin a lesson from a file", ask_file, NULL},
    {"copy-lesson",
     {'x'},
     "copy to a file",
     "write the selected lesson to a file",
     export_lesson,
     is_lesson},
    {0},
};

const Screen learn_screen = {
    .name = "learn",
    .title = "Learn",
    .actions = actions,
    .state_size = sizeof(Learn),
    .is_list = true,
    .headline = write_headline,
    .draw = draw,
    .update = list_rows,
    .input = move,
};
