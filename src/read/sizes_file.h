/* One realization from a file: a JSON list, or job,size rows where a job left out has size 0. */
#ifndef SLBR_READ_SIZES_FILE_H
#define SLBR_READ_SIZES_FILE_H

#include "model/sample.h"
#include "read/amount.h"

/* The sample has room for every job. Messages name the place, but not the file. */
bool sizes_from_text(Sample *sample, const TextFile *file, const Instance *instance,
                     Notation notation, Error *error);

#endif
