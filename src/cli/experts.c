#include <string.h>

#include "cli/inputs.h"
#include "cli/options.h"
#include "report/experts_report.h"

static const Option machines = {"machines", 0, "G", "the machines (GPUs) that share a layer", NULL};
static const Option layers = {"layers", 0, "L",
                              "of the model, dense ones too (default: to the file's last)", NULL};
static const Option experts = {"experts", 0, "E", "in a layer (default: to the file's last)", NULL};

static bool read_request(const Call *call, ExpertsRequest *request, LoadsOptions *reading,
                         Error *error)
{
    LimitOptions limits = {0};
    *request = (ExpertsRequest){.seed = call->seed};
    *reading = (LoadsOptions){0};
    bool ok = call_require(call, &machines, error) && call_require(call, &option_slots, error) &&
              call_int(call, &machines, 1, LIMIT_K, &request->machines, error) &&
              call_limit_options(call, &limits, error) &&
              call_int(call, &layers, 1, LIMIT_LAYERS, &request->layers, error) &&
              call_int(call, &experts, 1, LIMIT_EXPERTS, &reading->experts, error) &&
              call_decimal(call, &reading->notation, error) &&
              call_training_share(call, &request->share, error) &&
              call_positive(call, &option_budget, &request->budget, error);
    request->slots = limits.slots;
    request->split = limits.split ? limits.split : SPLIT_BEST;
    return ok;
}

static bool has_file(const Call *call)
{
    const char *path = call_text(call, &option_output);
    return path && strcmp(path, "-") != 0;
}

static bool read_loads(Call *call, const LoadsOptions *options, ExpertLoads *loads, Error *error)
{
    TextFile file = {0};
    bool ok = text_file_read(&file, call->operands[0], call->task, error) &&
              expert_loads_read(loads, &file, options, call->task, error);
    text_file_free(&file);
    for (int i = 0; ok && i < loads->remark_count; i++)
        call_warn("%s: %s", text_file_name(call->operands[0]), loads->remarks[i]);
    return ok;
}

static void write_map(FILE *stream, const ExpertPlacement *placement)
{
    JsonWriter json = {.stream = stream};
    json_begin(&json, NULL, '{');
    expert_map_to_json(&json, placement);
    json_end(&json);
}

/* A file gets the map alone, since the engine refuses any other key. Without a file the map takes
 * standard output, unless a format is asked for. */
static bool write_all(Call *call, const ExpertPlacement *placement, Format format, Error *error)
{
    FILE *output = call_output(call);
    FILE *standard = call_standard_output();
    bool map_on_stdout = output == standard && format == FORMAT_TEXT;
    if (output != standard || map_on_stdout)
        write_map(output, placement);
    call_output_done();
    if (format == FORMAT_JSON) {
        JsonWriter json = {.stream = standard};
        json_begin(&json, NULL, '{');
        put_version_and_seed(&json, placement->request.seed);
        put_budget(&json, placement->request.budget);
        json_put_number(&json, "train", placement->request.share);
        json_put_whole(&json, "model_layers", placement->request.layers);
        expert_backtest_to_json(&json, placement);
        expert_map_to_json(&json, placement);
        json_end(&json);
        return true;
    }
    Table table = {0};
    expert_backtest_table(&table, placement, format == FORMAT_CSV);
    return write_table_to(map_on_stdout ? stderr : standard, &table, format, error);
}

static void warn_of_guesses(const Call *call, const ExpertPlacement *placement)
{
    bool has_layers = call_text(call, &layers) != NULL;
    if (!has_layers && placement->map)
        call_warn("The model is taken to have %s, as far as the file goes; else give --layers.",
                  text_counted(placement->request.layers, "layer").text);
    if (!call_text(call, &experts) && placement->request.loads->has_gaps)
        call_warn("A layer is taken to have %s, as far as the file goes; else give --experts.",
                  text_counted(placement->request.loads->expert_count, "expert").text);
}

static void warn_of_file(const Call *call, const ExpertPlacement *placement, Format format)
{
    const char *path = call_text(call, &option_output);
    const char *suffix = path ? strrchr(path, '.') : NULL;
    if (has_file(call) && !(suffix && strcmp(suffix, ".json") == 0))
        call_warn("%.200s holds JSON, which SGLang reads only under a name that ends in .json.",
                  path);
    if (has_file(call) && format != FORMAT_TEXT)
        call_warn("%s", expert_map_sentence(placement).text);
}

static bool run(Call *call, Error *error)
{
    ExpertsRequest request;
    LoadsOptions reading;
    if (!read_request(call, &request, &reading, error))
        return false;
    /* The name of -o's file chooses no format here. */
    Format format =
        call_text(call, &option_json) || call_text(call, &option_csv) ? call->format : FORMAT_TEXT;
    ExpertLoads loads = {0};
    ExpertPlacement placement = {0};
    request.loads = &loads;
    request.only_backtest = format == FORMAT_CSV && !has_file(call);
    bool ok = read_loads(call, &reading, &loads, error) &&
              experts_place(&placement, &request, call->task, error);
    if (!ok && error->kind == ERROR_FAILED)
        error_add_place(error, "%s", text_file_name(call->operands[0]));
    ok = ok && write_all(call, &placement, format, error);
    if (ok) {
        warn_of_guesses(call, &placement);
        warn_of_file(call, &placement, format);
    }
    expert_placement_free(&placement);
    expert_loads_free(&loads);
    return ok;
}

const Command command_experts = {
    .name = "experts",
    .operands = "FILE --machines G --slots S",
    .summary = "place a model's experts on GPUs, from a table of their loads",
    .details = "FILE has rows of step,layer,expert,tokens. The placement is written as SGLang's\n"
               "--init-expert-location takes it, and a backtest beside replicate is printed.\n"
               "By default SGLang does not solve for the best split, so give --split even.\n"
               "--json and --csv choose the backtest's form.\n"
               "Example: slbr experts loads.csv --machines 16 --slots 5 --split even -o map.json",
    .input = "the loads",
    .least_operands = 1,
    .most_operands = 1,
    .options = (const Option *const[]){&machines, &option_slots, &option_split, &layers, &experts,
                                       &option_train, &option_budget, &option_decimal, NULL},
    .formats = FORMAT_JSON | FORMAT_CSV,
    .run = run,
};
