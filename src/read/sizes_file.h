/* One day's sizes: a JSON list, job,size rows, or one period of a history in any format. */
#ifndef SLBR_READ_SIZES_FILE_H
#define SLBR_READ_SIZES_FILE_H

#include "model/sample.h"
#include "read/history.h"

typedef struct {
    const Instance *instance;
    const char *path; /* a file, or a folder of reports */
    ImportOptions options;
    bool new_jobs; /* a job that the instance lacks is added, and is no error */
    Task *task;    /* may be NULL */
} DayRequest;

typedef struct {
    const Instance *instance; /* the one asked about, with any new jobs after its own */
    Sample sample;
    int new_count;
    int left_out; /* jobs that the file does not name, which have size 0 */
    int first_left_out;
    ImportSummary summary; /* "" if there is nothing to say of how it was read */
} Day;

/* `file` is the path's content, or NULL to read the path. Messages name the file and the place.
 * Free the day even after a failure. */
bool day_read(Day *day, const DayRequest *request, const TextFile *file, Error *error);
void day_free(Day *day);

#endif
