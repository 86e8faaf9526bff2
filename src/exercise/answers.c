/* The file that a student hands in. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/whole_file.h"
#include "exercise/homework.h"
#include "exercise/parts.h"
#include "read/json_span.h"
#include "read/mail.h"

enum {
    FORMAT_VERSION = 1,
    MOST_BYTES = 1 << 20,
    MOST_STARTS = 16, /* braces in a message that are tried as the file's first */
};

void set_to_json(JsonWriter *json, const char *key, int set)
{
    json_begin_flat(json, key, '[');
    for (; set; set &= set - 1)
        json_put_whole(json, NULL, lowest_of(set));
    json_end(json);
}

void answer_to_json(JsonWriter *json, const char *key, const Exercise *exercise,
                    const Answer *answer)
{
    AnswerForm form = exercise->kind->form;
    if (form == ANSWER_SET) {
        set_to_json(json, key, answer->rows[0]);
        return;
    }
    json_begin_flat(json, key, form == ANSWER_MOVE ? '{' : '[');
    int rows = form == ANSWER_CLASSES ? exercise_class_rows(exercise) : exercise->jobs;
    for (int row = 0; row < rows; row++) {
        int value = answer->rows[row];
        if (form == ANSWER_PLACES) {
            json_put_number(json, NULL, value ? (double)lowest_of(value) : NAN);
        } else if (form == ANSWER_SETS) {
            set_to_json(json, NULL, value);
        } else if (value && form == ANSWER_MOVE) {
            json_put_whole(json, "job", row);
            json_put_whole(json, "machine", lowest_of(value));
        } else if (value) {
            json_begin_flat(json, NULL, '{');
            json_put_number(json, "speed", exercise_class_speed(exercise, row));
            json_put_whole(json, "count", value);
            json_end(json);
        }
    }
    json_end(json);
}

bool submission_save(const Submission *submission, const char *path, Error *error)
{
    const Homework *homework = submission->homework;
    WholeFile file;
    if (!whole_file_open(&file, path, error))
        return false;
    JsonWriter json = {.stream = file.stream};
    json_begin(&json, NULL, '{');
    json_put_whole(&json, "version", FORMAT_VERSION);
    json_put_text(&json, "sheet", homework->version);
    json_put_text(&json, "student", submission->student.name);
    json_begin(&json, "answers", '{');
    for (int i = 0; i < homework->count; i++)
        if (!answer_is_blank(&submission->answers[i]))
            answer_to_json(&json, homework->items[i].id, &submission->exercises[i],
                           &submission->answers[i]);
    json_end(&json);
    json_begin(&json, "digests", '{');
    for (int i = 0; i < homework->count; i++)
        json_put_text(&json, homework->items[i].id, homework->items[i].digest);
    json_end(&json);
    json_end(&json);
    return whole_file_commit(&file, error);
}

/* Adds it to the set. */
static bool read_machine(JsonSpan span, const Exercise *exercise, int *set, Error *error)
{
    int machine;
    if (!json_span_int(span, 0, exercise->machines - 1, &machine, error))
        return FAIL_AT(error, "a machine");
    *set |= 1 << machine;
    return true;
}

static bool read_set(JsonSpan span, const Exercise *exercise, int *set, Error *error)
{
    bool ok = json_span_list(span, error);
    for (JsonWalk walk = json_walk(span); ok && json_walk_next(&walk);)
        ok = read_machine(walk.value, exercise, set, error);
    return ok;
}

static bool read_class(JsonSpan span, const Exercise *exercise, Answer *answer, Error *error)
{
    JsonSpan spans[2];
    double speed;
    int count;
    if (!json_span_fields(span, (JsonField[]){{"speed", &spans[0]}, {"count", &spans[1]}}, 2,
                          error) ||
        !json_span_number(spans[0], &speed, error) ||
        !json_span_int(spans[1], 0, INT_MAX, &count, error))
        return FAIL(error, "a class is {\"speed\": NUMBER, \"count\": WHOLE NUMBER}");
    int row = exercise_class_rows(exercise) - 1;
    while (row >= 0 && (exercise_class_speed(exercise, row) != speed || answer->rows[row]))
        row--;
    answer->rows[row < 0 ? STRAY_CLASSES : row] += row < 0 ? count > 0 : count;
    return true;
}

