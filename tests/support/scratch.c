#include "tests/support/scratch.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static char home[PATH_MAX];
static char folder[PATH_MAX];

int scratch_enter(void **state)
{
    (void)state;
    const char *parent = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/slbr-test-XXXXXX", parent && *parent ? parent : "/tmp");
    return getcwd(home, sizeof home) && mkdtemp(folder) ? chdir(folder) : -1;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status;
    (void)type;
    (void)place;
    return remove(path);
}

int scratch_leave(void **state)
{
    (void)state;
    return chdir(home) == 0 ? nftw(folder, remove_entry, 1, FTW_DEPTH | FTW_PHYS) : -1;
}

Contents scratch_read(const char *path)
{
    struct stat status;
    require(stat(path, &status) == 0);
    Contents contents = {calloc(status.st_size + 1, 1), status.st_size};
    FILE *file = fopen(path, "rb");
    require(file && contents.bytes);
    assert_int_equal(fread(contents.bytes, 1, contents.length, file), contents.length);
    fclose(file);
    return contents;
}

void scratch_write(const char *path, Contents contents)
{
    FILE *file = fopen(path, "wb");
    require(file);
    assert_int_equal(fwrite(contents.bytes, 1, contents.length, file), contents.length);
    assert_int_equal(fclose(file), 0);
}

void assert_file_holds(const char *path, Contents contents)
{
    Contents found = scratch_read(path);
    assert_int_equal(found.length, contents.length);
    assert_memory_equal(found.bytes, contents.bytes, contents.length);
    free(found.bytes);
}
