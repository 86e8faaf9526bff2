/* The duel in Explore: its days, its tree, and the game. */
#include <math.h>
#include <string.h>

#include "tests/support/driver.h"
#include "tests/support/scratch.h"
#include "ui/screens/explore/explore.h"

#define SMALL "speed-trap:m=3,n=5"

static void see(const App *app, const char *words)
{
    if (!strstr(driver_screen(app), words))
        fail_msg("expected \"%s\" on\n%s", words, driver_screen(app));
}

TEST(one_key_sets_a_policy_against_a_reservation)
{
    App *app = driver_open("random:m=4,n=9", "db", 80, 24);
    driver_type(app, "d");
    see(app, "A: lookahead");
    see(app, "B: Two planned");
    see(app, "expected makespan");
    driver_type(app, "   ");
    see(app, "A's move 2 of");
    driver_type(app, "d");
    assert_int_equal(explore_view(app), VIEW_BINS);
    app_free(app);
}

TEST(on_a_small_instance_no_move_costs_less_than_the_best_policys)
{
    App *app = driver_open("reserve-wins", "db", 80, 24);
    const Review *review = &explore_state(app)->reviewer.review;
    int dearer = 0;
    driver_type(app, "d ");
    see(app, "A: exact-policy");
    for (int turn = 0; turn < 3; turn++) {
        driver_type(app, " ");
        see(app, "costs are exact");
        for (int i = 1; i < review->count; i++) {
            require(review->choices[i].over.mean > -1e-9);
            dearer += review->choices[i].over.mean > 1e-9;
        }
    }
    require(dearer > 0);
    app_free(app);
}

TEST(the_reservation_plays_as_it_would_knowing_every_size)
{
    App *app = driver_open("reserve-wins", "db", 80, 24);
    driver_type(app, "d    ");
    Shown shown = shown_side(app, 1);
    assert_int_equal(shown.step, STEP_FIRST_TURN + 2);
    require(shown.view->placement.makespan == shown.scene->sides[1].solution.makespan);
    see(app, "B knows every");
    app_free(app);
}

TEST(a_work_queue_has_no_moves_to_weigh)
{
    App *app = driver_open(SMALL, "db", 80, 24);
    app->session->place.sides[0] = (Side){"pull", 2, 0};
    driver_type(app, "d");
    see(app, "Moves are weighed for");
    driver_type(app, "P");
    see(app, "game needs a policy");
    app_free(app);
}

TEST(one_key_goes_to_the_day_that_each_side_wins_most)
{
    App *app = driver_open("random:m=4,n=9", "db", 80, 24);
    const Feed *feed = &explore_state(app)->feed;
    app->session->samples = 60;
    driver_type(app, "alist\nd");
    for (int side = 0; side < 2; side++) {
        driver_type(app, "W");
        const SceneSide *sides = feed->moment.scene->sides;
        double lead = sides[!side].solution.makespan - sides[side].solution.makespan;
        assert_int_equal(feed->known, 60);
        require(lead > 0);
        for (int day = 0; day < feed->known; day++)
            require(feed->makespans[!side][day] - feed->makespans[side][day] <= lead);
        see(app, side ? "B wins this day" : "A wins this day");
    }
    driver_type(app, "H");
    see(app, "│ ★ ");
    app_free(app);
}

TEST(the_tree_follows_the_day_to_its_last_job)
{
    App *app = driver_open(SMALL, "db", 80, 24);
    driver_type(app, "dT");
    for (int day = 0; day < 12; day++, driver_type(app, "l")) {
        int marks = 0;
        for (const char *at = driver_screen(app); (at = strstr(at, "│ ▸")); at++)
            marks++;
        assert_int_equal(marks, 5);
    }
    app_free(app);
    app = driver_open("cloud", "db", 80, 24);
    driver_type(app, "alist\ndT");
    see(app, "A tree needs");
    app_free(app);
}

