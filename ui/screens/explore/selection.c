/* Selects a machine or a job, brings it into view, and follows the job from day to day. */
#include "ui/screens/explore/explore.h"

enum {
    SOUGHT_SIZES = 2000000, /* drawn, at most, in search of a job's next day */
    SOUGHT_DAYS = 1000,
};

/* In the bars, machines that do not all fit stand by falling load. They have no rows until they
 * have been drawn. */
static bool is_ranked(const App *app)
{
    const Explore *state = explore_state(app);
    return state->panels.loads.bars && state->panels.steered == &state->panels.loads.window &&
           state->panels.loads.window.height > 0 &&
           app->session->instance->machines.count > state->panels.loads.window.view.height;
}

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

static int machine_in_ranks(App *app, int change)
{
    Window *window = &explore_state(app)->panels.loads.window;
    const Place *place = &app->session->place;
    const int *fullest = shown_side(app, place->focus).view->placement.fullest;
    int count = app->session->instance->machines.count;
    int per_row = (count + window->height - 1) / window->height;
    int rank = 0;
    while (place->machine >= 0 && fullest[rank] != place->machine)
        rank++;
    int row = place->machine < 0 ? window->view.y
                                 : int_clamp(rank / per_row + change, 0, (count - 1) / per_row);
    window_show(window, 0, row);
    return fullest[row * per_row];
}

void select_machine_by(App *app, int change)
{
    const Explore *state = explore_state(app);
    Place *place = &app->session->place;
    int last = app->session->instance->machines.count - 1;
    if (is_ranked(app))
        place->machine = machine_in_ranks(app, change);
    else
        place->machine = int_clamp(place->machine < 0 ? state->panels.loads.window.view.x
                                                      : place->machine + change,
                                   0, last);
    place->job = -1;
    reveal_machine(app, place->machine);
}

/* In the order of the matrix's rows, or of the blocks, from the selected machine's first. */
void select_job_by(App *app, int change)
{
    Place *place = &app->session->place;
    const SideView *view = shown_side(app, place->focus).view;
    const Placement *placement = &view->placement;
    const Drawing *drawing = explore_state(app)->feed.moment.drawing;
    int count = placement->piece_count;
    if (count == 0) {
        place->job = int_clamp(place->job + change, 0, view->instance->jobs.count - 1);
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

/* The place's job is saved, and the session's is shared with the other screens. The one that has
 * changed leads. */
void selection_follow(App *app)
{
    Session *session = app->session;
    int *followed = &explore_state(app)->followed;
    if (session->followed_job + 1 != *followed)
        session->place.job = session->followed_job;
    session->followed_job = session->place.job;
    *followed = session->place.job + 1;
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
