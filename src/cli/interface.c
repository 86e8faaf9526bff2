/* slbr without a command: the terminal interface. */
#include "cli/frame.h"
#include "cli/homework.h"
#include "cli/inputs.h"
#include "lesson/lesson.h"

const Option option_version = {"version", 0, NULL, "show the version", NULL};
static const Option session = {"session", 0, "NAME", "open a saved session", NULL};
static const Option lesson = {"lesson", 0, "NAME", "begin a lesson by its name, or from a file",
                              lesson_name_at};
static const Option homework = {"homework", 0, "SHEET", "do a sheet of exercises, as --student",
                                homework_name_at};
static const Option answers = {"answers", 0, "FILE",
                               "keep the answers here (default: SHEET-NAME.json)", NULL};
static const Option ascii = {"ascii", 0, NULL, "draw with ASCII characters only", NULL};

bool interface_run(const Call *call, OpenInterface *open, Error *error)
{
    Launch launch = {
        .instance = call->operand_count ? call->operands[0] : NULL,
        .session = call_text(call, &session),
        .lesson = call_text(call, &lesson),
        .homework = call_text(call, &homework),
        .student = call_text(call, &option_student),
        .answers = call_text(call, &answers),
        .database = call_text(call, &option_db),
        .seed = call->seed,
        .has_seed = call_text(call, &option_seed) != NULL,
        .threads = call->task->threads,
        .ascii = call_text(call, &ascii) != NULL,
    };
    if (!launch.homework != !launch.student || (launch.answers && !launch.homework))
        return FAIL_USAGE(error, "homework needs both --homework SHEET and --student NAME");
    return call_int(call, &option_k, 1, LIMIT_K, &launch.k, error) &&
           call_import_options(call, &launch.import, error) &&
           call_limit_options(call, &launch.limits, error) && open(&launch, error);
}

const Command interface_command = {
    .name = "",
    .operands = "[INSTANCE]",
    .summary = "stochastic load balancing with machine reservations",
    .details = "Without a command it opens the terminal interface, on an instance or a history.",
    .most_operands = 1,
    .word_at = family_word_at,
    .options = (const Option *const[]){&session, &lesson, &homework, &option_student, &answers,
                                       &ascii, &option_db, &option_k, IMPORT_OPTIONS, LIMIT_OPTIONS,
                                       &option_version, NULL},
};
