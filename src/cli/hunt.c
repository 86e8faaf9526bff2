#include "cli/save.h"
#include "exact/exact.h"
#include "report/hunt_report.h"

enum {
    USUAL_MACHINES = 3,
    USUAL_JOBS = 5,
};

static const char *gap_word_at(int index)
{
    return gap_kind_at(index) ? gap_kind_at(index)->name : NULL;
}

static const Option gap = {"gap", 0, "price|adaptivity|reserve-wins|adapt-wins",
                           "the ratio to make large", gap_word_at};
static const Option machines = {"machines", 0, "M", "machines (default 3)", NULL};
static const Option jobs = {"jobs", 0, "N", "jobs (default 5)", NULL};
static const Option k = {NULL, 'k', "K", "machines a job may reserve (default 2)", NULL};
static const Option restricted = {"restricted", 0, NULL, "jobs may be forbidden some machines",
                                  NULL};
static const Option unrelated = {"unrelated", 0, NULL, "each job has its own speed on each machine",
                                 NULL};
static const Option budget = {"budget", 0, "B", "work, as a multiple of the usual", NULL};

static bool read_request(const Call *call, HuntRequest *request, Error *error)
{
    int chosen = 0;
    *request =
        (HuntRequest){.machines = USUAL_MACHINES, .jobs = USUAL_JOBS, .k = 2, .seed = call->seed};
    bool ok = call_require(call, &gap, error) && call_choice(call, &gap, &chosen, error) &&
              call_int(call, &machines, 1, LIMIT_MACHINES, &request->machines, error) &&
              call_int(call, &jobs, 1, LIMIT_JOBS, &request->jobs, error) &&
              call_int(call, &k, 1, LIMIT_K, &request->k, error) &&
              call_int(call, &option_slots, 1, LIMIT_JOBS, &request->model.slots, error) &&
              call_positive(call, &budget, &request->budget, error);
    request->gap = chosen;
    request->model.restricted = call_text(call, &restricted) != NULL;
    request->model.unrelated = call_text(call, &unrelated) != NULL;
    return ok;
}

static bool write_find(Call *call, const HuntRequest *request, const Find *find,
                       const Instance *instance, Error *error)
{
    if (call->format == FORMAT_JSON) {
        JsonWriter json = call_json(call);
        put_version_and_seed(&json, request->seed);
        put_budget(&json, request->budget);
        json_put_whole(&json, "machines", request->machines);
        json_put_whole(&json, "jobs", request->jobs);
        find_to_json(&json, find, instance);
        json_end(&json);
        return true;
    }
    Table table = {0};
    find_table(&table, find, instance);
    return call_write_table(call, &table, error);
}

static bool save_find(Call *call, const Instance *instance, Error *error)
{
    Optima optima;
    /* It is solved in a moment, and no signal may lose the find. */
    return !call_text(call, &option_save) ||
           (exact_run(&optima, instance, NULL, error) &&
            save_study(call, (SavedStudy){RESULT_EXACT, &optima, instance, 0, 0}, error));
}

static bool run(Call *call, Error *error)
{
    HuntRequest request;
    Find find;
    if (!read_request(call, &request, error) || !save_check(call, error))
        return false;
    request.stop = call_stop_flag();
    if (!hunt_run(&find, &request, call->task, error))
        return false;
    const Instance *instance = find_instance(&find, error);
    bool ok = instance && write_find(call, &request, &find, instance, error) &&
              save_find(call, instance, error);
    if (ok && find.stopped)
        call_warn("Stopped early: this is the best instance so far.");
    instance_release(instance);
    return ok;
}

const Command command_hunt = {
    .name = "hunt",
    .operands = "--gap GAP",
    .summary = "search small instances with round numbers for the largest exact gap",
    .details = "The gaps are OPT_k / OPT_m, OPT_1 / OPT_AD, OPT_AD / OPT_k and OPT_k / OPT_AD.\n"
               "Ctrl-C stops it early, and it writes its best instance so far.\n"
               "Example: slbr hunt --gap reserve-wins --machines 3 --jobs 4",
    .options = (const Option *const[]){&gap, &machines, &jobs, &k, &option_slots, &restricted,
                                       &unrelated, &budget, &option_save, &option_db, NULL},
    .formats = FORMAT_JSON,
    .run = run,
};
