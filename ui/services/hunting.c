#include "ui/services/hunting.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "report/hunt_report.h"
#include "ui/dialogs/form.h"
#include "ui/dialogs/menu.h"

enum {
    WIDTH = 72,
    LABEL_WIDTH = 13,
};

enum {
    FIELD_MACHINES,
    FIELD_JOBS,
    FIELD_K,
};

/* The hunt lasts as long as its window. */
typedef struct {
    Dialog dialog;
    App *app;
    HuntRequest request;
    bool ended;
    Find find;
    const Instance *instance; /* the find's; NULL until there is one */
} HuntWindow;

typedef struct {
    HuntRequest request;
    Work *work;
    Find find;
    HuntWindow *window; /* only for the owner's thread */
} HuntWork;

typedef struct {
    Form form;
    HuntGap gap;
} HuntForm;

/* News that cannot be allocated is only skipped. */
static void post_find(void *context, const Find *so_far)
{
    Error error;
    Find *news = NEW(Find, 1, &error);
    if (news) {
        *news = *so_far;
        work_post(((HuntWork *)context)->work, news);
    }
}

static bool run_hunt(void *context, Work *work, Error *error)
{
    HuntWork *hunt = context;
    hunt->work = work;
    hunt->request.notify = post_find;
    hunt->request.context = hunt;
    return hunt_run(&hunt->find, &hunt->request, &work->task, error);
}

static void show_find(void *owner, void *context, void *news)
{
    Error error;
    HuntWindow *window = ((HuntWork *)context)->window;
    const Instance *instance = find_instance(news, &error);
    if (!instance) {
        app_fail(owner, &error);
        return;
    }
    instance_release(window->instance);
    window->instance = instance;
    window->find = *(const Find *)news;
}

static void finish_hunt(void *owner, void *context, const Error *error)
{
    HuntWork *hunt = context;
    hunt->window->ended = true;
    if (error)
        app_fail(owner, error);
    else
        show_find(owner, hunt, &hunt->find);
}

static const WorkKind hunting = {.label = "Hunting",
                                 .run = run_hunt,
                                 .finish = finish_hunt,
                                 .release = free,
                                 .show_news = show_find,
                                 .free_news = free};

static void start(HuntWindow *window)
{
    HuntWork *hunt = app_allocate(window->app, sizeof *hunt);
    if (hunt)
        *hunt = (HuntWork){.request = window->request, .window = window};
    instance_release(window->instance);
    window->instance = NULL;
    window->ended = !hunt || !app_start(window->app, &hunting, hunt);
}

static void write_instance(Pen *pen, const Instance *instance)
{
    bool own_speeds = instance->unrelated || instance_has_only(instance);
    pen_cell(pen, INK_FAINT, LABEL_WIDTH, "speeds");
    pen_print(pen, INK_PLAIN, "%s\n",
              own_speeds ? "each job's, in brackets; 0 forbids" : find_speeds(instance).text);
    for (int i = 0; i < instance->jobs.group_count; i++) {
        const Group *group = &instance->jobs.groups[i];
        pen_cell(pen, INK_FAINT, LABEL_WIDTH, "%s of", text_counted(group->count, "job").text);
        pen_write(pen, INK_PLAIN, find_size(instance_law(instance, group->first)).text);
        if (own_speeds)
            pen_print(pen, INK_PLAIN, " (%s)", find_job_speeds(instance, group->first).text);
        pen_newline(pen);
    }
}

static void write_hunt(Pen *pen, const HuntWindow *window)
{
    if (!window->instance) {
        pen_write(pen, INK_FAINT, window->ended ? "Nothing was found." : "Hunting…");
        return;
    }
    pen_cell(pen, INK_FAINT, LABEL_WIDTH, "%s", window->ended ? "best found" : "best so far");
    pen_print(pen, INK_ACCENT | STYLE_BOLD, "%s\n\n", find_equation(&window->find).text);
    write_instance(pen, window->instance);
    pen_print(pen, INK_FAINT, "\n%s of %s instances tried. A larger gap may exist.",
              text_count(window->find.tried).text, text_count(window->find.planned).text);
}

