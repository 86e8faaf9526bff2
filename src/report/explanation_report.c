#include "report/explanation_report.h"

enum {
    MOST_SHARES_SHOWN = 16,
};

static void write_shares(JsonWriter *json, const Shares *shares)
{
    json_begin(json, "shares", '[');
    for (size_t index = 0; index < shares->count; index++) {
        const JobShare *share = &shares->items[index];
        for (int job = share->job; job < share->job + share->count; job++) {
            json_begin_flat(json, NULL, '{');
            json_put_whole(json, "job", job);
            json_begin(json, "classes", '[');
            for (ClassSet rest = share->classes; rest; rest &= rest - 1)
                json_put_whole(json, NULL, __builtin_ctz(rest));
            json_end(json);
            json_put_number(json, "share", share->share);
            json_end(json);
        }
    }
    json_end(json);
}

static void write_rows(JsonWriter *json, const ClassProgram *program, const PlanStep *step)
{
    int classes = program->class_count;
    json_begin(json, "rows", '[');
    for (int row = 0; row <= classes; row++) {
        json_begin_flat(json, NULL, '{');
        json_put_text(json, "name", row_name(program, step, row).text);
        json_put_number(json, "fill", row_value(&step->fill, row, classes));
        json_put_number(json, "limit", row_value(&step->limit, row, classes));
        json_put_flag(json, "in_force", row == classes || !class_set_has(step->dropped, row));
        json_end(json);
    }
    json_end(json);
}

static void write_step(JsonWriter *json, const Explanation *explanation, const PlanStep *step)
{
    Pseudocode code = step_pseudocode(explanation->plan, step);
    Phase phase = step_phase(step);
    json_begin(json, NULL, '{');
    json_put_text(json, "stage", phase_name(phase));
    json_put_text(json, "text", step->text.text);
    json_put_text(json, "line", code.lines[code.current]);
    json_put_text(json, "result", code.label);
    if (phase == PHASE_SEARCH) {
        json_put_number(json, "t", step->t);
        json_put_flag(json, "feasible", step->feasible);
    }
    if (phase == PHASE_SEARCH || phase == PHASE_ROUND) {
        json_put_flag(json, "own_rows", step_has_own_rows(step));
        write_rows(json, &explanation->program, step);
    }
    if (phase == PHASE_ROUND)
        write_shares(json, &step->shares);
    json_end(json);
}

void explanation_to_json(JsonWriter *json, const Explanation *explanation)
{
    const Plan *plan = explanation->plan;
    json_put_text(json, "planner", plan->planner->name);
    json_put_whole(json, "k", plan->options.k);
    if (plan->lp) {
        json_put_number(json, "threshold", plan->lp->threshold);
        json_put_number(json, "infeasible_at", plan->lp->infeasible_at);
    }
    json_begin(json, "steps", '[');
    for (int index = 0; index < explanation->count; index++)
        write_step(json, explanation, &explanation->steps[index]);
    json_end(json);
}

static void note_rows(Table *table, const ClassProgram *program, const PlanStep *step)
{
    Sentence text = {"Rows:"};
    for (int row = 0; row <= program->class_count; row++)
        APPEND(text.text, "%s %s %s%s", row ? "," : "", row_name(program, step, row).text,
               fill_text(row_value(&step->fill, row, program->class_count)).text,
               row < program->class_count && class_set_has(step->dropped, row) ? " (dropped)" : "");
    table_note(table, "%s.", text.text);
}

/* Of many shares, only those of split jobs. */
static void note_shares(Table *table, const Instance *instance, const Shares *shares)
{
    Sentence text = {""};
    int shown = 0;
    for (size_t index = 0; index < shares->count; index++) {
        const JobShare *share = &shares->items[index];
        if ((share->share == 1 && shares->count > MOST_SHARES_SHOWN) ||
            shown++ >= MOST_SHARES_SHOWN)
            continue;
        APPEND(text.text, "%s%.24s", shown > 1 ? ", " : "",
               roster_name(&instance->jobs, share->job).text);
        if (share->count > 1)
            APPEND(text.text, " and %s more", text_count(share->count - 1).text);
        APPEND(text.text, " %s%sin %s", share->share < 1 ? share_text(share->share).text : "",
               share->share < 1 ? " " : "", class_set_text(share->classes).text);
    }
    if (shown > 0)
        table_note(table, "Shares of classes: %s%s.", text.text,
                   shares->count > MOST_SHARES_SHOWN ? "; --json gives them all" : "");
}

void step_table(Table *table, const Explanation *explanation, int index)
{
    const PlanStep *step = &explanation->steps[index];
    Pseudocode code = step_pseudocode(explanation->plan, step);
    Pseudocode before = index > 0 ? step_pseudocode(explanation->plan, step - 1) : (Pseudocode){0};
    if (code.lines != before.lines) {
        table_note(table, "== %s ==", code.title);
        for (int line = 0; code.lines[line]; line++)
            table_note(table, "%d %s", line + 1, code.lines[line]);
        table_note(table, "%s", "");
    }
    table_note(table, "Step %d (%s, line %d). %s", index + 1, phase_name(step_phase(step)),
               code.current + 1, step->text.text);
    if (step->kind >= AT_TOO_SMALL && step->kind <= AT_WHOLE && step->kind != AT_WHY_SPLIT)
        note_rows(table, &explanation->program, step);
    if (step->kind == AT_POINT || step->kind == AT_CORNER)
        note_shares(table, explanation->plan->instance, &step->shares);
    if (code.label && code.label != before.label)
        table_note(table, "From the paper: %s (%s).", code.result, code.label);
    if (index + 1 < explanation->count)
        table_note(table, "%s", "");
}
