#include "read/amount.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/text.h"
#include "model/unit.h"
#include "read/letters.h"

enum {
    LONGEST_AMOUNT = 400,
    GROUP = 3,           /* digits between thousands marks */
    FULL_WIDTH = 0xFEE0, /* how far East Asian forms of ASCII lie above it */
};

typedef struct {
    char text[LONGEST_AMOUNT + 1];
} Plain;

static bool is_blank(uint32_t code)
{
    return code == ' ' || code == '\t' || code == 0xA0 || code == 0x202F || code == 0x2009;
}

/* In lower case, trimmed, and without spaces or apostrophes between thousands. */
static Plain plain_of(const char *text)
{
    Plain plain = {""};
    int used = 0;
    for (uint32_t code; used < LONGEST_AMOUNT && (code = text_next(&text));) {
        bool parts_groups = (is_blank(code) || code == '\'' || code == 0x2019) && used > 0 &&
                            isdigit((unsigned char)plain.text[used - 1]) &&
                            strspn(text, DIGITS) == GROUP;
        if (parts_groups || (is_blank(code) && used == 0))
            continue;
        code = is_blank(code) ? ' ' : code == 0xB5 || code == 0x3BC ? 'u' : code;
        code = code == 0x2212 ? '-' : code;
        code -= code >= FULL_WIDTH + '!' && code <= FULL_WIDTH + '~' ? FULL_WIDTH : 0;
        bool legible = code < 0x80 && used + 1 < LONGEST_AMOUNT;
        plain.text[used++] = (char)(legible ? letter_lower((int)code) : '?');
    }
    while (used > 0 && plain.text[used - 1] == ' ')
        plain.text[--used] = '\0';
    return plain;
}

static char other_mark(char mark)
{
    return mark == '.' ? ',' : '.';
}

/* The decimal mark that a number must have: '.', ',', '?' if it could be either, or 0 for none. */
static char mark_of(const char *number)
{
    size_t length = strspn(number, DIGITS ".,");
    size_t whole = strspn(number, DIGITS);
    if (whole == length)
        return 0;
    size_t after = strspn(number + whole + 1, DIGITS);
    /* Of several marks, the first can only part thousands. */
    if (whole + 1 + after < length)
        return other_mark(number[whole]);
    bool could_group =
        after == GROUP && whole >= 1 && whole <= GROUP && number[0] != '0' && number[length] != 'e';
    return (char)(could_group ? '?' : number[whole]);
}

/* Reads digits with marks and an exponent, and moves past them. */
static bool read_number(const char **at, char decimal, double *number)
{
    char digits[LONGEST_AMOUNT + 1];
    int used = 0;
    const char *text = *at;
    for (bool whole = true; isdigit((unsigned char)*text) || *text == '.' || *text == ','; text++) {
        if (*text == other_mark(decimal)) {
            if (!whole || used == 0 || strspn(text + 1, DIGITS) != GROUP)
                return false;
            continue;
        }
        whole = whole && *text != decimal;
        digits[used++] = (char)(*text == decimal ? '.' : *text);
    }
    size_t sign = *text == 'e' && (text[1] == '-' || text[1] == '+');
    size_t exponent = *text == 'e' ? strspn(text + 1 + sign, DIGITS) : 0;
    exponent += exponent ? 1 + sign : 0;
    snprintf(digits + used, sizeof digits - used, "%.*s", (int)exponent, text);
    char *end;
    *number = strtod(digits, &end);
    *at = text + exponent;
    return end != digits && !*end;
}

static double read_unit(const char **at)
{
    const char *word = *at + strspn(*at, " ");
    size_t length = strspn(word, "abcdefghijklmnopqrstuvwxyz");
    *at = word + length + strspn(word + length, ", ");
    return unit_find(word, length);
}

/* [D-]H:MM[:SS], or M:SS. */
static bool read_clock(const char *at, char clock, double *seconds)
{
    char *end;
    double parts[3] = {(double)strtol(at, &end, 10)};
    double days = 0;
    bool has_days = *end == '-' && isdigit((unsigned char)end[1]);
    if (has_days) {
        days = parts[0];
        parts[0] = (double)strtol(end + 1, &end, 10);
    }
    int count = 1;
    for (at = end; *at == ':' && count < 3; count++) {
        size_t whole = strspn(++at, DIGITS);
        if (whole == 0 || !read_number(&at, at[whole] == ',' ? ',' : '.', &parts[count]) ||
            parts[count] >= 60)
            return false;
    }
    bool from_hours = count == 3 || has_days || (clock == 'h' && parts[1] == floor(parts[1]));
    *seconds = from_hours ? 86400 * days + 3600 * parts[0] + 60 * parts[1] + parts[2]
                          : 60 * parts[0] + parts[1];
    return count > 1 && !*at;
}

