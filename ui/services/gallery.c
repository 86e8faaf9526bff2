#include "ui/services/gallery.h"

#include "base/text.h"
#include "model/family.h"
#include "ui/dialogs/form.h"
#include "ui/dialogs/menu.h"
#include "ui/services/hunting.h"

enum {
    ROW_HUNT = 1000, /* past the families and the blank one */
};

typedef struct {
    Form form;
    const Family *family;
} FamilyForm;

static bool submit_family(App *app, Form *form, Error *error)
{
    const Family *family = ((FamilyForm *)form)->family;
    FamilyChoice choice = {.family = family};
    if (!family_parse(&choice, family->name, error))
        return false;
    for (int i = 0; i < form->count; i++) {
        double value;
        if (*form_text(form, i) && !(form_number(form, i, &value, error) &&
                                     family_set(&choice, family->parameters[i].name, value, error)))
            return false;
    }
    const Instance *instance = family_build(&choice, error);
    bool ok = instance && app_open_instance(app, instance, instance->name, error);
    instance_release(instance);
    return ok;
}

void gallery_open_blank(App *app)
{
    Error error;
    Instance *instance = instance_new(GALLERY_BLANK, &error);
    bool ok = instance && instance_add_machines(instance, NULL, 1, 1, &error) &&
              instance_add_jobs(instance, NULL, 1, "1", &error) &&
              instance_finish(instance, &error) && app_open_instance(app, instance, NULL, &error);
    instance_release(instance);
    if (ok)
        app_show(app, screen_find(app, "instance"));
    else
        app_fail(app, &error);
}

static void choose_family(App *app, int index)
{
    static const FormKind kind = {.size = sizeof(FamilyForm), .submit = submit_family};
    const Family *family = family_at(index);
    char title[256];
    Error error;
    if (index == ROW_HUNT) {
        hunting_ask(app);
        return;
    }
    if (!family) {
        gallery_open_blank(app);
        return;
    }
    if (!family->parameters[0].name) {
        const Instance *instance = family_open(family->name, &error);
        if (!instance || !app_open_instance(app, instance, family->name, &error))
            app_fail(app, &error);
        instance_release(instance);
        return;
    }
    snprintf(title, sizeof title, "%s: %s", family->name, family->summary);
    FamilyForm *typed = form_open(app, &kind, title);
    for (const FamilyParameter *at = family->parameters; typed && at->name; at++) {
        typed->family = family;
        form_add(&typed->form, at->name, at->usual > 0 ? text_exact(at->usual).text : "",
                 at->meaning);
    }
}

void gallery_open(App *app)
{
    Menu *menu = menu_open(app, "Gallery", choose_family);
    int index = 0;
    for (; family_at(index); index++)
        menu_add(menu, index, family_at(index)->name, "", family_at(index)->summary);
    menu_add(menu, index, GALLERY_BLANK, "", "one machine and one job, to build your own from");
    menu_add(menu, ROW_HUNT, "hunt", "", "search for a small instance with a large gap");
}