static bool read_answer(JsonSpan span, const Exercise *exercise, Answer *answer, Error *error)
{
    AnswerForm form = exercise->kind->form;
    JsonSpan spans[2];
    int job;
    if (json_span_equals(span, "null"))
        return true;
    if (form == ANSWER_MOVE)
        return json_span_fields(span, (JsonField[]){{"job", &spans[0]}, {"machine", &spans[1]}}, 2,
                                error) &&
               (json_span_int(spans[0], 0, exercise->jobs - 1, &job, error) ||
                FAIL_AT(error, "the job")) &&
               read_machine(spans[1], exercise, &answer->rows[job], error);
    if (form == ANSWER_SET)
        return read_set(span, exercise, answer->rows, error);
    /* The whole output of `smooth` or `plan` will do. */
    const JsonField inner = {form == ANSWER_CLASSES ? "classes" : "reservation", &span};
    bool ok = (form == ANSWER_PLACES || !json_span_is(span, '{') ||
               json_span_fields(span, &inner, 1, error)) &&
              json_span_list(span, error);
    for (JsonWalk walk = json_walk(span); ok && json_walk_next(&walk);) {
        if (form == ANSWER_CLASSES)
            ok = read_class(walk.value, exercise, answer, error);
        else if (walk.index == exercise->jobs)
            ok = FAIL(error, "it lists more than the %d jobs", exercise->jobs);
        else if (form == ANSWER_SETS)
            ok = read_set(walk.value, exercise, &answer->rows[walk.index], error);
        else if (!json_span_equals(walk.value, "null") && !json_span_equals(walk.value, "-1"))
            ok = read_machine(walk.value, exercise, &answer->rows[walk.index], error);
    }
    return ok;
}

Submission *submission_new(const Homework *homework, const char *student, Error *error)
{
    Submission *submission = NEW(Submission, 1, error);
    if (!submission)
        return NULL;
    submission->homework = homework;
    bool ok = student_named(&submission->student, student, error);
    for (int i = 0; ok && i < homework->count; i++)
        ok = homework_draw(&submission->exercises[i], homework, i, submission->student.key, error);
    if (ok)
        return submission;
    submission_free(submission);
    return NULL;
}

void submission_free(Submission *submission)
{
    if (!submission)
        return;
    for (int i = 0; i < HOMEWORK_ITEMS; i++)
        exercise_free(&submission->exercises[i]);
    arena_free(&submission->arena);
    free(submission);
}

/* An answer that cannot be read costs only its own exercise. */
static bool read_answers(Submission *submission, JsonSpan answers, Error *error)
{
    const Homework *homework = submission->homework;
    for (JsonWalk walk = json_walk(answers); json_walk_next(&walk);) {
        char *id = json_span_string(walk.key, error);
        if (!id)
            return false;
        int i = 0;
        while (i < homework->count && strcmp(id, homework->items[i].id) != 0)
            i++;
        Answer answer = {0};
        if (i == homework->count)
            submission->stray_id = arena_string(&submission->arena, id);
        else if (read_answer(walk.value, &submission->exercises[i], &answer, error))
            submission->answers[i] = answer;
        else
            submission->faults[i] = arena_string(&submission->arena, error->message);
        free(id);
    }
    return arena_ok(&submission->arena, error);
}

/* Curly quotes become straight if there is no other kind. */
static void straighten_quotes(char *text)
{
    if (strstr(text, "\"answers\""))
        return;
    char *out = text;
    for (const char *at = text; *at; at++) {
        bool curly = !strncmp(at, "“", 3) || !strncmp(at, "”", 3) || !strncmp(at, "„", 3);
        *out++ = (char)(curly ? '"' : *at);
        at += curly ? 2 : 0;
    }
    *out = '\0';
}

