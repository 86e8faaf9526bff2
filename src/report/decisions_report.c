#include "report/decisions_report.h"

#include "base/text.h"

enum {
    LISTED_SIZES = 6,
};

static int node_count(const DecisionNode *node)
{
    int count = 1;
    for (int i = 0; i < node->child_count; i++)
        count += node_count(&node->children[i]);
    return count;
}

static void put_node(JsonWriter *json, const DecisionNode *node, int place)
{
    json_begin_flat(json, NULL, '{');
    json_put_whole(json, "job", node->job);
    json_put_whole(json, "machine", node->machine);
    json_put_number(json, "cost", node->cost);
    json_put_flag(json, "cut", node->cut);
    json_begin(json, "branches", '[');
    for (int i = 0, next = place + 1; i < node->child_count; i++) {
        const DecisionNode *child = &node->children[i];
        json_begin(json, NULL, '{');
        json_put_numbers(json, "sizes", child->sizes, child->size_count);
        json_put_number(json, "probability", child->probability);
        json_put_whole(json, "next", next);
        json_end(json);
        next += node_count(child);
    }
    json_end(json);
    json_end(json);
    for (int i = 0, next = place + 1; i < node->child_count; i++) {
        put_node(json, &node->children[i], next);
        next += node_count(&node->children[i]);
    }
}

void decisions_to_json(JsonWriter *json, const char *key, const Decisions *decisions)
{
    json_begin(json, key, '[');
    if (decisions->root)
        put_node(json, decisions->root, 0);
    json_end(json);
}

static void write_name(FILE *stream, const Roster *roster, int member)
{
    text_write_clean(stream, roster_name(roster, member).text);
}

static void write_sizes(FILE *stream, const DecisionNode *node)
{
    if (node->size_count > LISTED_SIZES) {
        fprintf(stream, "one of %d sizes from %g to %g", node->size_count, node->sizes[0],
                node->sizes[node->size_count - 1]);
        return;
    }
    for (int i = 0; i < node->size_count; i++)
        fprintf(stream, "%s%g",
                i == 0                     ? ""
                : i + 1 < node->size_count ? ", "
                                           : " or ",
                node->sizes[i]);
}

/* Decisions that follow whatever the size stand on one line. */
static void write_node(FILE *stream, const DecisionNode *node, const Instance *instance, int depth)
{
    for (;; node = node->children) {
        write_name(stream, &instance->jobs, node->job);
        fputs(" on ", stream);
        write_name(stream, &instance->machines, node->machine);
        if (node->child_count != 1)
            break;
        fputs(", ", stream);
    }
    fprintf(stream, "%s  [%.4g]\n", node->cut ? ", ..." : "", node->cost);
    for (int i = 0; i < node->child_count; i++) {
        fprintf(stream, "%*sif ", 2 * depth, "");
        write_name(stream, &instance->jobs, node->job);
        fputs(" is ", stream);
        write_sizes(stream, &node->children[i]);
        fprintf(stream, " (%.3g%%): ", 100 * node->children[i].probability);
        write_node(stream, &node->children[i], instance, depth + 1);
    }
}

void decisions_write_text(FILE *stream, const Decisions *decisions, const Instance *instance)
{
    fputs("The best policy, with the expected makespan from each line on:\n", stream);
    if (decisions->root)
        write_node(stream, decisions->root, instance, 1);
    if (decisions->cut)
        fprintf(stream, "The tree is too large to list whole: it stops after %s.\n",
                text_counted(decisions->depth, "job").text);
}
