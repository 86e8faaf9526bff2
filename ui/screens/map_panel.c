#include "ui/screens/map_panel.h"

#include "report/map_report.h"

#define TO_COME "·"

enum {
    NARROWEST = 2,
    WIDEST = 34,
    HIGHEST = 8,
};

static const Style inks[REGIONS] = {INK_B, INK_A, INK_FAINT, INK_PLAIN};

/* The cells of one axis that are in view, of which one is selected. */
typedef struct {
    int first;
    int count;
    int size; /* of a cell */
} Span;

static Span span_of(int cells, int selected, int room, int least, int most)
{
    int count = int_clamp(room / least, 1, cells);
    return (Span){int_min(selected / count * count, cells - count), count,
                  int_clamp(room / count, least, most)};
}

static void write_centred(Canvas *canvas, Rect line, Style style, const char *text)
{
    Pen pen = pen_lines(canvas, line);
    pen.x = int_max(0, (line.width - canvas_text_width(canvas, text)) / 2);
    pen_try(&pen, style, "%s", text);
}

/* Where its words do not fit, their first letter does. */
static void draw_cell(Canvas *canvas, Rect area, const SweepPoint *point, bool selected)
{
    MapCell cell = point ? map_cell(point) : (MapCell){.region = REGION_TIE};
    ShortText words = point ? map_cell_text(cell) : (ShortText){TO_COME};
    int spare = area.width - canvas_text_width(canvas, words.text);
    ShortText text = {""};
    if (spare < 0)
        APPEND(text.text, "%c", cell.region == REGION_OPEN ? '?' : *words.text);
    else
        APPEND(text.text, spare >= 4 ? " %s " : "%s", words.text);
    const char *shade = map_shade_mark(cell.shade);
    if (cell.region < REGION_TIE)
        canvas_fill(canvas, area, text_next(&shade), inks[cell.region]);
    write_centred(canvas, (Rect){area.x, area.y + (area.height - 1) / 2, area.width, 1},
                  selected ? STYLE_SELECTED
                           : inks[cell.region] | (cell.region < REGION_TIE ? STYLE_BOLD : 0),
                  text.text);
}

static void write_legend(Canvas *canvas, Rect box, Rect line, const Sweep *map)
{
    Pen pen = pen_lines(canvas, line);
    pen_name(&pen, STYLE_BOLD, map->axes[1].name, line.width / 4);
    pen_write(&pen, INK_FAINT, " ↑ ");
    for (Region region = 0; region < REGIONS; region++)
        if (region != REGION_TIE)
            pen_try(&pen, inks[region], "  %s", map_region_name(region));
    if (map->point_count < map->axes[0].count * map->axes[1].count)
        pen_try(&pen, INK_FAINT, "  " TO_COME " to come");
    pen = box_bottom(canvas, box);
    pen_write(&pen, INK_FAINT, box.width < 70 ? " Margin: " : " " MAP_MARGIN_MEANING " ");
    for (int shade = 0; shade < MAP_SHADES; shade++)
        pen_try(&pen, INK_FAINT, "%s %s ", map_shade_mark(shade), map_shade_name(shade).text);
}

static int widest_value(const Vary *axis)
{
    int widest = 0;
    for (int i = 0; i < axis->count; i++)
        widest = int_max(widest, text_width(text_brief(axis->values[i]).text));
    return widest;
}

static void write_across(Canvas *canvas, Rect lines, const Sweep *map, Span across, Span up)
{
    const Vary *axis = &map->axes[0];
    int every = widest_value(axis) / across.size + 1;
    for (int i = 0; i + every <= across.count; i += every) {
        Rect place = {lines.x + i * across.size, lines.y, every * across.size - 1, 1};
        NumberText value = text_brief(axis->values[across.first + i]);
        place.width = every > 1 ? text_width(value.text) : place.width;
        write_centred(canvas, place, INK_FAINT, value.text);
    }
    Pen pen = pen_lines(canvas, (Rect){lines.x, lines.y + 1, lines.width, 1});
    pen_name(&pen, STYLE_BOLD, axis->name, lines.width / 3);
    pen_write(&pen, INK_FAINT, " →");
    int hidden = axis->count * map->axes[1].count - across.count * up.count;
    if (hidden > 0)
        pen_try(&pen, INK_WARN, "  The arrows reach %d more.", hidden);
}

void draw_map(App *app, Rect box, const Sweep *map, int selected, Clicked *choose)
{
    Canvas *canvas = &app->canvas;
    const Vary *axes = map->axes;
    Rect area = rect_inset(box, 2, 1);
    write_legend(canvas, box, rect_cut_top(&area, 1), map);
    Rect values = rect_cut_left(&area, widest_value(&axes[1]) + 1);
    if (area.height < 3)
        return;
    Span across = span_of(axes[0].count, selected / axes[1].count, area.width, NARROWEST, WIDEST);
    Span up = span_of(axes[1].count, selected % axes[1].count, area.height - 2, 1, HIGHEST);
    int height = up.size - (up.size > 2);
    for (int row = up.first + up.count - 1; row >= up.first; row--) {
        Rect line = rect_cut_top(&area, up.size);
        line.y += up.size - height;
        Pen pen = pen_lines(canvas, (Rect){values.x, line.y + (height - 1) / 2, values.width, 1});
        pen_cell(&pen, INK_FAINT, 1 - values.width, "%s", text_brief(axes[1].values[row]).text);
        for (int i = 0; i < across.count; i++) {
            Rect cell = {line.x + i * across.size, line.y, across.size - 1, height};
            int index = (across.first + i) * axes[1].count + row;
            draw_cell(canvas, cell, map_point(map, across.first + i, row), index == selected);
            app_clickable(app, cell, choose, index);
        }
    }
    write_across(canvas, area, map, across, up);
}
