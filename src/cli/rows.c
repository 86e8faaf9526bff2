#include "cli/rows.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/overwrite.h"
#include "cli/frame.h"
#include "cli/inputs.h"
#include "cli/shell.h"
#include "read/reservation_file.h"
#include "report/instance_json.h"

#define USUAL_TIME_LIMIT 60

const Option option_reservations = {
    "reservation", 0, "[NAME=]FILE", "a row for this reservation; repeatable", NULL, REPEAT_ADDS};
const Option option_external = {"external",     0,
                                "NAME=COMMAND", "a row for a planner of your own; repeatable",
                                NULL,           REPEAT_ADDS};
const Option option_external_limit = {"time-limit", 0, "SECONDS",
                                      "for each run of such a planner (default 60)", NULL};
const Option option_baseline = {
    "baseline", 0, "ROW", "give each row's makespan over this row's", NULL, REPEAT_REFUSED};
const Option option_per_sample = {
    "per-sample", 0, "FILE", "write sample,row,makespan to FILE, as CSV", NULL, REPEAT_REFUSED};

/* A file, so that a planner which reads nothing blocks nothing. NULL on failure. */
static FILE *write_input(const Instance *instance, int k, Error *error)
{
    Instance shown = *instance;
    shown.own_k = k;
    FILE *stream = tmpfile();
    if (stream) {
        instance_to_json(&(JsonWriter){.stream = stream}, NULL, &shown);
        if (fseek(stream, 0, SEEK_SET) == 0 && !ferror(stream))
            return stream;
    }
    FAIL(error, "cannot write the instance to a temporary file: %s", strerror(errno));
    if (stream)
        fclose(stream);
    return NULL;
}

static const Plan *read_printed(const ShellResult *result, const Instance *instance, int k,
                                Error *error)
{
    TextFile file = {0};
    Reservation reservation = {0};
    int first_line = 0;
    while (first_line < 40 && (size_t)first_line < result->length &&
           result->output[first_line] >= ' ')
        first_line++;
    bool ok = (result->length > 0 || FAIL(error, "it printed no reservation")) &&
              ((text_file_from_bytes(&file, result->output, result->length, error) &&
                reservation_from_text(&reservation, &file, instance, error) &&
                own_check_width(&reservation, instance, k, error)) ||
               FAIL_AT(error, "in what it printed, from \"%.*s\" on", first_line, result->output));
    text_file_free(&file);
    if (ok)
        return plan_from_reservation(instance, &reservation, error);
    reservation_free(&reservation);
    return NULL;
}

static bool tell(const char *name, int64_t value, Error *error)
{
    ShortText text = {""};
    APPEND(text.text, "%lld", (long long)value);
    return setenv(name, text.text, 1) == 0 || FAIL_MEMORY(error);
}

static const Plan *ask(void *context, const OwnRow *row, const Instance *instance, int k,
                       Task *task, Error *error)
{
    const OwnRows *own = &((const Rows *)context)->request->own;
    int width = k < instance->machines.count ? k : instance->machines.count;
    /* Room for a row of long names for each copy, beside all that `plan --json` says. */
    double most = fmin(1e9, 1e7 + 4.0 * LIMIT_NAME * instance->jobs.count * width);
    ShellRequest request = {row->command, write_input(instance, k, error), own->time_limit,
                            (size_t)most};
    ShellResult result = {0};
    bool ran = request.input && tell("SLBR_K", instance_lifts_k(instance, k) ? width : k, error) &&
               tell("SLBR_SEED", (int64_t)own->seed, error) &&
               shell_run(&result, &request, task, error);
    const Plan *plan = ran ? read_printed(&result, instance, k, error) : NULL;
    Sentence words = shell_last_words(&result);
    if (!plan && error->kind == ERROR_FAILED && *words.text) {
        Error cause = *error;
        FAIL(error, "%.400s. Its last words: %.300s", cause.message, words.text);
    }
    if (request.input)
        fclose(request.input);
    free(result.output);
    return plan;
}

static bool keep(void *context, const OwnRow *row, const Plan *plan, int k, Error *error)
{
    Rows *rows = context;
    if (!GROW(rows->kept, rows->kept_capacity, rows->kept_count + 1, error))
        return false;
    OwnRow *kept = &rows->kept[rows->kept_count++];
    *kept = *row;
    kept->plan = plan_retain(plan);
    if (rows->varies && !instance_lifts_k(plan->instance, k))
        APPEND(kept->name, " k=%d", k);
    return true;
}

static bool is_own(const CompareRequest *request, const char *name, size_t length)
{
    for (const OwnRow *row = request->own.rows; row < request->own.rows + request->own.count; row++)
        if (strlen(row->name) == length && strncmp(row->name, name, length) == 0)
            return true;
    return false;
}

/* NULL on failure. */
static OwnRow *add_row(CompareRequest *request, const char *name, size_t length, Error *error)
{
    OwnRows *own = &request->own;
    ShortText cut = {""};
    APPEND(cut.text, "%.*s", (int)length, name);
    if (!own_name_check(cut.text, error))
        return NULL;
    if (strcmp(cut.text, BY_HAND) == 0)
        FAIL_USAGE(error, BY_HAND " is the row of a reservation without a name");
    else if (is_own(request, name, length))
        FAIL_USAGE(error, "two rows are called \"%s\": give each a NAME= of its own", cut.text);
    else if (own->count == MOST_OWN)
        FAIL_USAGE(error, "a comparison has at most %d rows of your own", MOST_OWN);
    else {
        text_copy(own->rows[own->count].name, LABEL_SIZE, cut.text);
        return &own->rows[own->count++];
    }
    return NULL;
}

