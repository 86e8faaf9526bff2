#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/decimal.h"
#include "base/heap.h"
#include "base/random.h"
#include "base/task.h"
#include "base/text.h"
#include "tests/support/check.h"

/* The known answer for a zero counter and key, as published with Random123. */
TEST(philox_gives_its_known_answer)
{
    Random random = random_open(0, STREAM_SIZES, 0, 0);
    assert_int_equal(random_bits(&random), UINT64_C(0x7e68b68aec7ba23b));
    assert_int_equal(random_bits(&random), UINT64_C(0xd7e772cee186176b));
}

TEST(interval_is_students)
{
    const double values[] = {1, 2, 3, 4, 5};
    Estimate estimate = estimate_mean(values, 5);
    assert_close(estimate.mean, 3, 1e-12);
    assert_close(estimate.high - 3, 2.776445 * sqrt(0.5), 1e-6);
}

TEST(paired_intervals_ignore_shared_noise)
{
    const double a[] = {2, 20, 200};
    const double b[] = {1, 10, 100};
    Estimate ratio = estimate_ratio(a, b, 3);
    assert_close(ratio.low, 2, 1e-12);
    assert_close(ratio.high, 2, 1e-12);
    assert_close(estimate_difference(a, b, 3).mean, 37, 1e-12);
    assert_close(estimate_quantile(a, 3, 0.5).mean, 20, 0);
}

static void assert_read_as_by_strtod(const char *text)
{
    const char *end;
    char *expected_end;
    double value = decimal_read(text, &end);
    double expected = strtod(text, &expected_end);
    require(value == expected && end == expected_end);
}

TEST(decimals_are_read_as_by_strtod)
{
    const char *const texts[] = {"",   ".",    "1.",  ".5", "1.5.2", "1e3", "1e",
                                 "-2", "0x10", "1/3", " 7", "inf",   "007", "9007199254740993"};
    for (int i = 0; i < COUNT_OF(texts); i++)
        assert_read_as_by_strtod(texts[i]);
    Random random = random_open(1, STREAM_SIZES, 0, 0);
    for (int i = 0; i < 20000; i++) {
        char text[64];
        snprintf(text, sizeof text, "%.*f,", i % 19, random_unit(&random) * pow(10, i % 17));
        assert_read_as_by_strtod(text);
    }
}

TEST(numbers_read_well)
{
    assert_string_equal(text_exact(0.1).text, "0.1");
    assert_string_equal(text_brief(6.3149).text, "6.31");
    assert_string_equal(text_brief(1234.5678).text, "1235");
    assert_string_equal(text_brief(1033960).text, "1.03M");
    assert_string_equal(text_count(-1234567).text, "-1,234,567");
    assert_string_equal(text_estimate((Estimate){5.312, 5.262, 5.362, 9}).text, "5.31 ± 0.05");
    Estimate time = {2131000, 1615000, 2647000, 69};
    NumberStyle style = text_style(1e-3, time.mean);
    assert_string_equal(text_styled(time, style).text, "36 ± 9 min");
    style.digits = 4;
    assert_string_equal(text_styled(time, style).text, "35.52 ± 8.60 min");
    assert_string_equal(text_amount(0.25, text_style(1, 0.25)).text, "250 ms");
    assert_string_equal(text_range((Estimate){19, 7, INFINITY, 18}, (NumberStyle){0}).text,
                        "19 (7 or more)");
}

TEST(bad_utf8_is_replaced)
{
    const char *text = "é\xC0\xE2\x82";
    assert_int_equal(text_next(&text), 0xE9);
    for (int i = 0; i < 3; i++)
        assert_int_equal(text_next(&text), TEXT_INVALID);
    assert_int_equal(text_next(&text), 0);
}

static bool visit(void *context, int worker, int index, Error *error)
{
    (void)worker;
    ((int *)context)[index]++;
    return index < 700 || FAIL(error, "index %d", index);
}

TEST(loop_visits_each_index_and_reports_the_first_failure)
{
    int visits[1000] = {0};
    Task task = {.threads = 4};
    Error error;
    assert_fails(task_for_each(&task, 1000, visit, visits, &error), error, "index 700");
    for (int i = 0; i <= 700; i++)
        assert_int_equal(visits[i], 1);

    Task child = {.parent = &task};
    task_cancel(&task);
    assert_false(task_for_each(&child, 10, visit, visits, &error));
    assert_int_equal(error.kind, ERROR_CANCELLED);
}

TEST(a_heap_gives_its_items_in_order)
{
    enum {
        MOST = 40
    };
    Random random = random_open(1, STREAM_SIZES, 0, 0);
    for (int count = 1; count <= MOST; count++) {
        Keyed heap[MOST];
        double sorted[MOST];
        for (int i = 0; i < count; i++) {
            sorted[i] = (double)random_below(&random, count);
            heap_push(HEAP(heap, i, has_lower_key), &(Keyed){sorted[i], i});
        }
        sort_ascending(sorted, count);
        for (int left = count - 1; left >= 0; left--) {
            require(heap[0].key == sorted[count - 1 - left]);
            Keyed last = heap[left];
            heap_replace(HEAP(heap, left, has_lower_key), 0, &last);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_heap_gives_its_items_in_order),
        cmocka_unit_test(philox_gives_its_known_answer),
        cmocka_unit_test(interval_is_students),
        cmocka_unit_test(paired_intervals_ignore_shared_noise),
        cmocka_unit_test(decimals_are_read_as_by_strtod),
        cmocka_unit_test(numbers_read_well),
        cmocka_unit_test(bad_utf8_is_replaced),
        cmocka_unit_test(loop_visits_each_index_and_reports_the_first_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
