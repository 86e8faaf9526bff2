#include "ui/screens/learn/tutor.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "lesson/lesson.h"
#include "lesson/progress.h"
#include "read/instance_file.h"
#include "session/sides.h"
#include "ui/screens/screens.h"
#include "ui/services/studies.h"
#include "ui/widgets/passage.h"

enum {
    NO_GUESS = -1,
    STRIP_HEIGHT = 7, /* at most, unless the screen is tall */
};

/* The work that measures has one of its own, so that neither outlives the other's texts. */
typedef struct {
    Lesson lesson;
    int step;
    List scroll;
    int64_t inputs; /* when the step was shown */
    bool measured;
    bool asked; /* to measure */
    Estimate values[LESSON_MEASURES];
    int guesses[LESSON_STEPS];
} Tutor;

static const Companion companion;

static Tutor *tutor_of(const App *app)
{
    return app->companion_state;
}

static int index_of(const App *app)
{
    return tutor_of(app)->step;
}

static const LessonStep *step_of(const App *app)
{
    return &tutor_of(app)->lesson.steps[index_of(app)];
}

static void free_tutor(void *tutor)
{
    if (tutor)
        lesson_free(&((Tutor *)tutor)->lesson);
    free(tutor);
}

static bool check_screens(const App *app, const Lesson *lesson, const char *name, Error *error)
{
    for (int i = 0; i < lesson->step_count; i++)
        if (lesson->steps[i].screen && !screen_find(app, lesson->steps[i].screen))
            return FAIL(error, "%s: step %d: there is no screen \"%.40s\"", name, i + 1,
                        lesson->steps[i].screen);
    return true;
}

static Tutor *open_tutor(const App *app, const char *name, Error *error)
{
    Tutor *tutor = NEW(Tutor, 1, error);
    if (tutor && lesson_open(&tutor->lesson, name, error) &&
        check_screens(app, &tutor->lesson, name, error)) {
        memset(tutor->guesses, NO_GUESS, sizeof tutor->guesses);
        return tutor;
    }
    free_tutor(tutor);
    return NULL;
}

/* Each number is shown as soon as it is known. */
static bool run_measures(void *context, Work *work, Error *error)
{
    Tutor *own = context;
    task_begin(&work->task, NULL, own->lesson.measure_count);
    for (int i = 0; i < own->lesson.measure_count; i++) {
        Estimate *so_far = NULL;
        if (!lesson_measure(&own->lesson, i, &own->values[i], &work->task, error) ||
            !(so_far = NEW(Estimate, LESSON_MEASURES, error)))
            return false;
        task_advance(&work->task, 1);
        work_post(work, memcpy(so_far, own->values, sizeof own->values));
    }
    return true;
}

static void show_measures(void *owner, void *context, void *values)
{
    (void)context;
    App *app = owner;
    if (app->companion == &companion)
        memcpy(tutor_of(app)->values, values, sizeof tutor_of(app)->values);
}

static void finish_measures(void *owner, void *context, const Error *error)
{
    App *app = owner;
    if (error) {
        app_fail(app, error);
    } else if (app->companion == &companion) {
        show_measures(app, context, ((Tutor *)context)->values);
        tutor_of(app)->measured = true;
    }
}

static const WorkKind measuring = {.label = "Running the lesson's experiments",
                                   .run = run_measures,
                                   .finish = finish_measures,
                                   .release = free_tutor,
                                   .show_news = show_measures,
                                   .free_news = free};

/* Again and again until the next key, since a screen that waits for its work has no panels. */
static void fill_panel(App *app)
{
    if (tutor_of(app)->inputs == app->inputs && step_of(app)->panel)
        app->filled_panel = (int)strtol(step_of(app)->panel, NULL, 10);
}

static void update(App *app)
{
    Tutor *tutor = tutor_of(app);
    Error error;
    fill_panel(app);
    if (tutor->asked || tutor->measured)
        return;
    tutor->asked = true;
    Tutor *own = open_tutor(app, app->session->place.lesson, &error);
    if (own)
        app_start(app, &measuring, own);
    else
        app_fail(app, &error);
}

static void start_study(App *app, const LessonStep *step)
{
    StudyOrder order = {.kind = step->sweep ? RESULT_SWEEP : RESULT_COMPARISON};
    Error error;
    if ((!step->compare || contenders_parse(step->compare, &order.only, &error)) &&
        (!step->sweep || vary_parse_pair(&order.vary, &order.second, step->sweep, &error)))
        studies_start(app, &order);
}

