/* F(t) and ADAPT-LP in full, in CPLEX LP format, for other solvers to read. */
#ifndef SLBR_RESERVE_PAPER_PROGRAM_FILE_H
#define SLBR_RESERVE_PAPER_PROGRAM_FILE_H

#include <stdio.h>

#include "reserve/paper/class_program.h"

/* Fails, giving its size, if the file would be too large. Needs no program_move(). O(classes). */
bool program_file_check(const ClassProgram *program, Error *error);

/* At the program's threshold, with a variable for each job and each set of at most k classes. */
void program_file_write(const ClassProgram *program, FILE *stream);

#endif
