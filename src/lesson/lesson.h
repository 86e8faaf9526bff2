/* A lesson: steps that set the screens up, ask for a prediction, and explain with numbers that the
 * engine has just computed. slbr(5) describes the file. */
#ifndef SLBR_LESSON_LESSON_H
#define SLBR_LESSON_LESSON_H

#include "data/files.h"
#include "session/session.h"
#include "study/measure.h"

enum {
    LESSON_STEPS = 40,
    LESSON_MEASURES = 32,
    LESSON_OPTIONS = 4,
};

/* In filled text, this byte stands before and after a word that is being explained. */
#define LESSON_TERM "\x1f"

/* Right if the judged number is at least `low` and below `high`. */
typedef struct {
    const char *text;
    double low;
    double high;
} LessonOption;

/* Each text is as it was written, or NULL. */
typedef struct {
    int id; /* what a saved place calls it; its index, unless the lesson gives ids */
    const char *instance;
    const char *screen;
    const char *view;  /* words for the screen's show() */
    const char *panel; /* that fills the screen, from 1 */
    const char *sides[2];
    const char *k;
    const char *sample;
    const char *seen;
    const char *compare;
    const char *sweep;
    const char *say;
    const char *ask;
    const char *judge; /* a measure, or one over another */
    int option_count;
    LessonOption options[LESSON_OPTIONS];
} LessonStep;

typedef struct {
    const char *name;
    int step; /* on whose instance it is taken; -1 for the lesson's */
    Measure measure;
} LessonMeasure;

typedef struct {
    const char *title;
    const char *about;
    const char *instance;
    int samples;
    int measure_count;
    LessonMeasure measures[LESSON_MEASURES];
    int step_count;
    LessonStep steps[LESSON_STEPS];
    Arena arena;
} Lesson;

/* The index of the built-in lesson with this name or number, or -1. */
int lesson_find(const char *name);
const DataFile *lesson_file_at(int index);

/* The built-in lessons in the order to take them, which is not that of their numbers. */
typedef struct {
    const char *name; /* NULL in the row after the last */
    const char *part; /* of the course, if it begins here; else NULL */
} CourseLesson;
extern const CourseLesson lesson_course[];
const char *lesson_name_at(int place); /* in the course; NULL just past the last */

/* A built-in lesson's name or number, or a file. Free the lesson even after a failure. */
bool lesson_open(Lesson *lesson, const char *name, Error *error);
bool lesson_parse(Lesson *lesson, const char *text, Error *error);
void lesson_free(Lesson *lesson);

/* The index of the step with this id; the last if there is none. */
int lesson_find_step(const Lesson *lesson, int id);

/* The measure with the first `length` bytes of `name`, or -1. */
int lesson_find_measure(const Lesson *lesson, const char *name, size_t length);

/* "NAME" or "NAME k=K". Without one, k is 0. */
bool lesson_read_side(const char *text, Side *side, Error *error);

/* The two measures that a step judges by; the second is -1 without a "/". */
bool lesson_read_judge(const Lesson *lesson, const char *text, int measures[2], Error *error);

/* lesson_play.c */

/* A family, an instance file, or JSON in place; perhaps followed by "--split even". Release it. */
const Instance *lesson_instance(const char *text, Task *task, Error *error);

/* The name of a step's screen. */
const char *lesson_screen_at(const Lesson *lesson, int step);

bool lesson_measure(const Lesson *lesson, int index, Estimate *value, Task *task, Error *error);

/* The text with each {name} replaced by its value, and each {*word} by the word between
 * LESSON_TERMs. `values` has a place for each measure, zeroed until it is taken, or is NULL. Like
 * snprintf(), it returns the length of the whole. */
size_t lesson_fill(const Lesson *lesson, const char *text, const Estimate *values, char *filled,
                   size_t room);

/* The option that the numbers bear out, or -1. */
int lesson_right_option(const Lesson *lesson, const LessonStep *step, const Estimate *values);

/* Sets the instance, the sides and the sample to what the steps up to this one have made them. */
bool lesson_set_up(const Lesson *lesson, int step, Session *session, Error *error);

#endif