/* Lessons may ask Plan for its views of the LP, which Steps draws. */
static const Screen *screen_of(const App *app)
{
    static const char *const of_lp[] = {"threshold", "rows", "shares", "rounding", "fit", NULL};
    const Lesson *lesson = &tutor_of(app)->lesson;
    const Screen *screen = screen_find(app, lesson_screen_at(lesson, index_of(app)));
    const LessonStep *step = step_of(app);
    while (step > lesson->steps && !step->view && !step->screen)
        step--;
    return screen == &plan_screen && step->view && view_named(of_lp, step->view) >= 0
               ? &steps_screen
               : screen;
}

static bool show_each_word(App *app, const char *words)
{
    bool ok = true;
    while (ok && *(words += strspn(words, " "))) {
        char word[SESSION_WORD];
        snprintf(word, sizeof word, "%.*s", (int)strcspn(words, " "), words);
        words += strcspn(words, " ");
        ok = app->screen->show(app, word);
    }
    return ok;
}

/* A screen takes a view's words all at once, or one by one. */
static void show_view(App *app)
{
    const LessonStep *step = step_of(app);
    const Screen *screen = app->screen;
    const char *view = step->view ? step->view : step->sweep ? "sweep" : NULL;
    if (view && !(screen->show && (screen->show(app, view) || show_each_word(app, view))))
        app_say(app, "The %s screen has no view \"%.200s\".", screen->title, view);
    tutor_of(app)->inputs = app->inputs;
    fill_panel(app);
}

/* Empty for a lesson from a file, of which no progress is kept. */
static ShortText question_topic(const App *app, const LessonStep *step)
{
    int built_in = lesson_find(app->session->place.lesson);
    ShortText topic = {""};
    if (built_in >= 0)
        APPEND(topic.text, "%s#%d", lesson_file_at(built_in)->path, step->id + 1);
    return topic;
}

/* Answers count from any sitting, since a session does not keep them. */
static int count_skipped(const App *app)
{
    const Lesson *lesson = &tutor_of(app)->lesson;
    int skipped = 0;
    for (const LessonStep *step = lesson->steps; step < lesson->steps + lesson->step_count; step++)
        skipped += step->ask && !progress_has(app->database, question_topic(app, step).text);
    return skipped;
}

static void go_to_step(App *app, int index)
{
    Tutor *tutor = tutor_of(app);
    const LessonStep *steps = tutor->lesson.steps;
    Error error;
    tutor->step = index;
    tutor->scroll = (List){0};
    tutor->asked = tutor->asked && workers_oldest(&app->workers);
    if (!lesson_set_up(&tutor->lesson, index, app->session, &error))
        app_fail(app, &error);
    sides_settle(app->session);
    app_show(app, screen_of(app));
    show_view(app);
    if (steps[index].compare || steps[index].sweep)
        start_study(app, &steps[index]);
    int built_in = lesson_find(app->session->place.lesson);
    if (index + 1 == tutor->lesson.step_count && built_in >= 0 && count_skipped(app) == 0 &&
        !progress_add(app->database, lesson_file_at(built_in)->path, &error))
        app_fail(app, &error);
}

static void leave(App *app)
{
    app->session->place.lesson[0] = '\0';
    app_accompany(app, NULL, NULL);
}

static bool is_telling(const App *app)
{
    return !step_of(app)->ask;
}

static void go_on(App *app)
{
    if (index_of(app) + 1 < tutor_of(app)->lesson.step_count) {
        go_to_step(app, index_of(app) + 1);
        return;
    }
    int built_in = lesson_find(app->session->place.lesson);
    bool ticked = built_in < 0 || progress_has(app->database, lesson_file_at(built_in)->path);
    int skipped = ticked ? 0 : count_skipped(app);
    leave(app);
    app_show(app, &learn_screen);
    if (skipped)
        app_say(app, "That was the last step. The tick waits for the %s that you skipped.",
                text_counted(skipped, "question").text);
    else
        app_say(app,
                "That was the last step. The lesson's instance stays open on the other screens.");
}

static void guess(App *app, int option)
{
    ShortText topic = question_topic(app, step_of(app));
    Error error;
    tutor_of(app)->guesses[index_of(app)] = option;
    if (*topic.text && !progress_add(app->database, topic.text, &error))
        app_fail(app, &error);
    go_on(app);
}

