#include "report/map_report.h"

#include <math.h>
#include <stdlib.h>

#include "format/svg.h"
#include "report/comparison_report.h"
#include "report/standing_report.h"

static const struct {
    const char *key;
    const char *name;
    const char *fills[MAP_SHADES]; /* in SVG: side B's green and side A's magenta */
} regions[REGIONS] = {
    {"reserve", "R reserving wins", {"#dcf2e6", "#a8ddc0", "#62bd90", "#1b7f56"}},
    {"adapt", "A adapting wins", {"#f6e3f3", "#e6b8df", "#cd85c4", "#9a3f92"}},
    {"tie", "tie", {"#dddddd"}},
    {"open", "? open", {"#f6f6f6"}},
};

static const struct {
    double from;
    const char *mark;
} shades[MAP_SHADES] = {{0, "░"}, {0.03, "▒"}, {0.1, "▓"}, {0.25, "█"}};

MapCell map_cell(const SweepPoint *point)
{
    const Standing *standing = &point->comparison.standing;
    MapCell cell = {REGION_OPEN, WINNER_UNDECIDED, NAN, 0};
    if (!standing_is_known(standing))
        return cell;
    Bounded ratio = standing->gaps.reserved_over_adaptive;
    Gaps contested = comparison_contested(&point->comparison);
    Winner winner = gaps_winner(&standing->gaps);
    if (winner != WINNER_UNDECIDED)
        cell.region = winner == WINNER_RESERVE ? REGION_RESERVE : REGION_ADAPT;
    else if (ratio.low >= 1 - GAP_ROUNDING && ratio.high <= 1 + GAP_ROUNDING)
        cell.region = REGION_TIE;
    else
        ratio = contested.reserved_over_adaptive;
    cell.leader = cell.region == REGION_OPEN ? gaps_leader(&contested) : winner;
    cell.margin = cell.region == REGION_TIE ? 0 : fmax(ratio.found, 1 / ratio.found) - 1;
    while (winner != WINNER_UNDECIDED && cell.shade + 1 < MAP_SHADES &&
           cell.margin >= shades[cell.shade + 1].from)
        cell.shade++;
    return cell;
}

const SweepPoint *map_point(const Sweep *map, int column, int row)
{
    int index = column * map->axes[1].count + row;
    return index < map->point_count ? &map->points[index] : NULL;
}

static ShortText margin_text(double margin)
{
    ShortText text = {"<1%"};
    if (margin >= 0.01)
        snprintf(text.text, sizeof text.text, "%s%.0f%%", margin > 9.99 ? ">" : "",
                 100 * fmin(margin, 9.99));
    return text;
}

ShortText map_cell_text(MapCell cell)
{
    ShortText text = {""};
    if (cell.leader == WINNER_UNDECIDED)
        APPEND(text.text, "%s", cell.region == REGION_TIE ? "tie" : "?");
    else
        APPEND(text.text, "%c%s %s", cell.leader == WINNER_RESERVE ? 'R' : 'A',
               cell.region == REGION_OPEN ? "?" : "", margin_text(cell.margin).text);
    return text;
}

const char *map_region_name(Region region)
{
    return regions[region].name;
}

const char *map_shade_mark(int shade)
{
    return shades[shade].mark;
}

ShortText map_shade_name(int shade)
{
    ShortText name = {""};
    APPEND(name.text, shade ? "%.0f%%+" : "<%.0f%%", 100 * shades[shade ? shade : 1].from);
    return name;
}

Phrase map_summary(const Sweep *map)
{
    int counts[REGIONS] = {0};
    for (int i = 0; i < map->point_count; i++)
        counts[map_cell(&map->points[i]).region]++;
    Phrase summary = {""};
    APPEND(summary.text, "Reserving wins %s, adapting %d; %d tied, %d open",
           text_counted(counts[REGION_RESERVE], "cell").text, counts[REGION_ADAPT],
           counts[REGION_TIE], counts[REGION_OPEN]);
    return summary;
}

