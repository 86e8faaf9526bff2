/* A machine's slots, each with the name of the job that it holds, or □ if it is free. */
#ifndef SLBR_UI_SLOTS_H
#define SLBR_UI_SLOTS_H

#include "trace/holdings.h"
#include "ui/widgets/marks.h"
#include "ui/widgets/pen.h"

#define FREE_SLOT_STYLE (INK_GOOD | STYLE_BOLD)

typedef struct {
    const Instance *instance;
    const Holdings *holdings;
    Labelling jobs;
    Style (*style_of)(const void *context, int job, int machine);
    const void *context;
} Slots;

/* A machine without a limit has as many as it holds. */
int slots_count(const Slots *slots, int machine);

/* The columns that slots_write_row() needs to name them all. */
static inline int64_t slots_row_width(const Slots *slots)
{
    return (int64_t)slots->holdings->most * (slots->jobs.width + 1) - 1;
}

/* One slot, in exactly the width of a label. */
void slots_write(Pen *pen, const Slots *slots, int machine, int slot);

/* In exactly `width` columns: all its slots, or where they do not fit "3 of 5". */
void slots_write_row(Pen *pen, const Slots *slots, int machine, int width);

#endif
