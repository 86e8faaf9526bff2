#include "cli/homework.h"

#include <string.h>

#include "base/ascii.h"
#include "cli/frame.h"
#include "cli/options.h"
#include "report/homework_report.h"

const Option option_student = {"student", 0, "NAME", "whose exercises these are", NULL};
static const Option solutions = {"solutions", 0, NULL, "add the worked solutions", NULL};
static const Option copy = {"copy", 0, NULL, "write a built-in sheet itself, to change it", NULL};

bool call_homework(const Call *call, Homework *homework, Error *error)
{
    if (!homework_open(homework, call->operands[0], error))
        return false;
    if (call_text(call, &option_seed))
        call_warn("--seed changes no exercise: write \"seed: %s\" at the top of the sheet",
                  call_text(call, &option_seed));
    if (homework->mailed)
        call_warn("%s: undid a mail program's quoting, wrapping or signature", call->operands[0]);
    return true;
}

MakePlain *call_plain(Call *call)
{
    return call_output(call) == call_standard_output() && ascii_is_needed() ? table_make_plain
                                                                            : NULL;
}

static bool write_copy(Call *call, Error *error)
{
    for (int i = 0; homework_name_at(i); i++) {
        if (strcmp(call->operands[0], homework_name_at(i)) == 0) {
            fputs(homework_file_at(i)->text, call_output(call));
            return true;
        }
    }
    return FAIL_USAGE(error, "--copy takes a built-in sheet, which --help lists");
}

static bool write_paper(Call *call, const Submission *paper, Error *error)
{
    bool solved = call_text(call, &solutions) != NULL;
    for (int i = 0; solved && i < paper->homework->count; i++)
        if (paper->exercises[i].worth == WORTH_NOTHING)
            call_warn("exercise \"%s\": on this instance a lazy or lucky answer is right",
                      paper->homework->items[i].id);
    if (call->format == FORMAT_SVG)
        return homework_write_svg(call_output(call), paper, solved, error);
    if (call->format == FORMAT_TEXT)
        return homework_write_text(call_output(call), call_plain(call), paper, solved, error);
    JsonWriter json = call_json(call);
    homework_to_json(&json, paper, solved);
    json_end(&json);
    return true;
}

static bool run(Call *call, Error *error)
{
    if (call_text(call, &copy))
        return write_copy(call, error);
    Homework homework = {0};
    Submission *paper =
        call_require(call, &option_student, error) && call_homework(call, &homework, error)
            ? submission_new(&homework, call_text(call, &option_student), error)
            : NULL;
    bool ok = paper && write_paper(call, paper, error);
    submission_free(paper);
    homework_free(&homework);
    return ok;
}

const Command command_homework = {
    .name = "homework",
    .operands = "SHEET --student NAME",
    .summary = "print a student's exercises, or their solutions",
    .details = "SHEET is a file, or built in: balls, reservations, speeds, limits or challenges.\n"
               "To do the exercises: slbr --homework SHEET --student NAME\n"
               "Example: slbr homework reservations --student Ada --solutions",
    .input = "the sheet",
    .least_operands = 1,
    .most_operands = 1,
    .word_at = homework_name_at,
    .options = (const Option *const[]){&option_student, &solutions, &copy, NULL},
    .formats = FORMAT_JSON | FORMAT_SVG,
    .run = run,
};
