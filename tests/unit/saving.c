/* What is saved comes back, and a document that is wrong is refused. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "archive/saving.h"
#include "session/edit.h"
#include "tests/support/scratch.h"

#define DB "sessions.db"

static Error error;

static Session *open_family(const char *family)
{
    const Instance *instance = test_family(family);
    Session *session = session_new(instance, family, &error);
    assert_ok(session, error);
    instance_release(instance);
    return session;
}

static void keep(Session *session, const char *name, const Plan *plan)
{
    PlanKey key = plan_key(name, 2, session->seed, 1);
    assert_ok(plan && session_keep_plan(session, key, plan, session->instance, &error), error);
    plan_release(plan);
}

static void keep_planned(Session *session, const Planner *planner)
{
    PlanOptions options = {.k = 2, .seed = session->seed, .draw = 1, .budget = 0.01};
    keep(session, planner->name, plan_make(planner, session->instance, &options, NULL, &error));
}

static void keep_by_hand(Session *session)
{
    Reservation reservation;
    assert_ok(reservation_init(&reservation, session->instance, 3, &error), error);
    for (int job = 0; job < reservation.job_count; job++)
        for (int machine = 0; machine <= job % 3; machine++)
            reservation_add(&reservation, job, machine);
    keep(session, SESSION_BY_HAND, plan_from_reservation(session->instance, &reservation, &error));
}

/* An out-of-date plan, a current one from every planner that takes it, and no field at its default.
 */
static Session *make_full(void)
{
    Session *session = open_family("random:m=4,n=5");
    session->seed = UINT64_MAX;
    session->k = 3;
    session->samples = 77;
    keep_by_hand(session);
    GroupEdit job = {.name = "\"é\"\n\033", .count = 2, .size = "1/3 + 2*poisson(0.1)"};
    assert_ok(edit_add_group(session, GROUP_JOBS, 0, job, &error), error);
    for (int i = 0; planner_at(i); i++)
        if (!planner_at(i)->reaches)
            keep_planned(session, planner_at(i));
    keep_by_hand(session);
    session->place = (Place){.screen = "explore",
                             .sample = 17,
                             .step = 3,
                             .samples_seen = 40,
                             .sides = {{"list", 1, 0}, {"uniform", 2, 1}},
                             .focus = 1,
                             .replaying = true,
                             .machine = 3,
                             .job = 6,
                             .lesson = "two choices",
                             .lesson_step = 4};
    Sample sizes = {3, (int[]){0, 2, 6}, (double[]){1.0 / 3, 5e-324, LIMIT_SIZE}};
    assert_ok(session_set_sizes(session, &sizes, true, &error), error);
    assert_ok(session_set_note(session, "two\nlines", &error), error);
    return session;
}

static void assert_same_search(const OptimizeRecord *a, const OptimizeRecord *b)
{
    require(a->candidate_count == b->candidate_count && a->chosen == b->chosen);
    require(a->changes_kept == b->changes_kept && a->work == b->work);
    for (int i = 0; i < a->candidate_count; i++) {
        assert_string_equal(a->candidates[i].name, b->candidates[i].name);
        require(a->candidates[i].origin == b->candidates[i].origin);
        require(a->candidates[i].cost.high == b->candidates[i].cost.high);
    }
}

static void assert_same_plan(const Plan *a, const Plan *b)
{
    require(a->planner == b->planner && a->idle_machines == b->idle_machines);
    require(a->options.k == b->options.k && a->options.seed == b->options.seed);
    require(a->options.draw == b->options.draw && a->options.budget == b->options.budget);
    require(!a->optimize == !b->optimize);
    if (a->optimize)
        assert_same_search(a->optimize, b->optimize);
    require(!a->lp == !b->lp && !a->smoothing == !b->smoothing);
    for (int job = 0; job < a->reservation.job_count; job++) {
        for (int machine = 0; machine < a->reservation.machine_count; machine++)
            require(reservation_allows(&a->reservation, job, machine) ==
                    reservation_allows(&b->reservation, job, machine));
        require(!a->lp || a->lp->classes[job] == b->lp->classes[job]);
    }
    require(!a->lp ||
            (a->lp->threshold == b->lp->threshold && a->lp->infeasible_at == b->lp->infeasible_at));
}

