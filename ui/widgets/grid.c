#include "ui/widgets/grid.h"

#include "base/text.h"
#include "ui/widgets/marks.h"
#include "ui/widgets/shapes.h"

enum {
    MOST_MEASURED = 4096, /* groups whose speeds set the width of a column */
    LEAST_NAME = 5,
    LEAST_CELL = 2,
    ROOMY_CELL = 4,
    WIDEST_CELL = 12,
    SCROLLED_LABEL = 7,
    GUTTER = 2, /* on each side of the cells, for marks */
};

typedef struct {
    Labelling jobs;
    Labelling machines;
    int name_width;
    int cell_width;
    int columns;
    int label_lines; /* on two, labels take turns, over columns of half their width */
    bool by_group;   /* the numbers in the machines' names instead, with a digit on each line */
} Layout;

static NumberText speed_text(double speed)
{
    NumberText text;
    snprintf(text.text, sizeof text.text, "×%.20s", text_brief(speed).text);
    return text;
}

Style style_job(const Roster *jobs, int job)
{
    return style_group(roster_group_of(jobs, job));
}

void grid_write_job(Pen *pen, bool selected, int width, const Labelling *jobs, int job)
{
    Style style = style_job(jobs->roster, job) | (selected ? STYLE_REVERSE | STYLE_BOLD : 0);
    Pen cell = pen_lines(pen->canvas, pen_take(pen, width));
    canvas_fill(pen->canvas, cell.area, ' ', style);
    pen_name(&cell, style, roster_label(jobs, job).text, width);
    if (jobs->letters >= 0 || width - jobs->width < LEAST_NAME)
        return;
    /* Long names tend to begin alike, so a number is followed by the name's end. */
    Name name = roster_name(jobs->roster, job);
    const char *end = name.text;
    cell.x = jobs->width + 1;
    if (canvas_text_width(pen->canvas, end) > width - cell.x)
        pen_write(&cell, style, "…");
    for (int extra = canvas_text_width(pen->canvas, end) - (width - cell.x); extra > 0 && *end;)
        extra -= canvas_code_width(pen->canvas, text_next(&end));
    pen_name(&cell, style, end, width - cell.x);
}

/* A group's speed is written once, over its columns. */
static int least_cell_width(const Canvas *canvas, const Instance *instance)
{
    const Roster *machines = &instance->machines;
    int least = LEAST_CELL;
    for (int i = 0; i < machines->group_count && i < MOST_MEASURED; i++) {
        const Group *group = &machines->groups[i];
        if (!instance_has_equal_speeds(instance))
            least = int_max(
                least, canvas_text_width(canvas, speed_text(group->speed).text) / group->count + 1);
    }
    return least;
}

/* The number that ends a machine's name, as in "junior-12" or "m7"; or -1. */
static int number_in_name(const Roster *machines, int machine)
{
    const Group *group = &machines->groups[roster_group_of(machines, machine)];
    return !group->name ? machine : group->count > 1 ? machine - group->first + 1 : -1;
}

/* The most digits of such a number; 0 if too many machines have names of their own. */
static int digits_in_names(const Roster *machines)
{
    int largest = 0;
    int own = 0;
    if (machines->group_count > MOST_MEASURED)
        return 0;
    for (const Group *at = machines->groups; at < machines->groups + machines->group_count; at++) {
        int number = number_in_name(machines, at->first + at->count - 1);
        largest = int_max(largest, number);
        own += number < 0;
    }
    return own * ROOMY_CELL > machines->count ? 0 : snprintf(NULL, 0, "%d", largest);
}

/* In a narrow column a number is written downwards, so that it stands right above its marks. */
static void number_by_group(Layout *layout, int digits, int cell)
{
    layout->by_group = true;
    layout->label_lines = digits < cell ? 1 : digits;
    layout->machines = (Labelling){.width = digits < cell ? digits : 1};
    layout->cell_width = cell;
}

