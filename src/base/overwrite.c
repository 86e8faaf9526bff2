#include "base/overwrite.h"

#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"

enum {
    MOST_LINKS = 40,
};

static struct {
    char *path;
    const char *what;
} * forbidden;
static size_t forbidden_count;
static size_t forbidden_capacity;
static pthread_mutex_t forbidden_lock = PTHREAD_MUTEX_INITIALIZER;

static const char *output_path;
static const char *second_path;
static const char *input_noun;

char *path_follow_links(const char *path)
{
    char *place = strdup(path);
    for (int links = 0; place && links < MOST_LINKS; links++) {
        char target[PATH_MAX];
        int length = (int)readlink(place, target, sizeof target);
        if (length <= 0)
            break;
        const char *slash = strrchr(place, '/');
        int folder = slash && *target != '/' ? (int)(slash + 1 - place) : 0;
        char *next;
        if (asprintf(&next, "%.*s%.*s", folder, place, length, target) < 0)
            next = NULL;
        free(place);
        place = next;
    }
    return place;
}

static bool is_same_file(const char *path, const struct stat *file)
{
    struct stat other;
    return stat(path, &other) == 0 && other.st_dev == file->st_dev && other.st_ino == file->st_ino;
}

/* Leaves the folder in `path`, unless that is the current one or the root. */
static const char *split_name(char *path, const char **folder)
{
    char *slash = strrchr(path, '/');
    *folder = !slash ? "." : slash == path ? "/" : path;
    if (slash)
        *slash = '\0';
    return slash ? slash + 1 : path;
}

/* Files that do not exist yet are the same if they would have one name in one folder. */
static bool is_same_place(const char *path, const char *other)
{
    struct stat facts;
    if (stat(path, &facts) == 0)
        return S_ISREG(facts.st_mode) && is_same_file(other, &facts);
    char *ends[] = {path_follow_links(path), path_follow_links(other)};
    const char *folders[2];
    bool same = ends[0] && ends[1] &&
                strcmp(split_name(ends[0], &folders[0]), split_name(ends[1], &folders[1])) == 0 &&
                stat(folders[0], &facts) == 0 && is_same_file(folders[1], &facts);
    free(ends[0]);
    free(ends[1]);
    return same;
}

static bool refuse(const char *path, const char *what, Error *error)
{
    return FAIL_USAGE(error, "writing to %.300s would replace %s; choose another file", path, what);
}

static bool add_forbidden(const char *path, const char *what, Error *error)
{
    if (!GROW(forbidden, forbidden_capacity, forbidden_count + 1, error))
        return false;
    forbidden[forbidden_count].what = what;
    forbidden[forbidden_count].path = memory_string(path, error);
    if (!forbidden[forbidden_count].path)
        return false;
    forbidden_count++;
    return true;
}

bool overwrite_forbid(const char *path, const char *what, Error *error)
{
    pthread_mutex_lock(&forbidden_lock);
    bool ok = add_forbidden(path, what, error);
    pthread_mutex_unlock(&forbidden_lock);
    return ok;
}

bool overwrite_forbid_input(const char *path, Error *error)
{
    return strcmp(path, "-") == 0 ||
           overwrite_forbid(path, "a file that was opened as input", error);
}

static bool is_database(const char *path)
{
    static const char magic[] = "SQLite format 3";
    char start[sizeof magic];
    struct stat facts;
    FILE *stream = stat(path, &facts) == 0 && S_ISREG(facts.st_mode) ? fopen(path, "rb") : NULL;
    if (!stream)
        return false;
    bool is_one =
        fread(start, sizeof start, 1, stream) == 1 && memcmp(start, magic, sizeof magic) == 0;
    fclose(stream);
    return is_one;
}

bool overwrite_check_output(const char *path, Error *error)
{
    const char *what = NULL;
    pthread_mutex_lock(&forbidden_lock);
    for (size_t i = 0; !what && i < forbidden_count; i++)
        what = is_same_place(path, forbidden[i].path) ? forbidden[i].what : NULL;
    pthread_mutex_unlock(&forbidden_lock);
    /* Our own database must not be opened here: closing it would drop SQLite's locks. */
    if (!what && is_database(path))
        what = "an SQLite database";
    return !what || refuse(path, what, error);
}

void overwrite_set_output(const char *path, const char *input_name)
{
    output_path = path;
    input_noun = input_name;
}

bool overwrite_add_output(const char *path, Error *error)
{
    second_path = path;
    return !output_path || !is_same_place(path, output_path) || refuse(path, "the result", error);
}

bool overwrite_check_input(int descriptor, Error *error)
{
    const char *const outputs[] = {output_path, second_path};
    struct stat input;
    if (fstat(descriptor, &input) != 0 || !S_ISREG(input.st_mode))
        return true;
    for (int i = 0; i < COUNT_OF(outputs); i++)
        if (outputs[i] && is_same_file(outputs[i], &input))
            return refuse(outputs[i], input_noun, error);
    return true;
}