Sentence map_verdict(const SweepPoint *point)
{
    const Comparison *comparison = &point->comparison;
    const Optimum *optima = comparison->standing.optima;
    Bounded ratio = comparison->standing.gaps.reserved_over_adaptive;
    MapCell cell = map_cell(point);
    NumberStyle style = comparison_style(comparison);
    Sentence verdict = {""};
    if (isnan(cell.margin))
        return (Sentence){"Open: a verdict needs both a planner and a policy among the lines."};
    if (cell.region == REGION_OPEN)
        APPEND(verdict.text, "Open");
    else
        APPEND(verdict.text, "%s %s",
               cell.region == REGION_TIE       ? "A tie"
               : cell.region == REGION_RESERVE ? "Reserving wins"
                                               : "Adapting wins",
               comparison->standing.basis == BASIS_PROOF ? "(proved)" : "(99% sure)");
    APPEND(verdict.text, ". The best plan%s costs %s, the best policy %s",
           ratio.low < ratio.high ? " found" : "",
           text_amount(optima[OPT_RESERVED].cost.found, style).text,
           text_amount(optima[OPT_ADAPTIVE].cost.found, style).text);
    if (ratio.low < ratio.high)
        APPEND(verdict.text, "; %s / OPT_AD is %s",
               gaps_reserved_name(&comparison->standing.gaps).text, gap_bounds_text(ratio).text);
    APPEND(verdict.text, ".");
    return verdict;
}

static Sentence title_of(const Sweep *map)
{
    Sentence title = {""};
    APPEND(title.text, "%s%swho wins, by %s and %s", map->instance, *map->instance ? ": " : "",
           map->axes[0].name, map->axes[1].name);
    if (map->point_count > 0 && !sweep_varies(map, "k") && !sweep_varies_slots(map))
        APPEND(title.text, ", with %s", comparison_setting(&map->points[0].comparison).text);
    return title;
}

/* What the least sure of the cells rests on. */
static Phrase basis_of(const Sweep *map)
{
    const Comparison *least_sure = NULL;
    for (const SweepPoint *point = map->points; point < map->points + map->point_count; point++)
        if (!least_sure || point->comparison.standing.basis > least_sure->standing.basis)
            least_sure = &point->comparison;
    Phrase basis = {""};
    if (least_sure && least_sure->standing.basis == BASIS_PROOF)
        APPEND(basis.text, "Every cell is proved, from the exact optima.");
    else if (least_sure)
        APPEND(basis.text, "Margins are between the best found, on %s a cell. %s",
               text_counted(least_sure->samples, "sample").text,
               standing_basis(&least_sure->standing));
    return basis;
}

static void write_drawing(FILE *stream, const Sweep *map)
{
    text_write_clean(stream, map->axes[1].name);
    for (int row = map->axes[1].count - 1; row >= 0; row--) {
        fprintf(stream, "\n%8g |", map->axes[1].values[row]);
        for (int column = 0; column < map->axes[0].count && map_point(map, column, row); column++) {
            MapCell cell = map_cell(map_point(map, column, row));
            fprintf(stream, " %7s%s", map_cell_text(cell).text,
                    cell.region < REGION_TIE ? shades[cell.shade].mark : " ");
        }
    }
    fprintf(stream, "\n%9s", "");
    for (int column = 0; column < map->axes[0].count; column++)
        fprintf(stream, " %8g", map->axes[0].values[column]);
    fputs("  ", stream);
    text_write_clean(stream, map->axes[0].name);
    putc('\n', stream);
}

/* Without the memory for it, people see the rows. */
static void add_drawing(Table *table, const Sweep *map)
{
    char *text = NULL;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    if (!stream)
        return;
    write_drawing(stream, map);
    if (fclose(stream) == 0 && text)
        table->drawing = arena_string(&table->arena, text);
    free(text);
}

static void add_row(Table *table, const SweepPoint *point)
{
    const Standing *standing = &point->comparison.standing;
    const Bounded ratio = standing->gaps.reserved_over_adaptive;
    MapCell cell = map_cell(point);
    const double numbers[] = {cell.margin,
                              ratio.found,
                              ratio.low,
                              ratio.high,
                              standing->optima[OPT_RESERVED].cost.found,
                              standing->optima[OPT_ADAPTIVE].cost.found};
    table_number(table, point->value);
    table_number(table, point->second);
    table_text(table, cell.region < REGION_TIE ? regions[cell.region].key : "undecided");
    table_text(table, regions[cell.region].key);
    for (int i = 0; i < COUNT_OF(numbers); i++)
        if (isfinite(numbers[i]))
            table_number(table, numbers[i]);
        else
            table_text(table, "");
}

