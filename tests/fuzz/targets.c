#include "tests/fuzz/targets.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "archive/saving.h"
#include "base/memory.h"
#include "exercise/homework.h"
#include "lesson/lesson.h"
#include "model/family.h"
#include "read/expert_loads.h"
#include "read/history.h"
#include "read/instance_file.h"
#include "read/limit_options.h"
#include "read/reservation_file.h"
#include "read/sizes_file.h"
#include "report/sweep_report.h"

static void insist(bool holds)
{
    if (!holds)
        abort();
}

static bool use_instance(const Instance *instance)
{
    Error error;
    Sample sample = {0};
    if (instance && instance->jobs.count < 1000 &&
        sample_init(&sample, instance->jobs.count, &error)) {
        sample_draw(&sample, &(SampleSource){instance, 1, STREAM_SIZES, false}, 0);
        for (int entry = 0; entry < sample.count; entry++)
            insist(sample.sizes[entry] > 0 && isfinite(sample.sizes[entry]));
        insist(isfinite(law_tail(instance_law(instance, 0), 1)));
    }
    sample_free(&sample);
    instance_release(instance);
    return instance != NULL;
}

static bool read_instance(const TextFile *file, Error *error)
{
    return use_instance(family_find(file->text) ? family_open(file->text, error)
                                                : instance_from_text(file, NULL, error));
}

/* Each set of flags opens other paths through the readers. */
static bool read_history(const TextFile *bytes, Error *error)
{
    static const ImportOptions flags[] = {
        {.machines = "2"},
        {.machines = "2", .wide = true, .correlated = true},
        {.machines = "2", .job = "1,2", .where = {"3!=x"}, .unit = 1e-3, .encoding = "CP850"},
        {.machines = "2", .job = "file", .size = "total", .period = "folder"},
        {.machines = "2", .period = "file", .with_history = true},
        {.machines = "2", .every = 300, .file_unit = 1e-3},
        {.machines = "2", .wide = true, .every = EVERY_EACH, .in_cores = true},
        {.machines = "2", .wide = true, .transpose = true, .every = 7 * 86400},
        {.machines = "2", .wide = true, .transpose = true, .job = "1,2", .correlated = true},
        {.machines = "2", .job = "file", .correlated = true},
        {.machines = "2", .job = "3", .period = "1,2", .every = EVERY_EACH},
        {.machines = "2", .job = "file", .every = 1e-3, .notation = {',', 'm', 'u'}},
    };
    bool any = false;
    for (int i = 0; i < COUNT_OF(flags); i++) {
        ImportSummary summary;
        HistoryPreview preview;
        history_preview_open(&preview, bytes, &flags[i], error);
        history_preview_free(&preview);
        any |=
            use_instance(history_import_text(bytes, "history", &flags[i], &summary, NULL, error));
    }
    return any;
}

static bool read_named(const TextFile *file, Error *error)
{
    const Instance *instance = family_open("speed-trap:m=2,n=3", error);
    Reservation reservation = {0};
    Day day;
    insist(instance != NULL);
    bool reserved = reservation_from_text(&reservation, file, instance, error);
    insist(!reserved || reservation_check(&reservation, instance, error));
    bool sized =
        day_read(&day, &(DayRequest){instance, "sizes", .new_jobs = file->length % 2}, file, error);
    reservation_free(&reservation);
    day_free(&day);
    const Instance *unrelated = instance_with_speeds(instance, file, error);
    bool has_speeds = unrelated != NULL;
    instance_release(unrelated);
    instance_release(instance);
    return reserved || sized || has_speeds;
}

static bool read_loads(const TextFile *file, Error *error)
{
    ExpertLoads loads;
    bool ok = expert_loads_read(&loads, file, &(LoadsOptions){0}, NULL, error);
    for (int layer = 0; ok && layer < loads.layer_count; layer++)
        for (int step = 0; loads.tokens[layer] && step < loads.step_count; step++)
            insist(expert_loads_total(&loads, layer, step) >= 0);
    expert_loads_free(&loads);
    return ok;
}

