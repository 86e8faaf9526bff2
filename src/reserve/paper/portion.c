#include "reserve/paper/portion.h"

#include <math.h>

Portion portion_at(const Smoothing *smoothing, double threshold, const Law *law, ClassSet classes,
                   int speed_class)
{
    Portion portion = {.speed_class = speed_class, .high = INFINITY};
    if (speed_class != NO_CLASS)
        portion.high = threshold * smoothing->classes[speed_class].speed;
    for (int slower = smoothing->class_count - 1; slower > speed_class; slower--) {
        if (class_set_has(classes, slower))
            portion.low = threshold * smoothing->classes[slower].speed;
    }
    portion.probability = fmax(0, law_survival(law, portion.low) - law_survival(law, portion.high));
    portion.mean = fmax(0, law_tail(law, portion.low) - law_tail(law, portion.high));
    return portion;
}

Portion portion_of(const Plan *plan, const Law *law, ClassSet classes, int speed_class)
{
    return portion_at(plan->smoothing, plan->lp->threshold, law, classes, speed_class);
}

int portions_of_job(const Plan *plan, int job, Portion portions[MOST_CLASSES + 1])
{
    const Law *law = instance_law(plan->instance, job);
    ClassSet classes = plan->lp->classes[job];
    int count = 0;
    for (int speed_class = plan->smoothing->class_count - 1; speed_class >= 0; speed_class--) {
        if (class_set_has(classes, speed_class))
            portions[count++] = portion_of(plan, law, classes, speed_class);
    }
    portions[count] = portion_of(plan, law, classes, NO_CLASS);
    return count + 1;
}