static bool read_plain(const char *at, const Notation *notation, double *amount)
{
    char decimal = (char)(notation->decimal ? notation->decimal : mark_of(at) == ',' ? ',' : '.');
    at += *at == 'p' ? 1 + (at[1] == 't') : *at == '+';
    *amount = 0;
    for (bool first = true; first || *at; first = false) {
        double number = 0;
        if (isdigit((unsigned char)*at) && at[strspn(at, DIGITS "-")] == ':') {
            bool ok = read_clock(at, notation->clock, &number);
            *amount += number;
            return ok;
        }
        if (!read_number(&at, decimal, &number))
            return false;
        double unit = first && !*at ? 1 : read_unit(&at);
        if (unit == 0)
            return false;
        *amount += unit_convert(number, unit, 1);
    }
    return true;
}

/* 'm' if a clock has seconds, '?' if it has two parts that could be either, else 0. */
static char clock_of(const char *text)
{
    const char *colon = strchr(text, ':');
    if (!colon || !isdigit((unsigned char)*text))
        return 0;
    return text[strspn(text, DIGITS)] == ':' && !colon[1 + strspn(colon + 1, DIGITS)] ? '?' : 'm';
}

bool amount_read(const char *text, const Notation *notation, double *amount, Error *error)
{
    Plain plain = plain_of(text);
    const char *number = plain.text + (plain.text[0] == '-');
    if (!read_plain(number, notation, amount))
        return FAIL(error, "\"%.60s\" is not a number or a duration%s", text,
                    notation->decimal == ',' && strchr(number, '.')   ? " with a decimal comma"
                    : notation->decimal == '.' && strchr(number, ',') ? " with a decimal point"
                                                                      : "");
    if (number != plain.text && *amount > 0)
        return FAIL(error, "%.60s is negative", text);
    if (!notation->decimal && mark_of(number) == '?' && number[strspn(number, DIGITS)] == ',')
        return FAIL(error,
                    "in \"%.60s\" the comma may mark decimals or thousands: settle it with "
                    "--decimal comma or --decimal point",
                    text);
    if (!notation->clock && clock_of(number) == '?')
        return FAIL(error,
                    "\"%.60s\" may be minutes and seconds, or hours and minutes: settle it with "
                    "--clock mm:ss or --clock hh:mm",
                    text);
    return *amount <= LIMIT_SIZE || FAIL(error, "%.60s passes the limit of %g", text, LIMIT_SIZE);
}

void amount_observe(AmountSurvey *survey, const char *text, size_t line)
{
    if (!text[strspn(text, DIGITS)])
        return;
    Plain plain = plain_of(text);
    char mark = (char)(isdigit((unsigned char)*plain.text) ? mark_of(plain.text) : 0);
    if ((mark == '.' || mark == ',') && !survey->lines[mark == ','])
        survey->lines[mark == ','] = line;
    survey->has_seconds |= clock_of(plain.text) == 'm';
}

bool amount_settle(Notation *notation, const AmountSurvey *survey, Error *error)
{
    if (!notation->clock && survey->has_seconds)
        notation->clock = 'm';
    if (notation->decimal)
        return true;
    if (survey->lines[0] && survey->lines[1])
        return FAIL(error,
                    "line %zu has a decimal point and line %zu a decimal comma: make them alike",
                    survey->lines[0], survey->lines[1]);
    notation->decimal = (char)(survey->lines[0] ? '.' : survey->lines[1] ? ',' : 0);
    return true;
}

typedef struct {
    int column;
    AmountSurvey survey;
} ColumnSurvey;

static bool survey_row(void *context, const SheetRow *row, Error *error)
{
    (void)error;
    ColumnSurvey *of = context;
    amount_observe(&of->survey, row_field(row, of->column), row->line);
    return true;
}

bool amount_survey(Notation *notation, const Sheet *sheet, int column, const Task *task,
                   Error *error)
{
    ColumnSurvey of = {.column = column};
    return sheet_each(sheet, survey_row, &of, task, error) &&
           amount_settle(notation, &of.survey, error);
}

bool amount_is_duration(const char *text)
{
    if (!text[strspn(text, DIGITS ".,")])
        return false;
    Plain plain = plain_of(text);
    return plain.text[strspn(plain.text, DIGITS ".,e+-")] != '\0';
}

bool amount_is_negative(const char *text)
{
    if (isdigit((unsigned char)*text))
        return false;
    Plain plain = plain_of(text);
    double amount;
    return *plain.text == '-' && read_plain(plain.text + 1, &(Notation){0}, &amount) && amount > 0;
}

bool amount_may_have_thousands(const char *text)
{
    return mark_of(text) == '?';
}

bool amount_is_missing(const char *text)
{
    static const char *const words[] = {"",    "-",    "na",   "n/a",     "#n/a",
                                        "nan", "null", "none", "unknown", "undefined"};
    if (isdigit((unsigned char)*text))
        return false;
    Plain plain = plain_of(text);
    for (int i = 0; i < COUNT_OF(words); i++)
        if (strcmp(plain.text, words[i]) == 0)
            return true;
    return false;
}

bool amount_names_total(const char *name)
{
    static const char *const names[] = {"total", "totals",     "subtotal", "grand total",
                                        "sum",   "aggregated", NULL};
    return heading_among(name, names);
}

bool amount_is_sum(double amount, double sum)
{
    return sum > 0 && fabs(amount - sum) <= 1e-3 * sum;
}
