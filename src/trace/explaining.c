#include "trace/explaining.h"

#include <string.h>

#include "base/memory.h"

enum {
    NAME_BYTES = 25,
};

PlanStep *explanation_add(Explanation *explanation, StepKind kind, Error *error)
{
    if (!GROW(explanation->steps, explanation->capacity, (size_t)explanation->count + 1, error))
        return NULL;
    PlanStep *step = &explanation->steps[explanation->count++];
    *step = explanation->count > 1 ? step[-1] : (PlanStep){0};
    step->kind = kind;
    step->text = (Sentence){""};
    step->job = -1;
    step->owns_shares = false;
    step->reach = (RowFill){0};
    return step;
}

ShortText short_name(const Roster *roster, int member)
{
    ShortText text;
    Name name = roster_name(roster, member);
    text_copy(text.text, NAME_BYTES, name.text);
    APPEND(text.text, "%s", strlen(name.text) >= NAME_BYTES ? "..." : "");
    return text;
}

const char *list_joint(int index, int count)
{
    return index == 0 ? "" : index + 1 == count ? " and " : ", ";
}
