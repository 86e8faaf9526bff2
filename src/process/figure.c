#include "process/figure.h"

#include <string.h>

#include "process/experiment.h"

#define PERCENT "percent"

typedef struct {
    SetupWord key;
    double at;
    ExperimentRequest request;
} Figure;

static bool find_process(const char *key, Process *process)
{
    const RowEstimate *known;
    *process = PROCESS_THROW;
    for (int i = 0; (known = row_estimate_at(i)); i++) {
        if (strcmp(known->key, key) == 0) {
            *process = known->process;
            return true;
        }
    }
    return strcmp(key, PERCENT) == 0;
}

bool figure_is_named(const char *text)
{
    SetupWord key;
    Process process;
    return setup_next_word(&text, &key) && find_process(key.text, &process);
}

static bool read_figure(Figure *figure, const char *text, Error *error)
{
    *figure = (Figure){.at = -1, .request.setup.seed = 1};
    Setup *setup = &figure->request.setup;
    SetupWord word;
    setup_next_word(&text, &figure->key);
    if (!find_process(figure->key.text, &setup->process) || !setup_next_word(&text, &word))
        return FAIL(error, "name a measure and a rule, as in \"max_load two bins=1000\"");
    bool percent = strcmp(figure->key.text, PERCENT) == 0;
    bool ok = setup_read(setup, "rule", word.text, error);
    while (ok && setup_next_word(&text, &word)) {
        const char *value = setup_split_word(&word);
        ok = percent && strcmp(word.text, "at") == 0 ? setup_read_number(value, &figure->at, error)
                                                     : setup_read(setup, word.text, value, error);
    }
    if (ok && percent && (figure->at < 0 || *setup->law))
        return FAIL(error, PERCENT " needs at=LOAD, and balls without weights");
    return ok && setup_check(setup, error);
}

bool figure_check(const char *text, Error *error)
{
    Figure figure;
    return read_figure(&figure, text, error);
}

static Estimate value_of(const Figure *figure, const RuleRow *row)
{
    const Estimate *estimate = row_estimate(row, figure->key.text);
    double percent = 0;
    for (int i = 0; i < row->share_count; i++)
        percent += row->shares[i].load >= figure->at ? 100 * row->shares[i].share : 0;
    return estimate ? *estimate : estimate_exactly(percent);
}

bool figure_take(const char *text, Estimate *value, Task *task, Error *error)
{
    Figure figure;
    Experiment experiment = {0};
    bool ok = read_figure(&figure, text, error) &&
              experiment_run(&experiment, &figure.request, task, error);
    if (ok)
        *value = value_of(&figure, experiment.points->rows);
    experiment_free(&experiment);
    return ok;
}
