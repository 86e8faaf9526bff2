#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/statistics.h"
#include "model/law.h"
#include "tests/support/check.h"

static const char *const expressions[] = {
    "3/2",           "1/8+12*bernoulli(0.15)", "discrete(0:1/2, 1:1/4, 5:1/4)",
    "uniform(1,3)",  "empirical(0,2,2,7)",     "2+exponential(3)",
    "gamma(0.5,3)",  "2*lognormal(-1,0.8)",    "pareto(2,4.5)",
    "poisson(0.05)", "3*poisson(40)",          "1+poisson(2)",
};

static void assert_within_noise(const Tally *tally, double expected)
{
    Estimate estimate = tally_estimate(tally);
    require(fabs(estimate.mean - expected) <= 2.5 * (estimate.high - estimate.mean) + 1e-12);
}

static void check_against_draws(const Law *law, double x, Random *random)
{
    Tally tail = {0};
    Tally survival = {0};
    Tally spread = {0};
    for (int i = 0; i < 40000; i++) {
        double size = random_unit(random) < law->zero ? 0 : law_draw_positive(law, random);
        tally_add(&tail, size >= x ? size : 0);
        tally_add(&survival, size >= x);
        tally_add(&spread, (size - law->mean) * (size - law->mean));
    }
    assert_within_noise(&tail, law_tail(law, x));
    assert_within_noise(&survival, law_survival(law, x));
    assert_within_noise(&spread, law->variance);
}

TEST(closed_forms_agree_with_draws)
{
    Arena arena = {0};
    Error error;
    for (int i = 0; i < COUNT_OF(expressions); i++) {
        Law law;
        assert_ok(law_parse(&law, expressions[i], &arena, NULL, &error), error);
        Random random = random_open(1, STREAM_SIZES, i, 0);
        check_against_draws(&law, 0, &random);
        check_against_draws(&law, law.mean, &random);
        check_against_draws(&law, law.mean + 1.5 * sqrt(law.variance), &random);
        assert_close(law_tail(&law, 1e200), 0, 1e-100);
        assert_close(law_tail(&law, INFINITY), 0, 0);
    }
    arena_free(&arena);
}

TEST(tail_includes_its_threshold)
{
    Arena arena = {0};
    Error error;
    Law law;
    assert_ok(law_parse(&law, "discrete(3:1/2,6:1/2)", &arena, NULL, &error), error);
    assert_close(law_tail(&law, 6), 3, 0);
    assert_close(law_tail(&law, nextafter(6, 7)), 0, 0);
    assert_close(law_quantile(&law, 0.5), 3, 0);
    assert_close(law_quantile(&law, 0.51), 6, 0);
    assert_ok(law_parse(&law, "uniform(2,2)", &arena, NULL, &error), error);
    assert_int_equal(law.outcome_count, 1);
    assert_close(law_tail(&law, 2), 2, 0);
    arena_free(&arena);
}

/* P(poisson(mean) < count), term by term. That is also P(gamma(count, 1) >= mean). */
static double poisson_sum(double mean, int count)
{
    double sum = 0;
    for (int i = (int)(mean - 15 * sqrt(mean)); i < count; i++)
        sum += exp(i * log(mean) - mean - lgamma(i + 1));
    return sum;
}

static double survival_of(const char *form, double parameter, double x)
{
    Arena arena = {0};
    Error error;
    Law law;
    char text[64];
    snprintf(text, sizeof text, "%s(%.0f%s)", form, parameter, *form == 'g' ? ",1" : "");
    assert_ok(law_parse(&law, text, &arena, NULL, &error), error);
    double survival = law_survival(&law, x);
    arena_free(&arena);
    return survival;
}

TEST(narrow_laws_have_true_tails)
{
    static const int shapes[] = {19000, 20000, 300000, 999999};
    for (int i = 0; i < COUNT_OF(shapes); i++) {
        for (int deviations = -6; deviations <= 6; deviations++) {
            double x = round(shapes[i] + 0.98 * deviations * sqrt(shapes[i]));
            assert_close(survival_of("gamma", shapes[i], x), poisson_sum(x, shapes[i]), 1e-6);
        }
    }
    assert_close(survival_of("gamma", 999999, 999019), 0.836, 1e-3);
    assert_close(survival_of("poisson", 900000, 900943), 1 - poisson_sum(900000, 900943), 1e-6);
    assert_close(survival_of("poisson", 900000, 900943), 0.160, 3e-3);
}

