/* The table of commands. It stands apart from command.c, which the commands call. */
#include <string.h>

#include "cli/frame.h"
#include "cli/options.h"

#define COMMAND(name) extern const Command command_##name;
#include "cli/commands.def"
#undef COMMAND

static const Command *const commands[] = {
#define COMMAND(name) &command_##name,
#include "cli/commands.def"
#undef COMMAND
    NULL,
};

const Command *command_at(int index)
{
    return commands[index];
}

const Command *command_find(const char *name)
{
    for (int i = 0; commands[i]; i++)
        if (strcmp(commands[i]->name, name) == 0)
            return commands[i];
    return NULL;
}

const Option *command_option_at(const Command *command, int index)
{
    const Option *common[] = {
        command->formats & FORMAT_JSON ? &option_json : NULL,
        command->formats & FORMAT_CSV ? &option_csv : NULL,
        command->formats & FORMAT_SVG ? &option_svg : NULL,
        command == &interface_command ? NULL : &option_output,
        &option_seed,
        &option_threads,
        &option_help,
    };
    for (int i = 0; command->options && command->options[i]; i++)
        if (index-- == 0)
            return command->options[i];
    for (int i = 0; i < COUNT_OF(common); i++)
        if (common[i] && index-- == 0)
            return common[i];
    return NULL;
}
