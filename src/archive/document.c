#include "archive/document.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "archive/saving.h"
#include "base/memory.h"
#include "base/order.h"
#include "config.h"
#include "read/instance_file.h"
#include "report/instance_json.h"
#include "session/result_kind.h"
#include "study/sweep.h"

#define FORMAT_NAME "slbr-session"

enum {
    /* Raise it when an older reader would misread a document, or lose a part that matters.
     * Every earlier version must stay readable. */
    FORMAT_VERSION = 4,
    VERSION_WITH_SPEEDS = 4,
    VERSION_WITH_MAPS = 3,
    VERSION_WITHOUT_MAPS = 2,
    VERSION_WITHOUT_LIMITS = 1,
    MOST_ITEMS = 10000, /* in each of the lists of plans, results and earlier instances */
};

static const char *const redraw_words[] = {"if-fixed", "never", "always", NULL};

static const Member setting_members[] = {
    {"seed", MEMBER_AT(Session, seed, MEMBER_SEED)},
    {"k", MEMBER_AT(Session, k, MEMBER_INT), .least = 1, .most = LIMIT_K},
    {"samples", MEMBER_AT(Session, samples, MEMBER_INT), .least = 1, .most = LIMIT_SAMPLES},
    {"redraw", MEMBER_AT(Session, redraw, MEMBER_CHOICE), .words = redraw_words},
    {0},
};

/* The instances that out-of-date work was made for. */
typedef struct {
    int count;
    const Instance **instances;
} Earlier;

static int find_earlier(const Earlier *earlier, const Instance *instance)
{
    for (int i = 0; i < earlier->count; i++)
        if (earlier->instances[i]->fingerprint == instance->fingerprint)
            return i;
    return -1;
}

static void write_made_for(JsonWriter *json, const Session *session, const Instance *made_for,
                           Earlier *earlier)
{
    if (session_is_current(session, made_for))
        return;
    if (find_earlier(earlier, made_for) < 0)
        earlier->instances[earlier->count++] = made_for;
    json_put_whole(json, "made_for", find_earlier(earlier, made_for));
}

static void write_work(JsonWriter *json, const Session *session, Earlier *earlier)
{
    json_begin(json, "plans", '[');
    for (int i = 0; i < session->plan_count; i++) {
        json_begin(json, NULL, '{');
        write_made_for(json, session, session->plans[i].instance, earlier);
        document_write_plan(json, &session->plans[i]);
        json_end(json);
    }
    json_end(json);
    json_begin(json, "results", '[');
    for (int i = 0; i < session->result_count; i++) {
        const Result *result = session->results[i];
        json_begin(json, NULL, '{');
        write_made_for(json, session, result->instance, earlier);
        json_put_text(json, "kind", result_kind_name(result->kind));
        result_to_json(json, "value", result);
        json_end(json);
    }
    json_end(json);
    json_begin(json, "earlier_instances", '[');
    for (int i = 0; i < earlier->count; i++)
        instance_to_json(json, NULL, earlier->instances[i]);
    json_end(json);
}

static int version_for(const Instance *instance)
{
    return instance->speed_rows          ? VERSION_WITH_SPEEDS
           : instance_is_plain(instance) ? VERSION_WITHOUT_LIMITS
                                         : VERSION_WITHOUT_MAPS;
}

/* The first that can hold the session, so that as many releases as possible open it. */
static int version_of(const Session *session)
{
    int version = version_for(session->instance);
    for (int i = 0; i < session->plan_count; i++)
        version = int_max(version, version_for(session->plans[i].instance));
    for (int i = 0; i < session->result_count; i++) {
        const Result *result = session->results[i];
        bool swept = result->kind == RESULT_SWEEP || result->kind == RESULT_TRADEOFF;
        if (swept && sweep_is_map(result->value))
            version = int_max(version, VERSION_WITH_MAPS);
        if (swept && sweep_varies_slots(result->value))
            version = int_max(version, VERSION_WITHOUT_MAPS);
        if (result->instance)
            version = int_max(version, version_for(result->instance));
    }
    return version;
}

bool saving_write(const Session *session, FILE *stream, Error *error)
{
    Earlier earlier = {
        .instances = NEW(const Instance *, session->plan_count + session->result_count, error)};
    if (!earlier.instances)
        return false;
    JsonWriter json = {.stream = stream};
    json_begin(&json, NULL, '{');
    json_put_text(&json, "format", FORMAT_NAME);
    json_put_whole(&json, "version", version_of(session));
    json_put_text(&json, "name", session->name);
    json_put_text(&json, "note", session->note);
    json_put_text(&json, "family", session->family);
    members_write(&json, setting_members, session);
    instance_to_json(&json, "instance", session->instance);
    if (session->instance->history)
        instance_to_json(&json, "history", session->instance->history);
    json_begin(&json, "place", '{');
    document_write_place(&json, &session->place);
    json_end(&json);
    write_work(&json, session, &earlier);
    json_end(&json);
    free(earlier.instances);
    return !ferror(stream) || FAIL(error, "cannot write: %s", strerror(errno));
}

