/* The Standard Workload Format of the Parallel Workloads Archive. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "read/history/ledger.h"

enum {
    FIELD_SUBMITTED = 1,
    FIELD_RUN_TIME = 3,
    FIELD_PROCESSORS = 4,
    FIELD_USER = 11,
    FIELDS = 18,
};

static const char *next_line(const char *line)
{
    line += strcspn(line, "\n");
    return line + (*line == '\n');
}

static bool is_remark(const char *line)
{
    return strchr(";\n", line[strspn(line, " \t")]) != NULL;
}

/* How many numbers the line begins with. Leaves *rest at what follows them. */
static int read_fields(const char *line, double *fields, const char **rest)
{
    int count = 0;
    for (*rest = line + strspn(line, " \t"); count < FIELDS && **rest != '\n'; count++) {
        char *end;
        fields[count] = strtod(*rest, &end);
        if (end == *rest || !isfinite(fields[count]) || !strchr(" \t\n", *end))
            break;
        *rest = end + strspn(end, " \t");
    }
    return count;
}

static bool recognises(const TextFile *file)
{
    const char *line = file->text;
    bool declared = false;
    for (; *line && is_remark(line); line = next_line(line))
        declared |= strncmp(line, "; Version:", strlen("; Version:")) == 0;
    double fields[FIELDS];
    return declared || read_fields(line, fields, &line) == FIELDS;
}

static bool read_line(Ledger *ledger, const char *line, size_t number, Error *error)
{
    static const int needed[] = {FIELD_SUBMITTED, FIELD_RUN_TIME, FIELD_PROCESSORS, FIELD_USER};
    static const char *const reasons[] = {"with an unknown submit time", "with an unknown run time",
                                          "with unknown processors", "with an unknown user"};
    double fields[FIELDS];
    int count = read_fields(line, fields, &line);
    if (count < FIELDS && !strchr("\n", *line))
        return FAIL(error, "field %d is not a number", count + 1);
    if (count < FIELDS)
        return FAIL(error, "it has %d fields, and a job has %d", count, FIELDS);
    if (!is_remark(line))
        return FAIL(error, "it has more than the %d fields of a job", FIELDS);
    for (int i = 0; i < COUNT_OF(needed); i++) {
        if (fields[needed[i]] == -1)
            return ledger_skip(ledger, reasons[i], number);
        if (fields[needed[i]] < 0 || fields[needed[i]] > 1e15)
            return FAIL(error, "field %d is negative or too large: %g", needed[i] + 1,
                        fields[needed[i]]);
    }
    int period;
    return ledger_period(ledger, NULL, (int64_t)fields[FIELD_SUBMITTED] / 86400, &period, error) &&
           ledger_add(ledger, text_exact(fields[FIELD_USER]).text, period,
                      fields[FIELD_RUN_TIME] * fields[FIELD_PROCESSORS], error);
}

static bool read_log(Ledger *ledger, const TextFile *file, Error *error)
{
    size_t number = 1;
    ledger->every_day = true;
    snprintf(ledger->columns, sizeof ledger->columns,
             "a job for each user, run time x processors as size, and days as periods");
    for (const char *line = file->text; *line; line = next_line(line), number++)
        if (!is_remark(line) && !read_line(ledger, line, number, error))
            return FAIL_AT(error, "line %zu", number);
    return true;
}

const HistoryFormat format_swf = {"Standard Workload Format", recognises, read_log};
