/* One side's graph in the form that can be read in a given room. It does not depend on the step, so
 * nothing moves within a sample. */
#ifndef SLBR_PICTURE_DRAWING_H
#define SLBR_PICTURE_DRAWING_H

#include "picture/schematic.h"

enum {
    DRAWING_BEADS = 3, /* up to here a label shows each; beyond, their number */
};

typedef enum {
    FORM_NONE,
    FORM_BEST,      /* only as a request: lines where the graph is sparse */
    FORM_SCHEMATIC, /* as a request: lines, and an outline where these do not fit */
    FORM_OUTLINE,   /* thin straight lines, without labels or arrowheads */
    FORM_MATRIX,    /* a row for each job, and a column for each machine */
} GraphForm;

typedef struct {
    GraphForm form;
    int side;
    int width; /* in cells */
    int height;
    bool on_paper; /* lines may run anywhere, so an outline is enough, at any size */
} DrawingRequest;

/* It never changes, so threads can share it. */
typedef struct {
    GraphForm form;
    Graph graph;
    Schematic schematic; /* its size is set for an outline too */
    Labelling labels;
    int *by_size; /* the matrix's rows: the entries, largest first */
    atomic_int holders;
} Drawing;

/* It borrows from the scene. */
Drawing *drawing_make(const Scene *scene, DrawingRequest request, const Task *task, Error *error);

/* Both take NULL. */
Drawing *drawing_retain(Drawing *drawing);
void drawing_release(Drawing *drawing);

#endif