static bool read_lesson(const TextFile *file, Error *error)
{
    Lesson lesson;
    bool ok = lesson_parse(&lesson, file->text, error);
    for (int i = 0; ok && i < lesson.step_count; i++) {
        char filled[128];
        if (lesson.steps[i].say)
            lesson_fill(&lesson, lesson.steps[i].say, NULL, filled, sizeof filled);
    }
    lesson_free(&lesson);
    return ok;
}

/* Each best answer must score 1, and any other from 0 to 1. */
static bool use_submission(Submission *submission, Error *error)
{
    for (int i = 0; submission && i < submission->homework->count; i++) {
        const Exercise *exercise = &submission->exercises[i];
        Feedback feedback;
        insist(exercise_mark(exercise, &exercise->best, &feedback, error) && feedback.score == 1);
        insist(exercise_mark(exercise, &submission->answers[i], &feedback, error) &&
               feedback.score >= 0 && feedback.score <= 1);
    }
    bool ok = submission != NULL;
    submission_free(submission);
    return ok;
}

static bool read_sheet(const TextFile *file, Error *error)
{
    Homework homework;
    bool ok = homework_parse(&homework, file->text, NULL, error) &&
              use_submission(submission_new(&homework, "a", error), error);
    homework_free(&homework);
    return ok;
}

static bool read_answers(const TextFile *file, Error *error)
{
    static Homework homework;
    insist(homework.count ||
           homework_parse(&homework,
                          "---\nid:t\nkind:throw\n---\nid:a\nkind:assign\n---\nid:d\nkind:densest\n"
                          "---\nid:s\nkind:smooth\n---\nid:r\nkind:reserve\ninstance:coins:m=2\n"
                          "---\nid:m\nkind:adapt\n",
                          NULL, error));
    return use_submission(submission_read(&homework, file, error), error);
}

/* What opens must save, and open again. */
static bool read_session(const TextFile *file, Error *error)
{
    Session *session = saving_from_bytes(file->text, file->length, error);
    if (!session)
        return false;
    char *bytes = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&bytes, &length);
    insist(stream && saving_write(session, stream, error) && fclose(stream) == 0);
    Session *again = saving_from_bytes(bytes, length, error);
    insist(again != NULL);
    session_free(again);
    session_free(session);
    free(bytes);
    return true;
}

static bool read_shard(const TextFile *file, Error *error)
{
    JsonSpan json;
    Sweep sweep = {0};
    bool ok = json_span_open(&json, file->text, file->length, error) &&
              sweep_from_json(&sweep, json, error);
    if (ok) {
        Table table = {0};
        sweep_table(&table, &sweep);
        table_free(&table);
    }
    sweep_free(&sweep);
    return ok;
}

/* A history is decoded by its importer. */
static bool take_undecoded(TextFile *file, const void *bytes, size_t length, Error *error)
{
    *file = (TextFile){.text = NEW(char, length + 1, error), .length = length};
    if (file->text && length > 0)
        memcpy(file->text, bytes, length);
    return file->text != NULL;
}

bool fuzz_read(const char *target, const char *bytes, size_t length)
{
    static const struct {
        const char *name;
        bool (*read)(const TextFile *file, Error *error);
    } targets[] = {
        {"instance", read_instance}, {"history", read_history}, {"named", read_named},
        {"lesson", read_lesson},     {"session", read_session}, {"shard", read_shard},
        {"loads", read_loads},       {"sheet", read_sheet},     {"answers", read_answers}};
    int index = 0;
    while (strcmp(target, targets[index].name) != 0)
        insist(++index < COUNT_OF(targets));
    Error error = {0};
    TextFile file = {0};
    bool ok = (targets[index].read == read_history ? take_undecoded : text_file_from_bytes)(
                  &file, bytes, length, &error) &&
              targets[index].read(&file, &error);
    insist(ok || *error.message);
    text_file_free(&file);
    return ok;
}
