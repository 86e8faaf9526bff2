#include "ui/dialogs/form.h"

#include <string.h>

enum {
    FORM_WIDTH = 100,
    LABEL_WIDTH = 11,
    MESSAGE_LINES = 3,
    MOST_ROWS = 6, /* more fields stand in two columns */
};

static void click_field(App *app, int field)
{
    ((Form *)dialog_top(app))->focus = field;
}

static void draw_field(App *app, Form *form, int i, Rect area)
{
    Pen pen = pen_lines(&app->canvas, area);
    bool focused = i == form->focus;
    app_clickable(app, area, click_field, i);
    pen_cell(&pen, focused ? INK_ACCENT | STYLE_BOLD : INK_PLAIN, LABEL_WIDTH, "%s%s",
             focused ? "▸" : " ", form->fields[i].label);
    Rect line = pen_take(&pen, area.width);
    field_draw(&form->fields[i].field, &app->canvas, line, focused);
    int length = (int)strlen(form_text(form, i));
    if (focused && form->mistake >= 0 && form->mistake < length && length < line.width - 1)
        canvas_restyle(&app->canvas, (Rect){line.x + form->mistake, line.y, 1, 1},
                       INK_BAD | STYLE_REVERSE);
}

static int rows_of(const Form *form)
{
    return form->count > MOST_ROWS ? (form->count + 1) / 2 : form->count;
}

static void draw_fields(App *app, Form *form, Rect area)
{
    int rows = rows_of(form);
    int width = rows < form->count ? (area.width - 1) / 2 : area.width;
    for (int i = 0; i < form->count; i++)
        draw_field(app, form, i,
                   (Rect){area.x + i / rows * (width + 1), area.y + i % rows, width, 1});
}

static void check_form(App *app, Form *form)
{
    form->checked = true;
    form->mistake = -1;
    if (!form->kind->check || form->kind->check(app, form, &form->error))
        form->error.kind = ERROR_NONE;
}

static Rect draw_form(App *app, Dialog *dialog, Rect area)
{
    Form *form = (Form *)dialog;
    if (!form->checked)
        check_form(app, form);
    int height = rows_of(form) + MESSAGE_LINES + form->kind->preview_height + 3;
    Rect box = rect_centred(area, int_min(FORM_WIDTH, area.width - 2), height);
    Rect inside = draw_box(&app->canvas, box, "%s", form->title);
    draw_fields(app, form, rect_cut_top(&inside, rows_of(form) + 1));
    Pen pen = pen_wrapping(&app->canvas, inside);
    if (form->error.kind != ERROR_NONE)
        pen_print(&pen, INK_BAD, "✗ %s\n", form->error.message);
    pen_write(&pen, INK_FAINT, form->fields[form->focus].help);
    rect_cut_top(&inside, int_max(MESSAGE_LINES, pen_height(&pen)));
    if (form->kind->preview && inside.height > 0)
        form->kind->preview(app, form, inside);
    return box;
}

static void form_input(App *app, Dialog *dialog, const Input *input)
{
    Form *form = (Form *)dialog;
    int key = input->key;
    if (key == INPUT_ENTER) {
        if (form->kind->submit(app, form, &form->error))
            dialog_close(dialog);
    } else if (key == INPUT_DOWN || key == INPUT_TAB || key == INPUT_WHEEL_DOWN) {
        form->focus = (form->focus + 1) % form->count;
    } else if (key == INPUT_UP || key == INPUT_BACK_TAB || key == INPUT_WHEEL_UP) {
        form->focus = (form->focus + form->count - 1) % form->count;
    } else if (field_key(&form->fields[form->focus].field, key)) {
        form->checked = false;
    }
}

static void release_form(Dialog *dialog)
{
    Form *form = (Form *)dialog;
    if (form->kind->release)
        form->kind->release(form);
}

void *form_open(App *app, const FormKind *kind, const char *title)
{
    static const DialogKind dialog_kind = {draw_form, form_input, release_form};
    static const char *const hints[] = {"↑/↓", "field", "Enter", "accept", "Esc", "cancel", NULL};
    Form *form = dialog_open(app, &dialog_kind, kind->size, hints);
    if (form) {
        form->kind = kind;
        snprintf(form->title, sizeof form->title, "%s", title);
    }
    return form;
}

void form_add(Form *form, const char *label, const char *text, const char *help)
{
    FormField *added = &form->fields[form->count++];
    added->label = label;
    added->help = help;
    field_set(&added->field, text, true);
}

bool form_number(const Form *form, int field, double *number, Error *error)
{
    const char *text = form_text(form, field);
    text += strspn(text, " ");
    return (law_read_number(&text, number) && !text[strspn(text, " ")]) ||
           FAIL(error, "%s: type a number", form->fields[field].label);
}
