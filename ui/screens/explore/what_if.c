/* Sizes that the user types in place of those that were drawn. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "read/pairs.h"
#include "ui/dialogs/prompt.h"
#include "ui/screens/explore/explore.h"

/* "name=size, name=size"; a name may hold "=" itself. */
static bool read_what_if(const Instance *instance, const char *text, double *sizes, Error *error)
{
    for (const char *at = text; *(at += strspn(at, ", "));) {
        Name name;
        int job;
        snprintf(name.text, sizeof name.text, "%.*s", (int)strcspn(at, ","), at);
        at += strcspn(at, ",");
        char *sign = strrchr(name.text, '=');
        if (!sign)
            return FAIL(error, "write job=size, as in %.60s=2",
                        roster_name(&instance->jobs, 0).text);
        char *end = sign;
        while (end > name.text && end[-1] == ' ')
            end--;
        *end = '\0';
        if (!pairs_find(&instance->jobs, name.text, &job, error) ||
            !amount_read(sign + 1, &(Notation){.decimal = '.'}, &sizes[job], error))
            return false;
    }
    return true;
}

static bool set_what_if(App *app, const char *text, Error *error)
{
    const Instance *instance = app->session->instance;
    const Place *place = &app->session->place;
    int jobs = instance->jobs.count;
    double *sizes = NEW(double, jobs, error);
    Sample sample = {0};
    if (sizes && place->has_sizes)
        sample_to_sizes(&place->sizes, sizes, jobs);
    bool ok =
        sizes && read_what_if(instance, text, sizes, error) && sample_init(&sample, jobs, error);
    if (ok)
        sample_from_sizes(&sample, sizes, jobs);
    ok = ok && session_set_sizes(app->session, &sample, true, error);
    sample_free(&sample);
    free(sizes);
    return ok;
}

void explore_ask_what_if(App *app)
{
    const Place *place = &app->session->place;
    const Feed *feed = &explore_state(app)->feed;
    const Instance *shown = feed->has_match ? feed->match.source.instance : app->session->instance;
    Name offer = roster_name(&shown->jobs, int_max(place->job, 0));
    APPEND(offer.text, "=1");
    prompt_open(app, "What if?",
                "Type job=size, with commas between several. Then h goes back to the drawn day.",
                offer.text, set_what_if);
}
