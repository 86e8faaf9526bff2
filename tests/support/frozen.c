#include "tests/support/frozen.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/name_index.h"

enum {
    MOST_SHOWN = 2, /* screens of one file */
    ROW_BYTES = 4096,
};

static const char inks[] = "pflkgwxAaBbdMNOPQR";
_Static_assert(sizeof inks == INK_COUNT + 1, "each ink needs a letter");

static bool shows_style(const Cell *cell)
{
    return cell->code != ' ' || cell->style & (STYLE_REVERSE | STYLE_UNDERLINE);
}

static void describe_row(const Canvas *canvas, int y, char runs[ROW_BYTES])
{
    const Cell *row = canvas->cells + y * canvas->width;
    int used = 0;
    runs[0] = '\0';
    for (int x = 0, start = 0; x < canvas->width; start = x) {
        Style style = shows_style(&row[x]) ? row[x].style : INK_PLAIN;
        bool takes_blanks = !(style & (STYLE_REVERSE | STYLE_UNDERLINE));
        while (x < canvas->width && (shows_style(&row[x]) ? row[x].style == style : takes_blanks))
            x++;
        used += snprintf(runs + used, ROW_BYTES - used, " %d%c%s%s%s", x - start,
                         inks[style & STYLE_INK], style & STYLE_BOLD ? "*" : "",
                         style & STYLE_REVERSE ? "!" : "", style & STYLE_UNDERLINE ? "_" : "");
        require(used < ROW_BYTES);
    }
}

void frozen_write(const Canvas *canvas, FILE *stream)
{
    canvas_write(canvas, stream);
    for (int y = 0, first = 0; y < canvas->height; first = y) {
        char runs[ROW_BYTES];
        char next[ROW_BYTES];
        describe_row(canvas, y, runs);
        while (++y < canvas->height) {
            describe_row(canvas, y, next);
            if (strcmp(runs, next) != 0)
                break;
        }
        if (y > first + 1)
            fprintf(stream, "%d-", first + 1);
        fprintf(stream, "%d:%s\n", y, runs);
    }
}

uint32_t frozen_digest(const Canvas *canvas)
{
    Contents text;
    FILE *stream = open_memstream(&text.bytes, &text.length);
    require(stream);
    frozen_write(canvas, stream);
    require(fclose(stream) == 0);
    uint64_t hash = hash_bytes(HASH_START, text.bytes, text.length);
    free(text.bytes);
    return (uint32_t)(hash ^ hash >> 32);
}

typedef struct {
    const char *start;
    int length;
} Span;

/* Takes the text up to the first `end`, of which it takes the line break too. */
static Span take(Span *text, const char *end)
{
    const char *found = memmem(text->start, text->length, end, strlen(end));
    Span taken = {text->start, found ? (int)(found + 1 - text->start) : text->length};
    *text = (Span){text->start + taken.length, text->length - taken.length};
    return taken;
}

static bool is_same(Span a, Span b)
{
    return a.length == b.length && memcmp(a.start, b.start, a.length) == 0;
}

static bool has_line(Span text, Span line)
{
    while (text.length > 0)
        if (is_same(take(&text, "\n"), line))
            return true;
    return false;
}

/* The whole new screen, with the old line above each that has changed. The lines of styles differ
 * in number, so there a line that the other screen has anywhere counts as unchanged. */
static void print_difference(Span saved, Span drawn)
{
    Span old_rest = saved;
    Span new_rest = drawn;
    bool styles = false;
    while (old_rest.length > 0 || new_rest.length > 0) {
        Span old = take(&old_rest, "\n");
        Span new = take(&new_rest, "\n");
        styles = styles || strncmp(new.start, "1: ", 3) == 0;
        if (!styles && is_same(old, new)) {
            printf("  %.*s", new.length, new.start);
            continue;
        }
        if (old.length > 0 && !(styles && has_line(drawn, old)))
            printf("- %.*s", old.length, old.start);
        if (new.length > 0 && !(styles && has_line(saved, new)))
            printf("+ %.*s", new.length, new.start);
    }
}

static void print_differences(const char *path, Span saved, Span drawn)
{
    int count = 0;
    printf("%s (-) is not what is drawn (+):\n", path);
    while (saved.length > 0 || drawn.length > 0) {
        Span old = take(&saved, "\n== ");
        Span new = take(&drawn, "\n== ");
        if (!is_same(old, new) && count++ < MOST_SHOWN)
            print_difference(old, new);
    }
    printf("Screens that differ: %d. If that is meant, run \"make -C build accept\".\n\n", count);
}

bool frozen_matches(const char *path, Contents text)
{
    const char *file = test_source_path(path);
    Contents saved = access(file, F_OK) == 0 ? scratch_read(file) : (Contents){strdup(""), 0};
    require(saved.bytes);
    bool same = strcmp(saved.bytes, text.bytes) == 0;
    bool accepting = getenv("SLBR_ACCEPT") != NULL;
    if (!same && accepting)
        scratch_write(file, text);
    else if (!same)
        print_differences(path, (Span){saved.bytes, (int)saved.length},
                          (Span){text.bytes, (int)text.length});
    free(saved.bytes);
    return same || accepting;
}
