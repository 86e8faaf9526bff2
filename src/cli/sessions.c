/* slbr sessions list|show|export|import|rename|delete */
#include <string.h>
#include <strings.h>
#include <time.h>
#include <unistd.h>

#include "archive/saving.h"
#include "base/ascii.h"
#include "cli/options.h"
#include "session/summary.h"

static const Option option_yes = {"yes", 'y', NULL, "delete without asking", NULL};

static const char *database(const Call *call)
{
    return call_text(call, &option_db);
}

/* Local time for people; for programs, ISO 8601 in UTC. */
static NumberText time_text(int64_t seconds, bool for_people)
{
    NumberText text = {""};
    time_t time = (time_t)seconds;
    struct tm parts;
    if (for_people && localtime_r(&time, &parts))
        strftime(text.text, sizeof text.text, "%Y-%m-%d %H:%M", &parts);
    else if (gmtime_r(&time, &parts))
        strftime(text.text, sizeof text.text, "%Y-%m-%dT%H:%M:%SZ", &parts);
    return text;
}

static void put_entry(JsonWriter *json, const StoreEntry *entry)
{
    json_begin_flat(json, NULL, '{');
    json_put_text(json, "name", entry->name);
    json_put_text(json, "saved_at", time_text(entry->saved_at, false).text);
    json_put_text(json, "instance", entry->instance);
    json_put_number(json, "machines", entry->machines);
    json_put_number(json, "jobs", entry->jobs);
    json_put_number(json, "plans", entry->plans);
    json_begin(json, "results", '[');
    for (int kind = 0; kind < RESULT_KINDS; kind++)
        if (strstr(entry->results, result_kind_name(kind)))
            json_put_text(json, NULL, result_kind_name(kind));
    json_end(json);
    json_put_text(json, "note", entry->note);
    json_end(json);
}

static bool write_listing(Call *call, const StoreListing *listing, Error *error)
{
    Table table = {0};
    table_column(&table, "name", "name", COLUMN_TEXT);
    table_column(&table, "saved_at", "saved", COLUMN_TEXT);
    table_column(&table, "instance", "instance", COLUMN_TEXT);
    table_column(&table, "machines", "machines", COLUMN_WHOLE);
    table_column(&table, "jobs", "jobs", COLUMN_WHOLE);
    table_column(&table, "plans", "plans", COLUMN_WHOLE);
    table_column(&table, "results", "results", COLUMN_TEXT);
    table_column(&table, "note", "note", COLUMN_TEXT);
    for (int i = 0; i < listing->count; i++) {
        const StoreEntry *entry = &listing->entries[i];
        table_text(&table, entry->name);
        table_text(&table, time_text(entry->saved_at, call->format == FORMAT_TEXT).text);
        table_text(&table, entry->instance);
        table_number(&table, entry->machines);
        table_number(&table, entry->jobs);
        table_number(&table, entry->plans);
        table_text(&table, entry->results);
        table_text(&table, entry->note);
    }
    return call_write_table(call, &table, error);
}

static bool run_list(Call *call, Error *error)
{
    StoreListing listing;
    if (!saving_list(database(call), &listing, call->task, error))
        return false;
    bool ok = true;
    if (call->format == FORMAT_JSON) {
        JsonWriter json = {.stream = call_output(call)};
        json_begin(&json, NULL, '{');
        json_begin(&json, "sessions", '[');
        for (int i = 0; i < listing.count; i++)
            put_entry(&json, &listing.entries[i]);
        json_end(&json);
        json_end(&json);
    } else if (call->format == FORMAT_TEXT && listing.count == 0) {
        call_warn("There are no sessions yet: use --save NAME, or press s in the interface.");
    } else {
        ok = write_listing(call, &listing, error);
    }
    store_listing_free(&listing);
    return ok;
}

static bool write_summary(Call *call, const Session *session, Error *error)
{
    Table table = {0};
    summary_table(session, &table);
    bool ok = call_write_table(call, &table, error);
    for (int kind = 0; ok && call->format == FORMAT_TEXT && kind < RESULT_KINDS; kind++) {
        const Result *result = session_result(session, kind);
        if (!result)
            continue;
        table = (Table){0};
        result_table(result, &table);
        putc('\n', call_output(call));
        ok = call_write_table(call, &table, error);
    }
    return ok;
}

static bool run_show(Call *call, Error *error)
{
    Session *session = saving_load(database(call), call->operands[1], call->task, error);
    bool ok =
        session && (call->format == FORMAT_JSON ? saving_write(session, call_output(call), error)
                                                : write_summary(call, session, error));
    session_free(session);
    return ok;
}

