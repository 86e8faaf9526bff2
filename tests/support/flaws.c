#include "tests/support/flaws.h"

#include <stdlib.h>
#include <wchar.h>
#include <wctype.h>

#include "tests/support/check.h"
#include "tests/support/driver.h"

enum {
    MOST_LABELS = 256,
    LABEL_LENGTH = 80,
};

typedef struct {
    int count;
    wchar_t texts[MOST_LABELS][LABEL_LENGTH];
} Labels;

static char found[2 * FLAW_BYTES];

static wchar_t code_at(const Canvas *canvas, int x, int y)
{
    bool inside = x < canvas->width && y < canvas->height;
    return inside ? (wchar_t)canvas->cells[y * canvas->width + x].code : L' ';
}

static void add_label(Labels *labels, const wchar_t *text)
{
    for (int i = 0; i < labels->count && !*found; i++)
        if (wcscmp(labels->texts[i], text) == 0)
            snprintf(found, sizeof found, "a repeated label: %.40ls", text);
    if (labels->count < MOST_LABELS)
        wmemcpy(labels->texts[labels->count++], text, LABEL_LENGTH);
}

/* Reads up to two spaces, a line or `end`, and returns the column after the spaces that follow. */
static int read_cell(const Canvas *canvas, int x, int y, int end, wchar_t text[LABEL_LENGTH])
{
    int length = 0;
    for (; x < end && code_at(canvas, x, y) != L'─'; x++) {
        wchar_t next = x + 1 < end ? code_at(canvas, x + 1, y) : L' ';
        if (code_at(canvas, x, y) == L' ' && (next == L' ' || next == L'─'))
            break;
        if (length + 1 < LABEL_LENGTH)
            text[length++] = code_at(canvas, x, y);
    }
    wmemset(text + length, L'\0', LABEL_LENGTH - length);
    while (x < end && wcschr(L" ─", code_at(canvas, x, y)))
        x++;
    return x;
}

static bool is_name(const wchar_t *text)
{
    return iswalpha((wint_t)text[0]) && text[1] && !wcschr(text, L' ');
}

static void check_heads(const Canvas *canvas, Rect row)
{
    static Labels heads;
    wchar_t text[LABEL_LENGTH];
    int end = row.x + row.width;
    for (int x = row.x; x < end;) {
        x = read_cell(canvas, x, row.y, end, text);
        if (*text && !iswalpha((wint_t)text[0]))
            return;
    }
    heads.count = 0;
    for (int x = row.x; x < end;) {
        x = read_cell(canvas, x, row.y, end, text);
        if (is_name(text))
            add_label(&heads, text);
    }
}

/* The row that is headed "slots", below bins; or -1. */
static int find_slots(const Canvas *canvas, int left, int top)
{
    static const wchar_t head[] = L"slots ";
    for (int y = top + 1; y < canvas->height && code_at(canvas, left, y) != L'└'; y++) {
        int x = left + 1;
        int same = 0;
        while (x < canvas->width && code_at(canvas, x, y) == L' ')
            x++;
        while (head[same] && code_at(canvas, x + same, y) == head[same])
            same++;
        if (!head[same])
            return y;
    }
    return -1;
}

static void check_box(const Canvas *canvas, int left, int top, Labels *titles)
{
    static Labels names;
    wchar_t text[LABEL_LENGTH];
    int right = left;
    while (right < canvas->width && code_at(canvas, right, top) != L'┐')
        right++;
    read_cell(canvas, left + 2, top, right, text);
    if (*text)
        add_label(titles, text);
    /* A job is rightly named at each of its copies, so there only the machines must differ. */
    int slots = find_slots(canvas, left, top);
    if (slots >= 0) {
        check_heads(canvas, (Rect){left + 2, slots - 1, right - left - 2, 1});
        return;
    }
    names.count = 0;
    for (int y = top + 1; y < canvas->height && code_at(canvas, left, y) != L'└'; y++) {
        /* A dialog that covers the box's edge is checked as a box of its own. */
        if (code_at(canvas, left, y) != L'│')
            continue;
        if (read_cell(canvas, left + 2, y, right, text) < right && is_name(text))
            add_label(&names, text);
        check_heads(canvas, (Rect){left + 2, y, right - left - 2, 1});
    }
}

const char *flaw_on(const Canvas *canvas)
{
    static Labels titles;
    titles.count = 0;
    snprintf(found, sizeof found, "%s", canvas->flaw);
    for (int y = 0; y < canvas->height; y++)
        for (int x = 0; x < canvas->width; x++)
            if (code_at(canvas, x, y) == L'┌')
                check_box(canvas, x, y, &titles);
    return found;
}

void assert_uncut(App *app, int least_width)
{
    const int sizes[][2] = {
        {140, 40}, {least_width, APP_LEAST_HEIGHT}, {80, APP_LEAST_HEIGHT}, {80, 24}};
    for (int i = 0; i < 2 * COUNT_OF(sizes); i++) {
        driver_resize(app, sizes[i / 2][0], sizes[i / 2][1]);
        app->canvas.ascii = i % 2 == 0;
        app_draw(app);
        if (*app->canvas.flaw || getenv("SLBR_SHOW"))
            puts(driver_screen(app));
        assert_string_equal(app->canvas.flaw, "");
    }
}
