#include "read/folder.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "read/letters.h"

/* Moves past both numbers. */
static int compare_numbers(const char **a, const char **b)
{
    *a += strspn(*a, "0");
    *b += strspn(*b, "0");
    size_t digits = strspn(*a, DIGITS);
    size_t others = strspn(*b, DIGITS);
    int order = digits == others ? memcmp(*a, *b, digits) : digits < others ? -1 : 1;
    *a += digits;
    *b += others;
    return order;
}

/* A folder's name ends where its slash is. */
static int rank_of(char byte)
{
    return byte == '/' ? 1 : letter_lower((unsigned char)byte);
}

int folder_compare(const char *a, const char *b)
{
    int order = 0;
    for (const char *left = a, *right = b; order == 0 && (*left || *right);) {
        if (strspn(left, DIGITS) > 0 && strspn(right, DIGITS) > 0)
            order = compare_numbers(&left, &right);
        else
            order = rank_of(*left++) - rank_of(*right++);
    }
    return order ? order : strcmp(a, b);
}

static int naturally(const struct dirent **a, const struct dirent **b)
{
    return folder_compare((*a)->d_name, (*b)->d_name);
}

/* NOLINTBEGIN(misc-no-recursion): a path's greatest length bounds the depth. */
static bool visit_entry(const char *folder, const char *name, FileVisit *visit, void *context,
                        const Task *task, Error *error)
{
    size_t length = strlen(folder);
    size_t room = length + strlen(name) + 2;
    char *path = malloc(room);
    if (!path)
        return FAIL_MEMORY(error);
    snprintf(path, room, "%s%s%s", folder, folder[length - 1] == '/' ? "" : "/", name);
    struct stat facts;
    bool ok = lstat(path, &facts) == 0 || FAIL(error, "%s: %s", path, strerror(errno));
    if (ok && S_ISDIR(facts.st_mode))
        ok = *name == '.' || folder_each(path, visit, context, task, error);
    else if (ok && stat(path, &facts) == 0 && S_ISREG(facts.st_mode))
        ok = visit(context, path, error) || FAIL_AT(error, "%s", path);
    free(path);
    return ok;
}

bool folder_each(const char *folder, FileVisit *visit, void *context, const Task *task,
                 Error *error)
{
    struct dirent **entries;
    int count = scandir(folder, &entries, NULL, naturally);
    if (count < 0)
        return FAIL(error, "%s: %s", folder, strerror(errno));
    bool ok = true;
    for (int i = 0; i < count; i++) {
        ok = ok && task_continue(task, error) &&
             visit_entry(folder, entries[i]->d_name, visit, context, task, error);
        free(entries[i]);
    }
    free(entries);
    return ok;
}
/* NOLINTEND(misc-no-recursion) */
