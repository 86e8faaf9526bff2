/* Writes what the Explore screen shows, for slides and spreadsheets. */
#include "base/text.h"
#include "picture/scene_svg.h"
#include "session/sides.h"
#include "ui/dialogs/menu.h"
#include "ui/dialogs/prompt.h"
#include "ui/screens/explore/explore.h"

typedef struct {
    char text[192];
} Caption;

static Caption caption_of(const App *app, int side)
{
    Caption caption;
    snprintf(caption.text, sizeof caption.text, "%s: makespan %s",
             side_label(&app->session->place.sides[side]).text,
             text_brief(feed_shown(app, side).placement->makespan).text);
    return caption;
}

static bool check_scene(const App *app, Error *error)
{
    return explore_state(app)->scene || FAIL(error, "there is no sample on screen yet");
}

static bool write_graph(App *app, FILE *stream, Error *error)
{
    int side = app->session->place.focus;
    if (!check_scene(app, error))
        return false;
    GraphRequest request = feed_shown(app, side);
    request.with_idle_jobs = request.instance->jobs.count <= GRAPH_EDGES;
    return graph_write_svg(&request, caption_of(app, side).text, stream, error);
}

static bool write_loads(App *app, FILE *stream, Error *error)
{
    if (!check_scene(app, error))
        return false;
    const Scene *scene = explore_state(app)->scene;
    GraphRequest sides[] = {feed_shown(app, 0), feed_shown(app, 1)};
    Caption captions[] = {caption_of(app, 0), caption_of(app, 1)};
    char title[64] = "Loads";
    if (!app->session->place.what_if)
        snprintf(title, sizeof title, "Loads in sample %d", scene->index);
    loads_write_svg(sides, (const char *const[]){captions[0].text, captions[1].text},
                    scene->omniscient.makespan, title, stream);
    return true;
}

static bool write_makespans(App *app, FILE *stream, Error *error)
{
    const Explore *state = explore_state(app);
    const Place *place = &app->session->place;
    fprintf(stream, "sample,A %s,B %s\n", side_label(&place->sides[0]).text,
            side_label(&place->sides[1]).text);
    for (int i = 0; i < state->known && i < place->samples_seen; i++)
        fprintf(stream, "%d,%s,%s\n", i, text_exact(state->makespans[0][i]).text,
                text_exact(state->makespans[1][i]).text);
    return check_scene(app, error);
}

static const struct {
    const char *name;
    const char *file;
    const char *summary;
    ExportWrite *write;
} exports[] = {
    {"graph", "graph.svg", "the reservation graph of the side in focus", write_graph},
    {"loads", "loads.svg", "both sides' loads", write_loads},
    {"makespans", "makespans.csv", "both sides' makespans in the samples seen", write_makespans},
};

static void ask_file(App *app, int index)
{
    export_open(app, "Export", exports[index].file, exports[index].write);
}

void explore_export(App *app)
{
    Menu *menu = menu_open(app, "Export", ask_file);
    for (int i = 0; i < COUNT_OF(exports); i++)
        menu_add(menu, i, exports[i].name, exports[i].file, exports[i].summary);
}
