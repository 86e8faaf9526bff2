/* From words to a Call. Long options are never abbreviated, so a new one breaks no script. */
#include <string.h>

#include "base/memory.h"
#include "cli/frame.h"
#include "cli/options.h"

static bool is_option(const char *word)
{
    return word[0] == '-' && word[1];
}

int arguments_find_option(const Command *command, const char *word)
{
    const Option *option;
    size_t length = strcspn(word, "=");
    for (int i = 0; is_option(word) && (option = command_option_at(command, i)); i++) {
        if (word[1] != '-' ? word[1] == option->letter
                           : option->name && length == strlen(option->name) + 2 &&
                                 strncmp(word + 2, option->name, length - 2) == 0)
            return i;
    }
    return -1;
}

/* The value within the option's own word, or NULL. */
static const char *attached_value(const char *word)
{
    if (word[1] != '-')
        return word[2] ? word + 2 + (word[2] == '=') : NULL;
    return strchr(word, '=') ? strchr(word, '=') + 1 : NULL;
}

static bool fail_unknown(const Command *command, const char *word, Error *error)
{
    char typed[64];
    snprintf(typed, sizeof typed, "%.*s", (int)strcspn(word, "="), word);
    Suggestion suggestion = {.typed = typed + strspn(typed, "-")};
    for (int i = 0; command_option_at(command, i); i++)
        if (command_option_at(command, i)->name)
            suggestion_offer(&suggestion, command_option_at(command, i)->name);
    if (suggestion_is_near(&suggestion))
        return FAIL_USAGE(error, "unknown option %s; did you mean --%s?", typed,
                          suggestion.nearest);
    return FAIL_USAGE(error, "unknown option %s", typed);
}

static bool keep_value(Call *call, const Option *option, const char *value, Error *error)
{
    int at = 0;
    while (at < call->given_count &&
           (call->given[at].option != option || option->repeat == REPEAT_ADDS))
        at++;
    if (at < call->given_count && option->repeat == REPEAT_REFUSED)
        return FAIL_USAGE(error, "only one %s can count: give it once", option_name(option).text);
    if (at < call->given_count && option->repeat == REPEAT_WARNS)
        call_warn("Only the last %s counts here.", option_name(option).text);
    if (at == CALL_VALUES)
        return FAIL_USAGE(error, "a command takes at most %d options", CALL_VALUES);
    call->given_count += at == call->given_count;
    call->given[at].option = option;
    call->given[at].value = value;
    return true;
}

static bool take_option(Call *call, int count, char *const *words, int *at, Error *error)
{
    int index = arguments_find_option(call->command, words[*at]);
    if (index < 0)
        return fail_unknown(call->command, words[*at], error);
    const Option *option = command_option_at(call->command, index);
    const char *value = attached_value(words[*at]);
    if (!option->value && value)
        return FAIL_USAGE(error, "%s takes no value", option_name(option).text);
    if (option->value && !value && *at + 1 == count)
        return FAIL_USAGE(error, "%s needs its %s", option_name(option).text, option->value);
    if (option->value && !value)
        value = words[++*at];
    return keep_value(call, option, value ? value : "", error);
}

/* The place of the command's name, which common options may come before; or -1. */
static int find_command(int count, char *const *words)
{
    for (int at = 0; at < count; at++) {
        if (!is_option(words[at]))
            return command_find(words[at]) ? at : -1;
        int index = arguments_find_option(&interface_command, words[at]);
        at += index >= 0 && command_option_at(&interface_command, index)->value &&
              !attached_value(words[at]);
    }
    return -1;
}

/* Of those that the command has, the format that the output file's name ends in; or 0. */
static unsigned format_by_name(const Call *call)
{
    const char *path = call_text(call, &option_output);
    const char *ending = path && strrchr(path, '.') ? strrchr(path, '.') : "";
    return call->command->formats & (strcasecmp(ending, ".json") == 0  ? FORMAT_JSON
                                     : strcasecmp(ending, ".csv") == 0 ? FORMAT_CSV
                                     : strcasecmp(ending, ".svg") == 0 ? FORMAT_SVG
                                                                       : 0);
}

static bool read_common(Call *call, Error *error)
{
    unsigned formats = (call_text(call, &option_json) ? FORMAT_JSON : 0) |
                       (call_text(call, &option_csv) ? FORMAT_CSV : 0) |
                       (call_text(call, &option_svg) ? FORMAT_SVG : 0);
    if (formats & (formats - 1))
        return FAIL_USAGE(error, "choose one of --json, --csv and --svg");
    call->format = (Format)(formats ? formats : format_by_name(call));
    int64_t seed = 1;
    bool ok = call_whole(call, &option_seed, 0, INT64_MAX, &seed, error) &&
              call_int(call, &option_threads, 1, LIMIT_THREADS, &call->task->threads, error);
    call->seed = (uint64_t)seed;
    return ok;
}

bool arguments_parse(Call *call, int count, char *const *words, Error *error)
{
    int named_at = find_command(count, words);
    call->command = named_at < 0 ? &interface_command : command_find(words[named_at]);
    call->operands = memory_array(count, sizeof(const char *), error);
    if (!call->operands)
        return false;
    bool options_ended = false;
    for (int at = 0; at < count; at++) {
        if (at == named_at)
            continue;
        if (options_ended || !is_option(words[at]))
            call->operands[call->operand_count++] = words[at];
        else if (strcmp(words[at], "--") == 0)
            options_ended = true;
        else if (!take_option(call, count, words, &at, error))
            return false;
    }
    return read_common(call, error);
}
