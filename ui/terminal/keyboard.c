#include "ui/terminal/keyboard.h"

#include <curses.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/error.h"
#include "base/text.h"

#define PASTE_BEGIN "200~" /* after ESC [ */
#define PASTE_END "\033[201~"

enum {
    ESCAPE_WAIT_MS = 25,
    REPORT_WAIT_MS = 500, /* for the rest of what can only be the mouse's report */
    MOUSE_MODIFIERS = 4 | 8 | 16,
    PASTE_SILENCE = 5, /* seconds after which the end of a paste counts as lost */
};

typedef struct {
    bool under_way;
    double heard; /* on clock_seconds() */
    int matched;  /* bytes of PASTE_END */
    bool has_text;
    bool owes_space;
    int held; /* the key after that space */
} Paste;

static Paste paste;

static const struct {
    int curses;
    int key;
    const char *sequence; /* after ESC [ or ESC O, for terminals that differ from their terminfo */
} special_keys[] = {
    {KEY_UP, INPUT_UP, "A"},
    {KEY_DOWN, INPUT_DOWN, "B"},
    {KEY_RIGHT, INPUT_RIGHT, "C"},
    {KEY_LEFT, INPUT_LEFT, "D"},
    {KEY_HOME, INPUT_HOME, "H"},
    {KEY_HOME, INPUT_HOME, "1~"},
    {KEY_END, INPUT_END, "F"},
    {KEY_END, INPUT_END, "4~"},
    {KEY_PPAGE, INPUT_PAGE_UP, "5~"},
    {KEY_NPAGE, INPUT_PAGE_DOWN, "6~"},
    {KEY_DC, INPUT_DELETE, "3~"},
    {KEY_BTAB, INPUT_BACK_TAB, "Z"},
    {KEY_F(1), INPUT_F1, "P"},
    {KEY_SR, INPUT_SHIFT_UP, "1;2A"},
    {KEY_SF, INPUT_SHIFT_DOWN, "1;2B"},
    {KEY_SRIGHT, INPUT_SHIFT_RIGHT, "1;2C"},
    {KEY_SLEFT, INPUT_SHIFT_LEFT, "1;2D"},
    {KEY_ENTER, INPUT_ENTER, ""},
    {KEY_BACKSPACE, INPUT_BACKSPACE, ""},
    {'\b', INPUT_BACKSPACE, ""},
    {'\r', INPUT_ENTER, ""},
};

void keyboard_start(void)
{
    cbreak();
    noecho();
    keypad(stdscr, TRUE);
    nodelay(stdscr, TRUE);
    /* Curses has read the user's own, which a slow link needs. */
    const char *delay = getenv("ESCDELAY");
    if (!delay || !*delay)
        set_escdelay(ESCAPE_WAIT_MS);
    /* Presses only, so that a click answers without waiting for a double click. */
    mouseinterval(0);
    mousemask(BUTTON1_PRESSED | BUTTON1_RELEASED | BUTTON4_PRESSED | BUTTON5_PRESSED, NULL);
    /* Curses makes one key of all the reports that arrive together, and keeps only the last few. */
    keyok(KEY_MOUSE, FALSE);
}

void keyboard_bracket_pastes(bool on)
{
    const char *mode = on ? "\033[?2004h" : "\033[?2004l";
    /* A terminal of another language would print the request. */
    if (strncmp(tigetstr("cup"), "\033[", 2) == 0 && write(STDOUT_FILENO, mode, strlen(mode)) > 0)
        paste = (Paste){0};
}

static int read_within(int milliseconds)
{
    timeout(get_escdelay() > milliseconds ? get_escdelay() : milliseconds);
    int byte = getch();
    nodelay(stdscr, TRUE);
    return byte;
}

/* Only a console's mouse, which sends no sequences, comes through curses. */
static Input from_mouse(void)
{
    for (MEVENT event; getmouse(&event) == OK;) {
        if (event.bstate & BUTTON1_PRESSED)
            return (Input){INPUT_CLICK, event.x, event.y};
        if (event.bstate & (BUTTON4_PRESSED | BUTTON5_PRESSED))
            return (Input){event.bstate & BUTTON4_PRESSED ? INPUT_WHEEL_UP : INPUT_WHEEL_DOWN,
                           event.x, event.y};
    }
    return (Input){0};
}

/* The numbers of xterm's reports: the button, and the column and row from 1. */
static Input from_press(const int numbers[3])
{
    int button = numbers[0] & ~MOUSE_MODIFIERS;
    int key = button == 0    ? INPUT_CLICK
              : button == 64 ? INPUT_WHEEL_UP
              : button == 65 ? INPUT_WHEEL_DOWN
                             : INPUT_NONE;
    return (Input){key, numbers[1] - 1, numbers[2] - 1};
}

