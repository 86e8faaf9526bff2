/* From classes to machines, and on into one day. */
#include "assign/solver.h"
#include "base/memory.h"
#include "reserve/paper/portion.h"
#include "trace/explaining.h"

enum {
    FEW_JOBS = 8, /* up to here each gets a step of its own */
    MOST_NAMED = 3,
};

static int class_of(const Plan *plan, int machine)
{
    return plan->smoothing ? smoothing_class_of(plan->smoothing, machine) : NO_CLASS;
}

/* The job's machines in one class share alike what it expects to put there. */
static bool book_job(Bookings *bookings, const Plan *plan, int job, int speed_class, Error *error)
{
    const int *machines = reservation_of(&plan->reservation, job);
    const Law *law = instance_law(plan->instance, job);
    int count = plan->reservation.counts[job];
    size_t first = bookings->count;
    for (int place = 0; place < count; place++)
        if (class_of(plan, machines[place]) == speed_class &&
            !bookings_add(bookings, (Booking){job, machines[place], speed_class, 0}, error))
            return false;
    for (size_t index = first; index < bookings->count; index++)
        bookings->items[index].size =
            plan->lp ? portion_of(plan, law, plan->lp->classes[job], speed_class).mean /
                           (double)(bookings->count - first)
                     : law->mean / count;
    return true;
}

static bool book_all(Bookings *bookings, const Plan *plan, Error *error)
{
    int end = plan->smoothing ? plan->smoothing->class_count : 0;
    for (int speed_class = plan->smoothing ? 0 : NO_CLASS; speed_class < end; speed_class++)
        for (int job = 0; !plan->reservation.all && job < plan->instance->jobs.count; job++)
            if (!book_job(bookings, plan, job, speed_class, error))
                return false;
    return true;
}

static void say_booking(const Plan *plan, PlanStep *step, int jobs)
{
    const Booking *first = &step->bookings[step->first_new];
    int count = (int)(step->booking_count - step->first_new);
    bool random = planner_is_random(plan->planner);
    double load = instance_time(plan->instance, first->job, first->machine, first->size);
    if (first->speed_class != NO_CLASS)
        APPEND(step->text.text, "Class %d: ", first->speed_class + 1);
    else
        APPEND(step->text.text, "Beforehand, ");
    if (jobs > 1) {
        APPEND(step->text.text,
               random ? "each of %s draws its machines at random."
                      : "its %s come largest first, and each reserves the machine with the least "
                        "mean work so far.",
               text_counted(jobs, "job").text);
    } else {
        step->job = first->job;
        APPEND(step->text.text, "%s %s ", short_name(&plan->instance->jobs, first->job).text,
               random ? "draws" : "reserves");
        for (int index = 0; index < count && index < MOST_NAMED; index++)
            APPEND(step->text.text, "%s%s", list_joint(index, count),
                   short_name(&plan->instance->machines, first[index].machine).text);
        APPEND(step->text.text, "%s%s", count > MOST_NAMED ? " and more" : "",
               random ? " at random." : ", which has the least mean work so far in that class.");
    }
    if (random)
        APPEND(step->text.text, " No load is looked at: the choice is made on the day itself.");
    else if (jobs == 1 && load > 0)
        APPEND(step->text.text,
               " The chart is at real speeds, not the classes': mean work %s / speed %s adds %s to "
               "the load.",
               text_brief(first->size).text, text_brief(first->size / load).text,
               text_brief(load).text);
}

/* Adds the step for the bookings from `first` on; a step is a job, or else a class. */
static bool add_booking(Explanation *explanation, size_t *first, Error *error)
{
    const Bookings *all = &explanation->reserved;
    bool by_job = explanation->plan->instance->jobs.count <= FEW_JOBS;
    PlanStep *step = explanation_add(explanation, AT_BOOKING, error);
    if (!step)
        return false;
    size_t end = *first + 1;
    int jobs = 1;
    for (; end < all->count && all->items[end].speed_class == all->items[*first].speed_class;
         end++) {
        bool another = all->items[end].job != all->items[end - 1].job;
        if (another && by_job)
            break;
        jobs += another;
    }
    step->bookings = all->items;
    step->first_new = *first;
    step->booking_count = *first = end;
    say_booking(explanation->plan, step, jobs);
    return true;
}

bool explain_machines(Explanation *explanation, PlanTrace *trace, Error *error)
{
    const Plan *plan = explanation->plan;
    Bookings *all = &explanation->reserved;
    *all = trace->greedy;
    trace->greedy = (Bookings){0};
    if (all->count == 0 && !book_all(all, plan, error))
        return false;
    for (size_t first = 0; plan->planner->from_paper && first < all->count;)
        if (!add_booking(explanation, &first, error))
            return false;
    PlanStep *step = explanation_add(explanation, AT_RESERVED, error);
    if (!step)
        return false;
    step->bookings = all->items;
    step->first_new = step->booking_count = all->count;
    APPEND(step->text.text, "This is the plan of %s: %s. It is made before any size is known.",
           plan->planner->name, plan->planner->summary);
    if (plan->idle_machines > 0)
        APPEND(step->text.text, " %s %s unused.", text_counted(plan->idle_machines, "machine").text,
               plan->idle_machines == 1 ? "is" : "are");
    if (!planner_verdict(plan->planner, plan->instance, plan->options.k).holds)
        APPEND(step->text.text, " No guarantee holds for it on this instance.");
    return true;
}