static void assert_same_place(const Place *a, const Place *b)
{
    assert_string_equal(a->screen, b->screen);
    assert_string_equal(a->lesson, b->lesson);
    assert_memory_equal(a->sides, b->sides, sizeof a->sides);
    require(a->sample == b->sample && a->step == b->step && a->samples_seen == b->samples_seen);
    require(a->focus == b->focus && a->machine == b->machine && a->job == b->job);
    require(a->has_sizes == b->has_sizes && a->what_if == b->what_if);
    require(a->replaying == b->replaying && a->lesson_step == b->lesson_step);
    assert_int_equal(a->sizes.count, b->sizes.count);
    assert_memory_equal(a->sizes.jobs, b->sizes.jobs, a->sizes.count * sizeof(int));
    assert_memory_equal(a->sizes.sizes, b->sizes.sizes, a->sizes.count * sizeof(double));
}

/* Frees the copy. */
static void assert_same(const Session *session, Session *copy)
{
    assert_ok(copy, error);
    assert_string_equal(copy->name, session->name);
    assert_string_equal(copy->note, session->note);
    assert_string_equal(copy->family, session->family);
    assert_string_equal(roster_name(&copy->instance->jobs, 0).text,
                        roster_name(&session->instance->jobs, 0).text);
    require(copy->instance->fingerprint == session->instance->fingerprint);
    require(copy->seed == session->seed && copy->k == session->k);
    require(copy->samples == session->samples && copy->plan_count == session->plan_count);
    assert_same_place(&copy->place, &session->place);
    for (int i = 0; i < session->plan_count; i++) {
        assert_string_equal(copy->plans[i].key.planner, session->plans[i].key.planner);
        require(copy->plans[i].instance->fingerprint == session->plans[i].instance->fingerprint);
        assert_same_plan(copy->plans[i].plan, session->plans[i].plan);
    }
    session_free(copy);
}

TEST(everything_comes_back_from_the_database_and_from_a_file)
{
    Session *session = make_full();
    assert_ok(saving_save(DB, session, "full", NULL, &error), error);
    require(!session_is_dirty(session));
    assert_same(session, saving_load(DB, "full", NULL, &error));
    assert_ok(saving_export(session, "full.json", &error), error);
    assert_same(session, saving_import("full.json", &error));
    session_free(session);

    session = saving_load(DB, "full", NULL, &error);
    assert_ok(session, error);
    require(!session_is_dirty(session) && session_plan(session, plan_key("chain", 2, -1, 1)));
    assert_int_equal(session_stale_count(session), 1);
    require(edit_undo(session) && !session_plan(session, plan_key("chain", 2, -1, 1)));
    const Plan *old = session_plan(session, plan_key(SESSION_BY_HAND, 0, 0, 0));
    require(old && old->reservation.job_count == 5);
    session_free(session);
}

static int count(bool (*list)(const char *, StoreListing *, Task *, Error *))
{
    StoreListing listing;
    assert_ok(list(DB, &listing, NULL, &error), error);
    int found = listing.count;
    store_listing_free(&listing);
    return found;
}

TEST(unsaved_work_is_offered_until_it_is_saved)
{
    Session *session = open_family("balls");
    assert_ok(saving_autosave(DB, session, NULL, &error), error);
    require(count(saving_list) == 0 && access(DB, F_OK) != 0);
    assert_ok(saving_save(DB, session, "work", NULL, &error), error);
    for (int k = 3; k <= 4; k++) {
        session->k = k;
        session_touch(session);
        Session *snapshot = session_snapshot(session, &error);
        require(snapshot && saving_autosave_is_due(session));
        assert_ok(saving_autosave(DB, snapshot, NULL, &error), error);
        saving_adopt(session, snapshot);
        session_free(snapshot);
        require(session_is_dirty(session) && !saving_autosave_is_due(session));
    }
    assert_int_equal(count(saving_list_recoveries), 1);
    Session *recovered = saving_recover(DB, session->marks.recovery_stamp, NULL, &error);
    assert_ok(recovered, error);
    require(recovered->k == 4 && session_is_dirty(recovered));
    assert_ok(saving_save(DB, recovered, recovered->name, NULL, &error), error);
    assert_string_equal(recovered->name, "work");
    require(count(saving_list) == 1 && count(saving_list_recoveries) == 0);
    session_free(recovered);
    session_free(session);
}