#define GUESS(letter, option)                                                                      \
    static void guess_##letter(App *app)                                                           \
    {                                                                                              \
        guess(app, option);                                                                        \
    }                                                                                              \
    static bool offers_##letter(const App *app)                                                    \
    {                                                                                              \
        return step_of(app)->ask && (option) < step_of(app)->option_count;                         \
    }
GUESS(a, 0)
GUESS(b, 1)
GUESS(c, 2)
GUESS(d, 3)

static bool is_asking(const App *app)
{
    return step_of(app)->ask != NULL;
}

static bool can_go_back(const App *app)
{
    return index_of(app) > 0;
}

static void go_back(App *app)
{
    go_to_step(app, index_of(app) - 1);
}

static bool is_long(const App *app)
{
    return tutor_of(app)->scroll.count > 1;
}

static void read_on(App *app)
{
    list_key(&tutor_of(app)->scroll, INPUT_PAGE_DOWN, false);
}

static void read_back(App *app)
{
    list_key(&tutor_of(app)->scroll, INPUT_PAGE_UP, false);
}

static void write_verdict(const App *app, Pen *pen)
{
    const Tutor *tutor = tutor_of(app);
    const LessonStep *question = step_of(app) - 1;
    int right = lesson_right_option(&tutor->lesson, question, tutor->values);
    int guessed = tutor->guesses[index_of(app) - 1];
    if (right < 0)
        return;
    if (guessed == right)
        pen_write(pen, INK_GOOD | STYLE_BOLD, "✓ As you predicted: ");
    else
        pen_write(pen, INK_WARN | STYLE_BOLD, guessed == NO_GUESS ? "The answer: " : "✗ In fact: ");
    pen_write(pen, STYLE_BOLD, question->options[right].text);
    pen_write(pen, STYLE_BOLD, ". ");
}

/* A term takes along the punctuation after it, which must not wrap alone. */
static void write_with_terms(Pen *pen, Style style, char *text)
{
    for (bool term = false; *text; term = !term) {
        size_t length = strcspn(text, LESSON_TERM);
        bool marked = text[length] != '\0';
        size_t tail = marked && term ? strcspn(text + length + 1, " " LESSON_TERM) : 0;
        memmove(text + length, text + length + marked, tail);
        text[length + tail] = '\0';
        pen_write(pen, term ? INK_ACCENT | STYLE_BOLD : style, text);
        text += length + tail + marked;
    }
}

static void write_filled(Pen *pen, Style style, const Tutor *tutor, const char *text)
{
    size_t room = lesson_fill(&tutor->lesson, text, tutor->values, NULL, 0) + 1;
    char *filled = malloc(room);
    if (!filled) {
        pen_write(pen, style, text);
        return;
    }
    lesson_fill(&tutor->lesson, text, tutor->values, filled, room);
    write_with_terms(pen, style, filled);
    free(filled);
}

static void write_step(Pen *pen, void *context)
{
    App *app = context;
    const Tutor *tutor = tutor_of(app);
    const LessonStep *step = step_of(app);
    if (index_of(app) > 0 && step[-1].ask && tutor->measured)
        write_verdict(app, pen);
    if (step->say)
        write_filled(pen, INK_PLAIN, tutor, step->say);
    if (step->say && step->ask)
        pen_write(pen, INK_PLAIN, " ");
    if (step->ask)
        write_filled(pen, STYLE_BOLD, tutor, step->ask);
    for (int i = 0; step->ask && i < step->option_count; i++) {
        const char *text = step->options[i].text;
        if (i == 0 || pen->x + canvas_text_width(pen->canvas, text) + 4 > pen->area.width)
            pen_newline(pen);
        draw_hint(app, pen, (char[]){'(', (char)('a' + i), ')', '\0'}, text,
                  pen->y < 0 ? INPUT_NONE : 'a' + i);
    }
}

static void draw_progress(App *app, Rect box)
{
    const Work *work = workers_find(&app->workers, &measuring);
    Pen pen = box_bottom(&app->canvas, box);
    if (work)
        pen_print(&pen, INK_PLAIN, " measuring: %d of %d numbers are known ", (int)work->task.done,
                  tutor_of(app)->lesson.measure_count);
}

