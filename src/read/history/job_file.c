#include "read/history/job_file.h"

#include <stdio.h>

#include "read/history/sizes.h"
#include "read/letters.h"

enum {
    PROBED_ROWS = 64,
};

typedef struct {
    bool padded; /* empty fields may follow a number */
    int rows;
    int title_rows; /* with the heading */
    size_t heading_line;
    bool has_number;
    bool has_more; /* than a number, in some row */
} BareProbe;

static bool probe_row(void *context, const SheetRow *row, Error *error)
{
    BareProbe *probe = context;
    bool is_number = sizes_is_number(row->fields[0]);
    if (probe->rows == probe->title_rows && !is_number && !amount_is_missing(row->fields[0])) {
        probe->title_rows++;
        probe->heading_line = row->line;
    } else {
        probe->has_number |= is_number;
        probe->has_more |= (probe->padded ? row->count : row->width) > 1;
    }
    error->kind = ERROR_NONE;
    return ++probe->rows < PROBED_ROWS;
}

bool job_file_find_bare(Sheet *sheet, const ImportOptions *options, bool *is_bare, Error *error)
{
    Sheet trial = {.file = sheet->file, .delimiter = sheet->delimiter, .first_line = 1};
    BareProbe probe = {.padded = sheet->header.count == 0};
    if (options->notation.decimal == ',' && trial.delimiter == ',' && sheet->header.count == 0)
        trial.delimiter = '\t';
    *is_bare =
        sheet_each(&trial, probe_row, &probe, NULL, error) && probe.has_number && !probe.has_more;
    if (!*is_bare)
        return true;
    sheet_free(sheet);
    *sheet = trial;
    if (probe.title_rows == 0)
        return true;
    sheet->top = (SheetTop){.line = probe.heading_line, .title_rows = probe.title_rows - 1};
    return sheet_take_header(sheet, error);
}

/* An ending is a word, so 10.0.0.1 and v1.2 stay whole. */
static void cut_ending(char *name)
{
    char *dot = strrchr(name, '.');
    if (dot && dot > name && dot[-1] != '/' && !dot[1 + strspn(dot + 1, LETTERS)])
        *dot = '\0';
}

void job_file_name(Ledger *ledger, Name *name)
{
    const HistoryFile *file = &ledger->files[ledger->file_index];
    const char *period = ledger->options->period;
    bool by_folder = period && strcmp(period, "folder") == 0;
    const char *folder = file->folders[by_folder ? FOLDER_RUN : FOLDER_NAMED];
    if (strncmp(file->path, folder, strlen(folder)) != 0)
        folder = file->folders[FOLDER_OWN];
    snprintf(name->text, sizeof name->text, "%s", text_file_name(file->path + strlen(folder)));
    const char *dot = strrchr(name->text, '.');
    if (dot && letters_equal(dot, ".gz"))
        cut_ending(name->text);
    cut_ending(name->text);
    Name room;
    const char *normal = name_normal(name->text, &room);
    if (!by_folder && name_index_find(&ledger->job_index, normal, strlen(normal)) >= 0)
        ledger_note(ledger, "Files of one name were taken for one job: to tell those of several "
                            "folders apart, name the folder above them.");
}
