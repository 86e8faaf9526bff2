#include "cli/experiments.h"

#include <string.h>

#include "archive/saving.h"
#include "model/family.h"
#include "report/experiment_report.h"
#include "study/sweep.h"

static const char *rule_word_at(int index)
{
    return rule_form_at(index) ? rule_form_at(index)->example : NULL;
}

const Option option_rule = {"rule",       0,          "RULE", "how to choose; give it for each row",
                            rule_word_at, REPEAT_ADDS};

static bool is_of_setup(Process process, const char *name)
{
    for (int i = 0; setup_number_at(process, i); i++)
        if (strcmp(setup_number_at(process, i)->name, name) == 0)
            return true;
    return strcmp(name, option_rule.name) == 0 || strcmp(name, setup_law_name(process)) == 0;
}

static bool read_setup(const Call *call, Setup *setup, Error *error)
{
    for (const Option *const *option = call->command->options; *option; option++) {
        const char *name = (*option)->name;
        const char *text;
        for (int i = 0; (text = call_text_at(call, *option, i)); i++) {
            if (is_of_setup(setup->process, name) && !setup_read(setup, name, text, error)) {
                error->kind = ERROR_USAGE;
                return FAIL_AT(error, "--%s", name);
            }
        }
    }
    return true;
}

bool write_experiment(Call *call, const Experiment *experiment, Error *error)
{
    bool ok = true;
    bool as_json = call->format == FORMAT_JSON || experiment->shard;
    if (as_json) {
        JsonWriter json = call_json(call);
        experiment_to_json(&json, experiment);
        json_end(&json);
    } else if (call->format == FORMAT_SVG) {
        Plot plot = {0};
        experiment_plot(&plot, experiment);
        ok = call_write_plot(call, &plot, error);
    } else {
        Table table = {0};
        experiment_table(&table, experiment);
        ok = call_write_table(call, &table, error);
    }
    if ((as_json || call->format != FORMAT_TEXT) && *experiment_doubt(experiment).text)
        call_warn("%s", experiment_doubt(experiment).text);
    return ok;
}

/* The result needs no instance, so it joins whatever the session is about, and leaves its settings.
 * A new session is about the family `balls`. */
static Session *start_work(const Call *call, const char *name, Error *error)
{
    Error none;
    call_output_done(); /* before any wait for the database, which a signal may end */
    Session *old = saving_load(call_text(call, &option_db), name, call->task, &none);
    const Instance *instance = old ? instance_retain(old->instance) : family_open("balls", error);
    Session *work = instance ? session_new(instance, instance->name, error) : NULL;
    if (work) {
        work->seed = old ? old->seed : call->seed;
        work->k = old ? old->k : work->k;
        work->samples = old ? old->samples : work->samples;
        snprintf(work->place.screen, sizeof work->place.screen, "bins");
    }
    instance_release(instance);
    session_free(old);
    return work;
}

static bool save_experiment(Call *call, Experiment *experiment, Error *error)
{
    const char *name = call_text(call, &option_save);
    if (!name)
        return true;
    ResultKind kind = experiment->process == PROCESS_THROW ? RESULT_THROW : RESULT_QUEUE;
    Session *work = start_work(call, name, error);
    const Result *result = work ? result_adopt(kind, experiment, work->instance, error) : NULL;
    if (result)
        session_keep_result(work, result);
    result_release(result);
    return save_session(call, work, result != NULL, error);
}

bool run_experiment(Call *call, Process process, Error *error)
{
    ExperimentRequest request = {.setup = {.process = process, .seed = call->seed}};
    const char *varied = call_text(call, &option_vary);
    Vary vary = {0};
    if (!read_setup(call, &request.setup, error) ||
        !call_shard(call, &request.shard, &request.shards, error) || !save_check(call, error))
        return false;
    if (request.shard && !varied)
        return FAIL_USAGE(error, "--shard shares out the values of --vary, which is not given");
    if (varied && !vary_parse_numbers(&vary, varied, false, error))
        return FAIL_AT(error, "--vary");
    request.varied = varied ? vary.name : NULL;
    request.values = vary.values;
    request.value_count = vary.count;
    Experiment experiment;
    bool ok = experiment_run(&experiment, &request, call->task, error) &&
              write_experiment(call, &experiment, error) &&
              save_experiment(call, &experiment, error);
    experiment_free(&experiment);
    return ok;
}
