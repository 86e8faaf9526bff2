/* What homework, mark and the interface share. */
#ifndef SLBR_CLI_HOMEWORK_H
#define SLBR_CLI_HOMEWORK_H

#include "cli/command.h"
#include "exercise/homework.h"

extern const Option option_student;

/* The first operand. Free it even after a failure. */
bool call_homework(const Call *call, Homework *homework, Error *error);

#endif
