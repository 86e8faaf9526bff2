#include "ui/widgets/field.h"

#include <string.h>

#include "base/text.h"
#include "ui/terminal/glyph.h"
#include "ui/terminal/input.h"

bool field_set(Field *field, const char *text, bool offered)
{
    bool fits = strlen(text) < sizeof field->text;
    field->cursor = snprintf(field->text, sizeof field->text, "%s", fits ? text : "");
    field->offered = offered;
    return fits;
}

static int before(const Field *field, int at)
{
    while (at > 0 && (field->text[--at] & 0xC0) == 0x80)
        continue;
    return at;
}

static int after(const Field *field, int at)
{
    const char *text = field->text + at;
    text_next(&text);
    return (int)(text - field->text);
}

static int word_before(const Field *field, int at)
{
    at = before(field, at);
    while (at > 0 && !strchr(" /,(", field->text[at - 1]))
        at--;
    return at;
}

static void replace(Field *field, int from, int to, const char *text)
{
    size_t added = strlen(text);
    size_t rest = strlen(field->text + to) + 1;
    if (from + added + rest > sizeof field->text)
        return;
    memmove(field->text + from + added, field->text + to, rest);
    memmove(field->text + from, text, added);
    field->cursor = from + (int)added;
}

static bool edit(Field *field, int key)
{
    int at = field->cursor;
    int end = (int)strlen(field->text);
    if (input_is_text(key))
        replace(field, field->offered ? 0 : at, at, glyph_utf8(key).text);
    else if (key == INPUT_BACKSPACE)
        replace(field, before(field, at), at, "");
    else if (key == INPUT_DELETE || key == INPUT_CONTROL('D'))
        replace(field, at, after(field, at), "");
    else if (key == INPUT_CONTROL('U'))
        replace(field, 0, at, "");
    else if (key == INPUT_CONTROL('K'))
        replace(field, at, end, "");
    else if (key == INPUT_CONTROL('W'))
        replace(field, word_before(field, at), at, "");
    else if (key == INPUT_LEFT || key == INPUT_RIGHT)
        field->cursor = key == INPUT_LEFT ? before(field, at) : after(field, at);
    else if (key == INPUT_HOME || key == INPUT_CONTROL('A'))
        field->cursor = 0;
    else if (key == INPUT_END || key == INPUT_CONTROL('E'))
        field->cursor = end;
    else
        return false;
    return true;
}

bool field_key(Field *field, int key)
{
    if (!edit(field, input_is_pasted(key) ? key - INPUT_PASTED : key))
        return false;
    field->offered = false;
    return true;
}

/* The first byte to show, so that the cursor is in view. */
static int first_shown(const Field *field, const Canvas *canvas, int width)
{
    int at = field->cursor;
    for (int used = 2; at > 0; at = before(field, at)) {
        const char *text = field->text + before(field, at);
        used += canvas_code_width(canvas, text_next(&text));
        if (used > width)
            break;
    }
    return at;
}

void field_draw(const Field *field, Canvas *canvas, Rect area, bool focused)
{
    if (area.height < 1)
        return;
    canvas_fill(canvas, (Rect){area.x, area.y, area.width, 1}, ' ', INK_FRAME | STYLE_UNDERLINE);
    Style style = STYLE_UNDERLINE | (focused && field->offered ? INK_ACCENT : INK_PLAIN);
    const char *text = field->text + (focused ? first_shown(field, canvas, area.width) : 0);
    for (int x = 0;;) {
        bool at_cursor = focused && text == field->text + field->cursor;
        uint32_t code = text_next(&text);
        int width = canvas_code_width(canvas, code ? code : ' ');
        if (x + width > area.width || (!code && !at_cursor))
            return;
        canvas_put(canvas, area.x + x, area.y, code ? code : ' ',
                   at_cursor ? STYLE_REVERSE : style);
        if (!code)
            return;
        x += width;
    }
}
