/* The command line. */
#ifndef SLBR_CLI_CLI_H
#define SLBR_CLI_CLI_H

#include <stdio.h>

#include "base/error.h"
#include "session/launch.h"

struct Explanation;

typedef bool OpenInterface(const Launch *launch, Error *error);

/* The steps as SVG, in the pictures that the interface draws. */
typedef bool WriteFilm(const struct Explanation *explanation, FILE *stream, Error *error);

/* Returns the exit status: 0 done, 1 bad input or a failure, 2 wrong usage. */
int cli_main(int count, char *const *arguments, OpenInterface *open_interface,
             WriteFilm *write_film);

#endif
