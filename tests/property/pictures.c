/* The turns, the parts and the drawings of a sample, against brute force and plain geometry. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "picture/drawing.h"
#include "picture/parts.h"
#include "tests/support/check.h"

static Match open_match(const char *family, int k)
{
    Error error;
    const Instance *instance = test_family(family);
    Contender uniform = contender_find("uniform");
    const Plan *plan =
        plan_make(uniform.planner, instance, &(PlanOptions){.k = k, .seed = 7}, &(Task){0}, &error);
    assert_ok(plan, error);
    return (Match){{instance, 7, STREAM_SIZES, false},
                   {{uniform, instance_retain(instance), plan, 7, false, NULL}}};
}

static Scene *play(const Match *match, int day)
{
    Error error;
    Scene *scene = scene_play(match, day, NULL, NULL, &error);
    assert_ok(scene, error);
    return scene;
}

static unsigned machines_of(const Scene *scene, int entry)
{
    const Reservation *reservation = &scene->sides[0].reservation;
    int job = scene->sample.jobs[entry];
    unsigned set = 0;
    for (int i = 0; i < reservation->counts[job]; i++)
        set |= 1U << reservation_of(reservation, job)[i];
    return set;
}

/* Hall's theorem, over every set of machines. */
static int least_makespan(const Scene *scene, int arrived)
{
    int best = 0;
    for (unsigned set = 1; set < 1U << scene->match.source.instance->machines.count; set++) {
        int confined = 0;
        for (int entry = 0; entry < arrived; entry++)
            confined += (machines_of(scene, entry) & ~set) == 0;
        best = (int)fmax(best, ceil((double)confined / __builtin_popcount(set)));
    }
    return best;
}

/* Carries the turn's chain out on `where`, which must then be the turn's placement. */
static void follow_chain(const Scene *scene, const SideView *view, int turn, int *where)
{
    where[turn] = -1;
    for (int i = 0; i < view->chain.count; i++) {
        Move move = view->chain.moves[i];
        assert_int_equal(where[move.entry], move.from);
        require(machines_of(scene, move.entry) >> move.to & 1);
        where[move.entry] = move.to;
    }
    assert_int_equal(view->placement.piece_count, turn + 1);
    for (int entry = 0; entry <= turn; entry++)
        require(placement_part(&view->placement, entry, where[entry]) == 1);
}

TEST(each_turn_follows_from_its_chain_and_is_optimal_for_unit_jobs)
{
    static const char *const families[] = {"coins:m=8", "speed-trap:m=4,n=9"};
    int shifts = 0;
    for (int trial = 0; trial < 4; trial++) {
        Match match = open_match(families[trial % 2], 2 + trial / 2);
        for (int day = 0; day < 40; day++) {
            Scene *scene = play(&match, day);
            int where[64];
            for (int turn = 0; turn < scene->turns; turn++) {
                Error error;
                SideView view;
                assert_ok(scene_view(scene, 0, STEP_FIRST_TURN + turn, false, &view, NULL, &error),
                          error);
                follow_chain(scene, &view, turn, where);
                require(!scene->unit || view.placement.makespan == least_makespan(scene, turn + 1));
                shifts += view.chain.count > 2;
                placement_free(&view.placement);
            }
            scene_release(scene);
        }
        match_free(&match);
    }
    require(shifts > 0);
}

static unsigned part_around(const Scene *scene, int arrived, int machine)
{
    unsigned part = 1U << machine;
    for (int i = 0; i < arrived * arrived; i++)
        if (machines_of(scene, i % arrived) & part)
            part |= machines_of(scene, i % arrived);
    return part;
}

TEST(parts_grow_as_a_search_finds_them_and_crowd_when_one_each_stops_fitting)
{
    Match match = open_match("coins:m=10", 2);
    for (int day = 0; day < 40; day++) {
        Scene *scene = play(&match, day);
        const SceneSide *side = &scene->sides[0];
        Arrivals arrivals = {match.source.instance, &side->reservation, &scene->sample, side->order,
                             scene->sample.count};
        Parts parts;
        Error error;
        assert_ok(parts_find(&parts, &arrivals, &error), error);
        for (int arrived = 0; arrived <= arrivals.count; arrived++) {
            int largest = 0;
            for (int machine = 0; machine < 10; machine++)
                largest =
                    (int)fmax(largest, __builtin_popcount(part_around(scene, arrived, machine)));
            assert_int_equal(parts.growth[arrived], largest);
            assert_int_equal(parts.crowded > 0 && arrived >= parts.crowded,
                             least_makespan(scene, arrived) > 1);
        }
        int machines = parts.alone;
        for (int i = 0; i < parts.count; i++)
            machines += parts.largest[i].machines;
        assert_int_equal(machines, 10);
        arena_free(&parts.arena);
        scene_release(scene);
    }
    match_free(&match);
}