TEST(mistakes_name_their_place_and_cause)
{
    static const char *const cases[][2] = {
        {"-1", "column 1 of \"-1\": a size cannot be negative"},
        {"empirical(1,-2)", "column 13"},
        {"discrete(1:0.5,2:0.4)", "add up to 0.9"},
        {"bernoulli(2)", "cannot be above 1"},
        {"lognormel(0,1)", "did you mean \"lognormal\""},
        {"pareto(1,1)", "alpha must be above 1"},
        {"uniform(1", "expected \",\""},
        {"uniform(0,1)*2", "unexpected \"*2\""},
        {"1/0", "finite number"},
        {"nan", "finite number"},
        {"1e999", "finite number"},
        {"lognormal(900,1)", "cannot be above"},
        {"", "column 1"},
        {"1 (90%) or 9 (9%)", "add up to 99%"},
        {"1 (90.3%) or 9 (9.5%)", "add up to 99.8%"},
        {"1 (90%) or 9", "this value's chance"},
        {"1 or 9", "this value's chance"},
        {"1 (0.9) or 9 (0.1)", "expected \"%)\""},
        {"1 (110%)", "cannot be above 100"},
        {"1 (90%), 9 (10%)", "unexpected \", 9"},
        {"2 on average", "many laws fit"},
        {"1 to 9", "many laws fit"},
    };
    Arena arena = {0};
    Error error;
    Law law;
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_fails(law_parse(&law, cases[i][0], &arena, NULL, &error), error, cases[i][1]);
    arena_free(&arena);
}

static void assert_same_outcomes(const char *text, const char *other)
{
    Arena arena = {0};
    Error error;
    Law laws[2];
    assert_ok(law_parse(&laws[0], text, &arena, NULL, &error), error);
    assert_ok(law_parse(&laws[1], other, &arena, NULL, &error), error);
    assert_int_equal(laws[0].outcome_count, laws[1].outcome_count);
    for (int i = 0; i < laws[0].outcome_count; i++) {
        assert_close(laws[0].outcomes[i].value, laws[1].outcomes[i].value, 1e-12);
        assert_close(laws[0].outcomes[i].probability, laws[1].outcomes[i].probability, 1e-12);
    }
    arena_free(&arena);
}

TEST(sizes_are_read_and_scaled_as_the_screens_write_them)
{
    /* The text, its meaning, and three times that. */
    static const char *const cases[][3] = {
        {"1 (90%) or 9 (10%)", "discrete(1:0.9,9:0.1)", "discrete(3:0.9,27:0.1)"},
        {"1(33.3%)or 2(33.3%)or 4(33.3%)", "empirical(1,2,4)", "empirical(3,6,12)"},
        {"0 (33%) or 1/2 (33%) or 1.5M (33%)", "empirical(0,0.5,1.5e6)", "empirical(0,1.5,4.5e6)"},
        {"always 250k", "250000", "750000"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        char *scaled = law_scale_text(cases[i][0], 3, &error);
        assert_ok(scaled, error);
        assert_same_outcomes(cases[i][0], cases[i][1]);
        assert_same_outcomes(scaled, cases[i][2]);
        free(scaled);
    }
}

TEST(times_are_converted_to_the_unit_of_the_instance)
{
    char plain[64];
    Error error;
    require(law_convert_units(plain, sizeof plain, "30 s (1e1%) or 2h (90%)", 60, &error));
    assert_string_equal(plain, "0.5 (1e1%) or 120 (90%)");
    require(law_convert_units(plain, sizeof plain, "empirical(5 us,1/2 ms,2 min,1 d)", 1, &error));
    assert_string_equal(plain, "empirical(5e-06,0.0005,120,86400)");
    require(law_convert_units(plain, sizeof plain, "2k + 3 min", 0, &error));
    assert_string_equal(plain, "2000 + 3 min");
    assert_fails(law_convert_units(plain, 4, "1 h", 1, &error), error, "too long");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(closed_forms_agree_with_draws),
        cmocka_unit_test(tail_includes_its_threshold),
        cmocka_unit_test(narrow_laws_have_true_tails),
        cmocka_unit_test(mistakes_name_their_place_and_cause),
        cmocka_unit_test(sizes_are_read_and_scaled_as_the_screens_write_them),
        cmocka_unit_test(times_are_converted_to_the_unit_of_the_instance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
