/* The Learn screen: the course of lessons, and the challenges. */
#include "base/text.h"
#include "lesson/lesson.h"
#include "lesson/progress.h"
#include "ui/dialogs/picker.h"
#include "ui/dialogs/prompt.h"
#include "ui/screens/learn/challenge.h"
#include "ui/screens/learn/tutor.h"
#include "ui/screens/screens.h"
#include "ui/widgets/list.h"
#include "ui/widgets/marks.h"

enum {
    MOST_ROWS = 32,
    PART_WIDTH = 15,
    TITLE_WIDTH = 40,
    NAME_WIDTH = 17,
    CARD_WIDTH = 64,
    CARD_HEIGHT = 3,
    MOST_PARTS = 3, /* in a column of cards */
};

typedef struct {
    const DataFile *file;
    const char *part; /* of the course, if it begins here */
    const char *name; /* of a lesson, for --lesson; NULL for a challenge */
    char title[64];
    char about[256];
} Topic;

typedef struct {
    int count;
    Topic topics[MOST_ROWS];
    List list;
    Progress progress;
    int64_t inputs; /* when that was read */
} Learn;

static Learn *state_of(const App *app)
{
    return app_state(app, &learn_screen);
}

static const Topic *selected(const App *app)
{
    return &state_of(app)->topics[state_of(app)->list.selected];
}

static void add_topic(Learn *state, Topic topic, const char *title, const char *about)
{
    text_copy(topic.title, sizeof topic.title, title);
    text_copy(topic.about, sizeof topic.about, about);
    if (state->count < MOST_ROWS)
        state->topics[state->count++] = topic;
}

static void list_topics(Learn *state)
{
    Error error;
    for (const CourseLesson *next = lesson_course; next->name; next++) {
        Lesson lesson;
        int index = lesson_find(next->name);
        bool ok = lesson_open(&lesson, next->name, &error);
        add_topic(state,
                  (Topic){.file = lesson_file_at(index), .part = next->part, .name = next->name},
                  ok ? lesson.title : next->name, ok ? lesson.about : error.message);
        lesson_free(&lesson);
    }
    for (int i = 0; challenge_at(i); i++) {
        const Instance *instance = lesson_instance(challenge_at(i)->text, NULL, &error);
        add_topic(state, (Topic){.file = challenge_at(i), .part = i == 0 ? "Challenges" : NULL},
                  instance ? instance->name : "",
                  "Reserve by hand, and be scored against the best reservation that there is.");
        instance_release(instance);
    }
    list_fit(&state->list, state->count, state->count);
}

static void update(App *app)
{
    Learn *state = state_of(app);
    if (state->count > 0 && state->inputs == app->inputs)
        return;
    state->inputs = app->inputs;
    state->progress = progress_read(app->database);
    if (state->count > 0)
        return;
    list_topics(state);
    /* The list opens on what to do next. */
    for (int row = state->count - 1; row >= 0; row--)
        if (!progress_has(state->progress, state->topics[row].file))
            state->list.selected = row;
}

static void begin(App *app)
{
    update(app); /* the key may come before the list was ever shown */
    const Topic *topic = selected(app);
    Error error;
    if (!topic->name)
        challenge_open(app, topic->file);
    else if (!tutor_begin(app, topic->name, &error))
        app_fail(app, &error);
}

static void click_row(App *app, int row)
{
    state_of(app)->list.selected = row;
    begin(app);
}

static void write_topic(Pen *pen, const Learn *state, int row)
{
    const Topic *topic = &state->topics[row];
    bool chosen = row == state->list.selected;
    pen_cell(pen, INK_GOOD | STYLE_BOLD, 2, "%s",
             progress_has(state->progress, topic->file) ? MARK_HOLDS : "");
    pen_cell(pen, chosen ? STYLE_SELECTED : INK_PLAIN, TITLE_WIDTH, "%s%s",
             chosen ? MARK_SELECTED : " ", topic->title);
    if (topic->name && pen->area.width - pen->x >= NAME_WIDTH)
        pen_cell(pen, INK_FAINT, NAME_WIDTH, "  %s", topic->name);
}

/* Two columns, in which each topic says what it teaches. */
static void draw_cards(App *app, Rect area, int each, int height)
{
    const Learn *state = state_of(app);
    Rect columns[2] = {rect_cut_left(&area, area.width / 2), area};
    for (int row = 0; row < state->count; row++) {
        Rect *column = &columns[row / each];
        const char *part = state->topics[row].part;
        Pen pen = pen_lines(&app->canvas, rect_cut_top(column, part != NULL));
        pen_write(&pen, INK_ACCENT | STYLE_BOLD, part ? part : "");
        Rect card = rect_cut_top(column, height);
        app_clickable(app, card, click_row, row);
        pen = pen_lines(&app->canvas, rect_cut_top(&card, 1));
        write_topic(&pen, state, row);
        pen = pen_wrapping(&app->canvas, rect_inset(card, 5, 0));
        pen_write(&pen, INK_FAINT, state->topics[row].about);
    }
}

static void draw(App *app, Rect area)
{
    Learn *state = state_of(app);
    List *list = &state->list;
    Rect inside = draw_box(&app->canvas, area, "The course, from the top");
    Pen pen = box_bottom(&app->canvas, area);
    if (selected(app)->name)
        pen_try(&pen, INK_FAINT, " From the shell: slbr --lesson %s ", selected(app)->name);
    int each = (state->count + 1) / 2;
    int height = (inside.height - MOST_PARTS) / each;
    if (inside.width >= 2 * CARD_WIDTH && height >= CARD_HEIGHT) {
        draw_cards(app, inside, each, int_min(height, CARD_HEIGHT + 1));
        return;
    }
    pen = pen_wrapping(&app->canvas, rect_cut_bottom(&inside, inside.width < 76 ? 3 : 2));
    pen_write(&pen, STYLE_BOLD, selected(app)->about);
    rect_cut_bottom(&inside, inside.height > state->count);
    list_fit(list, state->count, inside.height);
    pen = pen_lines(&app->canvas, inside);
    for (int row = list->first; row < list->first + list->shown; row++) {
        const char *part = state->topics[row].part;
        app_clickable(app, (Rect){inside.x, inside.y + pen.y, inside.width, 1}, click_row, row);
        pen_cell(&pen, INK_ACCENT | STYLE_BOLD, PART_WIDTH, "%s", part ? part : "");
        write_topic(&pen, state, row);
        pen_newline(&pen);
    }
    draw_scrollbar(&app->canvas, inside, list->first, list->shown, list->count);
}

static void write_headline(App *app, Pen *pen)
{
    const Learn *state = state_of(app);
    int finished = 0;
    for (int row = 0; row < state->count; row++)
        finished += progress_has(state->progress, state->topics[row].file);
    pen_write(pen, INK_PLAIN, "Predict, then see why. ");
    pen_print(pen, finished ? INK_GOOD : INK_FAINT, "Finished (✓): %d of %d", finished,
              state->count);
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
    return selected(app)->name != NULL;
}

static bool write_lesson(App *app, FILE *stream, Error *error)
{
    (void)error;
    fputs(selected(app)->file->text, stream);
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
     {SHARED_KEY_EXPORT},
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
    .update = update,
    .input = move,
};
