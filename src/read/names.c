#include "read/names.h"

#include <string.h>
#include <utf8proc.h>

static bool is_ascii(const char *text)
{
    while (*text && (unsigned char)*text < 0x80)
        text++;
    return !*text;
}

static bool is_space(utf8proc_int32_t code)
{
    return code == ' ' || code == 0xA0 || code == 0x2007 || code == 0x202F;
}

const char *name_normal(const char *name, Name *room)
{
    if (is_ascii(name))
        return name;
    const utf8proc_option_t composing = UTF8PROC_NULLTERM | UTF8PROC_STABLE | UTF8PROC_COMPOSE;
    utf8proc_int32_t codes[2 * LIMIT_NAME];
    utf8proc_ssize_t end =
        utf8proc_decompose((const utf8proc_uint8_t *)name, 0, codes, COUNT_OF(codes), composing);
    if (end < 0 || end >= COUNT_OF(codes))
        return name;
    utf8proc_ssize_t first = 0;
    while (first < end && is_space(codes[first]))
        first++;
    while (end > first && is_space(codes[end - 1]))
        end--;
    for (utf8proc_ssize_t i = first; i < end; i++)
        codes[i] = is_space(codes[i]) ? ' ' : codes[i];
    utf8proc_ssize_t length = utf8proc_reencode(codes + first, end - first, composing);
    if (length <= 0 || length > LIMIT_NAME)
        return name;
    return memcpy(room->text, codes + first, length + 1);
}

bool name_finder_open(NameFinder *finder, const Roster *roster, Error *error)
{
    *finder = (NameFinder){.roster = roster};
    for (int i = 0; i < roster->group_count; i++) {
        const Group *group = &roster->groups[i];
        if (!group->name || group->count > 1)
            continue;
        Name room;
        const char *normal = name_normal(group->name, &room);
        if (strcmp(normal, group->name) == 0 ||
            name_index_find(&finder->others, normal, strlen(normal)) >= 0)
            continue;
        normal = arena_string(&finder->arena, normal);
        if (!arena_ok(&finder->arena, error) ||
            !name_index_add(&finder->others, normal, group->first, error))
            return false;
    }
    return true;
}

int name_finder_find(const NameFinder *finder, const char *name)
{
    int member = roster_find(finder->roster, name);
    if (member >= 0)
        return member;
    Name room;
    const char *normal = name_normal(name, &room);
    member = roster_find(finder->roster, normal);
    return member >= 0 ? member : name_index_find(&finder->others, normal, strlen(normal));
}

void name_finder_free(NameFinder *finder)
{
    name_index_free(&finder->others);
    arena_free(&finder->arena);
}
