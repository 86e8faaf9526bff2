#include "ui/frame/screen.h"

#include <string.h>

#include "ui/screens/screens.h"

static const Screen *const screens[] = {
    &instance_screen, &classes_screen, &plan_screen,     &explore_screen,
    &compare_screen,  &sweep_screen,   &sessions_screen, &learn_screen,
};

const Screen *screen_at(int index)
{
    return index >= 0 && index < COUNT_OF(screens) ? screens[index] : NULL;
}

const Screen *screen_find(const char *name)
{
    for (int i = 0; i < COUNT_OF(screens); i++)
        if (strcmp(screens[i]->name, name) == 0)
            return screens[i];
    return NULL;
}

int screen_index(const Screen *screen)
{
    int index = COUNT_OF(screens) - 1;
    while (index > 0 && screens[index] != screen)
        index--;
    return index;
}

bool action_applies(const Action *action, const App *app)
{
    return !action->applies || action->applies(app);
}

const Action *action_for_key(const Action *actions, int key, const App *app)
{
    for (const Action *action = actions; action->name; action++)
        for (int i = 0; i < ACTION_KEYS; i++)
            if (action->keys[i] == key && action_applies(action, app))
                return action;
    return NULL;
}

int view_named(const char *const *names, const char *view)
{
    for (int i = 0; names[i]; i++)
        if (strcasecmp(names[i], view) == 0)
            return i;
    return -1;
}