/* Past the brace that closes this one. A line that was wrapped inside a string is joined. */
static char *object_end(char *at)
{
    bool quoted = false;
    for (int depth = 0; *at; at++) {
        if (quoted && *at == '\n')
            *at = ' ';
        else if (quoted && *at == '\\' && at[1])
            at++;
        else if (*at == '"')
            quoted = !quoted;
        else if (!quoted && (*at == '{' || *at == '}') && (depth += *at == '{' ? 1 : -1) == 0)
            return at + 1;
    }
    return at;
}

/* The object may stand among the words of a message. Those before it are blanked, so that a fault
 * is named by its own line. */
static bool find_object(JsonSpan *object, char *text, Error *error)
{
    mail_undo(text, "answers\"");
    straighten_quotes(text);
    const char *landmark = strstr(text, "\"answers\"");
    char *start = strchr(text, '{');
    for (int i = 0; landmark && start && i < MOST_STARTS; i++) {
        char *end = object_end(start);
        if (end > landmark) {
            for (char *at = text; at < start; at++)
                *at = *at == '\n' ? '\n' : ' ';
            return json_span_open(object, text, end - text, error);
        }
        start = strchr(end, '{');
    }
    return FAIL(error, "it does not hold {\"student\": NAME, \"answers\": {...}}");
}

static bool is_digest(JsonSpan span, const char *digest)
{
    char quoted[16];
    snprintf(quoted, sizeof quoted, "\"%s\"", digest);
    return json_span_equals(span, quoted);
}

/* A digest covers its exercise's id. Without digests, only the answers' ids can tell. */
static void compare_sheets(Submission *submission, JsonSpan sheet, JsonSpan digests)
{
    const Homework *homework = submission->homework;
    bool known = json_span_is(digests, '{');
    submission->other_version = sheet.start && !is_digest(sheet, homework->version);
    submission->unrelated = known || submission->stray_id;
    for (int i = 0; i < homework->count; i++) {
        bool same = !known && (submission->faults[i] || !answer_is_blank(&submission->answers[i]));
        if (known)
            for (JsonWalk walk = json_walk(digests); json_walk_next(&walk);)
                same |= is_digest(walk.value, homework->items[i].digest);
        submission->changed[i] = known && !same;
        submission->other_version |= submission->changed[i];
        submission->unrelated &= !same;
    }
}

Submission *submission_read(const Homework *homework, const TextFile *file, Error *error)
{
    JsonSpan object;
    JsonSpan student;
    JsonSpan answers;
    JsonSpan sheet;
    JsonSpan digests;
    const JsonField fields[] = {
        {"student", &student}, {"answers", &answers}, {"sheet", &sheet}, {"digests", &digests}};
    bool ok = (file->length <= MOST_BYTES || FAIL(error, "it is too long to be answers")) &&
              find_object(&object, file->text, error) &&
              json_span_fields(object, fields, COUNT_OF(fields), error) &&
              (json_span_is(answers, '{') || FAIL(error, "\"answers\" is not an object")) &&
              (json_span_is(student, '"') || FAIL(error, "it names no \"student\""));
    char *name = ok ? json_span_string(student, error) : NULL;
    Submission *submission = name ? submission_new(homework, name, error) : NULL;
    free(name);
    if (!submission || !read_answers(submission, answers, error)) {
        submission_free(submission);
        return NULL;
    }
    compare_sheets(submission, sheet, digests);
    return submission;
}

Submission *submission_open(const Homework *homework, const char *path, Error *error)
{
    TextFile file = {0};
    Submission *submission =
        text_file_read(&file, path, NULL, error) ? submission_read(homework, &file, error) : NULL;
    text_file_free(&file);
    return submission;
}
