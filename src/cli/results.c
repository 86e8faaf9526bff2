#include "cli/results.h"

#include "report/sweep_report.h"

/* What the table for people has in its notes. */
static void warn_beside(const Call *call, const char *text)
{
    if (call->format != FORMAT_TEXT && *text)
        call_warn("%s", text);
}

/* `place` is "", or the point of a sweep. */
static void warn_of_failures(const Comparison *comparison, const char *place)
{
    for (int i = 0; i < comparison->external_count; i++) {
        const ExternalRun *run = &comparison->externals[i];
        if (*run->failure.message)
            call_warn("slbr: %s has no row%s%s: %s", run->name, *place ? " at " : "", place,
                      run->failure.message);
    }
}

void preview_comparison(void *unused, const Comparison *so_far)
{
    (void)unused;
    Table table = {0};
    comparison_rows(&table, so_far);
    call_preview(&table);
}

bool write_comparison(Call *call, Comparison *comparison, Rows *rows, Error *error)
{
    if (!rows_finish(rows, error))
        return false;
    bool ok = true;
    if (call->format == FORMAT_JSON) {
        JsonWriter json = call_json(call);
        comparison_to_json(&json, comparison);
        json_end(&json);
    } else if (call->format == FORMAT_SVG) {
        Plot plot = {0};
        comparison_plot(&plot, comparison);
        ok = call_write_plot(call, &plot, error);
    } else {
        Table table = {0};
        comparison_table(&table, comparison);
        ok = call_write_table(call, &table, error);
    }
    warn_beside(call, comparison_second_machine(comparison).text);
    warn_beside(call, comparison_left_out(comparison).text);
    warn_beside(call, comparison_no_spread(comparison).text);
    warn_beside(call, comparison->doubt.text);
    warn_of_failures(comparison, "");
    bool replayed = comparison->trained_periods > 0;
    SavedStudy study = {replayed ? RESULT_BACKTEST : RESULT_COMPARISON,
                        comparison,
                        rows->request->instance,
                        comparison->k,
                        replayed ? 0 : comparison->samples,
                        rows->kept,
                        rows->kept_count};
    return ok && save_study(call, study, error);
}

bool write_sweep(Call *call, Sweep *sweep, const Rows *rows, Error *error)
{
    bool ok = true;
    if (call->format == FORMAT_JSON || sweep->shard) {
        JsonWriter json = call_json(call);
        sweep_to_json(&json, sweep);
        json_end(&json);
    } else if (call->format == FORMAT_SVG) {
        ok = sweep_write_svg(sweep, call_output(call), error);
    } else {
        Table table = {0};
        sweep_table(&table, sweep);
        ok = call_write_table(call, &table, error);
    }
    warn_beside(call, sweep_second_machine(sweep).text);
    warn_beside(call, sweep_doubt(sweep).text);
    for (const SweepPoint *point = sweep->points; point < sweep->points + sweep->point_count;
         point++)
        warn_of_failures(&point->comparison, sweep_point_name(sweep, point).text);
    if (!ok || !rows)
        return ok;
    SavedStudy study = {sweep->within > 0 ? RESULT_TRADEOFF : RESULT_SWEEP,
                        sweep,
                        rows->request->instance,
                        0,
                        sweep->point_count ? sweep->points[0].comparison.samples : 0,
                        rows->kept,
                        rows->kept_count};
    return save_study(call, study, error);
}