typedef struct {
    Document *document;
    size_t capacity;
    Error error;
} Sink;

static bool check_length(size_t length, Error *error)
{
    return length <= LIMIT_FILE_BYTES ||
           FAIL(error, "the session passes the limit of %d MiB", LIMIT_FILE_BYTES >> 20);
}

#ifdef HAVE_FOPENCOOKIE
/* Unlike glibc's open_memstream(), this reports that memory ran out, and stops at the limit. */
static ssize_t pour(void *context, const char *bytes, size_t count)
{
    Sink *sink = context;
    Document *document = sink->document;
    if (sink->error.kind || !check_length(document->length + count, &sink->error) ||
        !GROW(document->bytes, sink->capacity, document->length + count, &sink->error))
        return 0;
    memcpy(document->bytes + document->length, bytes, count);
    document->length += count;
    return (ssize_t)count;
}
#endif

static FILE *open_sink(Sink *sink)
{
#ifdef HAVE_FOPENCOOKIE
    return fopencookie(sink, "w", (cookie_io_functions_t){.write = pour});
#else
    return open_memstream(&sink->document->bytes, &sink->document->length);
#endif
}

bool document_encode(const Session *session, Document *document, Error *error)
{
    *document = (Document){0};
    if (session->plan_count + session->result_count > MOST_ITEMS)
        return FAIL(error, "a session cannot hold more than %d plans and results", MOST_ITEMS);
    Sink sink = {.document = document};
    FILE *stream = open_sink(&sink);
    if (!stream)
        return FAIL_MEMORY(error);
    bool ok = saving_write(session, stream, error);
    ok = (fclose(stream) == 0 || FAIL_MEMORY(error)) && ok;
    if (ok && !sink.error.kind && check_length(document->length, error))
        return true;
    if (sink.error.kind)
        *error = sink.error;
    free(document->bytes);
    *document = (Document){0};
    return false;
}

typedef struct {
    JsonSpan whole;
    JsonSpan format;
    JsonSpan version;
    JsonSpan name;
    JsonSpan note;
    JsonSpan family;
    JsonSpan instance;
    JsonSpan history;
    JsonSpan place;
    JsonSpan plans;
    JsonSpan results;
    JsonSpan earlier;
} Parts;

static bool find_parts(Parts *parts, const char *bytes, size_t length, Error *error)
{
    const JsonField fields[] = {
        {"format", &parts->format},   {"version", &parts->version},
        {"name", &parts->name},       {"note", &parts->note},
        {"family", &parts->family},   {"instance", &parts->instance},
        {"place", &parts->place},     {"plans", &parts->plans},
        {"results", &parts->results}, {"earlier_instances", &parts->earlier},
        {"history", &parts->history},
    };
    if (!json_span_open(&parts->whole, bytes, length, error) ||
        !json_span_fields(parts->whole, fields, COUNT_OF(fields), error))
        return FAIL_AT(error, "not a whole exported session");
    if (!json_span_equals(parts->format, "\"" FORMAT_NAME "\""))
        return FAIL(error, "not an exported session: it lacks \"format\": \"" FORMAT_NAME "\"");
    int version;
    if (!json_span_int(parts->version, 1, INT_MAX, &version, error))
        return FAIL_AT(error, "version");
    return version <= FORMAT_VERSION ||
           FAIL(error, "a newer version of slbr wrote it (format %d; this one reads up to %d)",
                version, FORMAT_VERSION);
}

static bool read_text(JsonSpan span, const char *key, char **field, Error *error)
{
    if (!span.start)
        return true;
    char *text = json_span_string(span, error);
    if (!text)
        return FAIL_AT(error, "%s", key);
    free(*field);
    *field = text;
    return true;
}

typedef struct {
    Session *session;
    Earlier earlier;
} Reader;

typedef bool ReadItem(Reader *reader, JsonSpan item, Error *error);