/* Names before numbers, and one line before two. False if no way shows every machine. */
static bool fit_machines(Layout *layout, const Roster *machines, int room, int least)
{
    int cell = int_min(room / machines->count, WIDEST_CELL);
    for (int way = 0; way < 4 && cell >= least; way++) {
        if (way == 1 && digits_in_names(machines) > 0) {
            number_by_group(layout, digits_in_names(machines), int_clamp(ROOMY_CELL, least, cell));
            return true;
        }
        int lines = 1 + way % 2;
        Labelling labels = roster_labelling(machines, lines * cell - 1);
        if (labels.width >= lines * cell || (labels.letters < 0 && way < 2) ||
            (machines->count - 1) * cell + labels.width >= room + GUTTER)
            continue;
        layout->machines = labels;
        layout->label_lines = lines;
        layout->cell_width = int_clamp(int_max(labels.width + 2, cell * 2 / 3), least, cell);
        return true;
    }
    return false;
}

static Layout lay_out(const Canvas *canvas, int width, const GridContent *content)
{
    const Instance *instance = content->instance;
    int count = instance->machines.count;
    int least = least_cell_width(canvas, instance);
    int room = width - 2 * GUTTER - content->note_width;
    int most_name = int_max(width / 4, room - int_max(least, ROOMY_CELL) * count);
    Layout layout = {.jobs = roster_labelling(&instance->jobs, most_name), .columns = count};
    int least_name = content->holdings ? int_min(most_name, text_width("free slots")) : LEAST_NAME;
    layout.name_width =
        layout.jobs.letters < 0 ? most_name : int_max(layout.jobs.width, least_name);
    room -= layout.name_width;
    if (fit_machines(&layout, &instance->machines, room, least))
        return layout;
    layout.machines = roster_labelling(&instance->machines, SCROLLED_LABEL);
    layout.label_lines = 1 + (layout.machines.width >= ROOMY_CELL);
    layout.cell_width = int_max(layout.machines.width / layout.label_lines + 1, least);
    int digits = digits_in_names(&instance->machines);
    if (digits > 0)
        number_by_group(&layout, digits, int_max(digits + 1, least));
    layout.columns = int_clamp(room / layout.cell_width - 1, 1, count);
    return layout;
}

bool grid_fits(const Canvas *canvas, int width, const GridContent *content)
{
    return lay_out(canvas, width, content).columns == content->instance->machines.count;
}

static int column_x(const Grid *grid, int machine)
{
    return grid->cells.x + (machine - grid->machines.first) * grid->cell_width;
}

static int end_machine(const Grid *grid)
{
    return grid->machines.first + grid->machines.shown;
}

/* Past the last label, which on two lines is wider than its column. */
static int note_x(const Grid *grid, const Layout *layout)
{
    int last = column_x(grid, end_machine(grid) - 1);
    return last + int_max(grid->cell_width + GUTTER, layout->machines.width + 1);
}

/* Each run of one speed is headed by it, if there is room, and ruled to its end. On unrelated
 * machines these are the selected job's speeds, in its colour. */
static void draw_speeds(Canvas *canvas, Rect line, const Grid *grid, const Instance *instance)
{
    int job = grid->jobs.selected;
    Style style = instance->unrelated ? style_job(&instance->jobs, job) : INK_PLAIN;
    Pen pen = pen_lines(canvas, (Rect){line.x, line.y, grid->cells.x - line.x, 1});
    if (!instance->unrelated || !pen_try(&pen, style, MARK_SELECTED " speed"))
        pen_write(&pen, INK_FAINT, "speed");
    for (int first = grid->machines.first, end = first; first < end_machine(grid); first = end) {
        double speed = instance_speed(instance, job, first);
        while (end < end_machine(grid) && instance_speed(instance, job, end) == speed)
            end++;
        Rect run = {column_x(grid, first), line.y, (end - first) * grid->cell_width - 1, 1};
        canvas_fill(canvas, run, L'─', INK_FRAME);
        pen = pen_lines(canvas, run);
        pen_try(&pen, style, "%s", speed_text(speed).text);
    }
}

static bool has_group_line(const Layout *layout, const Roster *machines)
{
    return layout->by_group && (machines->group_count > 1 || machines->groups[0].name);
}