static bool leads_into(RouteCell cell, int heading, NodeBox box)
{
    int x = cell.x + (heading == EAST) - (heading == WEST);
    int y = cell.y + (heading == SOUTH) - (heading == NORTH);
    return y == box.y && x >= box.x && x < box.x + box.width;
}

/* `used` has the sides of each cell that are taken. Two lines may share one only by crossing. */
static void check_route(const Schematic *sheet, const Edge *edge, const Route *route,
                        unsigned *used)
{
    const RouteCell *cells = route->cells;
    int last = route->count - 1;
    require(last >= 0 && leads_into(cells[0], cells[0].backward, sheet->boxes[edge->nodes[0]]) &&
            leads_into(cells[last], cells[last].forward, sheet->boxes[edge->nodes[1]]));
    for (int i = 0; i <= last; i++) {
        unsigned sides = 1U << cells[i].backward | 1U << cells[i].forward;
        unsigned *taken = &used[cells[i].y * sheet->width + cells[i].x];
        bool straight = cells[i].backward % 2 == cells[i].forward % 2 && i > 0 && i < last;
        require(i == last || leads_into(cells[i], cells[i].forward,
                                        (NodeBox){cells[i + 1].x, cells[i + 1].y, 1}));
        require(straight ? (*taken & sides) == 0 : *taken == 0);
        *taken |= straight ? sides : 0xF;
    }
}

static void check_schematic(const Drawing *drawing)
{
    const Schematic *sheet = &drawing->schematic;
    unsigned *used = calloc((size_t)sheet->width * sheet->height, sizeof *used);
    require(used != NULL);
    for (int node = 0; node < drawing->graph.node_count; node++) {
        NodeBox box = sheet->boxes[node];
        require(box.x >= 0 && box.x + box.width <= sheet->width && box.y >= 0 &&
                box.y < sheet->height);
        for (int x = box.x; x < box.x + box.width; x++) {
            require(used[box.y * sheet->width + x] == 0);
            used[box.y * sheet->width + x] = 0xF;
        }
    }
    for (int i = 0; i < drawing->graph.edge_count; i++)
        if (!sheet->routes[i].repeats)
            check_route(sheet, &drawing->graph.edges[i], &sheet->routes[i], used);
    free(used);
}

TEST(usual_days_get_a_schematic_whose_lines_never_run_together)
{
    /* The graph's room at 80x24, at 140x40, and zoomed in. */
    static const struct {
        const char *family;
        int k, width, height, days;
    } cases[] = {{"coins:m=16", 2, 78, 16, 12}, {"coins:m=32", 2, 78, 16, 6},
                 {"coins:m=16", 3, 138, 32, 4}, {"coins:m=16", 1, 78, 16, 4},
                 {"coins:m=64", 2, 103, 32, 4}, {"coins:m=256", 2, 278, 81, 1}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Match match = open_match(cases[i].family, cases[i].k);
        for (int day = 0; day < cases[i].days; day++) {
            Scene *scene = play(&match, day);
            Error error;
            DrawingRequest wish = {FORM_SCHEMATIC, 0, cases[i].width, cases[i].height, false};
            Drawing *drawing = drawing_make(scene, wish, NULL, &error);
            assert_ok(drawing, error);
            assert_int_equal(drawing->form, FORM_SCHEMATIC);
            check_schematic(drawing);
            drawing_release(drawing);
            scene_release(scene);
        }
        match_free(&match);
    }
}

TEST(no_two_labels_are_alike_at_any_width)
{
    static const char *const families[] = {"firm", "cloud", "lp-gap", "speed-trap", "coins"};
    for (int i = 0; i < COUNT_OF(families); i++) {
        const Instance *instance = test_family(families[i]);
        int count = (int)fmin(instance->machines.count, 80);
        for (int width = 0; width <= 14; width++) {
            Labelling labelling = roster_labelling(&instance->machines, width);
            for (int pair = 0; pair < count * count; pair++)
                require(pair / count <= pair % count ||
                        strcmp(roster_label(&labelling, pair / count).text,
                               roster_label(&labelling, pair % count).text) != 0);
        }
        instance_release(instance);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_turn_follows_from_its_chain_and_is_optimal_for_unit_jobs),
        cmocka_unit_test(parts_grow_as_a_search_finds_them_and_crowd_when_one_each_stops_fitting),
        cmocka_unit_test(usual_days_get_a_schematic_whose_lines_never_run_together),
        cmocka_unit_test(no_two_labels_are_alike_at_any_width),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
