#include "cli/save.h"

#include "archive/saving.h"
#include "read/instance_file.h"
#include "store/database.h"

bool save_check(const Call *call, Error *error)
{
    const char *name = call_text(call, &option_save);
    if (!name)
        return true;
    if (!saving_check_name(name, error)) {
        error->kind = ERROR_USAGE;
        return FAIL_AT(error, "--save");
    }
    StoreListing listing;
    bool ok = saving_list(call_text(call, &option_db), &listing, call->task, error);
    store_listing_free(&listing);
    return ok && store_check_writable(call_text(call, &option_db), error);
}

static Session *start(const Call *call, const Instance *instance, const char *screen, Error *error)
{
    bool is_family = call->operand_count > 0 && instance_names_family(call->operands[0]);
    Session *work = session_new(instance, is_family ? instance->name : NULL, error);
    if (work) {
        work->seed = call->seed;
        snprintf(work->place.screen, sizeof work->place.screen, "%s", screen);
    }
    return work;
}

bool save_session(Call *call, Session *work, bool ok, Error *error)
{
    const char *name = call_text(call, &option_save);
    Name displaced;
    /* The output must not wait for the database, nor be lost if a signal ends that wait. */
    call_output_done();
    ok = ok && saving_add(call_text(call, &option_db), work, name, &displaced, call->task, error);
    session_free(work);
    if (ok && *displaced.text)
        call_warn("The earlier session \"%.200s\" held other work, and is now \"%.200s\".", name,
                  displaced.text);
    if (ok)
        call_warn("Saved as \"%.200s\"; open it with --session.", name);
    return ok || FAIL_AT(error, "not saved");
}

bool save_plan(Call *call, const Plan *plan, Error *error)
{
    if (!call_text(call, &option_save))
        return true;
    const PlanOptions *options = &plan->options;
    PlanKey key = plan_key(plan->planner->name, options->k, options->seed, options->draw);
    Session *work = start(call, plan->instance, "plan", error);
    if (work) {
        Side *side = &work->place.sides[1];
        *side = (Side){.k = key.k, .draw = key.draw};
        snprintf(side->name, sizeof side->name, "%s", key.planner);
        work->place.focus = 1;
        work->k = key.k;
    }
    return save_session(call, work,
                        work && session_keep_plan(work, key, plan, plan->instance, error), error);
}

bool save_study(Call *call, SavedStudy study, Error *error)
{
    if (!call_text(call, &option_save))
        return true;
    bool is_curve = study.kind == RESULT_SWEEP || study.kind == RESULT_TRADEOFF;
    Session *work = start(call, study.instance, is_curve ? "sweep" : "compare", error);
    const Result *result =
        work ? result_adopt(study.kind, study.value, study.instance, error) : NULL;
    bool ok = result != NULL;
    for (int i = 0; ok && i < study.own_count; i++)
        ok = session_keep_plan(work, plan_key(study.own[i].name, 0, 0, 0), study.own[i].plan,
                               study.own[i].plan->instance, error);
    if (ok) {
        work->k = study.k ? study.k : work->k;
        work->samples = study.samples ? study.samples : work->samples;
        saving_follow_redraw(work, result);
        session_keep_result(work, result);
    }
    result_release(result);
    return save_session(call, work, ok, error);
}