/* Each group's name over its columns. The first may reach back over the jobs' names. */
static void draw_groups(Canvas *canvas, Rect line, const Grid *grid, const Roster *machines)
{
    for (int first = grid->machines.first, end; first < end_machine(grid); first = end) {
        const Group *group = &machines->groups[roster_group_of(machines, first)];
        const char *name = group->name ? group->name : "m";
        end = int_min(group->first + group->count, end_machine(grid));
        Rect run = {column_x(grid, first), line.y, (end - first) * grid->cell_width - 1, 1};
        canvas_fill(canvas, run, L'─', INK_FRAME);
        int back = first > grid->machines.first
                       ? 0
                       : int_clamp(canvas_text_width(canvas, name) - run.width, 0, run.x - line.x);
        Pen pen = pen_lines(canvas, (Rect){run.x - back, run.y, run.width + back, 1});
        pen_name(&pen, STYLE_BOLD, name, pen.area.width);
    }
}

static void write_number(Pen *pen, Style style, int number, int lines)
{
    char digits[16];
    int x = pen->x;
    if (number < 0)
        snprintf(digits, sizeof digits, "%*s", lines, "|");
    else
        snprintf(digits, sizeof digits, "%*d", lines, number);
    for (pen->y = 0; pen->y < lines; pen->y++) {
        pen->x = x;
        pen_print(pen, style, "%.*s", lines > 1 ? 1 : (int)sizeof digits, digits + pen->y);
    }
}

/* The selected job's machines stand out, as they do in its row. */
static Style label_style(const Grid *grid, const GridContent *content, int machine)
{
    if (content->editing && machine == grid->machines.selected)
        return STYLE_SELECTED;
    return reservation_allows(content->reservation, grid->jobs.selected, machine)
               ? content->ink | STYLE_BOLD
               : INK_PLAIN;
}

static void draw_head(Canvas *canvas, Rect area, const Grid *grid, const GridContent *content,
                      const Layout *layout)
{
    const Roster *machines = &content->instance->machines;
    if (!instance_has_equal_speeds(content->instance))
        draw_speeds(canvas, rect_cut_top(&area, 1), grid, content->instance);
    if (has_group_line(layout, machines))
        draw_groups(canvas, rect_cut_top(&area, 1), grid, machines);
    Pen pen = pen_lines(canvas, area);
    for (int machine = grid->machines.first; machine < end_machine(grid); machine++) {
        Style style = label_style(grid, content, machine);
        pen.x = column_x(grid, machine) - area.x;
        pen.y = machine % layout->label_lines;
        if (layout->by_group)
            write_number(&pen, style, number_in_name(machines, machine), layout->label_lines);
        else
            pen_name(&pen, style, roster_label(&layout->machines, machine).text,
                     layout->machines.width);
    }
    pen = pen_lines(canvas, rect_cut_bottom(&area, 1));
    pen_write(&pen, INK_FAINT, "job");
    pen.x = note_x(grid, layout) - pen.area.x;
    pen_write(&pen, INK_FAINT, content->note_title);
}

static void draw_cells(Canvas *canvas, int y, const Grid *grid, const GridContent *content, int job)
{
    for (int machine = grid->machines.first; machine < end_machine(grid); machine++) {
        int x = column_x(grid, machine);
        bool taken = reservation_allows(content->reservation, job, machine);
        if (instance_allows(content->instance, job, machine))
            canvas_put(canvas, x, y, taken ? MARK_CODE(MARK_RESERVED) : L'·',
                       taken ? content->ink | STYLE_BOLD : INK_FRAME);
        else
            canvas_put(canvas, x, y, MARK_CODE(MARK_FORBIDDEN), INK_FRAME);
        if (content->starred && reservation_allows(content->starred, job, machine))
            canvas_put(canvas, x + (grid->cell_width > 3 ? 2 : 1), y, MARK_CODE(MARK_BEST),
                       INK_GOOD | STYLE_BOLD);
    }
    if (content->editing && job == grid->jobs.selected) {
        int x = column_x(grid, grid->machines.selected);
        canvas_put(canvas, x - 1, y, '[', INK_PLAIN);
        canvas_put(canvas, x + 1, y, ']', INK_PLAIN);
        canvas_restyle(canvas, (Rect){x - 1, y, 3, 1}, STYLE_SELECTED | STYLE_BOLD);
    }
}

