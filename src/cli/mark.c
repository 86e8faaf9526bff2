#include "cli/homework.h"
#include "report/homework_report.h"

static bool write_marks(Call *call, const Gradebook *book, Error *error)
{
    if (book->passed_over)
        call_warn("passed over %s: sheets, images, CSV and hidden files are no answers",
                  text_counted(book->passed_over, "file").text);
    for (int i = 0; (call->format == FORMAT_CSV || !book->students) && i < book->count; i++) {
        Prose remark = marks_remark(book, i);
        if (*remark.text)
            call_warn("%s: %s", book->files[i].path, remark.text);
    }
    if (!book->students)
        return FAIL(error, "no file could be marked");
    if (call->format == FORMAT_TEXT)
        return marks_write_text(call_output(call), call_plain(call), book, error);
    if (call->format == FORMAT_CSV) {
        marks_write_csv(call_output(call), book);
        return true;
    }
    JsonWriter json = call_json(call);
    marks_to_json(&json, book);
    json_end(&json);
    return true;
}

static bool run(Call *call, Error *error)
{
    Homework homework;
    Gradebook book = {.homework = &homework};
    bool ok = call_homework(call, &homework, error);
    for (int i = 1; ok && i < call->operand_count; i++)
        ok = gradebook_add(&book, call->operands[i], call->task, error);
    ok = ok && gradebook_mark(&book, call->task, error) && write_marks(call, &book, error);
    gradebook_free(&book);
    homework_free(&homework);
    return ok;
}

const Command command_mark = {
    .name = "mark",
    .operands = "SHEET FILE|FOLDER...",
    .summary = "mark the answers that students have handed in",
    .details = "Every score is worked out again from the sheet and the student's name.\n"
               "Example: slbr mark week3.sheet handed-in --csv -o marks.csv",
    .least_operands = 2,
    .most_operands = MANY_OPERANDS,
    .word_at = homework_name_at,
    .formats = FORMAT_JSON | FORMAT_CSV,
    .run = run,
};
