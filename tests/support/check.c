#include "tests/support/check.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/family.h"

void check_fail(const char *message, const char *file, int line)
{
    print_error("%s\n", message);
    _fail(file, line);
    abort();
}

void check_contains(const char *text, const char *part, const char *file, int line)
{
    if (strstr(text, part))
        return;
    print_error("\"%s\" is not in:\n", part);
    check_fail(text, file, line);
}

void check_close(double actual, double expected, double tolerance, const char *file, int line)
{
    if (actual == expected ||
        fabs(actual - expected) <= tolerance * (expected ? fabs(expected) : 1))
        return;
    char message[128];
    snprintf(message, sizeof message, "%.17g is not within %g of %.17g", actual, tolerance,
             expected);
    check_fail(message, file, line);
}

const Instance *test_family(const char *text)
{
    Error error;
    const Instance *instance = family_open(text, &error);
    assert_ok(instance, error);
    return instance;
}

const Instance *test_instance(const double *speeds, int machine_count, const char *const *sizes,
                              int job_count)
{
    Error error;
    Instance *instance = instance_new("test", &error);
    assert_ok(instance, error);
    for (int machine = 0; machine < machine_count; machine++)
        assert_ok(instance_add_machines(instance, NULL, 1, speeds[machine], &error), error);
    for (int job = 0; job < job_count; job++)
        assert_ok(instance_add_jobs(instance, NULL, 1, sizes[job], &error), error);
    assert_ok(instance_finish(instance, &error), error);
    return instance;
}

static const char *join(const char *folder, const char *relative)
{
    static char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, relative);
    return path;
}

const char *test_source_path(const char *relative)
{
    const char *source = getenv("SLBR_SOURCE");
    return join(source ? source : ".", relative);
}

const char *test_real_data_path(const char *relative)
{
    const char *folder = getenv("SLBR_REAL_DATA");
    if (!folder || !*folder)
        skip();
    return join(folder, relative);
}
