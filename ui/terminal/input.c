#include "ui/terminal/input.h"

#include <stdio.h>

#include "base/error.h"
#include "base/text.h"
#include "ui/terminal/glyph.h"

static const struct {
    int key;
    const char *name;
} names[] = {
    {' ', "space"},
    {INPUT_TAB, "Tab"},
    {INPUT_ENTER, "Enter"},
    {INPUT_ESCAPE, "Esc"},
    {INPUT_BACKSPACE, "Bksp"},
    {INPUT_UP, "↑"},
    {INPUT_DOWN, "↓"},
    {INPUT_LEFT, "←"},
    {INPUT_RIGHT, "→"},
    {INPUT_HOME, "Home"},
    {INPUT_END, "End"},
    {INPUT_PAGE_UP, "PgUp"},
    {INPUT_PAGE_DOWN, "PgDn"},
    {INPUT_DELETE, "Del"},
    {INPUT_BACK_TAB, "Shift-Tab"},
    {INPUT_F1, "F1"},
};

KeyName input_name(int key)
{
    KeyName name = {""};
    for (int i = 0; i < COUNT_OF(names); i++) {
        if (names[i].key == key) {
            snprintf(name.text, sizeof name.text, "%s", names[i].name);
            return name;
        }
    }
    if (key > 0 && key < ' ')
        snprintf(name.text, sizeof name.text, "Ctrl-%c", key + '@');
    else if (input_is_text(key))
        snprintf(name.text, sizeof name.text, "%s", glyph_utf8(key).text);
    return name;
}

bool input_is_text(int key)
{
    return key > 0 && key < INPUT_UP && !text_is_control(key);
}
