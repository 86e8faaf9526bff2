/* One number about an instance, asked for in words, as lessons do:
 * WHAT [NAME] [k=K] [sample=I] [on INSTANCE], such as "makespan uniform k=1 on coins:m=256". */
#ifndef SLBR_STUDY_MEASURE_H
#define SLBR_STUDY_MEASURE_H

#include "base/text.h"
#include "study/contender.h"

typedef struct {
    int what;
    Contender contender;
    char rows[64];        /* of a gap: the planners and policies to compare, or "" for all */
    int k;                /* 0 for measure_usual_k() */
    int sample;           /* -1 for a mean over samples */
    const char *instance; /* in the text that was parsed; NULL for the usual one */
    const char *figure;   /* that text, if it is about balls or queues: see process/figure.h */
} Measure;

bool measure_parse(Measure *measure, const char *text, Error *error);

/* Its value in a sentence. */
NumberText measure_text(const Measure *measure, Estimate value);

/* What is no mean is an estimate of one sample. A gap has its bounds as its interval. The seed
 * is 1. */
bool measure_take(const Measure *measure, const Instance *instance, int samples, Estimate *value,
                  Task *task, Error *error);

/* Where a lesson names no k: 2, unless the slots take its place. */
int measure_usual_k(const Instance *instance);

#endif
