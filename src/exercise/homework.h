/* A sheet of exercises, and the answers that a student hands in. slbr(5) describes both files. */
#ifndef SLBR_EXERCISE_HOMEWORK_H
#define SLBR_EXERCISE_HOMEWORK_H

#include "data/files.h"
#include "exercise/exercise.h"
#include "format/json.h"
#include "read/text_file.h"

enum {
    HOMEWORK_ITEMS = 40,
    STUDENT_NAME = 256, /* bytes */
};

typedef struct {
    const char *id;
    const char *say; /* the teacher's words; may be NULL */
    double points;
    size_t line;
    char digest[9];    /* of all that its draws depend on */
    Exercise exercise; /* prepared */
} HomeworkItem;

typedef struct {
    const char *title;
    const char *about;
    int seed;
    char version[9]; /* a digest of the exercises' digests */
    bool mailed;     /* a mail program's changes were undone */
    int count;
    HomeworkItem *items;
    Arena arena;
} Homework;

/* The built-in sheets; NULL past the last. */
const DataFile *homework_file_at(int index);
const char *homework_name_at(int index);

/* A file, or else a built-in sheet's name. Free the homework even after a failure. */
bool homework_open(Homework *homework, const char *name, Error *error);

/* Instance files are looked for beside `path`; if that is NULL, none is opened. */
bool homework_parse(Homework *homework, const char *text, const char *path, Error *error);
void homework_free(Homework *homework);

typedef struct {
    char name[STUDENT_NAME]; /* as it was given, with single spaces */
    char folded[64];         /* the start of that, without case and signs, for a file's name */
    uint64_t key;            /* the same whatever the case, the spacing and the Unicode form */
} Student;

bool student_named(Student *student, const char *name, Error *error);

/* Free the exercise even after a failure. */
bool homework_draw(Exercise *drawn, const Homework *homework, int item, uint64_t student,
                   Error *error);

/* answers.c */

/* One student's exercises, with the answers so far. */
typedef struct {
    const Homework *homework;
    Student student;
    Exercise exercises[HOMEWORK_ITEMS];
    Answer answers[HOMEWORK_ITEMS];
    const char *faults[HOMEWORK_ITEMS]; /* why an answer could not be read, or NULL */
    bool other_version;                 /* the file names another version of the sheet */
    bool changed[HOMEWORK_ITEMS];       /* the file was made for another exercise here, or none */
    bool unrelated;                     /* it shares no exercise with the sheet */
    const char *stray_id;               /* one that the sheet lacks, or NULL */
    Arena arena;
} Submission;

/* With blank answers, or from a file. Both borrow the homework. NULL after a failure.
 * Reading changes the file's text. */
Submission *submission_new(const Homework *homework, const char *student, Error *error);
Submission *submission_read(const Homework *homework, const TextFile *file, Error *error);
Submission *submission_open(const Homework *homework, const char *path, Error *error);
void submission_free(Submission *submission);

/* Whole or not at all. */
bool submission_save(const Submission *submission, const char *path, Error *error);

void set_to_json(JsonWriter *json, const char *key, int set);
void answer_to_json(JsonWriter *json, const char *key, const Exercise *exercise,
                    const Answer *answer);

#endif