/* One without a name is the row by hand. Several are called as their files are. */
static bool read_reservations(Rows *rows, const Call *call, Error *error)
{
    CompareRequest *request = rows->request;
    const char *text;
    int unnamed = 0;
    for (int i = 0; (text = call_text_at(call, &option_reservations, i)); i++)
        unnamed += reservation_path(text) == text;
    for (int i = 0; (text = call_text_at(call, &option_reservations, i)); i++) {
        const char *path = reservation_path(text);
        ShortText stem = own_name_of_file(path);
        OwnRow by_hand = {.name = BY_HAND};
        OwnRow *row = path != text  ? add_row(request, text, path - text - 1, error)
                      : unnamed > 1 ? add_row(request, stem.text, strlen(stem.text), error)
                                    : &by_hand;
        if (!row)
            return FAIL_AT(error, "--reservation");
        row->plan = call_plan_in(call, path, request->instance, error);
        if (row == &by_hand)
            request->by_hand = row->plan;
        if (!row->plan || !keep(rows, row, row->plan, 0, error))
            return false;
    }
    return true;
}

static bool read_externals(Rows *rows, const Call *call, Error *error)
{
    OwnRows *own = &rows->request->own;
    const char *text;
    own->seed = own_seed(call->seed);
    own->time_limit = USUAL_TIME_LIMIT;
    own->ask = ask;
    own->keep = call_text(call, &option_save) ? keep : NULL;
    own->context = rows;
    for (int i = 0; (text = call_text_at(call, &option_external, i)); i++) {
        const char *command = strchr(text, '=');
        if (!command || !command[1])
            return FAIL_USAGE(error,
                              "--external takes NAME=COMMAND, such as mine='python3 mine.py', not "
                              "\"%.60s\"",
                              text);
        OwnRow *row = add_row(rows->request, text, command - text, error);
        if (!row)
            return FAIL_AT(error, "--external");
        row->command = command + 1;
    }
    return call_positive(call, &option_external_limit, &own->time_limit, error);
}

/* The user's own rows are always there, so naming them changes nothing. */
static bool read_only(CompareRequest *request, const char *text, Error *error)
{
    char *others = NEW(char, strlen(text) + sizeof OMNISCIENT, error);
    if (!others)
        return false;
    bool names_own = false;
    for (const char *at = text; *at;) {
        size_t length = strcspn(at, ",");
        size_t whole = length + (at[length] == ',');
        if (is_own(request, at, length))
            names_own = true;
        else
            strncat(others, at, whole);
        at += whole;
    }
    bool ok = contenders_parse(names_own && !*others ? OMNISCIENT : others, &request->only, error);
    free(others);
    return ok || FAIL_AT(error, "--only");
}

static void write_samples(void *stream, const char *row, const double *makespans, int count)
{
    for (int i = 0; i < count; i++) {
        fprintf(stream, "%d,", i);
        table_write_field(stream, row);
        fprintf(stream, ",%s\n", text_exact(makespans[i]).text);
    }
}

bool rows_open(Rows *rows, const Call *call, Error *error)
{
    const char *path = call_text(call, &option_per_sample);
    WholeFile file;
    if (!path)
        return true;
    if (strcmp(path, "-") == 0)
        return FAIL_USAGE(error, "--per-sample takes a file, since the result has standard output");
    if (!overwrite_add_output(path, error) || !whole_file_open(&file, path, error))
        return false;
    rows->per_sample = file;
    if (file.draft)
        progress_remove_on_signal(file.draft);
    fputs("sample,row,makespan\n", file.stream);
    return true;
}

bool rows_request(Rows *rows, const Call *call, const Instance *instance, CompareRequest *request,
                  Error *error)
{
    const char *only = call_text(call, &option_only);
    *request = (CompareRequest){.instance = instance,
                                .redraw = call_text(call, &option_redraw) != NULL,
                                .baseline = call_text(call, &option_baseline),
                                .record = rows->per_sample.stream ? write_samples : NULL,
                                .record_context = rows->per_sample.stream};
    rows->request = request;
    return call_plan_options(call, instance, &request->options, error) &&
           call_samples(call, &request->samples, error) && read_reservations(rows, call, error) &&
           read_externals(rows, call, error) && (!only || read_only(request, only, error));
}

bool rows_finish(Rows *rows, Error *error)
{
    WholeFile file = rows->per_sample;
    rows->per_sample = (WholeFile){0};
    return !file.stream || whole_file_commit(&file, error);
}

void rows_free(Rows *rows)
{
    if (rows->per_sample.stream)
        whole_file_abandon(&rows->per_sample);
    if (rows->request) {
        plan_release(rows->request->by_hand);
        own_rows_free(&rows->request->own);
    }
    for (int i = 0; i < rows->kept_count; i++)
        plan_release(rows->kept[i].plan);
    free(rows->kept);
}
