#include "ui/terminal/terminal.h"

#include <math.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "ui/terminal/keyboard.h"
#include "ui/terminal/signals.h"
#include "ui/terminal/theme.h"

/* Last, since it defines macros with everyday names. */
#include <term.h>

enum {
    LARGEST_SIDE = 1000,
};

#define ADVICE "the commands work anywhere: see \"slbr --help\""

static SCREEN *screen;
static FILE *keys;
static bool taken; /* the terminal is in our modes */

bool terminal_check(Error *error)
{
    const char *type = getenv("TERM");
    if (!isatty(STDOUT_FILENO))
        return FAIL(error, "the interface needs a terminal, and the output is not one; " ADVICE);
    if (type && strcmp(type, "dumb") == 0)
        return FAIL(error, "the interface needs a terminal that moves its cursor, and TERM=dumb "
                           "does not; " ADVICE);
    return true;
}

static void take(void)
{
    taken = true;
    refresh();
    keyboard_bracket_pastes(true);
}

static void restore(void)
{
    if (taken)
        keyboard_bracket_pastes(false);
    if (screen && !isendwin())
        endwin();
    taken = false;
}

static void suspend(void)
{
    restore();
    signals_suspend();
    if (!signals_ending())
        take();
}

/* Asked first, since a newterm() that fails leaks what it has set up. */
static bool is_described(const char *type)
{
    int status;
    return type && *type && setupterm(type, STDOUT_FILENO, &status) == OK &&
           del_curterm(cur_term) == OK;
}

/* Nearly every terminal that terminfo has not heard of speaks xterm's language. */
static bool start_curses(Error *error)
{
    const char *types[] = {getenv("TERM"), "xterm", "vt100"};
    for (int i = 0; !screen && i < COUNT_OF(types); i++)
        if (is_described(types[i]))
            screen = newterm(types[i], stdout, keys);
    if (!screen)
        return FAIL(error, "no description of this terminal was found: set TERM, or install "
                           "ncurses-base; " ADVICE);
    if (!tigetstr("cup"))
        return FAIL(error, "TERM=%s cannot move its cursor; " ADVICE, termname());
    return true;
}

bool terminal_open(Error *error)
{
    /* The instance may have come down a pipe. */
    keys = isatty(STDIN_FILENO) ? stdin : fopen("/dev/tty", "r");
    if (!keys)
        return FAIL(error, "the interface needs a terminal to read keys from; " ADVICE);
    if (!signals_start(restore, error))
        return false;
    if (!start_curses(error)) {
        terminal_close();
        return false;
    }
    keyboard_start();
    theme_start();
    curs_set(0);
    leaveok(stdscr, TRUE);
    typeahead(-1);
    take();
    return true;
}

void terminal_close(void)
{
    restore();
    if (screen)
        delscreen(screen);
    screen = NULL;
    if (keys != stdin)
        fclose(keys);
    signals_stop();
}

bool terminal_fit(Canvas *canvas, Error *error)
{
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 0 && size.ws_col > 0) {
        int height = int_min(size.ws_row, LARGEST_SIDE);
        int width = int_min(size.ws_col, LARGEST_SIDE);
        if (is_term_resized(height, width))
            resizeterm(height, width);
    }
    return (canvas->width == COLS && canvas->height == LINES) ||
           canvas_resize(canvas, COLS, LINES, error);
}

static void show_cell(const Cell *cell, int x, int y)
{
    wchar_t text[CELL_MARKS + 2] = {(wchar_t)cell->code};
    for (int i = 0; i < CELL_MARKS; i++)
        text[i + 1] = (wchar_t)cell->marks[i];
    short pair;
    attr_t attributes = theme_attributes(cell->style, &pair);
    cchar_t character;
    if (setcchar(&character, text, attributes, pair, NULL) == OK)
        mvadd_wch(y, x, &character);
}

void terminal_show(const Canvas *canvas)
{
    erase();
    for (int y = 0; y < canvas->height; y++) {
        for (int x = 0; x < canvas->width; x++) {
            const Cell *cell = &canvas->cells[y * canvas->width + x];
            if (cell->code != 0 && (cell->code != ' ' || cell->style != INK_PLAIN))
                show_cell(cell, x, y);
        }
    }
    refresh();
}

void terminal_spoil(void)
{
    if (screen)
        clearok(curscr, TRUE);
}

TerminalEvent terminal_wait(Input *input, double seconds)
{
    if (signals_suspending())
        suspend();
    if (signals_ending())
        return TERMINAL_ENDED;
    /* Curses may hold keys that poll() cannot see. */
    if (input && keyboard_read(input))
        return TERMINAL_INPUT;

    struct pollfd waits[] = {{.fd = fileno(keys), .events = input ? POLLIN : 0},
                             {.fd = signals_descriptor(), .events = POLLIN}};
    poll(waits, COUNT_OF(waits), seconds < 0 ? -1 : (int)ceil(1000 * seconds));
    signals_drain();
    if (signals_ending() || waits[0].revents & (POLLHUP | POLLERR | POLLNVAL))
        return TERMINAL_ENDED;
    return input && keyboard_read(input) ? TERMINAL_INPUT : TERMINAL_WOKEN;
}
