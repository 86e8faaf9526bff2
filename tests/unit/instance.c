#include "model/family.h"
#include "model/reservation.h"
#include "tests/support/check.h"

TEST(every_name_finds_its_member)
{
    for (int i = 0; family_at(i); i++) {
        const Instance *instance = test_family(family_at(i)->name);
        const Roster *rosters[] = {&instance->machines, &instance->jobs};
        for (int side = 0; side < 2; side++)
            for (int member = 0; member < rosters[side]->count; member++)
                assert_int_equal(
                    roster_find(rosters[side], roster_name(rosters[side], member).text), member);
        instance_release(instance);
    }
}

TEST(members_are_named_by_their_group)
{
    const Instance *firm = test_family("firm");
    assert_string_equal(roster_name(&firm->machines, 2).text, "associate-1");
    assert_int_equal(roster_find(&firm->machines, "senior-3"), -1);
    assert_int_equal(roster_find(&firm->machines, "senior-01"), -1);
    assert_int_equal(roster_find(&firm->machines, "m0"), -1);
    instance_release(firm);
}

static void assert_clash(const char *group, const char *single)
{
    Error error;
    Instance *instance = instance_new(NULL, &error);
    assert_ok(instance_add_machines(instance, NULL, 1, 1, &error), error);
    assert_ok(instance_add_jobs(instance, group, 3, "1", &error), error);
    assert_ok(instance_add_jobs(instance, single, 1, "1", &error), error);
    assert_fails(instance_finish(instance, &error), error, single);
    instance_release(instance);
}

TEST(a_name_cannot_clash_with_a_numbered_one)
{
    assert_clash("a", "a-2");
    assert_clash(NULL, "j1");
}

TEST(families_match_the_papers_tables)
{
    const Instance *price = test_family("price:k=2,delta=4");
    assert_int_equal(price->machines.count, 273);
    assert_close(price->total_speed, 16 + 64 + 256, 0);
    assert_string_equal(price->jobs.groups[0].size,
                        "discrete(0:1911/2184,1:256/2184,4:16/2184,16:1/2184)");
    instance_release(price);

    const Instance *gap = test_family("lp-gap:k=3,delta=2,m=1000");
    assert_int_equal(gap->default_k, 3);
    assert_close(gap->total_speed, 16 + 16 * 4 + 1000, 0);
    assert_close(gap->total_mean, gap->total_speed, 1e-12);
    instance_release(gap);
}

TEST(bad_families_are_refused)
{
    Error error;
    assert_fails(family_open("coins:m=0", &error), error, "m must be a whole number from 1");
    assert_fails(family_open("coins:n=3", &error), error, "it takes m");
    assert_fails(family_open("coins:m=100000", &error), error, "limit");
    assert_fails(family_open("price:k=15,delta=9e15", &error), error, "limit");
    assert_fails(family_open("coin", &error), error, "\"coins\"");
}

TEST(reserved_machines_are_sorted_and_distinct)
{
    const Instance *balls = test_family("balls:m=5,n=2");
    Error error;
    Reservation reservation;
    assert_ok(reservation_init(&reservation, balls, 2, &error), error);
    reservation_add(&reservation, 0, 4);
    reservation_add(&reservation, 0, 1);
    reservation_add(&reservation, 0, 4);
    assert_int_equal(reservation_widest(&reservation), 2);
    assert_memory_equal(reservation_of(&reservation, 0), ((int[]){1, 4}), 2 * sizeof(int));
    assert_fails(reservation_check(&reservation, balls, &error), error, "(j1) has no machine");
    reservation_free(&reservation);
    instance_release(balls);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_name_finds_its_member),
        cmocka_unit_test(members_are_named_by_their_group),
        cmocka_unit_test(a_name_cannot_clash_with_a_numbered_one),
        cmocka_unit_test(families_match_the_papers_tables),
        cmocka_unit_test(bad_families_are_refused),
        cmocka_unit_test(reserved_machines_are_sorted_and_distinct),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