TEST(a_game_shows_a_size_only_once_the_job_is_placed)
{
    App *app = driver_open("random:m=4,n=9", "db", 80, 24);
    const Game *game = &explore_state(app)->player.game;
    driver_type(app, "alist\ndP");
    const Scene *scene = game->scene;
    double work = 0;
    assert_int_equal(scene->index, 1);
    for (int turn = 0; turn < scene->sample.count; turn++) {
        char words[96];
        double size = scene->sample.sizes[game_next_entry(game)];
        for (int side = 0; side < 2; side++)
            assert_int_equal(shown_side(app, side).view->placement.piece_count, turn);
        snprintf(words, sizeof words, "Its size was %s.", text_brief(size).text);
        driver_type(app, "\n");
        work += size;
        see(app, turn + 1 < scene->sample.count ? words : "You were beaten");
    }
    require(fabs(game->totals[GAME_USER] - work / app->session->instance->speeds[0]) < 1e-9);
    driver_type(app, "\n");
    require(game->scene->index == 2 && game->placed == 0 && game->days == 1);
    driver_type(app, "\033");
    see(app, "expected makespan");
    app_free(app);
}

TEST(keys_that_are_typed_before_a_games_day_has_loaded_count)
{
    double totals[2];
    int placed[2];
    for (int hurried = 0; hurried < 2; hurried++) {
        App *app = driver_open(SMALL, "db", 80, 24);
        const Game *game = &explore_state(app)->player.game;
        for (const char *key = "dPl\n\nh\n\n\n\nl\n"; *key; key++)
            if (hurried)
                app_input(app, &(Input){.key = *key});
            else
                driver_type(app, (char[]){*key, '\0'});
        driver_settle(app);
        require(game->days == 1 && game->scene->index == 2 && game->placed > 0);
        placed[hurried] = game->placed;
        totals[hurried] = game->totals[GAME_USER];
        app_free(app);
    }
    require(totals[0] == totals[1] && placed[0] == placed[1]);
}

TEST(a_move_comes_with_the_sizes_seen_before_it)
{
    App *app = driver_open("reserve-wins", "db", 80, 24);
    driver_type(app, "d  ");
    see(app, "no job has run yet");
    see(app, "■ a  ■ b  ■ c");
    driver_type(app, " ");
    const Scene *scene = explore_state(app)->feed.moment.scene;
    int first = scene->sides[0].order[0];
    char words[LIMIT_NAME + 64];
    snprintf(words, sizeof words, "last first: %s: %g  ",
             roster_name(&app->session->instance->jobs, scene->sample.jobs[first]).text,
             scene->sample.sizes[first]);
    see(app, words);
    app_free(app);
}

TEST(a_game_against_a_policy_with_a_reservation_keeps_to_it)
{
    App *app = driver_open("coins", "db", 80, 24);
    const Game *game = &explore_state(app)->player.game;
    driver_type(app, "aonline\ndP");
    for (int turn = 0; turn < 5; turn++) {
        driver_type(app, "l\n");
        assert_int_equal(game->placed, turn + 1);
    }
    const Reservation *reservation = &game->scene->sides[0].reservation;
    const int *own = reservation_of(reservation, game->scene->sample.jobs[game_next_entry(game)]);
    Error error;
    assert_fails(game_place(&explore_state(app)->player.game,
                            own[0]        ? 0
                            : own[1] == 1 ? 2
                                          : 1,
                            &error),
                 error, "reserved");
    app_free(app);
}

TEST(the_key_that_opens_the_tree_leads_back_to_the_duel)
{
    App *app = driver_open("reserve-wins", "db", 80, 24);
    driver_type(app, "dTT");
    assert_int_equal(explore_view(app), VIEW_DUEL);
    driver_type(app, "P");
    see(app, "Next, job");
    app_free(app);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(one_key_sets_a_policy_against_a_reservation),
        SCRATCH_TEST(on_a_small_instance_no_move_costs_less_than_the_best_policys),
        SCRATCH_TEST(the_reservation_plays_as_it_would_knowing_every_size),
        SCRATCH_TEST(a_work_queue_has_no_moves_to_weigh),
        SCRATCH_TEST(one_key_goes_to_the_day_that_each_side_wins_most),
        SCRATCH_TEST(the_tree_follows_the_day_to_its_last_job),
        SCRATCH_TEST(a_game_shows_a_size_only_once_the_job_is_placed),
        SCRATCH_TEST(keys_that_are_typed_before_a_games_day_has_loaded_count),
        SCRATCH_TEST(a_move_comes_with_the_sizes_seen_before_it),
        SCRATCH_TEST(a_game_against_a_policy_with_a_reservation_keeps_to_it),
        SCRATCH_TEST(the_key_that_opens_the_tree_leads_back_to_the_duel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
