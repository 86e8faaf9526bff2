/* Long work outside the solver fails with ERROR_CANCELLED once its task is cancelled. */
#include "exact/exact.h"
#include "exact/hunt.h"
#include "picture/component.h"
#include "picture/drawing.h"
#include "read/folder.h"
#include "read/text_file.h"
#include "tests/support/check.h"

static Task cancelled = {.threads = 1, .cancelled = true};
static Error error;

#define assert_cancelled(call)                                                                     \
    (error.kind = ERROR_NONE, require(!(call) && error.kind == ERROR_CANCELLED))

/* With k=1 the graph has no edges, and so each machine is a component. */
TEST(scenes_and_drawings)
{
    for (int k = 1; k <= 2; k++) {
        const Instance *instance = test_family("balls:m=300");
        Contender uniform = contender_find("uniform");
        const Plan *plan =
            plan_make(uniform.planner, instance, &(PlanOptions){.k = k}, NULL, &error);
        assert_ok(plan, error);
        Match match = {{instance, 1, STREAM_SIZES, false},
                       {{uniform, instance_retain(instance), plan, 1, false, NULL}}};
        assert_cancelled(scene_play(&match, 0, NULL, &cancelled, &error));

        Scene *scene = scene_play(&match, 0, NULL, NULL, &error);
        assert_ok(scene, error);
        DrawingRequest wish = {.form = FORM_MATRIX, .width = 80, .height = 24};
        assert_cancelled(drawing_make(scene, wish, &cancelled, &error));
        Graph graph;
        assert_ok(graph_build(&graph, &plan->reservation, &scene->sample, NULL, &error), error);
        assert_cancelled(graph_lay_out(&graph, 1, &cancelled, &error));
        graph_free(&graph);
        scene_release(scene);
        match_free(&match);
    }
}

TEST(each_step_of_a_layout)
{
    Spot spots[] = {{0, 0}, {1, 0}};
    Component pair = {2, (const int[]){0, 1, 2}, (const int[]){1, 0}, spots};
    Random random = random_open(1, STREAM_SEARCH, 0, 0);
    assert_cancelled(component_relax(&pair, &random, &cancelled, &error));
    assert_cancelled(component_separate(&pair, &cancelled, &error));
}

TEST(exact_optima)
{
    const Instance *instance = test_family("speed-trap:m=3,n=5");
    Optima optima;
    ExactRequest sides[] = {{.k = 2, .skipped = EXACT_ADAPTIVE},
                            {.k = 2, .skipped = EXACT_RESERVATIONS}};
    for (int i = 0; i < COUNT_OF(sides); i++)
        assert_cancelled(exact_solve(&optima, instance, &sides[i], &cancelled, &error));
    instance_release(instance);
}

/* One round at this budget would take days. */
TEST(a_hunt_stops_within_its_round_and_has_a_find)
{
    atomic_bool stop = true;
    HuntRequest request = {.gap = HUNT_PRICE, .machines = 3, .jobs = 4, .k = 2, .budget = 1e7};
    Find find;
    assert_cancelled(hunt_run(&find, &request, &cancelled, &error));
    request.stop = &stop;
    assert_ok(hunt_run(&find, &request, NULL, &error), error);
    require(find.stopped && find.tried == 1 && find_ratio(&find) >= 1 - 1e-9);
}

TEST(reading)
{
    TextFile file;
    assert_cancelled(text_file_read(&file, test_source_path("README.md"), &cancelled, &error));
    assert_cancelled(folder_each(test_source_path("docs"), NULL, NULL, &cancelled, &error));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scenes_and_drawings),
        cmocka_unit_test(each_step_of_a_layout),
        cmocka_unit_test(exact_optima),
        cmocka_unit_test(a_hunt_stops_within_its_round_and_has_a_find),
        cmocka_unit_test(reading),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
