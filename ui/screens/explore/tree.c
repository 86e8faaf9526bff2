/* The best policy's decision tree as an outline, open along the day in view. */
#include <string.h>

#include "ui/screens/explore/panels.h"

enum {
    COST_WIDTH = 10,
    MOST_LISTED = 3, /* sizes on a branch */
};

/* One pass over the tree. It counts rows even where it draws none. */
typedef struct {
    const Frame *frame;
    const Instance *instance;
    const Sample *today;
    Rect area;
    int first_row;
    int open_depth; /* forks below this one are closed, but for the day's own */
    int rows;
    bool closed_any;
    bool more[EXACT_JOBS + 1]; /* by depth: whether that fork has a branch still to come */
} Outline;

typedef struct {
    const DecisionNode *node;
    const DecisionNode *parent;
    int depth; /* in forks */
    bool today;
} Branch;

static bool is_taken(const Outline *outline, const DecisionNode *parent, const DecisionNode *child)
{
    double size = sample_size_of(outline->today, parent->job);
    for (int i = 0; i < child->size_count; i++)
        if (child->sizes[i] == size)
            return true;
    return false;
}

static void write_condition(Pen *pen, const Outline *outline, Branch branch, Style style)
{
    const DecisionNode *node = branch.node;
    char sizes[256] = "";
    if (!branch.parent || branch.parent->child_count == 1) {
        if (!branch.parent ||
            !pen_try(pen, style, "whatever %s was, ",
                     brief_name(&outline->instance->jobs, branch.parent->job).text))
            pen_try(pen, style, branch.parent ? "then " : "first ");
        return;
    }
    for (int i = 0; i < node->size_count && node->size_count <= MOST_LISTED; i++)
        APPEND(sizes, "%s%s", i ? " or " : "", size_text(outline->instance, node->sizes[i]).text);
    if (!*sizes)
        snprintf(sizes, sizeof sizes, "one of %d sizes", node->size_count);
    if (!pen_try(pen, style, "if %s was %s (%s%%), ",
                 brief_name(&outline->instance->jobs, branch.parent->job).text, sizes,
                 text_brief(100 * node->probability).text))
        pen_try(pen, style, "if %s, ", sizes);
}

static void write_branch(const Outline *outline, Branch branch, bool closed)
{
    const DecisionNode *node = branch.node;
    const Instance *instance = outline->instance;
    Rect line = {outline->area.x, outline->area.y + outline->rows - outline->first_row,
                 outline->area.width, 1};
    if (!rect_holds(outline->area, line.x, line.y))
        return;
    bool forks = branch.parent && branch.parent->child_count > 1;
    Style style = branch.today ? LIT_STYLE : INK_PLAIN;
    Pen cost = pen_lines(outline->frame->canvas, rect_cut_right(&line, COST_WIDTH));
    Pen pen = pen_lines(outline->frame->canvas, line);
    pen_cell(&cost, style, -COST_WIDTH, "%s", load_text(outline->frame, node->cost).text);
    pen_write(&pen, style, branch.today ? "▸ " : "  ");
    for (int depth = 1; depth <= branch.depth; depth++)
        pen_try(&pen, INK_FAINT, "%s",
                forks && depth == branch.depth ? (outline->more[depth] ? "├ " : "└ ")
                                               : (outline->more[depth] ? "│ " : "  "));
    write_condition(&pen, outline, branch, branch.today ? INK_ACCENT : INK_FAINT);
    pen_try(&pen, style, "%s to %s", brief_name(&instance->jobs, node->job).text,
            brief_name(&instance->machines, node->machine).text);
    if (closed || node->cut)
        pen_try(&pen, INK_FAINT, closed ? " [+]" : ", and so on");
}

static void walk(Outline *outline, Branch branch)
{
    const DecisionNode *node = branch.node;
    bool closed = !branch.today && branch.depth >= outline->open_depth && node->child_count > 0;
    write_branch(outline, branch, closed);
    outline->rows++;
    outline->closed_any = outline->closed_any || closed;
    for (int i = 0; !closed && i < node->child_count; i++) {
        const DecisionNode *child = &node->children[i];
        int depth = branch.depth + (node->child_count > 1);
        if (node->child_count > 1)
            outline->more[depth] = i + 1 < node->child_count;
        walk(outline, (Branch){child, node, depth, branch.today && is_taken(outline, node, child)});
    }
}

/* In an empty area it only measures. */
static Outline trace(const Frame *frame, Rect area, int first_row, int open_depth)
{
    Outline outline = {frame,
                       frame->scene->match.entries[0].instance,
                       &frame->scene->sample,
                       area,
                       first_row,
                       .open_depth = open_depth};
    walk(&outline, (Branch){frame->reviewer->tree.root, .today = true});
    return outline;
}

/* As deep as fits, and then a fork deeper for each zoom. */
Window *tree_arrange(Listing *list, const Frame *frame, Rect room, Rect area)
{
    const DecisionNode *root = frame->reviewer->tree.root;
    Window *window = &list->window;
    app_panel(frame->app, room, &area);
    list->box = area;
    if (!root)
        return NULL;
    int depth = 0;
    while (depth < EXACT_JOBS && trace(frame, (Rect){0}, 0, depth + 1).rows <= area.height - 3)
        depth++;
    list->open_depth = depth + window->zoom;
    Outline measured = trace(frame, (Rect){0}, 0, list->open_depth);
    window->zoomed = false;
    window_fit(window, 1, measured.rows, 1, area.height - 3);
    window->can_zoom = measured.closed_any;
    return window;
}

void tree_draw(const Listing *list, const Frame *frame)
{
    const Reviewer *reviewer = frame->reviewer;
    const Window *window = &list->window;
    Rect area = list->box;
    Pen legend = legend_below(frame, area);
    Rect inside = draw_box(frame->canvas, area, "The best policy's decisions");
    if (!reviewer->tree.root) {
        draw_notice(frame->canvas, inside, INK_FAINT,
                    reviewer->stopped ? reviewer->error.message : "Finding the best policy…");
        return;
    }
    Pen heads = pen_lines(frame->canvas, rect_cut_top(&inside, 1));
    pen_cell(&heads, INK_FAINT, -inside.width, "expected makespan from there");
    trace(frame, inside, window->view.y, list->open_depth);
    draw_scrollbar(frame->canvas, inside, window->view.y, inside.height, window->height);
    legend_add(&legend, LIT_STYLE, MARK_SELECTED, "its path on this day");
    if (window->can_zoom)
        legend_add(&legend, INK_FAINT, "[+]", "closed: z opens more");
    if (window_is_partial(window))
        legend_note(&legend, "PgDn: more");
}

void tree_tell(const Frame *frame, Pen *pen)
{
    const Reviewer *reviewer = frame->reviewer;
    if (!reviewer->tree.root) {
        pen_try(pen, INK_PLAIN,
                "A tree needs a few machines, and jobs with a few sizes each. G has some.");
        return;
    }
    pen_try(pen, STYLE_BOLD, "No policy averages less than %s. ",
            load_text(frame, reviewer->tree.root->cost).text);
    pen_try(pen, INK_PLAIN, "It sees a job's size after placing it. ");
    pen_try(pen, INK_PLAIN, "Sizes after which it would do the same share a branch.");
}