/* It has room for every job to be of its own kind, so that it keeps its size. */
static Rect draw_window(App *app, Dialog *dialog, Rect area)
{
    HuntWindow *window = (HuntWindow *)dialog;
    const HuntRequest *request = &window->request;
    Rect box = rect_centred(area, int_min(WIDTH, area.width - 2), request->jobs + 7);
    Pen pen = pen_wrapping(&app->canvas, draw_box(&app->canvas, box, "Hunt for %s",
                                                  gap_kind_at(request->gap)->summary));
    write_hunt(&pen, window);
    return box;
}

static void open_find(App *app, HuntWindow *window)
{
    Error error;
    if (!app_open_instance(app, window->instance, NULL, &error)) {
        app_fail(app, &error);
        return;
    }
    dialog_close(&window->dialog);
    app_show(app, screen_find(app, "compare"));
}

static void window_input(App *app, Dialog *dialog, const Input *input)
{
    HuntWindow *window = (HuntWindow *)dialog;
    if (input->key == INPUT_ENTER && window->instance) {
        open_find(app, window);
    } else if (input->key == 'r') {
        window->request.seed++;
        start(window);
    }
}

static void release_window(Dialog *dialog)
{
    HuntWindow *window = (HuntWindow *)dialog;
    const Work *work = workers_find(&window->app->workers, &hunting);
    if (work && ((const HuntWork *)work->context)->window == window)
        workers_abandon(&window->app->workers, &hunting);
    instance_release(window->instance);
}

static bool read_count(const Form *form, int field, int *count, Error *error)
{
    double value;
    if (!form_number(form, field, &value, error))
        return false;
    if (value < 1 || value > LIMIT_K || value != floor(value))
        return FAIL(error, "%s: type a small whole number above 0", form->fields[field].label);
    *count = (int)value;
    return true;
}

/* The last two fields. */
static bool read_model(const Form *form, SketchModel *model, Error *error)
{
    const char *words = form_text(form, form->count - 1);
    model->restricted = strstr(words, "restricted") != NULL;
    model->unrelated = strstr(words, "unrelated") != NULL;
    if (*words && !model->restricted && !model->unrelated)
        return FAIL(error, "also: type restricted, unrelated, both or nothing");
    return !*form_text(form, form->count - 2) ||
           read_count(form, form->count - 2, &model->slots, error);
}

static bool submit_size(App *app, Form *form, Error *error)
{
    static const DialogKind kind = {draw_window, window_input, release_window};
    static const char *const hints[] = {"Enter", "open it", "r", "another seed",
                                        "Esc",   "close",   NULL};
    HuntRequest request = {.gap = ((HuntForm *)form)->gap, .k = 2, .seed = app->session->seed};
    if (!read_count(form, FIELD_MACHINES, &request.machines, error) ||
        !read_count(form, FIELD_JOBS, &request.jobs, error) ||
        !read_model(form, &request.model, error) ||
        (request.gap != HUNT_ADAPTIVITY && !read_count(form, FIELD_K, &request.k, error)) ||
        !hunt_check(&request, error))
        return false;
    HuntWindow *window = dialog_open(app, &kind, sizeof *window, hints);
    if (!window)
        return FAIL_MEMORY(error);
    window->app = app;
    window->request = request;
    start(window);
    return true;
}

static void ask_size(App *app, int gap)
{
    static const FormKind kind = {.size = sizeof(HuntForm), .submit = submit_size};
    char title[128];
    snprintf(title, sizeof title, "Hunt for %s", gap_kind_at(gap)->summary);
    HuntForm *typed = form_open(app, &kind, title);
    if (!typed)
        return;
    typed->gap = gap;
    form_add(&typed->form, "machines", "3", "Their speeds are searched for.");
    form_add(&typed->form, "jobs", "5", "Each has one or two sizes, which are searched for.");
    if (gap != HUNT_ADAPTIVITY)
        form_add(&typed->form, "k", "2", "The machines that a job may reserve.");
    form_add(&typed->form, "slots", "", "How many jobs can reserve a machine. Empty for any.");
    form_add(&typed->form, "also", "",
             "Type restricted to forbid machines, unrelated for own speeds.");
}

void hunting_ask(App *app)
{
    Menu *menu = menu_open(app, "Hunt for a small instance with a large gap", ask_size);
    for (int gap = 0; gap_kind_at(gap); gap++)
        menu_add(menu, gap, gap_kind_at(gap)->name, quarry_formula(gap_kind_at(gap), 0).text,
                 gap_kind_at(gap)->summary);
}
