/* The reservation from the machines' side: what each holds in its slots. */
#include <math.h>

#include "base/text.h"
#include "model/speeds.h"
#include "ui/screens/plan/views.h"
#include "ui/widgets/slots.h"

enum {
    WIDEST_NAME = 24,
    LOAD_WIDTH = 7,
    LEAST_BAR = 6,
};

static Style copy_style(const void *context, int job, int machine)
{
    const PlanView *view = context;
    (void)machine;
    return style_job(&view->plan->instance->jobs, job) |
           (view->plan->reservation.counts[job] > 1 ? STYLE_BOLD : 0);
}

/* A full bar is twice the level of machines that share all the work perfectly. */
static void write_load(const PlanView *view, Pen *pen, int machine)
{
    const Instance *instance = view->app->session->instance;
    const Holdings *holdings = &view->state->holdings;
    double load = 0;
    for (int i = 0; i < holdings_count(holdings, machine); i++) {
        int job = holdings_of(holdings, machine)[i];
        load += instance_time(instance, job, machine, instance_law(instance, job)->mean) /
                view->plan->reservation.counts[job];
    }
    pen_cell(pen, INK_PLAIN, -LOAD_WIDTH, "%s", text_brief(load).text);
    pen->x++;
    double part = load > 0 ? fmin(load / (2 * instance_shared_load(instance)), 1) : 0;
    canvas_fill(pen->canvas, pen_take(pen, (int)ceil(part * (pen->area.width - pen->x))), L'━',
                INK_FAINT);
}

/* As many slots as fit are named. */
static void write_machine(const PlanView *view, Pen *pen, int machine)
{
    const Instance *instance = view->app->session->instance;
    const Holdings *holdings = &view->state->holdings;
    Labelling machines = roster_labelling(&instance->machines, WIDEST_NAME);
    int room = pen->area.width - machines.width - 2 - LOAD_WIDTH - LEAST_BAR;
    Slots slots = {
        instance, holdings,
        roster_labelling(&instance->jobs, int_min(room / holdings->most - 2, WIDEST_NAME)),
        copy_style, view};
    int count = slots_count(&slots, machine);
    int fitting = room / (slots.jobs.width + 2);
    int shown = count <= fitting ? count : (room - WIDEST_NAME) / (slots.jobs.width + 2);
    pen_name_cell(pen, STYLE_BOLD, machines.width, roster_label(&machines, machine).text);
    pen->x += 2;
    for (int slot = 0; slot < shown; slot++) {
        pen_write(pen, INK_FRAME, "[");
        slots_write(pen, &slots, machine, slot);
        pen_write(pen, INK_FRAME, "]");
    }
    if (shown < count)
        pen_try(pen, INK_FAINT, " and %s more", text_count(count - int_max(shown, 0)).text);
    pen->x = machines.width + 2 +
             (holdings->most <= fitting ? holdings->most * (slots.jobs.width + 2) : room);
    write_load(view, pen, machine);
}

void draw_slots(PlanView *view)
{
    const Instance *instance = view->app->session->instance;
    const Reservation *reservation = &view->plan->reservation;
    int copies = view->state->holdings.first[instance->machines.count];
    int spread = 0;
    for (int job = 0; job < reservation->job_count; job++)
        spread += reservation->counts[job] > 1;
    view_caption(view,
                 "A slot holds one copy of a job, or is free (%s). The %s take %s, and %s of them, "
                 "in bold, %s more than one copy. A bar is the mean load if each job's copies "
                 "share it evenly.",
                 MARK_FREE_SLOT, text_counted(instance->jobs.count, "job").text,
                 text_counted(copies, "slot").text, text_count(spread).text,
                 spread == 1 ? "has" : "have");
    view_rows(view, instance->machines.count, write_machine);
}
