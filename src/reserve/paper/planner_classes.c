/* The planners that draw from the speed classes, and look at no job's size. */
#include "reserve/paper/class_machines.h"
#include "reserve/planner_rows.h"

static void draw_from_all(const Plan *plan, int job, Random *random, Reservation *reservation)
{
    classes_draw_pairs(plan->smoothing, ~(ClassSet)0, job, random, reservation);
}

static void draw_from_one(const Plan *plan, int job, Random *random, Reservation *reservation)
{
    const Smoothing *smoothing = plan->smoothing;
    double rest = random_unit(random) * smoothing->smoothed_power;
    int speed_class = smoothing->class_count - 1;
    for (; speed_class > 0; speed_class--) {
        rest -= speed_class_power(&smoothing->classes[speed_class]);
        if (rest < 0)
            break;
    }
    class_draw(smoothing, speed_class, plan->options.k, job, random, reservation);
}

const Planner planner_all_classes = {
    .name = "all-classes",
    .title = "Two from each speed class",
    .from_paper = true,
    .summary = "two random machines from every speed class",
    .guarantee = "With independent jobs, at most 110,000 times the omniscient optimum, with "
                 "O(log m) machines a job.",
    .proved = true,
    .proved_for = FEATURE_UNEQUAL_SPEEDS,
    .width = WIDTH_TWO_A_CLASS,
    PLANS_BY_CLASSES,
    .draw = draw_from_all,
};

const Planner planner_one_class = {
    .name = "one-class",
    .title = "Random in one speed class",
    .summary = "one speed class, in proportion to its power, and k random machines from it",
    .guarantee = "None: a job that is usually small and sometimes large needs two speeds.",
    .width = WIDTH_K,
    PLANS_BY_CLASSES,
    .draw = draw_from_one,
};
