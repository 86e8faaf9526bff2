#include "report/experts_report.h"

static const char *const placer_names[PLACER_COUNT] = {"replicate", "optimize"};
static const char *const split_names[REPLAY_SPLITS] = {"best", "even"};

static int planned_split(const ExpertPlacement *placement)
{
    return placement->request.split == SPLIT_EVEN ? REPLAY_EVEN : REPLAY_BEST;
}

static bool has_steps(const ExpertScores *scores)
{
    return scores->gain[REPLAY_BEST].count > 0;
}

void expert_map_to_json(JsonWriter *json, const ExpertPlacement *placement)
{
    int width = placement->request.machines * placement->request.slots;
    json_begin(json, "physical_to_logical_map", '[');
    for (int layer = 0; layer < placement->request.layers; layer++)
        json_put_ints(json, NULL, placement->map + (size_t)layer * width, width);
    json_end(json);
}

static void splits_to_json(JsonWriter *json, const Estimate *estimates)
{
    for (int split = 0; split < REPLAY_SPLITS; split++)
        json_put_estimate(json, split_names[split], estimates[split]);
}

static void scores_to_json(JsonWriter *json, const ExpertScores *scores)
{
    json_begin(json, "rows", '[');
    for (int placer = 0; placer < PLACER_COUNT && has_steps(scores); placer++) {
        json_begin_flat(json, NULL, '{');
        json_put_text(json, "name", placer_names[placer]);
        splits_to_json(json, scores->cost[placer]);
        json_end(json);
    }
    json_end(json);
    if (!has_steps(scores))
        return;
    json_begin_flat(json, "gain", '{');
    splits_to_json(json, scores->gain);
    json_end(json);
    json_put_number(json, "lower_bound", scores->lower_bound);
}

void expert_backtest_to_json(JsonWriter *json, const ExpertPlacement *placement)
{
    const ExpertsRequest *request = &placement->request;
    json_put_whole(json, "machines", request->machines);
    json_put_whole(json, "slots", request->slots);
    json_put_whole(json, "experts", request->loads->expert_count);
    json_put_text(json, "split", split_names[planned_split(placement)]);
    json_put_whole(json, "steps", request->loads->step_count);
    json_put_whole(json, "trained", placement->trained);
    scores_to_json(json, &placement->overall);
    json_begin(json, "layers", '[');
    for (int layer = 0; layer < request->loads->layer_count; layer++) {
        if (!has_steps(&placement->by_layer[layer]))
            continue;
        json_begin(json, NULL, '{');
        json_put_whole(json, "layer", layer);
        scores_to_json(json, &placement->by_layer[layer]);
        json_end(json);
    }
    json_end(json);
}

static void add_rows(Table *table, const char *layer, const ExpertScores *scores)
{
    for (int placer = 0; placer < PLACER_COUNT && has_steps(scores); placer++) {
        table_text(table, layer);
        table_text(table, placer_names[placer]);
        for (int split = 0; split < REPLAY_SPLITS; split++)
            table_styled(table, scores->cost[placer][split], (NumberStyle){.digits = 4});
        table_number(table, scores->lower_bound);
    }
}

static void note_gain(Table *table, const ExpertPlacement *placement, int split)
{
    Estimate gain = placement->overall.gain[split];
    Estimate loss = {-gain.mean, -gain.high, -gain.low, gain.count};
    int layers = 0;
    int led = 0;
    for (int layer = 0; layer < placement->request.loads->layer_count; layer++) {
        layers += has_steps(&placement->by_layer[layer]);
        led += placement->by_layer[layer].gain[split].mean > 1e-9;
    }
    if (gain.low > 1e-9 || loss.low > 1e-9)
        table_note(table, "With the %s split, optimize is %s by %s; it leads in %d of %s.",
                   split_names[split], gain.mean > 0 ? "ahead" : "behind",
                   text_estimate(gain.mean > 0 ? gain : loss).text, led,
                   text_counted(layers, "layer").text);
    else
        table_note(table, "With the %s split, neither leads beyond the noise.", split_names[split]);
}

static void note_backtest(Table *table, const ExpertPlacement *placement)
{
    const ExpertsRequest *request = &placement->request;
    bool has_spare = request->machines * request->slots > request->loads->expert_count;
    table_note(table, "No placement can go below %s.",
               text_floor(placement->overall.lower_bound).text);
    note_gain(table, placement, planned_split(placement));
    if (!has_spare) {
        table_note(table, "No slot is spare, so each expert has one copy and nothing is split.");
        return;
    }
    note_gain(table, placement, REPLAY_SPLITS - 1 - planned_split(placement));
    if (request->split == SPLIT_EVEN)
        table_note(table,
                   "It was planned for an engine that gives an expert's copies equal parts.");
    else
        table_note(table,
                   "It was planned for the best split. If your engine does not solve for that "
                   "in each batch, as SGLang by default does not, add --split even.");
}

Sentence expert_map_sentence(const ExpertPlacement *placement)
{
    const ExpertsRequest *request = &placement->request;
    Sentence sentence;
    snprintf(sentence.text, sizeof sentence.text,
             "The placement is planned on all steps. It has %s and %s a layer, %d of them "
             "spare (--ep-num-redundant-experts).",
             text_counted(request->layers, "layer").text,
             text_counted((int64_t)request->machines * request->slots, "slot").text,
             request->machines * request->slots - request->loads->expert_count);
    return sentence;
}

static void note_map(Table *table, const ExpertPlacement *placement)
{
    const ExpertsRequest *request = &placement->request;
    int placed = 0;
    for (int layer = 0; layer < request->loads->layer_count; layer++)
        placed += request->loads->tokens[layer] != NULL;
    table_note(table, "%s", expert_map_sentence(placement).text);
    if (request->slots > request->loads->expert_count)
        table_note(
            table,
            "A machine has more slots than there are experts, so it holds some twice, to no gain.");
    if (placed < request->layers)
        table_note(table, "Without loads, and so with the experts in order: %s.",
                   text_counted(request->layers - placed, "layer").text);
}

void expert_backtest_table(Table *table, const ExpertPlacement *placement, bool by_layer)
{
    const ExpertsRequest *request = &placement->request;
    const ExpertLoads *loads = request->loads;
    bool tested = has_steps(&placement->overall);
    if (tested || by_layer) {
        table_column(table, "layer", NULL, COLUMN_TEXT);
        table_column(table, "name", "planner", COLUMN_TEXT);
        table_column(table, "best", "best split", COLUMN_ESTIMATE);
        table_column(table, "even", "even split", COLUMN_ESTIMATE);
        table_column(table, "lower_bound", NULL, COLUMN_NUMBER);
    }
    add_rows(table, "all", &placement->overall);
    for (int layer = 0; by_layer && layer < loads->layer_count; layer++)
        add_rows(table, text_exact(layer).text, &placement->by_layer[layer]);
    if (tested) {
        table_title(table,
                    "Fullest machine over the mean: %s on %s of %s, planned on %s and replayed on "
                    "the next %s",
                    text_counted(loads->expert_count, "expert").text,
                    text_counted(request->machines, "machine").text,
                    text_counted(request->slots, "slot").text,
                    text_counted(placement->trained, "step").text,
                    text_count(loads->step_count - placement->trained).text);
        note_backtest(table, placement);
    } else {
        table_title(table, "There is no backtest: it needs a layer with tokens both in the steps "
                           "that --train takes and in the rest.");
    }
    if (placement->map)
        note_map(table, placement);
}
