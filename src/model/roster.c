#include "model/roster.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

static bool fail_twice(const Roster *roster, const char *name, const char *suffix, Error *error)
{
    return FAIL(error, "two %ss are named \"%.200s%s\"", roster->noun, name, suffix);
}

bool roster_add(Roster *roster, Group group, Error *error)
{
    if (!GROW(roster->groups, roster->group_capacity, roster->group_count + 1, error))
        return false;
    if (group.name) {
        NameIndex *index = group.count == 1 ? &roster->singles : &roster->plurals;
        if (name_index_find(index, group.name, strlen(group.name)) >= 0)
            return fail_twice(roster, group.name, group.count == 1 ? "" : "-1", error);
        if (!name_index_add(index, group.name, roster->group_count, error))
            return false;
    }
    group.first = roster->count;
    roster->groups[roster->group_count++] = group;
    roster->count += group.count;
    return true;
}

/* The number that these digits spell as we would print it, or -1. */
static int read_ordinal(const char *digits)
{
    size_t length = strspn(digits, "0123456789");
    if (length == 0 || length > 9 || digits[length] || (digits[0] == '0' && length > 1))
        return -1;
    return (int)strtol(digits, NULL, 10);
}

/* Looks only among the names that carry a number of our making. */
static int find_numbered(const Roster *roster, const char *name)
{
    const char *dash = strrchr(name, '-');
    if (dash) {
        int group = name_index_find(&roster->plurals, name, dash - name);
        int ordinal = read_ordinal(dash + 1);
        if (group < 0 || ordinal < 1 || ordinal > roster->groups[group].count)
            return -1;
        return roster->groups[group].first + ordinal - 1;
    }
    int member = name[0] == roster->noun[0] ? read_ordinal(name + 1) : -1;
    if (member < 0 || member >= roster->count)
        return -1;
    return roster->groups[roster_group_of(roster, member)].name ? -1 : member;
}

bool roster_check(const Roster *roster, Error *error)
{
    for (int i = 0; i < roster->group_count; i++) {
        const Group *group = &roster->groups[i];
        if (group->name && group->count == 1 && find_numbered(roster, group->name) >= 0) {
            fail_twice(roster, group->name, "", error);
            return FAIL_AT(error, "%ss[%d]", roster->noun, i);
        }
    }
    return true;
}

bool roster_fail_at(const Roster *roster, int group, Error *error)
{
    if (roster->groups[group].name)
        error_add_place(error, "\"%.100s\"", roster->groups[group].name);
    return FAIL_AT(error, "%ss[%d]", roster->noun, group);
}

void roster_free(Roster *roster)
{
    free(roster->groups);
    name_index_free(&roster->singles);
    name_index_free(&roster->plurals);
}

int roster_group_of(const Roster *roster, int member)
{
    int low = 0;
    int high = roster->group_count - 1;
    while (low < high) {
        int middle = high - (high - low) / 2;
        if (roster->groups[middle].first <= member)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

Name roster_name(const Roster *roster, int member)
{
    const Group *group = &roster->groups[roster_group_of(roster, member)];
    Name name;
    if (!group->name)
        snprintf(name.text, sizeof name.text, "%c%d", roster->noun[0], member);
    else if (group->count == 1)
        snprintf(name.text, sizeof name.text, "%s", group->name);
    else
        snprintf(name.text, sizeof name.text, "%s-%d", group->name, member - group->first + 1);
    return name;
}

int roster_find(const Roster *roster, const char *name)
{
    int group = name_index_find(&roster->singles, name, strlen(name));
    return group >= 0 ? roster->groups[group].first : find_numbered(roster, name);
}

bool roster_members(const Roster *roster, const char *name, Members *members, Error *error)
{
    *members = (Members){roster_find(roster, name), 1};
    int group = name_index_find(&roster->plurals, name, strlen(name));
    if (members->first < 0 && group >= 0)
        *members = (Members){roster->groups[group].first, roster->groups[group].count};
    if (members->first >= 0)
        return true;
    Suggestion suggestion = {.typed = name};
    for (int i = 0; i < roster->group_count; i++)
        if (roster->groups[i].name)
            suggestion_offer(&suggestion, roster->groups[i].name);
    if (suggestion.nearest && suggestion.distance <= 2)
        return FAIL(error, "no %s or group is named \"%.100s\"; did you mean \"%.100s\"?",
                    roster->noun, name, suggestion.nearest);
    return FAIL(error, "no %s or group is named \"%.100s\"; the first %s is \"%.100s\"",
                roster->noun, name, roster->noun, roster_name(roster, 0).text);
}
