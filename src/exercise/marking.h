/* A class's marks. Every score is worked out from the sheet, the name and the answers. */
#ifndef SLBR_EXERCISE_MARKING_H
#define SLBR_EXERCISE_MARKING_H

#include "exercise/homework.h"

typedef struct {
    double score;
    const char *mistake; /* NULL if it is right */
    const char *why;
    bool changed; /* the student had another exercise, so this says nothing of the class */
} ItemMark;

typedef struct {
    const char *path;
    const char *unreadable; /* why it is not marked, or NULL; then the rest is not set */
    Student student;
    double score; /* the exercises' mean, weighted by their points */
    ItemMark marks[HOMEWORK_ITEMS];
    bool other_version;
    const char *stray_id;
    int misread; /* an exercise whose answer cannot be read, from 1; or 0 */
    int counted; /* the index of the student's file that counts */
    Arena arena;
} MarkedFile;

/* Start with {.homework = ...}, which it borrows. */
typedef struct {
    const Homework *homework;
    int count;
    MarkedFile *files;
    size_t capacity;
    int passed_over; /* files in folders that are plainly no answers */
    int students;
} Gradebook;

/* A file, or each one in a folder. */
bool gradebook_add(Gradebook *book, const char *path, Task *task, Error *error);

/* A file that cannot be read is noted, and is no failure. The files are sorted by student,
 * and of a student's the best counts. */
bool gradebook_mark(Gradebook *book, Task *task, Error *error);
void gradebook_free(Gradebook *book);

static inline bool gradebook_counts(const Gradebook *book, int file)
{
    return !book->files[file].unreadable && book->files[file].counted == file;
}

typedef struct {
    int students;
    double mean;
    const char *mistake; /* the commonest, or NULL */
    int made_by;
} ItemSummary;

ItemSummary gradebook_summary(const Gradebook *book, int item);
double homework_points(const Homework *homework);

#endif
