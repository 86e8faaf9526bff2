/* A sweep over two numbers as a map of who wins. The first runs across, and the second upwards. */
#ifndef SLBR_REPORT_MAP_REPORT_H
#define SLBR_REPORT_MAP_REPORT_H

#include "format/table.h"
#include "study/sweep.h"

#define MAP_MARGIN_MEANING "The other side costs more by"

typedef enum {
    REGION_RESERVE,
    REGION_ADAPT,
    REGION_TIE,
    REGION_OPEN, /* the bounds do not decide it */
    REGIONS,
} Region;

enum {
    MAP_SHADES = 4,
};

typedef struct {
    Region region;
    Winner leader; /* the winner; where it is open, by the best found */
    double margin; /* the share by which the other's best found costs more; NAN if none ran */
    int shade;     /* of the margin, from 0 */
} MapCell;

MapCell map_cell(const SweepPoint *point);

/* NULL if it has not been measured. Row 0 is the lowest. */
const SweepPoint *map_point(const Sweep *map, int column, int row);

/* "R 48%", "A 11%", "tie"; where it is open, "R? 3%" or "?". */
ShortText map_cell_text(MapCell cell);

/* For legends: "R reserving wins"; "▒"; "2%", where a shade begins. */
const char *map_region_name(Region region);
const char *map_shade_mark(int shade);
ShortText map_shade_name(int shade);

/* In how many cells each side wins. */
Phrase map_summary(const Sweep *map);

/* Who wins at a point, at what costs, and how sure that is. */
Sentence map_verdict(const SweepPoint *point);

/* A row for each cell; people see the map. */
void map_table(Table *table, const Sweep *map);
void map_write_svg(const Sweep *map, FILE *stream);

#endif