static bool run_export(Call *call, Error *error)
{
    const char *path = call->operand_count > 2 ? call->operands[2] : "-";
    if (call->operand_count > 2 && call_text(call, &option_output))
        return FAIL_USAGE(error, "give the file once: after the name, or with -o");
    if (!call_output_to(call, path, error))
        return false;
    Session *session = saving_load(database(call), call->operands[1], call->task, error);
    bool ok = session && saving_write(session, call_output(call), error);
    session_free(session);
    return ok;
}

static bool run_import(Call *call, Error *error)
{
    Session *session = saving_import(call->operands[1], error);
    if (!session)
        return false;
    const char *own = *session->name ? session->name : session->instance->name;
    Name name;
    snprintf(name.text, sizeof name.text, "%s",
             call->operand_count > 2 ? call->operands[2] : (*own ? own : "imported"));
    bool ok = saving_save(database(call), session, name.text, call->task, error);
    if (ok && strcmp(session->name, name.text) != 0)
        call_warn("Imported as \"%.200s\", because \"%.200s\" is taken.", session->name, name.text);
    else if (ok)
        call_warn("Imported as \"%.200s\".", session->name);
    session_free(session);
    return ok;
}

static bool run_rename(Call *call, Error *error)
{
    return saving_rename(database(call), call->operands[1], call->operands[2], NULL, call->task,
                         error);
}

static bool confirm_deletion(Call *call, const char *name, Error *error)
{
    if (!isatty(STDIN_FILENO))
        return FAIL_USAGE(error,
                          "deleting \"%.200s\" cannot be undone, and there is no terminal to ask "
                          "on: add --yes to delete it",
                          name);
    call_output(call);
    fputs("Delete the session \"", stderr);
    ascii_write_for_locale(stderr, name);
    fputs("\"? This cannot be undone. [y/N] ", stderr);
    char answer[SESSION_WORD] = "";
    if (!fgets(answer, sizeof answer, stdin))
        putc('\n', stderr);
    return task_continue(call->task, error) &&
           (strcasecmp(answer, "y\n") == 0 || strcasecmp(answer, "yes\n") == 0 ||
            FAIL(error, "nothing was deleted"));
}

static bool run_delete(Call *call, Error *error)
{
    const char *name = call->operands[1];
    return saving_require(database(call), name, call->task, error) &&
           (call_text(call, &option_yes) || confirm_deletion(call, name, error)) &&
           saving_delete(database(call), name, NULL, call->task, error);
}

typedef struct {
    const char *name;
    const char *operands;
    int least_operands;
    int most_operands;
    bool (*run)(Call *call, Error *error);
} Action;

static const Action actions[] = {
    {"list", "", 0, 0, run_list},
    {"show", " NAME", 1, 1, run_show},
    {"export", " NAME [FILE]", 1, 2, run_export},
    {"import", " FILE [NAME]", 1, 2, run_import},
    {"rename", " NAME NEW", 2, 2, run_rename},
    {"delete", " NAME [--yes]", 1, 1, run_delete},
};

static const char *action_word_at(int index)
{
    return index < COUNT_OF(actions) ? actions[index].name : NULL;
}

static bool run(Call *call, Error *error)
{
    if (call->operand_count == 0)
        return run_list(call, error);
    int count = call->operand_count - 1;
    Suggestion suggestion = {.typed = call->operands[0]};
    for (const Action *action = actions; action < actions + COUNT_OF(actions); action++) {
        suggestion_offer(&suggestion, action->name);
        if (strcmp(action->name, suggestion.typed) != 0)
            continue;
        if (count < action->least_operands || count > action->most_operands)
            return FAIL_USAGE(error, "usage: slbr sessions %s%s", action->name, action->operands);
        return action->run(call, error);
    }
    if (suggestion.nearest)
        return FAIL_USAGE(error, "sessions has no action \"%.60s\"; did you mean %s?",
                          suggestion.typed, suggestion.nearest);
    return FAIL_USAGE(error, "sessions has no action \"%.60s\"", suggestion.typed);
}

const Command command_sessions = {
    .name = "sessions",
    .operands = "[ACTION [ARGUMENT...]]",
    .summary = "list, show, export, import, rename or delete saved sessions",
    .details = "  list                 the saved sessions, newest first (the default)\n"
               "  show NAME            what a session holds, and its results\n"
               "  export NAME [FILE]   all of it as one JSON file, or on standard output\n"
               "  import FILE [NAME]   add an exported session; it never replaces one\n"
               "  rename NAME NEW      the new name must be free\n"
               "  delete NAME          asks first; without a terminal it needs --yes\n"
               "\n"
               "Example: slbr compare firm --save monday && slbr sessions show monday",
    .most_operands = 3,
    .word_at = action_word_at,
    .options = (const Option *const[]){&option_db, &option_yes, NULL},
    .formats = FORMAT_JSON | FORMAT_CSV,
    .run = run,
};
