/* Reads a lesson, in the syntax of read/entries.h. */
#include "lesson/lesson.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "read/entries.h"
#include "read/text_file.h"
#include "session/bins_settings.h"
#include "study/sweep.h"

enum {
    MOST_ID = 1000,
    MOST_PANEL = 9,
};

const CourseLesson lesson_course[] = {
    {"emptier", "Balls, queues"},
    {"squaring", NULL},
    {"many-balls", NULL},
    {"old-information", NULL},
    {"queues", NULL},
    {"afterwards", "Reservations"},
    {"two-choices", NULL},
    {"giant", NULL},
    {"densest-set", NULL},
    {"correlation", NULL},
    {"smoothing", "Unequal speeds"},
    {"rounding", NULL},
    {"adaptivity", NULL},
    {"not-enough", NULL},
    {"restricted", "Real limits"},
    {"hot-experts", NULL},
    {"unrelated", NULL},
    {NULL, NULL},
};

const DataFile *lesson_file_at(int index)
{
    return data_file_in("lessons/", index);
}

const char *lesson_name_at(int place)
{
    return lesson_course[place].name;
}

int lesson_find(const char *name)
{
    for (int i = 0; lesson_file_at(i); i++) {
        char known[SESSION_WORD];
        text_file_stem(lesson_file_at(i)->path, known, sizeof known);
        if (strcmp(name, known) == 0 || strcmp(name, text_count(i + 1).text) == 0)
            return i;
    }
    return -1;
}

int lesson_find_step(const Lesson *lesson, int id)
{
    int index = 0;
    while (index + 1 < lesson->step_count && lesson->steps[index].id != id)
        index++;
    return index;
}

int lesson_find_measure(const Lesson *lesson, const char *name, size_t length)
{
    for (int i = 0; i < lesson->measure_count; i++)
        if (strncmp(lesson->measures[i].name, name, length) == 0 &&
            !lesson->measures[i].name[length])
            return i;
    return -1;
}

bool lesson_read_side(const char *text, Side *side, Error *error)
{
    const char *k = strstr(text, " k=");
    *side = (Side){.k = k ? (int)strtol(k + 3, NULL, 10) : 0};
    snprintf(side->name, sizeof side->name, "%.*s", (int)(k ? (size_t)(k - text) : strlen(text)),
             text);
    if (contender_find(side->name).k)
        return FAIL(error, "a side's k follows a space, as in \"uniform k=2\"");
    return contender_check(side->name, error) &&
           (!k || entries_whole(k + 3, 1, LIMIT_K, NULL, error));
}

bool lesson_read_judge(const Lesson *lesson, const char *text, int measures[2], Error *error)
{
    const char *rest = text + strcspn(text, " /");
    measures[0] = lesson_find_measure(lesson, text, rest - text);
    rest += strspn(rest, " /");
    measures[1] = lesson_find_measure(lesson, rest, strlen(rest));
    return (measures[0] >= 0 && (measures[1] >= 0 || !*rest)) ||
           FAIL(error, "\"%.60s\" is not a measure, or one over another", text);
}

static bool check_text(const Lesson *lesson, const char *text, Error *error)
{
    for (const char *at = text; (at = strchr(at, '{')); at++)
        if ((at[1] != '*' && lesson_find_measure(lesson, at + 1, strcspn(at + 1, "}")) < 0) ||
            !strchr(at, '}'))
            return FAIL(error, "no measure is named \"%.*s\"",
                        (int)fmin(40, (double)strcspn(at + 1, "}")), at + 1);
    return true;
}

static bool check_value(const Lesson *lesson, const char *key, const char *value, Error *error)
{
    ContenderSet only;
    if (strcmp(key, "a") == 0 || strcmp(key, "b") == 0)
        return lesson_read_side(value, &(Side){0}, error);
    if (strcmp(key, "k") == 0)
        return entries_whole(value, 1, LIMIT_K, NULL, error);
    if (strcmp(key, "panel") == 0)
        return entries_whole(value, 1, MOST_PANEL, NULL, error);
    if (strcmp(key, "sample") == 0 || strcmp(key, "seen") == 0)
        return entries_whole(value, 0, LIMIT_SAMPLES - 1, NULL, error);
    if (strcmp(key, "judge") == 0)
        return lesson_read_judge(lesson, value, (int[2]){0}, error);
    if (strcmp(key, "compare") == 0)
        return contenders_parse(value, &only, error);
    if (strcmp(key, "sweep") == 0)
        return vary_parse_pair(&(Vary){0}, &(Vary){0}, value, error);
    return (strcmp(key, "say") != 0 && strcmp(key, "ask") != 0) || check_text(lesson, value, error);
}