static void draw(App *app, Rect *area)
{
    const Lesson *lesson = &tutor_of(app)->lesson;
    int height = passage_height(&app->canvas, area->width - 4, write_step, app) + 2;
    Rect box = rect_cut_bottom(area, int_min(height, int_max(STRIP_HEIGHT, area->height / 3)));
    Rect inside = draw_box(&app->canvas, box, "%s · %d of %d", lesson->title, index_of(app) + 1,
                           lesson->step_count);
    canvas_restyle(&app->canvas, box, INK_ACCENT | STYLE_BOLD);
    if (is_telling(app))
        app_clickable(app, box, app_press, INPUT_ENTER);
    /* In the step's own place, so that the picture holds still. */
    Pen pen = pen_wrapping(&app->canvas, inside);
    if (app->screen->aside && app->screen->aside(app, &pen)) {
        pen = box_bottom(&app->canvas, box);
        pen_try(&pen, INK_ACCENT, " y leads on, and then back to the lesson ");
    } else {
        draw_passage(&app->canvas, inside, &tutor_of(app)->scroll, write_step, app);
        draw_progress(app, box);
    }
}

static const Action actions[] = {
    {"lesson-more", {INPUT_PAGE_DOWN}, "read on", "scroll a long step down", read_on, is_long},
    {"lesson-less", {INPUT_PAGE_UP}, NULL, "scroll a long step up", read_back, is_long},
    {"guess-a", {'a'}, "predict", "predict the first answer", guess_a, offers_a},
    {"guess-b", {'b'}, "predict", "predict the second answer", guess_b, offers_b},
    {"guess-c", {'c'}, "predict", "predict the third answer", guess_c, offers_c},
    {"guess-d", {'d'}, "predict", "predict the fourth answer", guess_d, offers_d},
    {"lesson-on", {INPUT_ENTER}, "go on", "go on with the lesson", go_on, is_telling},
    {"lesson-skip", {INPUT_ENTER}, "skip", "go on without a prediction", go_on, is_asking},
    {"lesson-back", {'B'}, "back", "go back a step in the lesson", go_back, can_go_back},
    {"lesson-leave", {'X'}, "leave", "leave the lesson, and keep its instance", leave, NULL},
    {0},
};

static const Companion companion = {actions, update, draw, free_tutor};

bool tutor_begin(App *app, const char *name, Error *error)
{
    Tutor *tutor = open_tutor(app, name, error);
    const Instance *instance = tutor ? lesson_instance(tutor->lesson.instance, NULL, error) : NULL;
    Session *session =
        instance
            ? session_new(instance,
                          instance_names_family(tutor->lesson.instance) ? instance->name : NULL,
                          error)
            : NULL;
    instance_release(instance);
    /* Until it has its lesson, so that resume() neither greets it nor takes one up. */
    if (session)
        text_copy(session->place.lesson, sizeof session->place.lesson, "-");
    if (!session || !app_replace_session(app, session, error)) {
        free_tutor(tutor);
        return false;
    }
    /* A saved session must find a lesson's file again from any folder. */
    char *path = strpbrk(name, "./") ? realpath(name, NULL) : NULL;
    snprintf(session->place.lesson, sizeof session->place.lesson, "%s", path ? path : name);
    free(path);
    app_accompany(app, &companion, tutor);
    go_to_step(app, 0);
    return true;
}

void tutor_begin_first(App *app)
{
    Error error;
    if (!tutor_begin(app, lesson_course[0].name, &error))
        app_fail(app, &error);
}

static void resume(App *app)
{
    Place *place = &app->session->place;
    Error error;
    if (!*place->lesson && app->screen != &steps_screen &&
        strcmp(app->session->instance->name, "worked") == 0)
        app_say(app, "Press 2 and then y to watch the paper's planner on this, step by step.");
    if (!*place->lesson || strcmp(place->lesson, "-") == 0)
        return;
    Tutor *tutor = open_tutor(app, place->lesson, &error);
    if (!tutor) {
        app_say(app, "The session's lesson cannot go on: %s", error.message);
        return;
    }
    tutor->inputs = -1;
    tutor->step = lesson_find_step(&tutor->lesson, place->lesson_step);
    app_accompany(app, &companion, tutor);
    /* A session does not keep the view, and the usual one may show a question's answer. */
    int inner_step = place->step;
    if (app->screen == screen_of(app))
        show_view(app);
    place->step = inner_step;
}

const Service tutor_service = {.begin = resume};
