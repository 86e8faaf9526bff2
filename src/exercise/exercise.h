/* Exercises that a student performs, and their marks. Each kind is one row of a table.
 *
 * What a seed draws must never change, since homework is marked by drawing it again. So a draw uses
 * only whole numbers from its stream, exact optima, and rules that are written in this folder.
 * tests/formats/homework-1.* holds it to that. */
#ifndef SLBR_EXERCISE_EXERCISE_H
#define SLBR_EXERCISE_EXERCISE_H

#include "base/text.h"
#include "exact/adaptive.h"
#include "model/reservation.h"

enum {
    EXERCISE_JOBS = 24,
    EXERCISE_MACHINES = 12,
    STRAY_CLASSES = EXERCISE_JOBS - 1, /* the row that counts classes of speeds without a row */
};

/* In a set, bit i stands for machine i. */
typedef enum {
    ANSWER_PLACES,  /* rows[job] is a set of one machine */
    ANSWER_SET,     /* rows[0] is a set */
    ANSWER_CLASSES, /* rows[i] counts the machines of speed exercise_class_speed(i) */
    ANSWER_SETS,    /* rows[job] is a set */
    ANSWER_MOVE,    /* one job's row is a set of one machine */
} AnswerForm;

/* Zeroed, it is blank. */
typedef struct {
    int rows[EXERCISE_JOBS];
} Answer;

/* Sentences, or lines. Zeroed, it is empty. */
typedef struct {
    char text[3072];
} Prose;

#define prose_add(prose, ...) APPEND((prose)->text, __VA_ARGS__)

/* "m0, m3, m4" */
void prose_add_machines(Prose *prose, const Instance *instance, int set);

typedef enum {
    WORTH_NOTHING, /* a lazy answer is right */
    WORTH_DOING,
    WORTH_USUAL, /* and about as hard as other students' */
} Worth;

typedef struct ExerciseKind ExerciseKind;

/* As a sheet sets it, and then as one student gets it. */
typedef struct {
    const ExerciseKind *kind;
    int machines; /* these three are 0 where the kind is to choose */
    int jobs;
    int k;
    int slots;
    bool leftmost;            /* a ball has a bin in each of k groups, and a tie goes left */
    bool own;                 /* the instance is the sheet's */
    const Instance *instance; /* held */
    const Adaptive *policy;   /* held */

    int sets[EXERCISE_JOBS]; /* the machines that each job may take */
    double sizes[EXERCISE_JOBS];
    Answer placed; /* the jobs that stand already, at those sizes */

    Answer best;
    double best_cost;
    double lazy_cost; /* what scores 0: the least of the lazy answers' and a lucky random one's */
    Worth worth;
} Exercise;

typedef struct {
    double score;        /* from 0 to 1, and 1 only for a right answer */
    double cost;         /* INFINITY for an answer that breaks the rules */
    const char *mistake; /* a static phrase that like mistakes share; NULL if it is right */
    Prose why;

    /* The reason, for a picture. */
    int faults;    /* bit i stands for a row of the answer that is wrong */
    Answer better; /* the nearest answer that does better, where the reason names one */
    /* For a reservation: the day that it loses by most, and where it and a best one put the jobs.
     */
    double day[EXERCISE_JOBS];
    Answer placings[2];
} Feedback;

typedef struct {
    int least;
    int usual;
    int most;
} SizeRange;

struct ExerciseKind {
    const char *name;
    const char *title;
    AnswerForm form;
    SizeRange machines; /* of what is drawn; `most` is 0 where the kind has no such size */
    SizeRange jobs;
    SizeRange k;
    int tries; /* for a draw of the usual worth */

    /* Fails, saying why, if the sheet's own instance will not do. */
    bool (*check)(Exercise *exercise, Error *error);
    /* Draws what is not given, and solves it. */
    bool (*draw)(Exercise *exercise, Random *random, Error *error);
    /* All of the feedback but its score. */
    bool (*judge)(const Exercise *exercise, const Answer *answer, Feedback *feedback, Error *error);
    void (*ask)(const Exercise *exercise, Prose *prose);
    void (*hint)(const Exercise *exercise, Prose *prose);
    void (*solution)(const Exercise *exercise, Prose *prose);
};

/* NULL past the last. */
const ExerciseKind *exercise_kind_at(int index);

/* Chooses the sizes that are 0; the others are in the kind's ranges. Refuses what is too large to
 * mark exactly or not worth doing. Solves what all students share. Free the exercise even after a
 * failure. */
bool exercise_prepare(Exercise *exercise, Error *error);

/* The version of a prepared exercise that these three numbers name. Free it likewise. */
bool exercise_draw(Exercise *drawn, const Exercise *prepared, uint64_t student, uint64_t id,
                   uint64_t seed, Error *error);
Exercise exercise_copy(const Exercise *exercise);
void exercise_free(Exercise *exercise);

/* Fails only for lack of memory. */
bool exercise_mark(const Exercise *exercise, const Answer *answer, Feedback *feedback,
                   Error *error);

/* As it is shown anywhere: rounded down, so that only a right answer has 1. */
static inline double score_shown(double score)
{
    return (int)(100 * score + 1e-7) / 100.0;
}

/* The job's size if the student is told it, and else its law: "1 (75%) or 9 (25%)". */
Prose exercise_size_text(const Exercise *exercise, int job);

/* A sentence that lists the scenarios, if the student needs them; else empty. */
Prose exercise_days_text(const Exercise *exercise);

bool answer_is_blank(const Answer *answer);

/* Fills in each machine's time for the jobs that have one machine, and returns the largest. */
double exercise_loads(const Exercise *exercise, const double *sizes, const Answer *places,
                      double *loads);

/* Free the reservation even after a failure. */
bool reserve_sets(Reservation *reservation, const Instance *instance, const int *sets,
                  Error *error);

/* One of the possible days, counted round and round: its sizes, and an optimal placing of the jobs
 * that have reserved a machine. */
bool exercise_play_day(const Exercise *exercise, const Answer *sets, int day, double *sizes,
                       Answer *placing, Error *error);

/* The sizes of the jobs that have no machine outside the set, over its speed. */
double exercise_density(const Exercise *exercise, int set);

/* The powers of two that an answer can give to a class, from above the fastest machine's speed. */
int exercise_class_rows(const Exercise *exercise);
double exercise_class_speed(const Exercise *exercise, int row);

/* The expected makespan of that move and the best play after it; NAN if it is not allowed. */
double exercise_move_cost(const Exercise *exercise, int job, int machine);

#endif
