#include <math.h>

#include "base/ascii.h"
#include "format/table.h"
#include "report/homework_report.h"

Prose marks_remark(const Gradebook *book, int index)
{
    const MarkedFile *file = &book->files[index];
    Prose remark = {0};
    if (file->unreadable) {
        prose_add(&remark, "not marked: %s", file->unreadable);
        return remark;
    }
    Prose changed = {0};
    for (int i = 0; i < book->homework->count; i++)
        if (file->marks[i].changed)
            prose_add(&changed, "%s\"%s\"", *changed.text ? ", " : "", book->homework->items[i].id);
    if (file->counted != index)
        prose_add(&remark,
                  "%s handed in twice, and the better score counts: %.2f in %s, against %.2f here",
                  file->student.name, score_shown(book->files[file->counted].score),
                  book->files[file->counted].path, score_shown(file->score));
    else if (*changed.text)
        prose_add(&remark,
                  "%s had a sheet that differs in %s: marked by this one, but left out of the "
                  "means and mistakes there",
                  file->student.name, changed.text);
    else if (file->other_version)
        prose_add(&remark, "%s answers another version of the sheet, and is marked by this one",
                  file->student.name);
    else if (file->stray_id)
        prose_add(&remark, "%s answers \"%.40s\", which this version of the sheet lacks",
                  file->student.name, file->stray_id);
    else if (file->misread)
        prose_add(&remark, "%s scores 0 on \"%s\". %s", file->student.name,
                  book->homework->items[file->misread - 1].id, file->marks[file->misread - 1].why);
    return remark;
}

/* The same for a student's row. */
static const char *row_note(const Gradebook *book, int index)
{
    bool other = book->files[index].other_version || book->files[index].stray_id;
    for (int i = 0; i < book->count; i++)
        if (i != index && book->files[i].counted == index)
            return other ? "handed in twice; another version" : "handed in twice";
    return other ? "another version" : "";
}

static void put_row(JsonWriter *json, const Gradebook *book, int index)
{
    const MarkedFile *file = &book->files[index];
    json_begin(json, NULL, '{');
    json_put_text(json, "student", file->student.name);
    json_put_number(json, "score", file->score);
    json_put_number(json, "points", file->score * homework_points(book->homework));
    json_put_text(json, "file", file->path);
    json_put_text(json, "note", row_note(book, index));
    json_begin(json, "exercises", '[');
    for (int i = 0; i < book->homework->count; i++) {
        json_begin_flat(json, NULL, '{');
        json_put_text(json, "id", book->homework->items[i].id);
        json_put_number(json, "score", file->marks[i].score);
        json_put_text(json, "why", file->marks[i].why);
        json_end(json);
    }
    json_end(json);
    json_end(json);
}

static void put_remarks(JsonWriter *json, const char *key, const Gradebook *book, bool unreadable)
{
    json_begin(json, key, '[');
    for (int i = 0; i < book->count; i++) {
        Prose remark = marks_remark(book, i);
        if (!*remark.text || unreadable != (book->files[i].unreadable != NULL))
            continue;
        json_begin_flat(json, NULL, '{');
        json_put_text(json, "file", book->files[i].path);
        json_put_text(json, "why", unreadable ? book->files[i].unreadable : remark.text);
        json_end(json);
    }
    json_end(json);
}

void marks_to_json(JsonWriter *json, const Gradebook *book)
{
    json_put_text(json, "title", book->homework->title);
    json_put_text(json, "sheet", book->homework->version);
    json_put_number(json, "points", homework_points(book->homework));
    json_put_whole(json, "passed_over", book->passed_over);
    json_begin(json, "rows", '[');
    for (int i = 0; i < book->count; i++)
        if (gradebook_counts(book, i))
            put_row(json, book, i);
    json_end(json);
    json_begin(json, "exercises", '[');
    for (int i = 0; i < book->homework->count; i++) {
        ItemSummary summary = gradebook_summary(book, i);
        json_begin_flat(json, NULL, '{');
        json_put_text(json, "id", book->homework->items[i].id);
        json_put_number(json, "mean", summary.mean);
        json_put_text(json, "commonest_mistake", summary.mistake);
        json_put_whole(json, "made_by", summary.made_by);
        json_end(json);
    }
    json_end(json);
    put_remarks(json, "unreadable", book, true);
    put_remarks(json, "warnings", book, false);
}

