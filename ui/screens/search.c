#include "ui/screens/search.h"

#include <string.h>

#include "ui/dialogs/menu.h"
#include "ui/dialogs/prompt.h"
#include "ui/screens/screens.h"

enum {
    MOST_FOUND = 500,
    MOST_MEMBERS = 20, /* of one group */
};

/* The value is the member, doubled, plus 1 for a job. */
static void select_found(App *app, int value)
{
    Place *place = &app->session->place;
    bool is_job = value % 2;
    session_follow(app->session, is_job ? value / 2 : -1);
    place->machine = is_job ? -1 : value / 2;
    if (app->screen != &instance_screen && app->screen != (is_job ? &plan_screen : &classes_screen))
        app_show(app, &explore_screen);
}

/* Returns how many there are; adds them if there is a menu. */
static int find_like(const Roster *roster, const char *text, int is_job, Menu *menu)
{
    int found = 0;
    for (int i = 0; i < roster->group_count && found < MOST_FOUND; i++) {
        const Group *group = &roster->groups[i];
        if (!group->name || !strcasestr(group->name, text))
            continue;
        for (int member = group->first; member < group->first + int_min(group->count, MOST_MEMBERS);
             member++, found++)
            menu_add(menu, 2 * member + is_job, "", roster->noun, roster_name(roster, member).text);
    }
    return found;
}

static bool search(App *app, const char *text, Error *error)
{
    const Roster *rosters[] = {&app->session->instance->machines, &app->session->instance->jobs};
    for (int is_job = 0; is_job < 2; is_job++) {
        if (roster_find(rosters[is_job], text) >= 0) {
            select_found(app, 2 * roster_find(rosters[is_job], text) + is_job);
            return true;
        }
    }
    if (find_like(rosters[0], text, 0, NULL) + find_like(rosters[1], text, 1, NULL) == 0)
        return FAIL(error, "No job or machine has \"%.60s\" in its name.", text);
    Menu *menu = menu_open(app, "Found", select_found);
    find_like(rosters[0], text, 0, menu);
    find_like(rosters[1], text, 1, menu);
    return true;
}

void search_ask(App *app)
{
    prompt_open(app, "Find a job or a machine", "Its name, or a part of it:", "", search);
}
