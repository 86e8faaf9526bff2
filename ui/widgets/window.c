#include "ui/widgets/window.h"

#include "ui/terminal/input.h"

static void keep_inside(Window *window)
{
    Rect *view = &window->view;
    view->x = int_clamp(view->x, 0, window->width - view->width);
    view->y = int_clamp(view->y, 0, window->height - view->height);
}

static int same_middle(int start, int length, int whole, int new_length, int new_whole)
{
    return whole > 0 ? (int)((start + length / 2.0) / whole * new_whole - new_length / 2.0) : 0;
}

void window_fit(Window *window, int width, int height, int view_width, int view_height)
{
    Rect *view = &window->view;
    view_width = int_clamp(view_width, 1, width);
    view_height = int_clamp(view_height, 1, height);
    if (window->zoomed) {
        view->x = same_middle(view->x, view->width, window->width, view_width, width);
        view->y = same_middle(view->y, view->height, window->height, view_height, height);
    }
    view->width = view_width;
    view->height = view_height;
    window->width = width;
    window->height = height;
    window->zoomed = false;
    keep_inside(window);
}

void window_show(Window *window, int x, int y)
{
    Rect *view = &window->view;
    view->x = int_clamp(view->x, x - view->width + 1, x);
    view->y = int_clamp(view->y, y - view->height + 1, y);
    keep_inside(window);
}

bool window_zoom(Window *window, int change)
{
    if (change > 0 ? !window->can_zoom : window->zoom == 0)
        return false;
    window->zoom += change;
    window->zoomed = true;
    return true;
}

/* Down before across, so that a job's column is seen to its end before other jobs come. */
static void turn_page(Window *window, int way)
{
    Rect *view = &window->view;
    bool across = way > 0 ? view->x + view->width < window->width : view->x > 0;
    bool down = way > 0 ? view->y + view->height < window->height : view->y > 0;
    if (down) {
        view->y += way * view->height;
    } else if (across) {
        view->y = way > 0 ? 0 : window->height;
        view->x += way * view->width;
    }
}

bool window_key(Window *window, int key)
{
    Rect *view = &window->view;
    int across = int_max(view->width / 4, 1);
    int down = int_max(view->height / 4, 1);
    bool wheel = key == INPUT_WHEEL_UP || key == INPUT_WHEEL_DOWN;
    if (wheel && view->height == window->height)
        key = key == INPUT_WHEEL_UP ? INPUT_SHIFT_LEFT : INPUT_SHIFT_RIGHT;
    if (key == INPUT_SHIFT_LEFT || key == INPUT_SHIFT_RIGHT) {
        view->x += key == INPUT_SHIFT_LEFT ? -across : across;
    } else if (key == INPUT_SHIFT_UP || key == INPUT_WHEEL_UP) {
        view->y -= down;
    } else if (key == INPUT_SHIFT_DOWN || key == INPUT_WHEEL_DOWN) {
        view->y += down;
    } else if (key == INPUT_PAGE_UP || key == INPUT_PAGE_DOWN) {
        turn_page(window, key == INPUT_PAGE_UP ? -1 : 1);
    } else if (key == INPUT_HOME || key == INPUT_END) {
        view->x = key == INPUT_HOME ? 0 : window->width;
        view->y = key == INPUT_HOME ? 0 : window->height;
    } else {
        return false;
    }
    keep_inside(window);
    return true;
}
