/* What every C test needs: cmocka, a few more assertions, and small instances. */
#ifndef SLBR_TESTS_CHECK_H
#define SLBR_TESTS_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "model/instance.h"

/* Opens a test that needs no fixture. */
#define TEST(name) static void name(void **state __attribute__((unused)))

/* Like assert_true, but static analysis knows that nothing runs after a failure. */
#define require(condition) ((condition) ? (void)0 : check_fail(#condition, __FILE__, __LINE__))

/* For a call that fills an Error. */
#define assert_ok(call, error) ((call) ? (void)0 : check_fail((error).message, __FILE__, __LINE__))
#define assert_fails(call, error, part)                                                            \
    check_contains((call) ? "(no failure)" : (error).message, part, __FILE__, __LINE__)

#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)

/* Within `tolerance` of `expected`, relative to it (absolute where it is 0). */
#define assert_close(actual, expected, tolerance)                                                  \
    check_close(actual, expected, tolerance, __FILE__, __LINE__)

_Noreturn void check_fail(const char *message, const char *file, int line);
void check_contains(const char *text, const char *part, const char *file, int line);
void check_close(double actual, double expected, double tolerance, const char *file, int line);

/* These fail the test if they cannot make the instance. Release what they return. */
const Instance *test_family(const char *text);
const Instance *test_instance(const double *speeds, int machine_count, const char *const *sizes,
                              int job_count);

/* A path in the source tree; valid until the next call. */
const char *test_source_path(const char *relative);

/* A path in $SLBR_REAL_DATA, valid until the next call. Skips the test without that folder. */
const char *test_real_data_path(const char *relative);

#endif
