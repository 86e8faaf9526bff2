/* What homework, mark and the interface share. */
#ifndef SLBR_CLI_HOMEWORK_H
#define SLBR_CLI_HOMEWORK_H

#include "cli/command.h"
#include "report/homework_report.h"

extern const Option option_student;

/* The first operand. Free it even after a failure. */
bool call_homework(const Call *call, Homework *homework, Error *error);

/* Where the output is standard output, in a locale that needs ASCII; else NULL. */
MakePlain *call_plain(Call *call);

#endif