/* "text | LOW..HIGH", where either end may be left out. */
static bool add_option(LessonStep *step, char *value, Error *error)
{
    char *bar = strrchr(value, '|');
    char *dots = bar ? strstr(bar, "..") : NULL;
    if (!dots || step->option_count == LESSON_OPTIONS)
        return FAIL(error, "a step has up to %d options, each \"text | LOW..HIGH\"",
                    LESSON_OPTIONS);
    LessonOption *option = &step->options[step->option_count++];
    *option = (LessonOption){value, -INFINITY, INFINITY};
    *dots = '\0';
    const char *low = bar + 1 + strspn(bar + 1, " ");
    const char *high = dots + 2;
    while (bar > value && bar[-1] == ' ')
        bar--;
    *bar = '\0';
    return ((!*low || (law_read_number(&low, &option->low) && !*low)) &&
            (!*high || (law_read_number(&high, &option->high) && !*high))) ||
           FAIL(error, "the ends of an option's range are numbers");
}

static bool set_in_step(Lesson *lesson, const char *key, char *value, Error *error)
{
    LessonStep *step = &lesson->steps[lesson->step_count - 1];
    const struct {
        const char *key;
        const char **text;
    } keys[] = {
        {"instance", &step->instance}, {"screen", &step->screen}, {"view", &step->view},
        {"a", &step->sides[0]},        {"b", &step->sides[1]},    {"k", &step->k},
        {"sample", &step->sample},     {"seen", &step->seen},     {"compare", &step->compare},
        {"sweep", &step->sweep},       {"say", &step->say},       {"ask", &step->ask},
        {"judge", &step->judge},       {"panel", &step->panel}};
    Suggestion suggestion = {.typed = key};
    suggestion_offer(&suggestion, "option");
    suggestion_offer(&suggestion, "measure");
    if (strcmp(key, "option") == 0)
        return add_option(step, value, error);
    if (strcmp(key, "id") == 0)
        return entries_whole(value, 1, MOST_ID, &step->id, error);
    for (int i = 0; i < COUNT_OF(keys); i++) {
        suggestion_offer(&suggestion, keys[i].key);
        if (strcmp(key, keys[i].key) == 0) {
            *keys[i].text = value;
            return check_value(lesson, key, value, error);
        }
    }
    return FAIL(error, "a step has no key \"%.40s\"; did you mean \"%s\"?", key,
                suggestion.nearest);
}

static bool add_measure(Lesson *lesson, char *value, Error *error)
{
    char *sign = strchr(value, '=');
    if (!sign || lesson->measure_count == LESSON_MEASURES)
        return FAIL(error, "a lesson has up to %d measures, each \"NAME = WHAT ...\"",
                    LESSON_MEASURES);
    LessonMeasure *measure = &lesson->measures[lesson->measure_count++];
    value[strcspn(value, " =")] = '\0';
    measure->name = value;
    measure->step = lesson->step_count - 1;
    return measure_parse(&measure->measure, sign + 1, error);
}

static bool set_in_heading(Lesson *lesson, const char *key, char *value, Error *error)
{
    if (strcmp(key, "samples") == 0)
        return entries_whole(value, 2, LIMIT_SAMPLES, &lesson->samples, error);
    const char **text = strcmp(key, "title") == 0      ? &lesson->title
                        : strcmp(key, "about") == 0    ? &lesson->about
                        : strcmp(key, "instance") == 0 ? &lesson->instance
                                                       : NULL;
    if (text)
        *text = value;
    return text || FAIL(error,
                        "before the first \"---\" there are title, about, instance, samples and "
                        "measure, but no \"%.40s\"",
                        key);
}

static bool add_step(Lesson *lesson, Error *error)
{
    return lesson->step_count < LESSON_STEPS
               ? ++lesson->step_count > 0
               : FAIL(error, "a lesson has at most %d steps", LESSON_STEPS);
}

