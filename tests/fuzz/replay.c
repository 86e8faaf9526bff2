/* The fuzzer's seeds, and all that it has found, go through their parsers again. */
#include <glob.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>

#include "tests/fuzz/targets.h"
#include "tests/support/scratch.h"

TEST(seeds_are_accepted_and_findings_do_no_harm)
{
    glob_t found;
    require(glob(test_source_path("tests/fuzz/corpus/*/*"), 0, NULL, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        char *path = found.gl_pathv[i];
        Contents contents = scratch_read(path);
        bool is_seed = strstr(strrchr(path, '/'), "/seed") != NULL;
        print_message("%s\n", path);
        bool accepted = fuzz_read(basename(dirname(path)), contents.bytes, contents.length);
        require(accepted || !is_seed);
        free(contents.bytes);
    }
    globfree(&found);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(seeds_are_accepted_and_findings_do_no_harm)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
