/* --help and the shells' completion, both from the tables. */
#include <string.h>

#include "cli/frame.h"
#include "model/family.h"

enum {
    OPTION_WIDTH = 24,
    NAME_WIDTH = 14,
};

/* A name that is too long for its column has the line to itself. */
static void write_beside(FILE *stream, int used, const char *text)
{
    if (used > OPTION_WIDTH) {
        putc('\n', stream);
        used = 0;
    }
    fprintf(stream, "%*s %s\n", OPTION_WIDTH - used, "", text);
}

/* Whether an option's value is shown as its words, such as point|comma. */
static bool spells_its_words(const Option *option)
{
    for (int word = 0; option->word_at(word); word++)
        if (!option->value || !strstr(option->value, option->word_at(word)))
            return false;
    return true;
}

static void write_options(const Command *command, FILE *stream)
{
    const Option *option;
    fputs("\nOptions:\n", stream);
    for (int i = 0; (option = command_option_at(command, i)); i++) {
        int used = fprintf(stream, "  ");
        if (option->letter && option->name)
            used += fprintf(stream, "-%c, ", option->letter);
        used +=
            fprintf(stream, "%s %s", option_name(option).text, option->value ? option->value : "");
        write_beside(stream, used, option->help);
    }
    for (int i = 0; (option = command_option_at(command, i)); i++) {
        if (!option->word_at || spells_its_words(option))
            continue;
        int used = fprintf(stream, "\n%s:", option_name(option).text);
        for (int word = 0; option->word_at(word); word++) {
            if (used + strlen(option->word_at(word)) > 78)
                used = fprintf(stream, "\n ");
            used += fprintf(stream, " %s", option->word_at(word));
        }
        putc('\n', stream);
    }
}

static void write_catalog(FILE *stream)
{
    fputs("\nCommands:\n", stream);
    for (int i = 0; command_at(i); i++)
        fprintf(stream, "  %-*s%s\n", NAME_WIDTH, command_at(i)->name, command_at(i)->summary);
    fputs("\nINSTANCE is a JSON file, \"-\" or a family, such as coins:m=64:\n", stream);
    for (int i = 0; family_at(i); i++) {
        const FamilyParameter *parameters = family_at(i)->parameters;
        int used = fprintf(stream, "  %s", family_at(i)->name);
        for (int at = 0; parameters[at].name; at++)
            used += fprintf(stream, "%c%s=", at ? ',' : ':', parameters[at].name);
        write_beside(stream, used, family_at(i)->summary);
    }
}

void help_write(const Command *command, FILE *stream)
{
    bool general = command == &interface_command;
    fprintf(stream, "usage: slbr %s%s%s [OPTION...]\n", command->name, general ? "" : " ",
            command->operands);
    if (general)
        fputs("       slbr COMMAND ARGUMENT... [OPTION...]\n", stream);
    fprintf(stream, "\nslbr%s%s: %s.\n", general ? "" : " ", command->name, command->summary);
    if (command->details)
        fprintf(stream, "%s\n", command->details);
    if (general)
        write_catalog(stream);
    write_options(command, stream);
    if (general)
        fputs("\n\"slbr COMMAND --help\" and the manual pages slbr(1) and slbr(5) tell more.\n",
              stream);
}

static void offer(const char *word, const char *typed, FILE *stream)
{
    if (strncmp(word, typed, strlen(typed)) == 0)
        fprintf(stream, "%s\n", word);
}

static void offer_all(const char *(*word_at)(int), const char *typed, FILE *stream)
{
    for (int i = 0; word_at && word_at(i); i++)
        offer(word_at(i), typed, stream);
}

/* Where the value is a list, the word after its last comma. */
static void offer_value(const Option *option, const char *typed, FILE *stream)
{
    const char *comma = strstr(option->value, ",...") ? strrchr(typed, ',') : NULL;
    int kept = comma ? (int)(comma + 1 - typed) : 0;
    for (int i = 0; option->word_at && option->word_at(i); i++)
        if (strncmp(option->word_at(i), typed + kept, strlen(typed + kept)) == 0)
            fprintf(stream, "%.*s%s\n", kept, typed, option->word_at(i));
}

void completion_write(int count, char *const *words, FILE *stream)
{
    const char *typed = words[count - 1];
    const Command *command = count > 1 ? command_find(words[0]) : NULL;
    command = command ? command : &interface_command;
    int index = count > 1 ? arguments_find_option(command, words[count - 2]) : -1;
    if (index >= 0 && command_option_at(command, index)->value) {
        offer_value(command_option_at(command, index), typed, stream);
    } else if (typed[0] == '-') {
        for (int i = 0; command_option_at(command, i); i++)
            offer(option_name(command_option_at(command, i)).text, typed, stream);
    } else {
        for (int i = 0; count == 1 && command_at(i); i++)
            offer(command_at(i)->name, typed, stream);
        offer_all(command->word_at, typed, stream);
    }
}
