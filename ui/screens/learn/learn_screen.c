/* The Learn screen: the course of lessons, and the exercises. */
#include "base/text.h"
#include "lesson/lesson.h"
#include "lesson/progress.h"
#include "ui/dialogs/picker.h"
#include "ui/dialogs/prompt.h"
#include "ui/screens/exercise/exercises.h"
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
    MOST_PARTS = 4, /* in a column of cards */
};

typedef struct {
    const char *part;         /* of the course, if it begins here */
    const char *name;         /* of a lesson, for --lesson; NULL for an exercise */
    const ExerciseKind *kind; /* to practise; NULL for the challenge of this number */
    int challenge;
    ShortText key; /* in the progress */
    bool finished;
    char title[64];
    char about[256];
} Topic;

typedef struct {
    int count;
    Topic topics[MOST_ROWS];
    List list;
    int lessons;
    int64_t inputs; /* when the progress was read */
} Learn;

static Learn *state_of(const App *app)
{
    return app_state(app, &learn_screen);
}

static const Topic *selected(const App *app)
{
    return &state_of(app)->topics[state_of(app)->list.selected];
}

static Topic *add_topic(Learn *state, Topic topic, const char *title, const char *about)
{
    text_copy(topic.title, sizeof topic.title, title);
    text_copy(topic.about, sizeof topic.about, about);
    state->count += state->count < MOST_ROWS;
    state->topics[state->count - 1] = topic;
    return &state->topics[state->count - 1];
}

static bool open_challenges(Homework *sheet, Error *error)
{
    return homework_parse(sheet, data_file_in("sheets/challenges", 0)->text, NULL, error);
}

static void list_topics(Learn *state)
{
    Error error;
    for (const CourseLesson *next = lesson_course; next->name; next++, state->lessons++) {
        Lesson lesson;
        bool ok = lesson_open(&lesson, next->name, &error);
        Topic *topic = add_topic(state, (Topic){.part = next->part, .name = next->name},
                                 ok ? lesson.title : next->name, ok ? lesson.about : error.message);
        APPEND(topic->key.text, "%s", lesson_file_at(lesson_find(next->name))->path);
        lesson_free(&lesson);
    }
    const ExerciseKind *kind;
    for (int i = 0; (kind = exercise_kind_at(i)); i++) {
        Topic *topic =
            add_topic(state, (Topic){.part = i ? NULL : "Practice", .kind = kind}, kind->title,
                      "Do it yourself, as often as you like, and see why an answer is wrong.");
        APPEND(topic->key.text, "exercises/%s", kind->name);
    }
    Homework sheet;
    for (int i = 0, count = open_challenges(&sheet, &error) ? sheet.count : 0; i < count; i++) {
        Topic *topic =
            add_topic(state, (Topic){.part = i ? NULL : "Challenges", .challenge = i},
                      sheet.items[i].exercise.instance->name,
                      "Reserve by hand, and be scored against the best reservation that there is.");
        APPEND(topic->key.text, "challenges/%s.json", sheet.items[i].id);
    }
    homework_free(&sheet);
    list_fit(&state->list, state->count, state->count);
}

static void update(App *app)
{
    Learn *state = state_of(app);
    if (state->count > 0 && state->inputs == app->inputs)
        return;
    state->inputs = app->inputs;
    bool opening = state->count == 0;
    if (opening)
        list_topics(state);
    for (int row = state->count - 1; row >= 0; row--) {
        state->topics[row].finished = progress_has(app->database, state->topics[row].key.text);
        /* The list opens on what to do next. */
        if (opening && !state->topics[row].finished)
            state->list.selected = row;
    }
}

static bool practise(App *app, const Topic *topic, Error *error)
{
    Homework sheet = {0};
    Exercise drawn = {.kind = topic->kind};
    bool ok = topic->kind ? exercise_prepare(&drawn, error) : open_challenges(&sheet, error);
    if (ok)
        practice_open(app, topic->kind ? &drawn : &sheet.items[topic->challenge].exercise,
                      topic->title, topic->key.text);
    exercise_free(&drawn);
    homework_free(&sheet);
    return ok;
}

static void begin(App *app)
{
    update(app); /* the key may come before the list was ever shown */
    const Topic *topic = selected(app);
    Error error;
    if (!(topic->name ? tutor_begin(app, topic->name, &error) : practise(app, topic, &error)))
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
    pen_cell(pen, INK_GOOD | STYLE_BOLD, 2, "%s", topic->finished ? MARK_HOLDS : "");
    pen_cell(pen, chosen ? STYLE_SELECTED : INK_PLAIN, TITLE_WIDTH, "%s%s",
             chosen ? MARK_SELECTED : " ", topic->title);
    if (topic->name && pen->area.width - pen->x >= NAME_WIDTH)
        pen_cell(pen, INK_FAINT, NAME_WIDTH, "  %s", topic->name);
}

/* Two columns, in which each lesson says what it teaches. */
static void draw_cards(App *app, Rect area, int each, int height)
{
    const Learn *state = state_of(app);
    Rect columns[2] = {rect_cut_left(&area, area.width / 2), area};
    for (int row = 0; row < state->count; row++) {
        Rect *column = &columns[row >= each];
        const char *part = state->topics[row].part;
        Pen pen = pen_lines(&app->canvas, rect_cut_top(column, part != NULL));
        pen_write(&pen, INK_ACCENT | STYLE_BOLD, part ? part : "");
        Rect card = rect_cut_top(column, row < state->lessons ? height : 1);
        app_clickable(app, card, click_row, row);
        pen = pen_lines(&app->canvas, rect_cut_top(&card, 1));
        write_topic(&pen, state, row);
        pen = pen_wrapping(&app->canvas, rect_inset(card, 5, 0));
        pen_write(&pen, INK_FAINT, row < state->lessons ? state->topics[row].about : "");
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
    int each = (state->lessons + (state->count - state->lessons) / CARD_HEIGHT + 1) / 2;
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
        finished += state->topics[row].finished;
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
    fputs(lesson_file_at(lesson_find(selected(app)->name))->text, stream);
    return true;
}

static void export_lesson(App *app)
{
    export_open(app, "Copy the lesson, to change it", "my.lesson", write_lesson);
}

static const Action actions[] = {
    {"begin", {INPUT_ENTER, ' '}, "begin", "begin the selected lesson or exercise", begin, NULL},
    {"homework", {'H'}, "homework", "go back to the homework", homework_resume, homework_is_set},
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
