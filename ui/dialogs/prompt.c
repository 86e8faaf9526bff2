#include "ui/dialogs/prompt.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/overwrite.h"
#include "base/text.h"
#include "base/whole_file.h"
#include "ui/widgets/field.h"

enum {
    PROMPT_WIDTH = 68,
};

typedef struct Prompt {
    Dialog dialog;
    char title[128];
    char help[512];
    Field field;
    Error error;
    bool (*submit)(App *app, struct Prompt *prompt);

    PromptAccept *accept;
    PromptNumber *accept_number;
    int64_t least;
    int64_t most;
    ExportWrite *write;
    bool warned; /* that the file exists */
} Prompt;

typedef struct {
    Dialog dialog;
    char question[512];
    const char *hints[5];
    void (*yes)(App *app);
} Confirm;

static void write_prompt(Pen *pen, const Prompt *prompt)
{
    if (*prompt->help)
        pen_print(pen, INK_PLAIN, "%s\n\n", prompt->help);
    field_draw(&prompt->field, pen->canvas, pen_take(pen, pen->area.width), true);
    if (prompt->error.kind != ERROR_NONE)
        pen_print(pen, prompt->warned ? INK_WARN : INK_BAD, "\n%s", prompt->error.message);
}

static Rect draw_prompt(App *app, Dialog *dialog, Rect area)
{
    const Prompt *prompt = (const Prompt *)dialog;
    Pen measure =
        pen_wrapping(&app->canvas, (Rect){.width = int_min(PROMPT_WIDTH, area.width) - 4});
    write_prompt(&measure, prompt);
    Rect box = rect_centred(area, PROMPT_WIDTH, pen_height(&measure) + 4);
    Rect inside = draw_box(&app->canvas, box, "%s", prompt->title);
    Pen pen = pen_wrapping(&app->canvas, rect_inset(inside, 0, 1));
    write_prompt(&pen, prompt);
    return box;
}

static void prompt_input(App *app, Dialog *dialog, const Input *input)
{
    Prompt *prompt = (Prompt *)dialog;
    if (input->key == INPUT_ENTER) {
        if (prompt->submit(app, prompt))
            dialog_close(dialog);
    } else if (field_key(&prompt->field, input->key)) {
        prompt->error.kind = ERROR_NONE;
        prompt->warned = false;
    }
}

static const DialogKind prompt_kind = {draw_prompt, prompt_input, NULL};

static Prompt *open_prompt(App *app, const char *title, const char *help, const char *offer)
{
    static const char *const hints[] = {"Enter", "accept", "Esc", "cancel", NULL};
    Prompt *prompt = dialog_open(app, &prompt_kind, sizeof *prompt, hints);
    if (prompt) {
        snprintf(prompt->title, sizeof prompt->title, "%s", title);
        snprintf(prompt->help, sizeof prompt->help, "%s", help);
        field_set(&prompt->field, offer, true);
    }
    return prompt;
}

static bool submit_text(App *app, Prompt *prompt)
{
    return prompt->accept(app, prompt->field.text, &prompt->error);
}

void prompt_open(App *app, const char *title, const char *help, const char *offer,
                 PromptAccept *accept)
{
    Prompt *prompt = open_prompt(app, title, help, offer);
    if (prompt) {
        prompt->submit = submit_text;
        prompt->accept = accept;
    }
}

void prompt_show_error(App *app, const Error *error)
{
    Dialog *dialog = dialog_top(app);
    if (dialog && dialog->kind == &prompt_kind)
        ((Prompt *)dialog)->error = *error;
}

static bool submit_number(App *app, Prompt *prompt)
{
    char *end;
    errno = 0;
    int64_t number = strtoll(prompt->field.text, &end, 10);
    if (errno || end == prompt->field.text || end[strspn(end, " ")] || number < prompt->least ||
        number > prompt->most)
        return FAIL(&prompt->error, "Type a whole number from %s to %s.",
                    text_count(prompt->least).text, text_count(prompt->most).text);
    prompt->accept_number(app, number);
    return true;
}

void prompt_number(App *app, const char *title, const char *help, int64_t offer, int64_t least,
                   int64_t most, PromptNumber *accept)
{
    char text[24];
    snprintf(text, sizeof text, "%" PRId64, offer);
    Prompt *prompt = open_prompt(app, title, help, text);
    if (prompt) {
        prompt->submit = submit_number;
        prompt->accept_number = accept;
        prompt->least = least;
        prompt->most = most;
    }
}

static bool submit_export(App *app, Prompt *prompt)
{
    Error *error = &prompt->error;
    if (!*prompt->field.text)
        return FAIL(error, "Type the name of a file.");
    Path path = path_typed(prompt->field.text);
    struct stat old;
    if (!overwrite_check_output(path.text, error))
        return false;
    if (!prompt->warned && stat(path.text, &old) == 0) {
        prompt->warned = true;
        return FAIL(error, "That file exists. Enter again replaces it.");
    }
    prompt->warned = false;

    WholeFile file;
    if (!whole_file_open(&file, path.text, error))
        return false;
    if (!prompt->write(app, file.stream, error)) {
        whole_file_abandon(&file);
        return false;
    }
    if (!whole_file_commit(&file, error))
        return false;
    app_say(app, "Wrote %s.", path.text);
    return true;
}

void export_open(App *app, const char *title, const char *offer, ExportWrite *write)
{
    Prompt *prompt = open_prompt(app, title, "The file to write:", offer);
    if (prompt) {
        prompt->submit = submit_export;
        prompt->write = write;
    }
}

static Rect draw_confirm(App *app, Dialog *dialog, Rect area)
{
    const Confirm *confirm = (const Confirm *)dialog;
    Rect box = rect_centred(area, PROMPT_WIDTH, 8);
    Rect inside = draw_box(&app->canvas, box, "Are you sure?");
    Pen pen = pen_lines(&app->canvas, rect_cut_bottom(&inside, 1));
    draw_notice(&app->canvas, inside, INK_PLAIN, confirm->question);
    draw_hint(app, &pen, "y", confirm->hints[1], 'y');
    draw_hint(app, &pen, "n", "cancel", 'n');
    return box;
}

static void confirm_input(App *app, Dialog *dialog, const Input *input)
{
    if (input->key != 'y' && input->key != 'n')
        return;
    dialog_close(dialog);
    if (input->key == 'y')
        ((Confirm *)dialog)->yes(app);
}

void confirm_open(App *app, const char *question, const char *verb, void (*yes)(App *app))
{
    static const DialogKind kind = {draw_confirm, confirm_input, NULL};
    Confirm *confirm = dialog_open(app, &kind, sizeof *confirm, NULL);
    if (!confirm)
        return;
    snprintf(confirm->question, sizeof confirm->question, "%s", question);
    const char *hints[] = {"y", verb, "n", "cancel", NULL};
    memcpy(confirm->hints, hints, sizeof hints);
    confirm->dialog.hints = confirm->hints;
    confirm->yes = yes;
}
