/* The rows of the table of screens. */
#ifndef SLBR_UI_SCREENS_H
#define SLBR_UI_SCREENS_H

#include "ui/app/screen.h"

extern const Screen instance_screen;
extern const Screen classes_screen;
extern const Screen plan_screen;
extern const Screen explore_screen;
extern const Screen compare_screen;
extern const Screen sweep_screen;
extern const Screen sessions_screen;
extern const Screen learn_screen;
extern const Screen bins_screen;
extern const Screen steps_screen;

/* The row by which Classes and Plan lead to Steps. */
void steps_open(App *app);
#define ACTION_STEPS                                                                               \
    {                                                                                              \
        "paper-steps", {'y'}, "paper's steps", "watch the paper's planner work, step by step",     \
            steps_open, NULL                                                                       \
    }

#endif
