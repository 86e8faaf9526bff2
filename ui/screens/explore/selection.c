/* Selects a machine or a job, brings it into view, and follows the job from day to day. */
#include "ui/screens/explore/explore.h"

enum {
    SOUGHT_SIZES = 2000000, /* drawn, at most, in search of a job's next day */
    SOUGHT_DAYS = 1000,
};

static void reveal_machine(App *app, int machine)
{
    Explore *state = explore_state(app);
    const Drawing *drawing = state->feed.moment.drawing;
    if (!state->panels.loads.bars)
        window_show(&state->panels.loads.window, machine, 0);
    if (drawing && drawing->form == FORM_SCHEMATIC) {
        NodeBox box = drawing->schematic.boxes[machine];
        window_show(&state->panels.graph.window, box.x + box.width + 1, box.y + 1);
        window_show(&state->panels.graph.window, box.x - 2, box.y - 1);
    }
}

/* In the bars, machines that do not all fit stand by falling load. */
static int machine_in_ranks(Loads *loads, const SideView *view, int machine, int change)
{
    const int *fullest = view->placement.fullest;
    int rank = 0;
    while (machine >= 0 && fullest[rank] != machine)
        rank++;
    int last = (view->instance->machines.count - 1) / loads->per_row;
    int row =
        int_clamp(machine < 0 ? loads->window.view.y : rank / loads->per_row + change, 0, last);
    window_show(&loads->window, 0, row);
    return fullest[row * loads->per_row];
}

void select_machine_by(App *app, int change)
{
    Panels *panels = &explore_state(app)->panels;
    const Window *window = &panels->loads.window;
    Place *place = &app->session->place;
    int count = app->session->instance->machines.count;
    int next = place->machine < 0 ? window->view.x : place->machine + change;
    /* The bars have no rows until they have been arranged. */
    if (panels->loads.bars && panels->steered == window && window->height > 0 &&
        count > window->view.height)
        next = machine_in_ranks(&panels->loads, shown_side(app, place->focus).view, place->machine,
                                change);
    place->machine = int_clamp(next, 0, count - 1);
    place->job = -1;
    reveal_machine(app, place->machine);
}

/* In the order of the matrix's rows, or of the blocks, from the selected machine's first. */
void select_job_by(App *app, int change)
{
    Place *place = &app->session->place;
    const SideView *view = &explore_state(app)->feed.moment.views[place->focus];
    const Placement *placement = &view->placement;
    const Drawing *drawing = explore_state(app)->feed.moment.drawing;
    int count = placement->piece_count;
    if (count == 0) {
        place->job = int_clamp(place->job + change, 0, app->session->instance->jobs.count - 1);
        place->machine = -1;
        return;
    }
    int entry = place->job < 0 ? -1 : sample_entry_of(view->sample, place->job);
    if (drawing && drawing->by_size && place->machine < 0) {
        int rows = view->sample->count;
        int row = 0;
        while (entry >= 0 && drawing->by_size[row] != entry)
            row++;
        place->job =
            view->sample->jobs[drawing->by_size[entry < 0 ? 0 : (row + change + rows) % rows]];
        return;
    }
    int at = placement->machine_first[place->machine >= 0 ? place->machine : placement->fullest[0]];
    if (entry >= 0 && placement_pieces_of(placement, entry) > 0)
        at = placement->by_entry[placement->entry_first[entry]] + change + count;
    place->job = view->sample->jobs[placement->pieces[at % count].entry];
    place->machine = -1;
    reveal_machine(app, placement->pieces[at % count].machine);
}

void selection_find_day(App *app)
{
    Feed *feed = &explore_state(app)->feed;
    const Place *place = &app->session->place;
    const SampleSource *source = &feed->moment.scene->match.source;
    int jobs = source->instance->jobs.count;
    int days = int_min(int_clamp(SOUGHT_SIZES / jobs, 1, SOUGHT_DAYS),
                       feed_sample_count(app->session) - 1 - place->sample);
    int found = 0;
    Sample sample;
    Error error;
    if (!sample_init(&sample, jobs, &error)) {
        app_fail(app, &error);
        return;
    }
    for (int ahead = 1; ahead <= days && !found; ahead++) {
        sample_draw(&sample, source, place->sample + ahead);
        found = sample_entry_of(&sample, place->job) >= 0 ? ahead : 0;
    }
    sample_free(&sample);
    if (found)
        feed_go_to(feed, place->sample + found);
    else
        app_say(app, "It turns up on none of the next %s. i gives it a size.",
                text_counted(days, "day").text);
}
