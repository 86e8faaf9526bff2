/* The part in view of a picture that can be zoomed and panned. A zeroed Window is at the top left,
 * and not zoomed. */
#ifndef SLBR_UI_WINDOW_H
#define SLBR_UI_WINDOW_H

#include "ui/terminal/canvas.h"

/* Its units are the picture's own, such as cells or machines. */
typedef struct {
    Rect view;
    int width; /* of the whole */
    int height;
    int zoom;
    bool can_zoom; /* further in: whoever draws says so */
    bool zoomed;   /* since it was last fitted */
} Window;

/* Call before drawing. After a zoom, what was in the middle stays there. */
void window_fit(Window *window, int width, int height, int view_width, int view_height);

/* Pans as little as will bring this point into view. */
void window_show(Window *window, int x, int y);

/* False if it can go no further. */
bool window_zoom(Window *window, int change);

/* Shift and an arrow pans; PgDn and PgUp go through the whole, down and then across; Home, End; the
 * wheel.
 */
bool window_key(Window *window, int key);

static inline bool window_is_partial(const Window *window)
{
    return window->view.width < window->width || window->view.height < window->height;
}

#endif
