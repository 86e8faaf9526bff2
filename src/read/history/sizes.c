#include "read/history/sizes.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "model/unit.h"
#include "read/date.h"
#include "read/headings.h"

/* The digits and marks before a last character among `suffixes`, or "" if the text is not that. */
static ShortText before_suffix(const char *text, const char *suffixes)
{
    ShortText figure = {""};
    size_t length = strlen(text);
    if (length < 2 || length > sizeof figure.text || !strchr(suffixes, text[length - 1]))
        return figure;
    memcpy(figure.text, text, length - 1);
    return amount_is_duration(figure.text) ? (ShortText){""} : figure;
}

bool sizes_is_number(const char *text)
{
    ShortText percentage = before_suffix(text, "%");
    double size;
    Error error;
    text = *percentage.text ? percentage.text : text;
    return amount_read(text, &(Notation){.decimal = '.', .clock = 'm'}, &size, &error) ||
           amount_read(text, &(Notation){.decimal = ',', .clock = 'm'}, &size, &error) ||
           amount_is_negative(text);
}

bool sizes_read(Ledger *ledger, const RunTable *table, const char *text, double unit, double *size,
                Error *error)
{
    const ImportOptions *options = ledger->options;
    ShortText figure = before_suffix(text, options->in_cores ? "%mM" : "%");
    int suffix = *figure.text ? text[strlen(text) - 1] : 0;
    bool is_doubtful = !suffix && options->file_unit != 60;
    if (suffix == '%')
        ledger_note(ledger, "Percentages were read without their sign, so 40%% is 40.");
    else if (is_doubtful && *before_suffix(text, "M").text)
        ledger_note(ledger,
                    "An M after a number was taken for minutes: if it means millions, as in "
                    "megabytes, give --file-unit cores, which reads sizes that are no times.");
    else if (is_doubtful && *before_suffix(text, "m").text)
        ledger_note(ledger,
                    "An m after a number was taken for minutes: if it means thousandths, as "
                    "in millicores, give --file-unit cores.");
    text = *figure.text ? figure.text : text;
    ledger->unit = amount_is_duration(text) ? 1
                   : options->in_cores      ? 0
                                            : format_plain_unit(options, unit);
    if (!table->notation.decimal && !table->dialect && table->sheet.delimiter != ',' &&
        amount_may_have_thousands(text))
        ledger_remark(ledger, "A point before three digits was taken to mark decimals",
                      "--decimal comma makes it mark thousands");
    if (!amount_read(text, &table->notation, size, error))
        return false;
    *size = suffix == 'm' ? *size / 1000 : suffix == 'M' ? *size * 1e6 : *size;
    return true;
}

/* Rounded to the digits that the larger of two such numbers has. */
static double difference(double start, double end)
{
    double scale = pow(10, 14 - floor(log10(fmax(1, fmax(start, end)))) - 1);
    return scale > 1 ? round((end - start) * scale) / scale : end - start;
}

/* False if they may as well be other numbers, which then stay as they are. */
static bool read_serial_span(Ledger *ledger, const Dating *dating, const char *const texts[2],
                             double *size)
{
    double days[2];
    if (!serials_are_possible(&dating->serials) || !serial_read(texts[0], &days[0]) ||
        !serial_read(texts[1], &days[1]))
        return false;
    if (!serials_are_sure(&dating->serials)) {
        ledger_note(ledger, "The starts and ends may be a spreadsheet's dates, and the sizes then "
                            "days: if so, give --unit d.");
        return false;
    }
    ledger_note(ledger, "The starts and ends were taken for a spreadsheet's dates, whose days "
                        "become seconds: --unit converts those.");
    ledger->unit = 1;
    *size = round(86400 * days[1]) - round(86400 * days[0]);
    return true;
}

bool sizes_read_span(Ledger *ledger, const RunTable *table, const Dating *dating,
                     const SheetRow *row, double *size, Error *error)
{
    const char *const texts[] = {table_field(table, row, ROLE_START),
                                 table_field(table, row, ROLE_END)};
    if (dating->date_line || strchr(texts[0], ':')) {
        ledger->unit = 1;
        return dating_span(dating, texts, ledger, size, error);
    }
    if (!table->unit && !ledger->options->file_unit &&
        read_serial_span(ledger, dating, texts, size))
        return true;
    double unit = table->unit ? table->unit : dating->epoch_unit;
    double ends[2];
    if (!sizes_read(ledger, table, texts[0], unit, &ends[0], error))
        return false;
    double first_unit = ledger->unit;
    double end_unit = table->unit ? heading_unit(table_heading(table, ROLE_END)) : 0;
    if (!sizes_read(ledger, table, texts[1], end_unit ? end_unit : unit, &ends[1], error))
        return false;
    double epoch_unit = ends[0] == 0 ? date_epoch_unit(ends[1]) : 0;
    if (epoch_unit && (!table->unit || epoch_unit == ledger->unit))
        ledger_remark(ledger, "A start of 0 was kept, though its end may count from 1970",
                      "--where COLUMN!=0 leaves such rows out");
    bool convertible = first_unit && ledger->unit;
    if (convertible && first_unit != ledger->unit)
        ends[0] = unit_convert(ends[0], first_unit, ledger->unit);
    *size = difference(ends[0], ends[1]);
    return convertible || first_unit == ledger->unit || ends[0] == 0 ||
           FAIL(error, "\"%.60s\" and \"%.60s\" need one form", texts[0], texts[1]);
}
