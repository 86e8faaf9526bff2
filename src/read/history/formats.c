#include "read/history/formats.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "read/aligned.h"
#include "read/letters.h"

const HistoryFormat *format_at(int index)
{
    static const HistoryFormat *const formats[] = {&format_junit, &format_durations, &format_ninja,
                                                   &format_swf,   &format_sacct,     &format_joblog,
                                                   &format_table};
    return index < COUNT_OF(formats) ? formats[index] : NULL;
}

bool format_prepare(TextFile *file, const char *encoding, Error *error)
{
    for (int i = 0; !file->decoded && format_at(i); i++)
        if (format_at(i)->mend)
            format_at(i)->mend(file);
    return (file->decoded || text_file_decode(file, encoding ? encoding : "", error)) &&
           aligned_to_delimited(file, error);
}

bool format_glance(TextFile *text, const TextFile *file, bool whole, Error *error)
{
    /* In the second, every byte is a character. */
    static const char *const encodings[] = {NULL, "ISO-8859-1"};
    for (int i = 0; i < COUNT_OF(encodings); i++) {
        if ((whole ? text_file_copy : text_file_copy_opening)(text, file, error) &&
            format_prepare(text, encodings[i], error))
            return true;
        text_file_free(text);
    }
    return false;
}

const HistoryFormat *format_of(const TextFile *file, const ImportOptions *options)
{
    int i = 0;
    while (format_at(i)->recognises && !format_at(i)->recognises(file, options))
        i++;
    return format_at(i);
}

double format_plain_unit(const ImportOptions *options, double stated)
{
    return options->file_unit ? options->file_unit : stated ? stated : options->unit;
}

static bool check_word(const HistoryFormat *format, const char *flag, const char *word,
                       const char *words, Error *error)
{
    char spaced[32];
    snprintf(spaced, sizeof spaced, " %.20s ", word ? word : "");
    return !word || (words && !strchr(word, ' ') && strstr(words, spaced)) ||
           FAIL(error, "--%s %.60s is for tables, and this is %s. %s", flag, word, format->name,
                format->about);
}

bool format_check_options(const HistoryFormat *format, const ImportOptions *options, Error *error)
{
    if (!format->about)
        return true;
    const char *flag = options->wide       ? "wide"
                       : options->every    ? "every"
                       : options->in_cores ? "file-unit cores"
                                           : NULL;
    if (flag)
        return FAIL(error, "--%s is for tables, and this is %s", flag, format->name);
    return check_word(format, "job", options->job, format->jobs, error) &&
           check_word(format, "size", options->size, format->sizes, error) &&
           check_word(format, "period", options->period, format->periods, error) &&
           check_word(format, "start", options->start, NULL, error) &&
           check_word(format, "end", options->end, NULL, error) &&
           check_word(format, "where", options->where[0], NULL, error);
}

bool format_refuse(const char *what, const char *table, Error *error)
{
    char names[256] = "";
    for (int i = 0; format_at(i); i++)
        APPEND(names, "%s%s", i ? ", " : "", format_at(i)->name);
    return FAIL(error,
                "%s. The formats that are read: %s. Make a CSV table with the header job,size and "
                "a row for each %s",
                what, names, table);
}

/* 03/01/2024 10:00:00;E;... */
static bool is_pbs_log(const char *text)
{
    size_t stamp = strspn(text, DIGITS "/: ");
    return stamp == strlen("03/01/2024 10:00:00") && text[stamp] == ';' &&
           strspn(text + stamp + 1, LETTERS) == 1 && text[stamp + 2] == ';';
}

static bool is_json_lines(const char *text)
{
    const char *next = text_file_next_line(text);
    return *text == '{' && *next == '{';
}

static bool is_go_test(const char *text)
{
    return *text == '{' && strstr(text, "\"Action\":");
}

static bool is_json_list(const char *text)
{
    return *text == '[' && text[1 + strspn(text + 1, " \t\n")] == '{';
}

void format_explain(const TextFile *file, Error *error)
{
    static const struct {
        bool (*recognises)(const char *text);
        const char *what;
        const char *table;
    } unread[] = {
        {is_pbs_log, "this is an accounting log of PBS",
         "E record, from its jobname and resources_used.walltime"},
        {is_go_test, "this is the JSON of go test",
         "test that passed or failed, from its Test and Elapsed; or have gotestsum write JUnit "
         "XML"},
        {is_json_lines, "this is JSON with an object on each line", "object"},
        {is_json_list, "this is a JSON list of objects", "object"},
    };
    const char *text = file->text + strspn(file->text, " \t\n");
    for (int i = 0; error->kind == ERROR_FAILED && i < COUNT_OF(unread); i++) {
        if (unread[i].recognises(text)) {
            format_refuse(unread[i].what, unread[i].table, error);
            return;
        }
    }
}
