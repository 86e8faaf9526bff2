#include <math.h>

#include "base/text.h"
#include "cli/inputs.h"
#include "format/svg.h"
#include "picture/scene_svg.h"
#include "report/graph_report.h"
#include "session/sides.h"

#define FRAME_SECONDS 2.5

enum {
    MOST_FRAMES = 1000,
};

static const Option sample_index = {"sample", 0, "I", "the sample, from 0 (default: 0)", NULL};
static const Option frames_option = {"samples", 0, "N", "animate N samples, from that one on",
                                     NULL};

static const char *form_at(int index)
{
    return index == 0 ? "lines" : index == 1 ? "matrix" : NULL;
}

static const Option form_option = {"form", 0, "lines|matrix",
                                   "by default lines, if they can be followed", form_at};

typedef struct {
    Match match;
    Side side;
    GraphForm form;
    int first;
    int frames;
    double scale; /* of the loads, in every frame */
} Film;

/* As in Explore, a planner that is not named is uniform. */
static bool plan_film(Film *film, const Call *call, Error *error)
{
    Entry *entry = &film->match.entries[0];
    const Instance *instance = film->match.source.instance;
    const char *name = call_text(call, &option_reservation) ? SESSION_BY_HAND : "uniform";
    PlanOptions options;
    if (call_text(call, &option_planner)) {
        const Planner *named = call_planner(call, error);
        if (!named)
            return false;
        name = named->name;
    }
    if (!call_plan_options(call, instance, &options, error))
        return false;
    film->side.k = options.k;
    text_copy(film->side.name, sizeof film->side.name, name);
    *entry = (Entry){side_contender(&film->side),
                     instance_retain(instance),
                     NULL,
                     call->seed,
                     call_text(call, &option_redraw) != NULL,
                     NULL};
    entry->plan = entry->contender.planner
                      ? plan_make(entry->contender.planner, instance, &options, call->task, error)
                      : call_hand_plan(call, instance, error);
    return entry->plan != NULL;
}

static bool choose_scale(Film *film, Task *task, Error *error)
{
    double makespans[MOST_FRAMES];
    int count = film->frames > 1 ? film->frames : 0;
    if (!entry_costs(&film->match.entries[0], &film->match.source, film->first, count, makespans,
                     NULL, task, error))
        return false;
    for (int i = 0; i < count; i++)
        film->scale = fmax(film->scale, makespans[i]);
    return true;
}

static void write_frame(Call *call, const Film *film, const Scene *scene, const Drawing *drawing,
                        const SideView *view)
{
    int frame = scene->index - film->first;
    if (call->format == FORMAT_JSON) {
        JsonWriter json = call_json(call);
        graph_to_json(&json, scene, &drawing->graph, view);
        json_end(&json);
        return;
    }
    FILE *stream = call_output(call);
    if (frame == 0) {
        const Instance *instance = view->instance;
        char title[256];
        snprintf(title, sizeof title, "%.100s%s%s", instance->name, *instance->name ? ": " : "",
                 call_text(call, &option_reservation) ? "a given reservation"
                                                      : side_label(&film->side, instance).text);
        page_begin(stream, title);
    }
    svg_frame_begin(stream, frame, film->frames, FRAME_SECONDS);
    page_write(stream, drawing, view, film->scale, scene_caption(scene, 0).text);
    svg_frame_end(stream);
    if (frame + 1 == film->frames)
        svg_end(stream);
}

/* Every frame takes the form of the first. */
static bool draw_frame(Call *call, Film *film, int index, Error *error)
{
    Scene *scene = scene_play(&film->match, index, NULL, call->task, error);
    Drawing *drawing =
        scene ? drawing_make(scene, page_request(film->form, 0), call->task, error) : NULL;
    SideView view = {0};
    bool ok = drawing && scene_view(scene, 0, STEP_DONE, false, &view, call->task, error);
    if (ok) {
        film->form = drawing->form;
        write_frame(call, film, scene, drawing, &view);
    }
    drawing_release(drawing);
    side_view_free(&view);
    scene_release(scene);
    return ok;
}

static bool run(Call *call, Error *error)
{
    static const GraphForm forms[] = {FORM_OUTLINE, FORM_MATRIX, FORM_BEST};
    Film film = {.frames = 1};
    int form = 2;
    if (!call_choice(call, &form_option, &form, error) ||
        !call_int(call, &sample_index, 0, LIMIT_SAMPLES, &film.first, error) ||
        !call_int(call, &frames_option, 1, MOST_FRAMES, &film.frames, error))
        return false;
    if (call_text(call, &option_planner) && call_text(call, &option_reservation))
        return FAIL_USAGE(error, "give either -a PLANNER or --reservation FILE, not both");
    if (film.frames > 1 && call->format == FORMAT_JSON)
        return FAIL_USAGE(error, "--samples animates an SVG; --json takes one --sample at a time");
    film.form = call->format == FORMAT_JSON ? FORM_OUTLINE : forms[form];
    film.match.source = (SampleSource){call_instance(call, error), call->seed, STREAM_SIZES, false};
    bool ok = film.match.source.instance && plan_film(&film, call, error) &&
              choose_scale(&film, call->task, error);
    for (int frame = 0; ok && frame < film.frames; frame++)
        ok = draw_frame(call, &film, film.first + frame, error);
    match_free(&film.match);
    return ok;
}

const Command command_draw = {
    .name = "draw",
    .operands = "INSTANCE [-a PLANNER | --reservation FILE]",
    .summary = "draw the reservation graph of a sample, as SVG or JSON",
    .details = "Example: slbr draw coins --samples 10 -o days.svg",
    .least_operands = 1,
    .most_operands = 1,
    .word_at = family_word_at,
    .options = (const Option *const[]){&option_planner, &option_reservation, &option_k,
                                       &option_budget, &sample_index, &frames_option, &form_option,
                                       &option_redraw, LIMIT_OPTIONS, NULL},
    .formats = FORMAT_JSON | FORMAT_SVG,
    .run = run,
};