static bool read_list(Reader *reader, JsonSpan list, const char *key, ReadItem *read, Error *error)
{
    if (list.start && !json_span_list(list, error))
        return FAIL_AT(error, "%s", key);
    for (JsonWalk walk = json_walk(list); json_walk_next(&walk);) {
        if (walk.index == MOST_ITEMS)
            return FAIL(error, "%s: there cannot be more than %d", key, MOST_ITEMS);
        if (!read(reader, walk.value, error))
            return FAIL_AT(error, "%s[%d]", key, walk.index);
    }
    return true;
}

static bool read_earlier(Reader *reader, JsonSpan item, Error *error)
{
    const Instance *instance = instance_from_span(item, NULL, error);
    if (instance)
        reader->earlier.instances[reader->earlier.count++] = instance;
    return instance != NULL;
}

static const Instance *read_made_for(const Reader *reader, JsonSpan item, Error *error)
{
    JsonSpan span;
    int index;
    if (!json_span_fields(item, &(JsonField){"made_for", &span}, 1, error))
        return NULL;
    if (!span.start)
        return reader->session->instance;
    if (json_span_int(span, 0, reader->earlier.count - 1, &index, error))
        return reader->earlier.instances[index];
    FAIL(error, "made_for: there is no such earlier instance");
    return NULL;
}

static bool read_plan(Reader *reader, JsonSpan item, Error *error)
{
    const Instance *made_for = read_made_for(reader, item, error);
    return made_for && document_read_plan(item, made_for, reader->session, error);
}

static bool read_result(Reader *reader, JsonSpan item, Error *error)
{
    JsonSpan kind;
    JsonSpan value;
    const JsonField fields[] = {{"kind", &kind}, {"value", &value}};
    const Instance *made_for = read_made_for(reader, item, error);
    if (!made_for || !json_span_fields(item, fields, COUNT_OF(fields), error))
        return false;
    char *name = json_span_string(kind, error);
    if (!name)
        return FAIL_AT(error, "kind");
    const Result *result = result_from_json(name, value, made_for, error);
    free(name);
    if (result)
        session_keep_result(reader->session, result);
    result_release(result);
    return result != NULL;
}

/* Lets undo reach the newest of them. */
static bool offer_undo(Session *session, const Earlier *earlier, Error *error)
{
    int first = earlier->count > SESSION_UNDO ? earlier->count - SESSION_UNDO : 0;
    for (int i = first; i < earlier->count; i++) {
        char *family = memory_string("", error);
        if (!family)
            return false;
        session->undo.versions[session->undo.count++] =
            (Version){instance_retain(earlier->instances[i]), family};
    }
    return true;
}

static bool read_work(Session *session, const Parts *parts, Error *error)
{
    Reader reader = {session, {.instances = NEW(const Instance *, MOST_ITEMS, error)}};
    bool ok = reader.earlier.instances &&
              read_list(&reader, parts->earlier, "earlier_instances", read_earlier, error) &&
              read_list(&reader, parts->plans, "plans", read_plan, error) &&
              read_list(&reader, parts->results, "results", read_result, error) &&
              offer_undo(session, &reader.earlier, error);
    for (int i = 0; i < reader.earlier.count; i++)
        instance_release(reader.earlier.instances[i]);
    free(reader.earlier.instances);
    return ok;
}

static bool read_history(const Instance *instance, JsonSpan span, Error *error)
{
    if (!span.start)
        return true;
    const Instance *history = instance_from_span(span, NULL, error);
    bool ok = history && instance_keep_history(instance, history, error);
    instance_release(history);
    return ok || FAIL_AT(error, "history");
}

/* The place comes before the plans, since it says which of them must be kept. */
static bool read_session(Session *session, const Parts *parts, Error *error)
{
    /* A document without "redraw" was written by a program that kept to one draw. */
    if (session_redraws(session))
        session->redraw = REDRAW_NEVER;
    if (!read_text(parts->name, "name", &session->name, error) ||
        !read_text(parts->note, "note", &session->note, error) ||
        !read_text(parts->family, "family", &session->family, error) ||
        !read_history(session->instance, parts->history, error) ||
        !members_read(parts->whole, setting_members, session, error))
        return false;
    if (parts->place.start && !document_read_place(parts->place, session, error))
        return FAIL_AT(error, "place");
    session_touch(session);
    return read_work(session, parts, error);
}

Session *saving_from_bytes(const char *bytes, size_t length, Error *error)
{
    Parts parts;
    if (!find_parts(&parts, bytes, length, error))
        return NULL;
    const Instance *instance = instance_from_span(parts.instance, NULL, error);
    if (!instance) {
        error_add_place(error, "instance");
        return NULL;
    }
    Session *session = session_new(instance, NULL, error);
    instance_release(instance);
    if (session && read_session(session, &parts, error))
        return session;
    session_free(session);
    return NULL;
}