TEST(the_open_session_follows_what_is_done_to_its_save)
{
    Session *session = open_family("balls");
    assert_ok(saving_save(DB, session, "a", NULL, &error), error);
    assert_ok(saving_copy(DB, "a", "copy", NULL, &error), error);
    assert_fails(saving_rename(DB, "a", "copy", session, NULL, &error), error, "already named");
    assert_ok(saving_rename(DB, "a", "b", session, NULL, &error), error);
    assert_ok(saving_annotate(DB, "b", "a note", session, NULL, &error), error);
    assert_same(session, saving_load(DB, "b", NULL, &error));
    assert_ok(saving_save(DB, session, session->name, NULL, &error), error);
    assert_string_equal(session->name, "b");
    assert_ok(saving_save(DB, session, "copy", NULL, &error), error);
    assert_string_equal(session->name, "copy (2)");
    assert_ok(saving_delete(DB, "copy (2)", session, NULL, &error), error);
    require(!*session->name && session_is_dirty(session) && count(saving_list) == 2);
    session_free(session);
}

/* Reads the document with the first `old` replaced. */
static Session *read_changed(const char *text, const char *old, const char *new)
{
    const char *at = strstr(text, old);
    require(at);
    char *changed;
    int length = asprintf(&changed, "%.*s%s%s", (int)(at - text), text, new, at + strlen(old));
    require(length >= 0);
    Session *session = saving_from_bytes(changed, length, &error);
    free(changed);
    return session;
}

TEST(a_wrong_document_is_refused_with_its_place)
{
    static const char *const faults[][3] = {
        {"slbr-session", "other", "not an exported session"},
        {"\"version\": 1", "\"version\": 99", "a newer version of slbr"},
        {"\"18446744073709551615\"", "\"18446744073709551616\"", "seed: expected the digits"},
        {"\"k\": 3", "\"k\": 0", "k: expected a whole number from 1"},
        {"poisson", "poison", "instance: jobs[0]"},
        {"\"focus\": 1", "\"focus\": 2", "place: focus"},
        {"\"sides\": [", "\"sides\": [{},", "place: sides: there cannot be more than 2"},
        {"[0, 2, 6]", "[0, 2, 7]", "place: jobs[2]"},
        {"[0, 2, 6]", "[2, 2, 6]", "place: jobs[1]"},
        {"[0, 2, 6]", "[0, 2]", "lists of one length"},
        {"\"sizes\": [", "\"sizes\": [-", "place: sizes[0]"},
        {"\"made_for\": 0", "\"made_for\": 1", "plans[0]: made_for"},
        {"[[0], [0, 1], ", "[[4], [0, 1], ", "plans[0]: reservation"},
        {"[[0], [0, 1], ", "[[0, 1], ", "plans[0]: reservation"},
        {"[[0], [0, 1], ", "[[], [0, 1], ", "has no machine"},
        {"\"planner\": \"", "\"planner\": \"x", "plans[1]: there is no planner"},
        {"\"results\": [", "\"results\": [{\"kind\": \"x\"}", "results[0]: there is no kind"},
    };
    Session *session = make_full();
    assert_ok(saving_export(session, "full.json", &error), error);
    session_free(session);
    Contents file = scratch_read("full.json");
    for (int i = 0; i < COUNT_OF(faults); i++)
        assert_fails(read_changed(file.bytes, faults[i][0], faults[i][1]), error, faults[i][2]);
    assert_fails(saving_from_bytes(file.bytes, file.length / 2, &error), error, "ends too soon");

    session = read_changed(file.bytes, "\"job\": 6", "\"later\": [{}], \"job\": 7");
    assert_ok(session, error);
    assert_int_equal(session->place.job, -1);
    session_free(session);
    free(file.bytes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(everything_comes_back_from_the_database_and_from_a_file),
        SCRATCH_TEST(unsaved_work_is_offered_until_it_is_saved),
        SCRATCH_TEST(the_open_session_follows_what_is_done_to_its_save),
        SCRATCH_TEST(a_wrong_document_is_refused_with_its_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
