/* A key, a click or a turn of the wheel. */
#ifndef SLBR_UI_INPUT_H
#define SLBR_UI_INPUT_H

#include <stdbool.h>

/* A key is a character or one of these, which lie past the last of Unicode. */
enum {
    INPUT_NONE = 0,
    INPUT_TAB = '\t',
    INPUT_ENTER = '\n',
    INPUT_ESCAPE = 0x1B,
    INPUT_BACKSPACE = 0x7F,
    INPUT_UP = 0x110000,
    INPUT_DOWN,
    INPUT_LEFT,
    INPUT_RIGHT,
    INPUT_HOME,
    INPUT_END,
    INPUT_PAGE_UP,
    INPUT_PAGE_DOWN,
    INPUT_DELETE,
    INPUT_BACK_TAB,
    INPUT_F1,
    INPUT_SHIFT_UP,
    INPUT_SHIFT_DOWN,
    INPUT_SHIFT_LEFT,
    INPUT_SHIFT_RIGHT,
    INPUT_CLICK,
    INPUT_WHEEL_UP,
    INPUT_WHEEL_DOWN,
    INPUT_PASTED = 0x200000, /* plus a character of pasted text, which only a field takes */
};

#define INPUT_CONTROL(letter) ((letter)&0x1F)

typedef struct {
    int key;
    int x; /* of the mouse */
    int y;
} Input;

typedef struct {
    char text[16];
} KeyName;

/* As the help and the hints write it. */
KeyName input_name(int key);

/* True for a character that can be typed into a field. */
bool input_is_text(int key);

static inline bool input_is_pasted(int key)
{
    return key >= INPUT_PASTED;
}

#endif
