/* Editing a session, and what an edit puts out of date. */
#include <string.h>

#include "model/scenarios.h"
#include "session/edit.h"
#include "tests/support/check.h"

static Error error;

/* Takes the instance over. */
static Session *open_on(const Instance *instance, const char *family)
{
    Session *session = session_new(instance, family, &error);
    assert_ok(session, error);
    instance_release(instance);
    return session;
}

static Session *open_family(const char *family)
{
    return open_on(test_family(family), family);
}

static PlanKey keep_uniform(Session *session, int draw)
{
    PlanKey key = plan_key("uniform", 2, session->seed, draw);
    PlanOptions options = {.k = key.k, .seed = key.seed, .draw = draw};
    const Plan *plan =
        plan_make(planner_find(key.planner), session->instance, &options, NULL, &error);
    assert_ok(plan && session_keep_plan(session, key, plan, session->instance, &error), error);
    plan_release(plan);
    return key;
}

static void add_machine(Session *session)
{
    GroupEdit machine = {.count = 1, .speed = 3};
    assert_ok(edit_add_group(session, GROUP_MACHINES, 0, machine, &error), error);
}

TEST(groups_are_added_changed_copied_and_deleted)
{
    Session *session = open_family("balls:m=2,n=3");
    assert_ok(edit_add_group(session, GROUP_JOBS, 1,
                             (GroupEdit){.name = "big", .count = 2, .size = "5"}, &error),
              error);
    assert_close(session->instance->total_mean, 13, 0);
    assert_string_equal(session->family, "");
    assert_ok(edit_copy_group(session, GROUP_JOBS, 1, &error), error);
    assert_ok(edit_copy_group(session, GROUP_JOBS, 1, &error), error);
    assert_string_equal(roster_name(&session->instance->jobs, 5).text, "big copy 2-1");
    assert_string_equal(roster_name(&session->instance->jobs, 7).text, "big copy-1");
    assert_ok(edit_delete_group(session, GROUP_JOBS, 0, &error), error);
    assert_close(session->instance->total_mean, 30, 0);
    GroupEdit fast = {.name = "fast", .count = 4, .speed = 2.5};
    assert_ok(edit_change_group(session, GROUP_MACHINES, 0, fast, &error), error);
    assert_close(session->instance->total_speed, 10, 0);
    session_free(session);
}

TEST(a_refused_edit_changes_nothing)
{
    Session *session = open_family("firm");
    const Instance *before = session->instance;
    const char *taken = before->jobs.groups[0].name;
    assert_fails(edit_add_group(session, GROUP_JOBS, 0,
                                (GroupEdit){.name = "x", .count = 1, .size = "wat(1)"}, &error),
                 error, "wat");
    assert_fails(edit_add_group(session, GROUP_JOBS, 0,
                                (GroupEdit){.name = taken, .count = 2, .size = "1"}, &error),
                 error, "two jobs are named");
    assert_fails(edit_change_group(session, GROUP_MACHINES, 0, (GroupEdit){.count = 1}, &error),
                 error, "speed");
    assert_fails(edit_add_group(session, GROUP_JOBS, 0,
                                (GroupEdit){.name = "x", .count = 1e18, .size = "1"}, &error),
                 error, "limit");
    assert_fails(edit_delete_group(session, GROUP_JOBS, 99, &error), error, "no job group 99");
    require(session->instance == before && !session_is_dirty(session) && !edit_undo(session));
    session_free(session);

    session = open_family("balls");
    assert_fails(edit_delete_group(session, GROUP_JOBS, 0, &error), error, "at least one job");
    session_free(session);
}

TEST(undo_and_redo_walk_the_edits)
{
    Session *session = open_family("balls:m=2,n=3");
    add_machine(session);
    add_machine(session);
    require(edit_undo(session) && edit_undo(session) && !edit_undo(session));
    assert_int_equal(session->instance->machines.count, 2);
    assert_string_equal(session->family, "balls:m=2,n=3");
    require(edit_redo(session));
    assert_int_equal(session->instance->machines.count, 3);
    assert_ok(edit_rename_instance(session, "mine", &error), error);
    require(!edit_redo(session));

    for (int i = 0; i < SESSION_UNDO + 5; i++)
        add_machine(session);
    int steps = 0;
    while (edit_undo(session))
        steps++;
    assert_int_equal(steps, SESSION_UNDO);
    assert_int_equal(session->instance->machines.count, 3 + 5);
    session_free(session);
}

