#include "ui/desks/gallery.h"

#include "base/text.h"
#include "model/family.h"
#include "ui/dialogs/form.h"
#include "ui/dialogs/menu.h"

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

static void choose_family(App *app, int index)
{
    static const FormKind kind = {.size = sizeof(FamilyForm), .submit = submit_family};
    const Family *family = family_at(index);
    char title[256];
    Error error;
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
    for (int i = 0; family_at(i); i++)
        menu_add(menu, i, family_at(i)->name, "", family_at(i)->summary);
}
