#include "ui/app/screen.h"

#include <string.h>

#include "ui/app/app.h"

const Screen *screen_at(const App *app, int index)
{
    const Screen *const *screens = app->wiring->screens;
    while (index > 0 && *screens)
        index--, screens++;
    return index == 0 ? *screens : NULL;
}

const Screen *screen_tab_at(const App *app, int index)
{
    const Screen *screen = screen_at(app, index);
    return screen && !screen->under ? screen : NULL;
}

int screen_tab_index(const App *app)
{
    return screen_index(app, app->screen->under ? app->screen->under : app->screen);
}

const Screen *screen_find(const App *app, const char *name)
{
    const Screen *const *screens = app->wiring->screens;
    while (*screens && strcmp((*screens)->name, name) != 0)
        screens++;
    return *screens;
}

int screen_index(const App *app, const Screen *screen)
{
    int index = 0;
    while (app->wiring->screens[index] != screen)
        index++;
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
