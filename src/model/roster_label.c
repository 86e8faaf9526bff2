/* Short labels for a roster's members. */
#include <ctype.h>
#include <string.h>

#include "base/text.h"
#include "model/roster.h"

enum {
    FEWEST_LETTERS = 2, /* one would make "j4" of junior-4, which is a job's name */
    MOST_LETTERS = 12,
    MOST_SHORTENED = 48, /* groups */
    WIDEST_LABEL = 30,
};

/* The first letters of the name, and the digits that it ends with, which often tell it apart. */
static Label stem_of(const char *name, int letters)
{
    const char *cut = name;
    const char *digits = name + strlen(name);
    while (digits > name && isdigit((unsigned char)digits[-1]))
        digits--;
    while (letters-- > 0 && cut < digits)
        text_next(&cut);
    Label stem;
    snprintf(stem.text, sizeof stem.text, "%.*s%.40s", (int)(cut - name), name, digits);
    return stem;
}

Label roster_label(const Labelling *labelling, int member)
{
    const Roster *roster = labelling->roster;
    const Group *group = &roster->groups[roster_group_of(roster, member)];
    Label label;
    if (labelling->letters < 0) {
        snprintf(label.text, sizeof label.text, "%d", member);
    } else if (labelling->letters == 0 || !group->name) {
        text_copy(label.text, sizeof label.text, roster_name(roster, member).text);
    } else {
        label = stem_of(group->name, labelling->letters);
        if (group->count > 1)
            APPEND(label.text, "-%d", member - group->first + 1);
    }
    return label;
}

/* The last of a group has its widest label. Stops once it is past the limit. */
static int widest_label(const Labelling *labelling, int limit)
{
    const Roster *roster = labelling->roster;
    int widest = 0;
    for (int i = 0; i < roster->group_count && widest <= limit; i++) {
        int width = text_width(
            roster_label(labelling, roster->groups[i].first + roster->groups[i].count - 1).text);
        widest = width > widest ? width : widest;
    }
    return widest;
}

/* A stem that begins another could, with a member's number, be the same label. */
static bool stems_differ(const Roster *roster, int letters)
{
    Label stems[MOST_SHORTENED];
    for (int i = 0; i < roster->group_count; i++) {
        const char *name = roster->groups[i].name;
        stems[i] = name ? stem_of(name, letters) : (Label){""};
        for (int other = 0; name && other < i; other++) {
            size_t length = strlen(stems[i].text);
            size_t other_length = strlen(stems[other].text);
            bool shorter = length < other_length;
            size_t common = shorter ? length : other_length;
            char next = stems[shorter ? other : i].text[common];
            if (common > 0 && strncmp(stems[i].text, stems[other].text, common) == 0 &&
                (!next || next == '-'))
                return false;
        }
    }
    return true;
}

Labelling roster_labelling(const Roster *roster, int width)
{
    width = width < WIDEST_LABEL ? width : WIDEST_LABEL;
    Labelling labelling = {.roster = roster};
    labelling.width = widest_label(&labelling, width);
    for (int letters = MOST_LETTERS; labelling.width > width; letters--) {
        if (letters < FEWEST_LETTERS || roster->group_count > MOST_SHORTENED ||
            !stems_differ(roster, letters))
            return (Labelling){roster, -1, snprintf(NULL, 0, "%d", roster->count - 1)};
        labelling.letters = letters;
        labelling.width = widest_label(&labelling, width);
    }
    return labelling;
}
