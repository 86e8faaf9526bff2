/* A student's sheet for paper, and a class's marks. */
#ifndef SLBR_REPORT_HOMEWORK_REPORT_H
#define SLBR_REPORT_HOMEWORK_REPORT_H

#include "exercise/marking.h"
#include "format/table.h"

/* Spells a table in ASCII. Text that need not be ASCII is given NULL. */
typedef void MakePlain(Table *table);

/* With `solved`, each exercise is followed by its worked solution. */
void homework_to_json(JsonWriter *json, const Submission *paper, bool solved);
bool homework_write_text(FILE *stream, MakePlain *plain, const Submission *paper, bool solved,
                         Error *error);
bool homework_write_svg(FILE *stream, const Submission *paper, bool solved, Error *error);

/* marks_report.c */

void marks_to_json(JsonWriter *json, const Gradebook *book);
bool marks_write_text(FILE *stream, MakePlain *plain, const Gradebook *book, Error *error);
void marks_write_csv(FILE *stream, const Gradebook *book);

/* What the teacher must be told about a file; empty if nothing. */
Prose marks_remark(const Gradebook *book, int index);

#endif
