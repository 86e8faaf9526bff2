/* What the Explore screen promises of its pictures and their motion. */
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "tests/support/driver.h"
#include "tests/support/scratch.h"
#include "ui/screens/explore/explore.h"

enum {
    MOST_CELLS = 140 * 40,
};

static const Stage *stage_of(const App *app)
{
    return &explore_state(app)->feed.stage;
}

static uint32_t code_at(const App *app, int x, int y)
{
    return app->canvas.cells[y * app->canvas.width + x].code;
}

static int count_in_column(const App *app, int x, int below, uint32_t code)
{
    int count = 0;
    for (int y = 0; y < below; y++)
        count += code_at(app, x, y) == code;
    return count;
}

/* Counts the blocks above each piece of floor, as a reader would. Returns the bins seen. */
static int read_bins(const App *app, int *blocks)
{
    int count = 0;
    for (int y = 0; y < app->canvas.height; y++)
        for (int x = 1; x < app->canvas.width; x++)
            if (code_at(app, x, y) == L'▔' && code_at(app, x - 1, y) != L'▔')
                blocks[count++] = count_in_column(app, x, y, L'▇');
    return count;
}

TEST(each_machine_keeps_its_place_and_shows_a_block_for_each_job)
{
    App *app = driver_open("coins", "db", 80, 24);
    for (int day = 0; day < 20; day++, driver_type(app, "l")) {
        int blocks[80 * 24] = {0};
        assert_int_equal(read_bins(app, blocks), 2 * 16);
        for (int i = 0; i < 2 * 16; i++)
            assert_int_equal(blocks[i], (int)stage_of(app)->views[i / 16].placement.loads[i % 16]);
    }
    app_free(app);
}

TEST(bins_stand_upright_up_to_a_hundred_and_are_shades_beyond)
{
    static const struct {
        const char *instance;
        int width;
        int height;
        bool upright;
    } cases[] = {{"coins:m=32", 80, 24, true},
                 {"balls:m=100", 140, 40, true},
                 {"balls:m=10000", 80, 24, false}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        App *app = driver_open(cases[i].instance, "db", cases[i].width, cases[i].height);
        const char *screen = driver_screen(app);
        assert_int_equal(strstr(screen, "a column is a machine") != NULL, cases[i].upright);
        assert_int_equal(strstr(screen, "The stronger the shade") != NULL, !cases[i].upright);
        app_free(app);
    }
}

/* The digits of the machines' names, each in its cell. */
static void read_names(const App *app, char names[MOST_CELLS])
{
    memset(names, 0, MOST_CELLS);
    for (int y = 3; y < app->canvas.height - 5; y++)
        for (int x = 0; x < app->canvas.width; x++)
            if (code_at(app, x, y) >= '0' && code_at(app, x, y) <= '9')
                names[y * app->canvas.width + x] = (char)code_at(app, x, y);
}

TEST(the_graph_holds_still_while_the_jobs_arrive)
{
    static char first[MOST_CELLS];
    static char later[MOST_CELLS];
    App *app = driver_open("coins", "db", 80, 24);
    driver_type(app, "v");
    read_names(app, first);
    require(memchr(first, '9', MOST_CELLS) != NULL);
    driver_type(app, " ");
    for (driver_type(app, " "); stage_of(app)->step != STEP_DONE; driver_type(app, " ")) {
        driver_type(app, "\f");
        read_names(app, later);
        assert_memory_equal(first, later, MOST_CELLS);
    }
    app_free(app);
}

TEST(a_dense_graph_opens_as_a_matrix_and_a_key_shows_its_lines)
{
    App *app = driver_open("firm", "db", 140, 40);
    driver_type(app, "v");
    assert_int_equal(stage_of(app)->drawing->form, FORM_MATRIX);
    driver_type(app, "n");
    assert_int_not_equal(stage_of(app)->drawing->form, FORM_MATRIX);
    app_free(app);
}

TEST(any_key_ends_a_flight)
{
    App *app = driver_open("coins", "db", 80, 24);
    Motion *motion = &explore_state(app)->motion;
    /* So slow that no machine could take long enough for it to end by itself. */
    motion->pace = -20;
    driver_type(app, "  ");
    require(motion->began > 0 && app->alarm > 0);
    assert_int_equal(shown_side(app, 1).moved, 0);
    driver_type(app, "\f");
    assert_int_equal(shown_side(app, 1).moved, 1);
    require(motion->began == 0);
    app_free(app);
}

TEST(some_job_makes_room_by_shifting_others)
{
    App *app = driver_open("coins", "db", 80, 24);
    int shifts = 0;
    for (int day = 0; day < 10; day++, driver_type(app, "l"))
        for (driver_type(app, " "); stage_of(app)->step != STEP_DONE; driver_type(app, " ")) {
            bool shifted = stage_of(app)->views[1].chain.count > 1;
            const char *screen = driver_screen(app);
            assert_int_equal(strstr(screen, "B moves") || strstr(screen, "B shifts"), shifted);
            shifts += shifted;
        }
    require(shifts > 0);
    app_free(app);
}

TEST(loads_are_times_where_the_instance_has_a_unit)
{
    char text[] = "{\"unit\": \"ms\", \"machines\": [{}], \"jobs\": [{\"size\": \"1500000\"}]}";
    scratch_write("i.json", (Contents){text, strlen(text)});
    App *app = driver_open("i.json", "db", 80, 24);
    require(strstr(driver_screen(app), "fullest: 25 min") != NULL);
    require(strstr(driver_screen(app), "1.5M") == NULL);
    app_free(app);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(each_machine_keeps_its_place_and_shows_a_block_for_each_job),
        SCRATCH_TEST(bins_stand_upright_up_to_a_hundred_and_are_shades_beyond),
        SCRATCH_TEST(the_graph_holds_still_while_the_jobs_arrive),
        SCRATCH_TEST(a_dense_graph_opens_as_a_matrix_and_a_key_shows_its_lines),
        SCRATCH_TEST(any_key_ends_a_flight),
        SCRATCH_TEST(some_job_makes_room_by_shifting_others),
        SCRATCH_TEST(loads_are_times_where_the_instance_has_a_unit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