void map_table(Table *table, const Sweep *map)
{
    const char *const keys[] = {map->axes[0].name,
                                map->axes[1].name,
                                "winner",
                                "region",
                                "margin",
                                "reserved_over_adaptive",
                                "reserved_over_adaptive_low",
                                "reserved_over_adaptive_high",
                                "reserved",
                                "adaptive"};
    table_title(table, "%s.", title_of(map).text);
    for (int i = 0; i < COUNT_OF(keys); i++)
        table_column(table, keys[i], keys[i], COLUMN_NUMBER);
    for (int i = 0; i < map->point_count; i++)
        add_row(table, &map->points[i]);
    add_drawing(table, map);
    Phrase legend = {""};
    for (int shade = 0; shade < MAP_SHADES; shade++)
        APPEND(legend.text, " %s %s", shades[shade].mark, map_shade_name(shade).text);
    table_note(table, "%s, %s, %s. " MAP_MARGIN_MEANING "%s.", regions[REGION_RESERVE].name,
               regions[REGION_ADAPT].name, regions[REGION_OPEN].name, legend.text);
    table_note(table, "%s. %s", map_summary(map).text, basis_of(map).text);
}

enum {
    LEFT = 90,
    TOP = 56,
    LEAST_WIDTH = 660, /* of all the cells together, as the legend needs */
    CELL_WIDTH = 66,
    CELL_HEIGHT = 44,
    FOOT = 170,
};

static void label(FILE *stream, double x, double y, Anchor anchor, const char *text)
{
    svg_text(stream, x, y, (Lettering){SVG_INK, 14, anchor}, text);
}

static void write_svg_legend(FILE *stream, const Sweep *map, double y)
{
    const double step = 52;
    double scale = LEFT + 250;
    label(stream, scale - 8, y, ANCHOR_END, MAP_MARGIN_MEANING);
    for (int shade = 0; shade < MAP_SHADES; shade++)
        label(stream, scale + (shade + 0.5) * step, y, ANCHOR_MIDDLE, map_shade_name(shade).text);
    for (Region region = 0; region < REGIONS; region++) {
        double x = region < REGION_TIE ? scale : scale + 6 * step;
        double line = y + 22 * (1 + region % 2);
        label(stream, x - 8, line, ANCHOR_END, regions[region].name);
        for (int shade = 0; shade < MAP_SHADES && regions[region].fills[shade]; shade++)
            svg_box(stream, x + shade * step, line - 9, step - 2, 18, regions[region].fills[shade]);
    }
    svg_text(stream, LEFT, y + 76, (Lettering){SVG_FAINT, 12, ANCHOR_START}, basis_of(map).text);
}

void map_write_svg(const Sweep *map, FILE *stream)
{
    const Vary *axes = map->axes;
    double width = fmax(CELL_WIDTH, (double)LEAST_WIDTH / axes[0].count);
    double bottom = TOP + axes[1].count * CELL_HEIGHT;
    svg_begin(stream, LEFT + axes[0].count * width + 30, bottom + FOOT, title_of(map).text);
    for (int i = 0; i < map->point_count; i++) {
        MapCell cell = map_cell(&map->points[i]);
        int column = i / axes[1].count;
        double x = LEFT + column * width;
        double y = bottom - (i % axes[1].count + 1) * CELL_HEIGHT;
        svg_box(stream, x + 1, y + 1, width - 2, CELL_HEIGHT - 2,
                regions[cell.region].fills[cell.shade]);
        svg_text(stream, x + width / 2, y + CELL_HEIGHT / 2.0,
                 (Lettering){cell.shade + 1 < MAP_SHADES ? SVG_INK : SVG_PAPER, 14, ANCHOR_MIDDLE},
                 map_cell_text(cell).text);
    }
    for (int i = 0; i < axes[0].count; i++)
        label(stream, LEFT + (i + 0.5) * width, bottom + 14, ANCHOR_MIDDLE,
              text_exact(axes[0].values[i]).text);
    for (int i = 0; i < axes[1].count; i++)
        label(stream, LEFT - 8, bottom - (i + 0.5) * CELL_HEIGHT, ANCHOR_END,
              text_exact(axes[1].values[i]).text);
    label(stream, LEFT + axes[0].count * width / 2, bottom + 38, ANCHOR_MIDDLE, axes[0].name);
    label(stream, 22, (TOP + bottom) / 2, ANCHOR_UPRIGHT, axes[1].name);
    write_svg_legend(stream, map, bottom + 74);
    svg_end(stream);
}