/* "<BUTTON;X;YM" is a press. */
static Input from_sgr_report(const char *report)
{
    int numbers[3];
    for (int i = 0; i < 3; i++) {
        char *end;
        long number = strtol(report + 1, &end, 10);
        if (*end != (i < 2 ? ';' : 'M') || number < 0 || number > 9999)
            return (Input){0};
        numbers[i] = (int)number;
        report = end;
    }
    return from_press(numbers);
}

/* After "M" each number is one byte, 32 above it. Curses takes the byte 127 for a key. */
static Input from_x10_report(void)
{
    int numbers[3];
    for (int i = 0; i < 3; i++) {
        int byte = read_within(REPORT_WAIT_MS);
        if (byte == ERR)
            return (Input){0};
        numbers[i] = (byte > 0xFF ? 0x7F : byte) - ' ';
    }
    return from_press(numbers);
}

/* Reads a sequence that curses did not know to its end, so that its bytes do not act as keys. */
static Input from_escape(void)
{
    int opener = getch();
    if (opener != '[' && opener != 'O') {
        if (opener != ERR)
            ungetch(opener);
        return (Input){.key = INPUT_ESCAPE};
    }
    char sequence[32] = "";
    for (size_t length = 0; length + 1 < sizeof sequence; length++) {
        int byte = read_within(sequence[0] == '<' ? REPORT_WAIT_MS : ESCAPE_WAIT_MS);
        if (byte < ' ' || byte > '~')
            return (Input){0};
        sequence[length] = (char)byte;
        if (byte >= '@')
            break;
    }
    for (int i = 0; i < COUNT_OF(special_keys); i++)
        if (strcmp(special_keys[i].sequence, sequence) == 0)
            return (Input){.key = special_keys[i].key};
    if (strcmp(sequence, PASTE_BEGIN) == 0)
        paste = (Paste){.under_way = true, .heard = clock_seconds()};
    if (opener == '[' && sequence[0] == 'M')
        return from_x10_report();
    return sequence[0] == '<' ? from_sgr_report(sequence) : (Input){0};
}

/* Decoded here rather than by the locale, so that names can be typed under LANG=C too. */
static Input from_utf8(int lead)
{
    char bytes[5] = {(char)lead};
    int following = (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
    for (int i = 1; i <= following; i++) {
        int byte = read_within(ESCAPE_WAIT_MS);
        if (byte < 0x80 || byte > 0xBF) {
            if (byte != ERR)
                ungetch(byte);
            return (Input){0};
        }
        bytes[i] = (char)byte;
    }
    const char *text = bytes;
    uint32_t code = text_next(&text);
    return (Input){.key = code == TEXT_INVALID ? INPUT_NONE : (int)code};
}

/* A field has one line, so line breaks and tabs become a space between words, and none at the
 * ends. Other controls are dropped. */
static Input from_paste(int code)
{
    paste.heard = clock_seconds();
    if (code > 0xFF)
        return (Input){0};
    paste.matched = code == PASTE_END[paste.matched] ? paste.matched + 1 : code == PASTE_END[0];
    paste.under_way = PASTE_END[paste.matched] != '\0';
    if (code == '\n' || code == '\r' || code == '\t')
        paste.owes_space = paste.has_text;
    int key = paste.matched ? INPUT_NONE : from_utf8(code).key;
    if (!input_is_text(key))
        return (Input){0};
    paste.has_text = true;
    if (paste.owes_space) {
        paste.owes_space = false;
        paste.held = key;
        key = ' ';
    }
    return (Input){.key = INPUT_PASTED + key};
}

static Input translate(int code)
{
    if (paste.under_way && clock_seconds() - paste.heard < PASTE_SILENCE)
        return from_paste(code);
    for (int i = 0; i < COUNT_OF(special_keys); i++)
        if (special_keys[i].curses == code)
            return (Input){.key = special_keys[i].key};
    if (code == KEY_MOUSE)
        return from_mouse();
    if (code == INPUT_ESCAPE)
        return from_escape();
    return code <= 0xFF ? from_utf8(code) : (Input){0};
}

bool keyboard_read(Input *input)
{
    if (paste.held) {
        *input = (Input){.key = INPUT_PASTED + paste.held};
        paste.held = INPUT_NONE;
        return true;
    }
    for (int code; (code = getch()) != ERR;) {
        *input = translate(code);
        if (input->key != INPUT_NONE)
            return true;
    }
    return false;
}
