/* Writes what the Explore screen shows, for slides and spreadsheets. */
#include "base/text.h"
#include "format/svg.h"
#include "picture/scene_svg.h"
#include "report/graph_report.h"
#include "session/sides.h"
#include "ui/dialogs/menu.h"
#include "ui/dialogs/prompt.h"
#include "ui/screens/explore/explore.h"

static bool check_scene(const App *app, Error *error)
{
    return explore_state(app)->feed.moment.scene || FAIL(error, "there is no day on screen yet");
}

static bool write_graph(App *app, FILE *stream, Error *error)
{
    const Moment *moment = &explore_state(app)->feed.moment;
    int side = app->session->place.focus;
    GraphForm form =
        explore_state(app)->panels.graph.form ? explore_state(app)->panels.graph.form : FORM_BEST;
    Drawing *drawing = check_scene(app, error)
                           ? drawing_make(moment->scene, page_request(form, side), NULL, error)
                           : NULL;
    if (!drawing)
        return false;
    page_begin(stream, side_label(&app->session->place.sides[side], app->session->instance).text);
    page_write(stream, drawing, &moment->views[side], 0,
               moment->step == STEP_DONE ? scene_caption(moment->scene, side).text : "");
    svg_end(stream);
    drawing_release(drawing);
    return true;
}

static bool write_loads(App *app, FILE *stream, Error *error)
{
    const Moment *moment = &explore_state(app)->feed.moment;
    const Place *place = &app->session->place;
    char captions[2][192];
    char title[64] = "Loads";
    if (!check_scene(app, error))
        return false;
    for (int side = 0; side < 2; side++)
        snprintf(captions[side], sizeof captions[side], "%s: makespan %s",
                 side_label(&place->sides[side], app->session->instance).text,
                 text_brief(moment->views[side].placement.makespan).text);
    if (!place->what_if)
        snprintf(title, sizeof title, "Loads in sample %d", moment->scene->index);
    loads_write_svg(stream, moment->views, (const char *const[]){captions[0], captions[1]},
                    moment->scene->omniscient.makespan, title);
    return true;
}

static bool write_makespans(App *app, FILE *stream, Error *error)
{
    const Feed *feed = &explore_state(app)->feed;
    const Place *place = &app->session->place;
    fprintf(stream, "sample,A %s,B %s\n", side_label(&place->sides[0], app->session->instance).text,
            side_label(&place->sides[1], app->session->instance).text);
    for (int i = 0; i < feed->known; i++)
        fprintf(stream, "%d,%s,%s\n", i, text_exact(feed->makespans[0][i]).text,
                text_exact(feed->makespans[1][i]).text);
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
    {"makespans", "makespans.csv", "both sides' makespans on the days seen", write_makespans},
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
