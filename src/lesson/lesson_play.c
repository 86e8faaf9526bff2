/* What a lesson computes, and what it does to a session. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "lesson/lesson.h"
#include "read/instance_file.h"
#include "read/limit_options.h"
#include "session/edit.h"

#define EVEN_SUFFIX " --split even"

static const Instance *open_instance(const char *text, Task *task, Error *error)
{
    JsonSpan json;
    if (strcmp(text, "-") == 0) {
        FAIL(error, "a lesson cannot read standard input");
        return NULL;
    }
    if (*text != '{')
        return instance_open(text, task, error);
    return json_span_open(&json, text, strlen(text), error) ? instance_from_span(json, task, error)
                                                            : NULL;
}

static bool asks_for_even(const char *text)
{
    const char *suffix = strstr(text, EVEN_SUFFIX);
    return suffix && strcmp(suffix, EVEN_SUFFIX) == 0;
}

const Instance *lesson_instance(const char *text, Task *task, Error *error)
{
    if (!asks_for_even(text))
        return open_instance(text, task, error);
    char *bare = memory_string(text, error);
    if (!bare)
        return NULL;
    bare[strlen(bare) - strlen(EVEN_SUFFIX)] = '\0';
    const Instance *instance = open_instance(bare, task, error);
    free(bare);
    return limit_options_apply(&(LimitOptions){.divisible = true, .split = SPLIT_EVEN}, instance,
                               task, error);
}

/* The text of the instance that is on screen at a step; for -1, of the lesson's. */
static const char *lesson_instance_at(const Lesson *lesson, int step)
{
    while (step >= 0 && !lesson->steps[step].instance)
        step--;
    return step < 0 ? lesson->instance : lesson->steps[step].instance;
}

bool lesson_measure(const Lesson *lesson, int index, Estimate *value, Task *task, Error *error)
{
    const LessonMeasure *named = &lesson->measures[index];
    const Measure *measure = &named->measure;
    const char *usual = lesson_instance_at(lesson, named->step);
    Task inner = {.threads = task_threads(task), .parent = task};
    const Instance *instance =
        lesson_instance(measure->instance ? measure->instance : usual, &inner, error);
    bool ok = instance && measure_take(measure, instance, lesson->samples, value, &inner, error);
    instance_release(instance);
    return ok || FAIL_AT(error, "the measure %s", named->name);
}

static size_t append(char *filled, size_t room, size_t used, const char *text, size_t length)
{
    if (used < room)
        snprintf(filled + used, room - used, "%.*s", (int)length, text);
    return used + length;
}

/* A hard space keeps an estimate on one line. */
static size_t append_value(char *filled, size_t room, size_t used, NumberText number)
{
    static const char hard_space[] = "\u00A0";
    for (const char *at = number.text; *at; at++)
        used = *at == ' ' ? append(filled, room, used, hard_space, strlen(hard_space))
                          : append(filled, room, used, at, 1);
    return used;
}

static size_t append_term(char *filled, size_t room, size_t used, const char *word, size_t length)
{
    used = append(filled, room, used, LESSON_TERM, 1);
    used = append(filled, room, used, word, length);
    return append(filled, room, used, LESSON_TERM, 1);
}

size_t lesson_fill(const Lesson *lesson, const char *text, const Estimate *values, char *filled,
                   size_t room)
{
    size_t used = 0;
    for (const char *open; (open = strchr(text, '{')) && strchr(open, '}');) {
        size_t length = strcspn(open + 1, "}");
        int measure = lesson_find_measure(lesson, open + 1, length);
        used = append(filled, room, used, text, open - text);
        text = open + length + 2;
        if (measure >= 0)
            used =
                append_value(filled, room, used,
                             values && values[measure].count > 0
                                 ? measure_text(&lesson->measures[measure].measure, values[measure])
                                 : (NumberText){"(not yet known)"});
        else if (open[1] == '*')
            used = append_term(filled, room, used, open + 2, length - 1);
        else
            used = append(filled, room, used, open, length + 2);
    }
    return append(filled, room, used, text, strlen(text));
}

int lesson_right_option(const Lesson *lesson, const LessonStep *step, const Estimate *values)
{
    int measures[2];
    Error error;
    if (!lesson_read_judge(lesson, step->judge, measures, &error))
        return -1;
    double value = values[measures[0]].mean / (measures[1] < 0 ? 1 : values[measures[1]].mean);
    for (int i = 0; i < step->option_count; i++)
        if (value >= step->options[i].low && value < step->options[i].high)
            return i;
    return -1;
}

static bool set_instance(Session *session, const char *text, Error *error)
{
    const Instance *instance = lesson_instance(text, NULL, error);
    bool ok =
        instance &&
        (session_is_current(session, instance) ||
         edit_replace_instance(
             session, instance,
             instance_names_family(text) && !asks_for_even(text) ? instance->name : NULL, error));
    instance_release(instance);
    return ok;
}

static void set_whole(int *value, const char *text)
{
    if (text)
        *value = (int)strtol(text, NULL, 10);
}

bool lesson_set_up(const Lesson *lesson, int last, Session *session, Error *error)
{
    Place *place = &session->place;
    /* First, since a new instance forgets the samples that were seen. */
    if (!session_set_sizes(session, NULL, false, error) ||
        !set_instance(session, lesson_instance_at(lesson, last), error))
        return false;
    memset(place->sides, 0, sizeof place->sides);
    place->sample = place->samples_seen = place->step = 0;
    place->machine = place->job = -1;
    place->focus = 1;
    place->lesson_step = lesson->steps[last].id;
    session->seed = 1;
    session->k = measure_usual_k(session->instance);
    session->redraw = REDRAW_IF_FIXED;
    session->samples = lesson->samples;
    for (const LessonStep *step = lesson->steps; step <= lesson->steps + last; step++) {
        for (int side = 0; side < 2; side++)
            if (step->sides[side] &&
                !lesson_read_side(step->sides[side], &place->sides[side], error))
                return false;
        set_whole(&session->k, step->k);
        set_whole(&place->sample, step->sample);
        set_whole(&place->samples_seen, step->seen);
    }
    for (int side = 0; side < 2; side++)
        if (*place->sides[side].name && place->sides[side].k == 0)
            place->sides[side].k = measure_usual_k(session->instance);
    return true;
}
