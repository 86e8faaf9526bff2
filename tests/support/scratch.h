/* A folder for one test's files, and ways to see that a file was left alone. */
#ifndef SLBR_TESTS_SCRATCH_H
#define SLBR_TESTS_SCRATCH_H

#include "tests/support/check.h"

/* A test that runs inside a new, empty folder, which is removed afterwards. */
#define SCRATCH_TEST(name) cmocka_unit_test_setup_teardown(name, scratch_enter, scratch_leave)

int scratch_enter(void **state);
int scratch_leave(void **state);

typedef struct {
    char *bytes; /* followed by a 0; release with free() */
    size_t length;
} Contents;

Contents scratch_read(const char *path);
void scratch_write(const char *path, Contents contents);
void assert_file_holds(const char *path, Contents contents);

#endif
