/* What the Explore screen promises of its pictures and their motion. */
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "model/family.h"
#include "session/sides.h"
#include "tests/support/driver.h"
#include "tests/support/scratch.h"
#include "ui/screens/explore/explore.h"

enum {
    MOST_CELLS = 140 * 40,
};

static const Moment *moment_of(const App *app)
{
    return &explore_state(app)->feed.moment;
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
            assert_int_equal(blocks[i], (int)moment_of(app)->views[i / 16].placement.loads[i % 16]);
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
        for (int x = 1; x < app->canvas.width; x++)
            if (code_at(app, x, y) >= '0' && code_at(app, x, y) <= '9' &&
                (code_at(app, x - 1, y) == 'm' || names[y * app->canvas.width + x - 1]))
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
    for (driver_type(app, " "); moment_of(app)->step != STEP_DONE; driver_type(app, " ")) {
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
    assert_int_equal(moment_of(app)->drawing->form, FORM_MATRIX);
    driver_type(app, "n");
    assert_int_not_equal(moment_of(app)->drawing->form, FORM_MATRIX);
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
        for (driver_type(app, " "); moment_of(app)->step != STEP_DONE; driver_type(app, " ")) {
            bool shifted = moment_of(app)->views[1].chain.count > 1;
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

TEST(a_click_describes_the_side_that_it_is_on)
{
    static const char *const forms[] = {"", "u"};
    for (int i = 0; i < COUNT_OF(forms); i++) {
        App *app = driver_open("coins:m=4", "db", 80, 24);
        driver_type(app, forms[i]);
        /* The same machine on the other side is another selection, and a second click is none. */
        static const struct {
            int x;
            const char *words;
        } clicks[] = {{10, "In A it"}, {50, "In B it"}, {10, "In A it"}, {10, NULL}};
        for (int at = 0; at < COUNT_OF(clicks); at++) {
            app_input(app, &(Input){INPUT_CLICK, clicks[at].x, i ? 3 : 15});
            driver_settle(app);
            assert_int_equal(app->session->place.machine, clicks[at].words ? 0 : -1);
            if (clicks[at].words)
                assert_contains(driver_screen(app), clicks[at].words);
        }
        app_free(app);
    }
}

TEST(an_arrow_may_come_before_the_bars_are_drawn)
{
    App *app = driver_open("coins", "db", 80, 24);
    app_input(app, &(Input){.key = 'u'});
    app_input(app, &(Input){.key = INPUT_DOWN});
    driver_settle(app);
    assert_int_equal(app->session->place.machine, 0);
    assert_contains(driver_screen(app), "m0 has speed");
    app_free(app);
}

TEST(the_ticks_of_the_loads_are_evenly_apart)
{
    App *app = driver_open("hot-experts", "db", 80, 24);
    for (int height = 18; height <= 40; height++) {
        driver_resize(app, 80, height);
        driver_settle(app);
        double ticks[40];
        int count = 0;
        for (const char *at = driver_screen(app); (at = strstr(at, "\n│")); at++) {
            char *end;
            ticks[count] = strtod(at + strlen("\n│"), &end);
            count += ticks[count] > 0 && end <= at + strlen("\n│ ") + BINS_AXIS;
        }
        require(count >= 2);
        for (int i = 0; i < count; i++)
            assert_close(ticks[i], (count - i) * ticks[count - 1], 1e-9);
    }
    app_free(app);
}

/* Whether the picture has the mark; the legend must then have the words. */
static bool is_explained(const App *app, const char *mark, const char *words)
{
    const char *box = strstr(driver_screen(app), "┌");
    const char *legend = strstr(box, "\n└");
    const char *found = strstr(box, mark);
    if (found && found < legend && !strstr(legend, words))
        fail_msg("no legend for %s on\n%s", mark, driver_screen(app));
    return found && found < legend;
}

TEST(double_arrows_and_brackets_are_in_the_legend)
{
    static const char *const families[] = {"hot-experts", "coins:m=8", "balls:m=5,n=10"};
    int arrows = 0;
    int brackets = 0;
    for (int i = 0; i < COUNT_OF(families); i++) {
        App *app = driver_open(families[i], "db", 80, 24);
        driver_type(app, "v");
        for (int day = 0; day < 12; day++, driver_type(app, "l")) {
            const SideView *view = &moment_of(app)->views[app->session->place.focus];
            bool split = false;
            for (int entry = 0; entry < view->sample->count; entry++)
                split |= view->reservation->counts[view->sample->jobs[entry]] == 2 &&
                         placement_pieces_of(&view->placement, entry) == 2;
            arrows += split && moment_of(app)->drawing->form == FORM_SCHEMATIC &&
                      is_explained(app, "▲", "◀─▶");
            brackets += is_explained(app, "[m", "] a machine");
        }
        app_free(app);
    }
    require(arrows > 0 && brackets > 0);
}

/* Three digits of each size and chance are on screen. */
static void assert_read_back(const Instance *instance, int job)
{
    const Law *law = instance_law(instance, job);
    Sentence printed = job_prospects(instance, job);
    char plain[sizeof printed];
    Arena arena = {0};
    Error error;
    Law read;
    assert_ok(law_convert_units(plain, sizeof plain, printed.text, instance->unit, &error), error);
    if (strstr(plain, "on average")) {
        assert_fails(law_parse(&read, plain, &arena, NULL, &error), error, "many laws fit");
        return;
    }
    assert_ok(law_parse(&read, plain, &arena, NULL, &error), error);
    assert_int_equal(read.outcome_count, law->outcome_count);
    for (int i = 0; i < law->outcome_count; i++) {
        assert_close(read.outcomes[i].value, law->outcomes[i].value, 0.005);
        assert_close(read.outcomes[i].probability, law->outcomes[i].probability, 0.007);
    }
    arena_free(&arena);
}

TEST(the_sizes_of_every_family_are_read_as_they_are_printed)
{
    for (int i = 0; family_at(i); i++) {
        const Instance *instance = test_family(family_at(i)->name);
        for (int job = 0; job < instance->jobs.count; job++)
            assert_read_back(instance, job);
        instance_release(instance);
    }
}

TEST(adding_and_changing_a_job_both_start_on_its_size)
{
    static char json[] = "{\"unit\":\"s\",\"machines\":[{}],\"jobs\":[{\"size\":1}]}";
    scratch_write("i.json", (Contents){json, strlen(json)});
    App *app = driver_open("i.json", "db", 80, 24);
    driver_type(app, "1e\025"
                     "1 (90%) or 9 (10%)\na\025"
                     "30 s (50%) or 2 min (50%)\n");
    assert_int_equal(app->session->instance->jobs.count, 2);
    assert_close(instance_law(app->session->instance, 0)->mean, 1.8, 1e-12);
    assert_close(instance_law(app->session->instance, 1)->mean, 75, 1e-12);
    app_free(app);
}

TEST(every_job_of_firm_is_shown_or_said_to_be_absent)
{
    App *app = driver_launch("firm", "db", 140, 40);
    int absent = 0;
    for (int job = 97; job < 104; job++) {
        Name name = roster_name(&app->session->instance->jobs, job);
        char text[sizeof name + 32];
        session_follow(app->session, job);
        driver_settle(app);
        if (sample_entry_of(&moment_of(app)->scene->sample, job) < 0) {
            snprintf(text, sizeof text, "%s did not turn up this day. J finds", name.text);
            assert_contains(driver_screen(app), text);
            driver_type(app, "J");
            absent++;
        }
        require(sample_entry_of(&moment_of(app)->scene->sample, job) >= 0);
        snprintf(text, sizeof text, "%s ", name.text);
        const char *row = strstr(driver_screen(app), text);
        const char *legend = strstr(driver_screen(app), "\n ▒");
        require(legend && row < legend && strstr(driver_screen(app), "▒") < legend);
    }
    require(absent > 0);
    driver_type(app, "]");
    assert_int_equal(app->session->followed_job, app->session->place.job);
    app_free(app);
}

TEST(a_session_opens_on_its_point_and_on_a_typical_day)
{
    static const char *const openings[][3] = {
        {"coins", "fullest: 3 · usually", "fullest: 2 · usually"},
        {"firm", "A: One planned machine", "B: Two planned machines"},
        {"reserve-wins", "A's move", "B wins this day"}};
    for (int i = 0; i < COUNT_OF(openings); i++) {
        App *app = driver_launch(openings[i][0], "db", 80, 24);
        assert_contains(driver_screen(app), openings[i][1]);
        assert_contains(driver_screen(app), openings[i][2]);
        require(!session_holds_work(app->session));
        app_free(app);
    }
}

TEST(jobs_with_the_same_machines_share_one_line)
{
    static char json[] = "{\"machines\":2,\"jobs\":[{\"count\":3,\"size\":1}]}";
    scratch_write("i.json", (Contents){json, strlen(json)});
    App *app = driver_open("i.json", "db", 80, 24);
    side_choose(app->session, 1, "optimize", 2);
    driver_type(app, "v");
    const Route *routes = moment_of(app)->drawing->schematic.routes;
    require(routes[0].cells == routes[1].cells && routes[0].cells == routes[2].cells);
    assert_contains(driver_screen(app), "×3");
    app_free(app);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(each_machine_keeps_its_place_and_shows_a_block_for_each_job),
        SCRATCH_TEST(bins_stand_upright_up_to_a_hundred_and_are_shades_beyond),
        SCRATCH_TEST(the_graph_holds_still_while_the_jobs_arrive),
        SCRATCH_TEST(a_dense_graph_opens_as_a_matrix_and_a_key_shows_its_lines),
        SCRATCH_TEST(every_job_of_firm_is_shown_or_said_to_be_absent),
        SCRATCH_TEST(a_session_opens_on_its_point_and_on_a_typical_day),
        SCRATCH_TEST(jobs_with_the_same_machines_share_one_line),
        SCRATCH_TEST(any_key_ends_a_flight),
        SCRATCH_TEST(some_job_makes_room_by_shifting_others),
        SCRATCH_TEST(loads_are_times_where_the_instance_has_a_unit),
        SCRATCH_TEST(a_click_describes_the_side_that_it_is_on),
        SCRATCH_TEST(an_arrow_may_come_before_the_bars_are_drawn),
        SCRATCH_TEST(the_ticks_of_the_loads_are_evenly_apart),
        SCRATCH_TEST(double_arrows_and_brackets_are_in_the_legend),
        SCRATCH_TEST(the_sizes_of_every_family_are_read_as_they_are_printed),
        SCRATCH_TEST(adding_and_changing_a_job_both_start_on_its_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
