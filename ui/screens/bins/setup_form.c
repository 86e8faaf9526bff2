/* The form in which a view's settings are typed. */
#include <string.h>

#include "base/text.h"
#include "ui/dialogs/form.h"
#include "ui/screens/bins/views.h"

typedef struct {
    const char *label;
    const char *name; /* for bins_set(); NULL ends a list */
    const char *help;
} Question;

static const Question throw_questions[] = {
    {"Rules", "rules", "Up to four of those below, between spaces"},
    {"Bins", "bins", "Up to a million"},
    {"Balls", "balls", "Where play stops at first; empty for the usual"},
    {"Batch", "batch", "So many balls in a row see the same old loads; empty for 1"},
    {"Weights", "weights", "The law of a ball's weight, such as exponential(1); empty for 1"},
    {0},
};

static const Question growth_questions[] = {
    {"Rules", "rules", "Up to four of those below, between spaces"},
    {"Bins", "bins", "The most, from 100 to ten million"},
    {0},
};

static const Question queue_questions[] = {
    {"Rules", "rules", "Up to four of those below, between spaces; a bin is a queue"},
    {"Servers", "servers", "Up to ten thousand"},
    {"Load", "load", "The share of the time that a server is busy; below 1"},
    {"Stale", "stale", "The rules see lengths that are refreshed this often; empty for always"},
    {"Service", "service", "The law of a job's service; empty for exponential(1)"},
    {0},
};

static const Question *questions_of(BinsView view)
{
    return view == BINS_QUEUES  ? queue_questions
           : bins_is_live(view) ? throw_questions
                                : growth_questions;
}

static bool read_form(App *app, const Form *form, BinsSettings *settings, Error *error)
{
    *settings = bins_state(app)->settings;
    const Question *questions = questions_of(settings->view);
    Setup *setup = &settings->setups[bins_process(settings->view)];
    if (bins_is_live(settings->view))
        *setup = (Setup){.process = setup->process};
    for (int i = 0; questions[i].name; i++) {
        const char *text = form_text(form, i);
        text += strspn(text, " ");
        bool optional = i > 1 && strcmp(questions[i].name, "load") != 0;
        if ((*text || !optional) && !bins_set(settings, questions[i].name, text, error))
            return FAIL_AT(error, "%s", questions[i].label);
    }
    return bins_check(settings, error);
}

static bool check(App *app, Form *form, Error *error)
{
    BinsSettings settings;
    return read_form(app, form, &settings, error);
}

static bool submit(App *app, Form *form, Error *error)
{
    BinsSettings settings;
    if (!read_form(app, form, &settings, error))
        return false;
    running_apply(app, &settings);
    return true;
}

static void list_rules(App *app, Form *form, Rect area)
{
    (void)form;

    Pen pen = pen_lines(&app->canvas, area);
    for (const RuleForm *rule; pen.y < area.height && (rule = rule_form_at(pen.y));) {
        pen_cell(&pen, STYLE_BOLD, 12, "%s", rule->example);
        pen_try(&pen, INK_FAINT, "%s", rule->summary);
        pen_newline(&pen);
    }
}

static void write_answer(SetupWord *answer, const BinsState *state, const char *name)
{
    const Setup *setup = bins_setup(state);
    const SetupNumber *number;
    *answer = (SetupWord){""};
    for (int i = 0, used = 0; strcmp(name, "rules") == 0 && i < setup->rule_count; i++)
        used += snprintf(answer->text + used, sizeof answer->text - used, "%s%s", i ? " " : "",
                         setup->rules[i].name);
    if (strcmp(name, setup_law_name(setup->process)) == 0)
        text_copy(answer->text, sizeof answer->text, setup->law);
    for (int i = 0; (number = setup_number_at(setup->process, i)); i++) {
        double value = bins_is_live(state->settings.view) ? setup_get(setup, number)
                                                          : state->settings.most_bins;
        if (strcmp(name, number->name) == 0 && value > 0)
            snprintf(answer->text, sizeof answer->text, "%.15g", value);
    }
}

void setup_form_open(App *app)
{
    static const FormKind kind = {.size = sizeof(Form),
                                  .preview_height = 7,
                                  .submit = submit,
                                  .check = check,
                                  .preview = list_rules};
    const BinsState *state = bins_state(app);
    Form *form = form_open(app, &kind, "Settings");
    for (const Question *asked = questions_of(state->settings.view); form && asked->name; asked++) {
        SetupWord answer;
        write_answer(&answer, state, asked->name);
        form_add(form, asked->label, answer.text, asked->help);
    }
}