static void draw_gutters(Canvas *canvas, int y, const Grid *grid, const GridContent *content,
                         int job)
{
    const Reservation *reservation = content->reservation;
    int count = reservation->all ? 0 : reservation->counts[job];
    int right = column_x(grid, end_machine(grid));
    if (count > 0 && reservation_of(reservation, job)[0] < grid->machines.first)
        canvas_put(canvas, grid->cells.x - GUTTER, y, L'←', content->ink);
    if (count > 0 && reservation_of(reservation, job)[count - 1] >= end_machine(grid))
        canvas_put(canvas, right - 1, y, L'→', content->ink);
    if (content->k > 0 && count > content->k)
        canvas_put(canvas, right, y, '!', INK_WARN | STYLE_BOLD);
}

/* A number that its column cannot hold becomes "+". */
static void draw_free_slots(Canvas *canvas, Rect line, const Grid *grid, const GridContent *content)
{
    Pen pen = pen_lines(canvas, (Rect){line.x, line.y, grid->cells.x - line.x - 1, 1});
    if (!pen_try(&pen, INK_FAINT, "free slots"))
        pen_try(&pen, INK_FAINT, "free");
    for (int machine = grid->machines.first; machine < end_machine(grid); machine++) {
        int slots = instance_slots(content->instance, machine);
        int spare = slots - holdings_count(content->holdings, machine);
        Style style = spare > 0 ? INK_GOOD | STYLE_BOLD : INK_FAINT;
        pen = pen_lines(canvas, (Rect){column_x(grid, machine), line.y, grid->cell_width - 1, 1});
        if (slots == SLOTS_UNLIMITED || !pen_try(&pen, style, "%d", spare))
            pen_write(&pen, style, "+");
    }
}

void grid_draw(Canvas *canvas, Rect area, Grid *grid, const GridContent *content)
{
    const Instance *instance = content->instance;
    Layout layout = lay_out(canvas, area.width, content);
    Rect head = rect_cut_top(&area, layout.label_lines + !instance_has_equal_speeds(instance) +
                                        has_group_line(&layout, &instance->machines));
    rect_cut_bottom(&area, content->holdings != NULL);
    list_fit(&grid->jobs, instance->jobs.count, area.height);
    list_fit(&grid->machines, instance->machines.count, layout.columns);
    grid->cell_width = layout.cell_width;
    grid->cells = (Rect){area.x + layout.name_width + GUTTER, area.y,
                         layout.columns * layout.cell_width, grid->jobs.shown};
    draw_head(canvas, head, grid, content, &layout);
    for (int row = 0; row < grid->jobs.shown; row++) {
        int job = grid->jobs.first + row;
        int y = area.y + row;
        Pen pen = pen_lines(canvas, (Rect){area.x, y, area.width, 1});
        if (job == grid->jobs.selected)
            canvas_put(canvas, area.x - 1, y, MARK_CODE(MARK_SELECTED), INK_ACCENT | STYLE_BOLD);
        grid_write_job(&pen, job == grid->jobs.selected, layout.name_width, &layout.jobs, job);
        draw_gutters(canvas, y, grid, content, job);
        draw_cells(canvas, y, grid, content, job);
        pen.x = note_x(grid, &layout) - area.x;
        content->write_note(&pen, content->context, job);
    }
    if (content->holdings)
        draw_free_slots(canvas, (Rect){area.x, area.y + grid->jobs.shown, area.width, 1}, grid,
                        content);
    draw_scrollbar(canvas, area, grid->jobs.first, grid->jobs.shown, grid->jobs.count);
}

bool grid_key(Grid *grid, int key, bool letters)
{
    if (key == INPUT_LEFT || (letters && key == 'h'))
        return list_key(&grid->machines, INPUT_UP, false);
    if (key == INPUT_RIGHT || (letters && key == 'l'))
        return list_key(&grid->machines, INPUT_DOWN, false);
    return list_key(&grid->jobs, key, letters);
}

bool grid_click(Grid *grid, const Input *input)
{
    /* A cell begins a column before its mark, where the cursor's bracket is. */
    int x = input->x + 1;
    if (input->key != INPUT_CLICK || !rect_holds(grid->cells, x, input->y))
        return false;
    grid->jobs.selected = grid->jobs.first + input->y - grid->cells.y;
    grid->machines.selected = grid->machines.first + (x - grid->cells.x) / grid->cell_width;
    return true;
}