/* The measures are read first, since a question is judged by one of a later step. */
static bool read_measure(void *lesson, const KeyLine *entry, Error *error)
{
    if (!entry->key)
        return add_step(lesson, error);
    return strcmp(entry->key, "measure") != 0 || add_measure(lesson, entry->value, error);
}

static bool read_other(void *context, const KeyLine *entry, Error *error)
{
    Lesson *lesson = context;
    if (!entry->key)
        return add_step(lesson, error);
    return strcmp(entry->key, "measure") == 0 ||
           (lesson->step_count ? set_in_step : set_in_heading)(lesson, entry->key, entry->value,
                                                               error);
}

static bool check_view(const Lesson *lesson, int step, Error *error)
{
    const char *view = lesson->steps[step].view;
    BinsSettings settings = bins_usual();
    return !view || strcmp(lesson_screen_at(lesson, step), "bins") != 0 ||
           bins_read(&settings, &(BinsStart){0}, view, error) ||
           FAIL_AT(error, "step %d", step + 1);
}

static bool check_whole_lesson(const Lesson *lesson, Error *error)
{
    if (!lesson->title || !lesson->instance || lesson->step_count == 0)
        return FAIL(error, "a lesson needs a title, an instance, and a step after \"---\"");
    for (int i = 0; i < lesson->step_count; i++) {
        const LessonStep *step = &lesson->steps[i];
        if (step->ask && (step->option_count < 2 || !step->judge || i + 1 == lesson->step_count))
            return FAIL(error, "step %d: a question needs options, a judge, and a step after it",
                        i + 1);
        if (!step->ask && !step->say)
            return FAIL(error, "step %d says nothing and asks nothing", i + 1);
        if (lesson_find_step(lesson, step->id) != i)
            return FAIL(error, "step %d has the id of an earlier step", i + 1);
        if (!check_view(lesson, i, error))
            return false;
    }
    return true;
}

/* Ids count from 1 in the file, and from 0 here. Steps without one follow the largest. */
static void number_steps(Lesson *lesson)
{
    int next = 0;
    for (int i = 0; i < lesson->step_count; i++)
        next = lesson->steps[i].id > next ? lesson->steps[i].id : next;
    for (int i = 0; i < lesson->step_count; i++)
        lesson->steps[i].id = lesson->steps[i].id ? lesson->steps[i].id - 1 : next++;
}

bool lesson_parse(Lesson *lesson, const char *text, Error *error)
{
    *lesson = (Lesson){.about = "", .samples = 200};
    if (!entries_read(text, "a step", &lesson->arena, read_measure, lesson, error))
        return false;
    lesson->step_count = 0;
    if (!entries_read(text, "a step", &lesson->arena, read_other, lesson, error))
        return false;
    number_steps(lesson);
    return check_whole_lesson(lesson, error);
}

static bool fail_unknown(const char *name, Error *error)
{
    char names[256];
    for (int i = 0, used = 0; lesson_name_at(i) && used < (int)sizeof names; i++)
        used +=
            snprintf(names + used, sizeof names - used, "%s%s", i ? ", " : "", lesson_name_at(i));
    return FAIL(error, "no lesson or file is named \"%.60s\"; the course is %s", name, names);
}

bool lesson_open(Lesson *lesson, const char *name, Error *error)
{
    int index = lesson_find(name);
    if (index >= 0)
        return lesson_parse(lesson, lesson_file_at(index)->text, error);
    *lesson = (Lesson){0};
    if (!strpbrk(name, "./") && access(name, F_OK) != 0)
        return fail_unknown(name, error);
    TextFile file = {0};
    bool ok = text_file_read(&file, name, NULL, error) && lesson_parse(lesson, file.text, error);
    text_file_free(&file);
    return ok || FAIL_AT(error, "%s", text_file_name(name));
}

void lesson_free(Lesson *lesson)
{
    arena_free(&lesson->arena);
}

const char *lesson_screen_at(const Lesson *lesson, int step)
{
    while (step >= 0 && !lesson->steps[step].screen)
        step--;
    return step < 0 ? "explore" : lesson->steps[step].screen;
}