static bool book_day(Explanation *explanation, const Sample *sample, const Solution *solution,
                     Error *error)
{
    const int *wholes[] = {solution->rounded, solution->machines};
    bool ok = true;
    for (int index = 0; ok && index < solution->piece_count; index++) {
        Piece piece = solution->pieces[index];
        ok = bookings_add(&explanation->day[0],
                          (Booking){sample->jobs[piece.entry], piece.machine, NO_CLASS,
                                    piece.part * sample->sizes[piece.entry]},
                          error);
    }
    for (int list = 0; list < 2 && !instance_is_divisible(explanation->plan->instance); list++)
        for (int entry = 0; ok && entry < sample->count; entry++)
            ok = bookings_add(
                &explanation->day[list + 1],
                (Booking){sample->jobs[entry], wholes[list][entry], NO_CLASS, sample->sizes[entry]},
                error);
    for (int index = 0; index < solution->densest_count; index++)
        explanation->dense[solution->densest[index]] = true;
    return ok;
}

static const char *why_no_choice(const Plan *plan)
{
    if (reservation_widest(&plan->reservation) != 1)
        return "";
    if (plan->lp && plan->smoothing->class_count == 1 && !planner_is_random(plan->planner))
        return " There is one class, so this planner reserves one machine a job, whatever k is. "
               "Try two random choices (the planner bicriteria), or the instance \"worked\".";
    return " With one machine a job there is nothing to choose: try a larger k.";
}

static void say_day(const Explanation *explanation, PlanStep *step, const Solution *solution)
{
    const Instance *instance = explanation->plan->instance;
    int split = solution->piece_count - (int)explanation->day[1].count;
    if (step->kind == AT_DENSEST)
        APPEND(step->text.text,
               "Day %d: the sizes are known. The densest set has the most work that "
               "cannot leave it, for its speed. Here that is %s, with %s and work of %s. So no "
               "assignment finishes before %s.",
               explanation->sample, text_counted(solution->densest_count, "machine").text,
               text_counted(solution->densest_jobs, "job").text,
               text_brief(solution->densest_size).text, text_floor(solution->density).text);
    else if (instance_is_divisible(instance))
        APPEND(step->text.text,
               step->kind == AT_PARTS ? "The jobs are divided among their machines."
                                      : "Divisible jobs need no rounding. The makespan is %s.",
               text_brief(solution->makespan).text);
    else if (step->kind == AT_PARTS)
        APPEND(step->text.text,
               "If jobs could be cut among their machines, %s would be reached, as "
               "shown.%s",
               text_brief(solution->density).text, why_no_choice(explanation->plan));
    else if (step->kind == AT_LARGEST_PART)
        APPEND(step->text.text, split == 0
                                    ? "No job was cut, so each stays where it is."
                                    : "Each job goes whole to the machine with its largest part. "
                                      "With k machines that part "
                                      "is at least 1/k of it, so no load grows more than k-fold.");
    else
        APPEND(step->text.text,
               solution->optimal
                   ? "The solver improves on that where it can. The makespan is %s, proved optimal."
                   : "The solver improves on that where it can. The makespan is %s, and the proved "
                     "lower bound is %s.",
               text_brief(solution->makespan).text, text_floor(solution->lower_bound).text);
}

bool explain_day(Explanation *explanation, const Task *task, Error *error)
{
    const Plan *plan = explanation->plan;
    const Instance *instance = plan->instance;
    Sample sample = {0};
    Solution solution;
    Solver *solver = solver_new(instance, error);
    bool ok = solver && sample_init(&sample, instance->jobs.count, error) &&
              (explanation->dense = NEW(bool, instance->machines.count, error));
    if (ok)
        sample_draw(&sample, &(SampleSource){instance, plan->options.seed, STREAM_SIZES, false},
                    explanation->sample);
    ok = ok &&
         solver_solve(solver, &plan->reservation, &sample,
                      &(SolveOptions){.trace = true, .task = task}, &solution, error) &&
         book_day(explanation, &sample, &solution, error);
    for (StepKind kind = AT_DENSEST; ok && kind <= AT_ASSIGNED; kind++) {
        if (instance_is_divisible(instance) && kind == AT_LARGEST_PART)
            continue;
        PlanStep *step = explanation_add(explanation, kind, error);
        if (!(ok = step != NULL))
            break;
        const Bookings *shown = explanation->day;
        shown += kind > AT_PARTS && !instance_is_divisible(instance) ? kind - AT_PARTS : 0;
        step->bookings = shown->items;
        step->first_new = step->booking_count = shown->count;
        say_day(explanation, step, &solution);
    }
    sample_free(&sample);
    solver_free(solver);
    return ok;
}