TEST(an_edit_puts_plans_out_of_date_until_it_is_undone)
{
    Session *session = open_family("balls:m=4,n=6");
    PlanKey key = keep_uniform(session, 0);
    const Plan *plan = session_plan(session, key);
    require(plan && !session_plan(session, plan_key("uniform", 3, 1, 0)));

    GroupEdit renamed = {
        .name = "ball", .count = 6, .size = session->instance->jobs.groups[0].size};
    assert_ok(edit_change_group(session, GROUP_JOBS, 0, renamed, &error), error);
    require(session_plan(session, key) == plan && session_stale_count(session) == 0);

    renamed.size = "2";
    assert_ok(edit_change_group(session, GROUP_JOBS, 0, renamed, &error), error);
    require(!session_plan(session, key) && session_stale_count(session) == 1);
    keep_uniform(session, 0);
    require(session_plan(session, key) != plan && session->plan_count == 2);
    require(edit_undo(session) && session_plan(session, key) == plan);
    session_free(session);
}

TEST(an_edit_forgets_drawn_sizes_and_keeps_typed_ones_that_fit)
{
    Session *session = open_family("balls:m=4,n=6");
    Sample sizes = {1, (int[]){5}, (double[]){7}};
    assert_ok(session_set_sizes(session, &sizes, false, &error), error);
    add_machine(session);
    require(!session->place.has_sizes);

    assert_ok(session_set_sizes(session, &sizes, true, &error), error);
    session->place.machine = 4;
    session->place.job = 5;
    require(edit_undo(session));
    require(session->place.what_if && session->place.machine == -1 && session->place.job == 5);
    assert_ok(edit_change_group(session, GROUP_JOBS, 0,
                                (GroupEdit){.name = "", .count = 5, .size = "1"}, &error),
              error);
    require(!session->place.has_sizes && session->place.job == -1);
    session_free(session);
}

TEST(scenarios_follow_their_jobs)
{
    Instance *instance = instance_new("days", &error);
    assert_ok(instance && instance_add_machines(instance, NULL, 2, 1, &error) &&
                  instance_add_jobs(instance, "a", 1, NULL, &error) &&
                  instance_add_jobs(instance, "b", 2, NULL, &error) &&
                  instance_add_scenario(instance, (double[]){1, 2, 3}, 3, &error) &&
                  instance_add_scenario(instance, (double[]){4, 5, 6}, 3, &error) &&
                  instance_finish(instance, &error),
              error);
    Session *session = open_on(instance, NULL);
    assert_ok(edit_change_group(session, GROUP_JOBS, 1,
                                (GroupEdit){.name = "b", .count = 3, .size = ""}, &error),
              error);
    assert_ok(edit_copy_group(session, GROUP_JOBS, 0, &error), error);
    assert_ok(edit_add_group(session, GROUP_JOBS, 3,
                             (GroupEdit){.name = "c", .count = 1, .size = "9"}, &error),
              error);
    assert_ok(edit_delete_group(session, GROUP_JOBS, 0, &error), error);
    add_machine(session);
    const double expected[] = {1, 2, 3, 2, 9, 4, 5, 6, 5, 9};
    assert_int_equal(session->instance->jobs.count, 5);
    for (int i = 0; i < COUNT_OF(expected); i++)
        require(scenario_size(session->instance, i / 5, i % 5) == expected[i]);
    assert_fails(edit_add_group(session, GROUP_JOBS, 0,
                                (GroupEdit){.name = "d", .count = 1, .size = "poisson(1)"}, &error),
                 error, "can only be a number");
    session_free(session);
}

TEST(old_plans_make_room_except_those_shown_or_made_by_hand)
{
    Session *session = open_family("balls:m=4,n=6");
    PlanKey shown = keep_uniform(session, 0);
    PlanKey by_hand = plan_key(SESSION_BY_HAND, 0, 0, 0);
    session->place.sides[1] = (Side){"uniform", 2, 0};
    assert_ok(session_keep_plan(session, by_hand, session_plan(session, shown), session->instance,
                                &error),
              error);
    PlanKey oldest = keep_uniform(session, 1);
    for (int draw = 2; draw <= SESSION_PLANS; draw++)
        keep_uniform(session, draw);
    require(session_plan(session, oldest));
    keep_uniform(session, SESSION_PLANS + 1);
    require(!session_plan(session, oldest));
    require(session_plan(session, shown) && session_plan(session, by_hand));
    session_free(session);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(groups_are_added_changed_copied_and_deleted),
        cmocka_unit_test(a_refused_edit_changes_nothing),
        cmocka_unit_test(undo_and_redo_walk_the_edits),
        cmocka_unit_test(an_edit_puts_plans_out_of_date_until_it_is_undone),
        cmocka_unit_test(an_edit_forgets_drawn_sizes_and_keeps_typed_ones_that_fit),
        cmocka_unit_test(scenarios_follow_their_jobs),
        cmocka_unit_test(old_plans_make_room_except_those_shown_or_made_by_hand),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