static void add_score(Table *table, double score)
{
    char text[16] = "-";
    if (!isnan(score))
        snprintf(text, sizeof text, "%.2f", score_shown(score));
    table_text(table, text);
}

static void student_table(Table *table, const Gradebook *book)
{
    const Homework *homework = book->homework;
    int shown = homework->count + 4 <= TABLE_COLUMNS ? homework->count : 0;
    table_title(table, "%s: %s, %g points. A score runs from 0, for a lazy answer, to 1.%s",
                homework->title, text_counted(book->students, "student").text,
                homework_points(homework), shown ? "" : " --csv has each exercise's.");
    table_column(table, NULL, "student", COLUMN_TEXT);
    table_column(table, NULL, "score", COLUMN_NUMBER);
    table_column(table, NULL, "points", COLUMN_NUMBER);
    for (int i = 0; i < shown; i++)
        table_column(table, NULL, homework->items[i].id, COLUMN_NUMBER);
    table_column(table, NULL, "", COLUMN_TEXT);
    for (int index = 0; index < book->count; index++) {
        if (!gradebook_counts(book, index))
            continue;
        table_text(table, book->files[index].student.name);
        add_score(table, book->files[index].score);
        add_score(table, book->files[index].score * homework_points(homework));
        for (int i = 0; i < shown; i++)
            add_score(table, book->files[index].marks[i].score);
        table_text(table, row_note(book, index));
    }
}

static void item_table(Table *table, const Gradebook *book)
{
    table_column(table, NULL, "exercise", COLUMN_TEXT);
    table_column(table, NULL, "points", COLUMN_NUMBER);
    table_column(table, NULL, "mean", COLUMN_NUMBER);
    table_column(table, NULL, "commonest mistake", COLUMN_TEXT);
    for (int i = 0; i < book->homework->count; i++) {
        ItemSummary summary = gradebook_summary(book, i);
        Prose mistake = {0};
        if (summary.mistake)
            prose_add(&mistake, "%s (%d of %d)", summary.mistake, summary.made_by,
                      summary.students);
        table_text(table, book->homework->items[i].id);
        table_number(table, book->homework->items[i].points);
        add_score(table, summary.mean);
        table_text(table, mistake.text);
    }
}

bool marks_write_text(FILE *stream, MakePlain *plain, const Gradebook *book, Error *error)
{
    Table students = {0};
    Table items = {0};
    student_table(&students, book);
    item_table(&items, book);
    if (plain) {
        plain(&students);
        plain(&items);
    }
    bool ok = table_write_text(&students, stream, error) && putc('\n', stream) &&
              table_write_text(&items, stream, error);
    table_free(&students);
    table_free(&items);
    for (int i = 0, count = 0; ok && i < book->count; i++) {
        Prose remark = marks_remark(book, i);
        if (!*remark.text)
            continue;
        fputs(count++ ? "" : "\n", stream);
        (plain ? ascii_write_for_locale : text_write_clean)(stream, book->files[i].path);
        fputs(": ", stream);
        (plain ? ascii_write_for_locale : text_write_clean)(stream, remark.text);
        putc('\n', stream);
    }
    return ok;
}

/* A sheet may have more exercises than a Table has columns. */
void marks_write_csv(FILE *stream, const Gradebook *book)
{
    const Homework *homework = book->homework;
    fputs("student,score,points,", stream);
    for (int i = 0; i < homework->count; i++) {
        table_write_field(stream, homework->items[i].id);
        putc(',', stream);
    }
    fputs("note\n", stream);
    for (int index = 0; index < book->count; index++) {
        const MarkedFile *file = &book->files[index];
        if (!gradebook_counts(book, index))
            continue;
        table_write_field(stream, file->student.name);
        fprintf(stream, ",%.7g,%.7g,", score_shown(file->score),
                score_shown(file->score * homework_points(homework)));
        for (int i = 0; i < homework->count; i++)
            fprintf(stream, "%g,", score_shown(file->marks[i].score));
        table_write_field(stream, row_note(book, index));
        putc('\n', stream);
    }
}
