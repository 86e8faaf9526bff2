#include "session/summary.h"

#include <inttypes.h>
#include <stdarg.h>

static void add_row(Table *table, const char *part, const char *format, ...) PRINTF_LIKE(3, 4);

static void add_row(Table *table, const char *part, const char *format, ...)
{
    Name text;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text.text, sizeof text.text, format, arguments);
    va_end(arguments);
    table_text(table, part);
    table_text(table, text.text);
}

static const char *plural(int count)
{
    return count == 1 ? "" : "s";
}

static const char *staleness(const Session *session, const Instance *made_for)
{
    return session_is_current(session, made_for) ? "" : " (out of date)";
}

static void add_plan(Table *table, const Session *session, const KeptPlan *kept)
{
    const PlanKey *key = &kept->key;
    const char *stale = staleness(session, kept->instance);
    int widest = reservation_widest(&kept->plan->reservation);
    if (kept->plan->planner)
        add_row(table, "plan", "%s, %s, seed %" PRIu64 ", draw %d%s", key->planner,
                instance_setting(kept->instance, key->k).text, key->seed, key->draw, stale);
    else
        add_row(table, "plan", "%s, up to %d machine%s a job%s", key->planner, widest,
                plural(widest), stale);
}

void summary_table(const Session *session, Table *table)
{
    const Instance *instance = session->instance;
    const Place *place = &session->place;
    int machines = instance->machines.count;
    int jobs = instance->jobs.count;
    table_title(table, "Session \"%s\"", session->name);
    table_column(table, "part", "part", COLUMN_TEXT);
    table_column(table, "value", "value", COLUMN_TEXT);
    if (*session->note) {
        table_text(table, "note");
        table_text(table, session->note);
    }
    add_row(table, "instance", "%.200s%s%s machine%s, %s %sjob%s", instance->name,
            *instance->name ? ": " : "", text_count(machines).text, plural(machines),
            text_count(jobs).text, instance_is_correlated(instance) ? "correlated " : "",
            plural(jobs));
    add_row(table, "settings", "%s, seed %" PRIu64 ", %s sample%s",
            instance_setting(session->instance, session->k).text, session->seed,
            text_count(session->samples).text, plural(session->samples));
    if (*place->screen)
        add_row(table, "place", "%s screen, %s %d%s", place->screen,
                place->replaying ? "period" : "sample", place->sample,
                place->what_if ? ", with typed sizes" : "");
    for (int i = 0; i < session->plan_count; i++)
        add_plan(table, session, &session->plans[i]);
    for (int i = 0; i < session->result_count; i++)
        add_row(table, "result", "%s%s", result_kind_name(session->results[i]->kind),
                result_uses_instance(session->results[i]->kind)
                    ? staleness(session, session->results[i]->instance)
                    : "");
}
