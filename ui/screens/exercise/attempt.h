/* A student at work on one exercise: the answer, its undo, and what the picture shows. */
#ifndef SLBR_UI_EXERCISE_ATTEMPT_H
#define SLBR_UI_EXERCISE_ATTEMPT_H

#include <math.h>

#include "exercise/exercise.h"
#include "picture/drawing.h"
#include "ui/app/app.h"
#include "ui/widgets/grid.h"

enum {
    ATTEMPT_UNDOS = 128,
};

typedef enum {
    ATTEMPT_OPEN,
    ATTEMPT_CHECKED, /* until the next change */
    ATTEMPT_SHOWN,   /* the solution is; likewise */
} AttemptStage;

typedef struct {
    const Exercise *exercise; /* borrowed */
    Answer answer;
    Answer earlier[ATTEMPT_UNDOS];
    int undo_count;
    bool typing; /* a digit adds to the class's count, and does not replace it */

    AttemptStage stage;
    Feedback feedback;
    bool flipped; /* where one picture fits, it is that of the better answer */
    bool paired;  /* both pictures fitted */
    bool lined;   /* the lines stand in place of the loads */
    bool stacked; /* they fitted above the loads */
    Grid grid;    /* its jobs are the rows of the answer */

    /* What the answer gives, for the pictures. */
    Reservation reserved;
    int day; /* of a reservation */
    double sizes[EXERCISE_JOBS];
    Answer placing;
    double mean; /* its makespan over all days, once it is whole; else INFINITY */
    Drawing *drawing;

    /* Where the last drawing put what a click may hit. */
    Rect columns[EXERCISE_MACHINES];
    Rect counts;
} Attempt;

/* Free it even after a failure. */
bool attempt_begin(Attempt *attempt, const Exercise *exercise, const Answer *answer, Error *error);
void attempt_free(Attempt *attempt);

/* The keys and clicks that move, answer and undo. True if the answer changed. */
bool attempt_input(App *app, Attempt *attempt, const Input *input);

/* Marks the answer, or shows the best one, and moves the cursor to the first fault. */
bool attempt_check(Attempt *attempt, AttemptStage stage, Error *error);

static inline bool attempt_has_better(const Attempt *attempt)
{
    return attempt->stage == ATTEMPT_SHOWN ||
           (attempt->stage == ATTEMPT_CHECKED && attempt->feedback.mistake &&
            attempt->feedback.cost < INFINITY);
}

static inline bool attempt_has_lines(const Attempt *attempt)
{
    const ExerciseKind *kind = attempt->exercise->kind;
    return kind->form == ANSWER_SET || (kind->form == ANSWER_PLACES && kind != exercise_kind_at(0));
}

void draw_lines_board(Canvas *canvas, Rect box, Attempt *attempt, const char *title);

/* machines_board.c, and classes_board.c for ANSWER_CLASSES. Each leaves `spare` rows free below the
 * answer, and returns them. */
Rect draw_machines_board(Canvas *canvas, Rect area, int spare, Attempt *attempt);
Rect draw_classes_board(Canvas *canvas, Rect area, int spare, Attempt *attempt);

enum {
    COUNT_WIDTH = 9, /* of "- 12345 +" */
};

#endif
