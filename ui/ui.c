#include "ui/ui.h"

#include "ui/terminal/terminal.h"

bool ui_run(const Launch *launch, Error *error)
{
    (void)launch;
    return terminal_check(error) && FAIL(error, "the interface has no screens yet");
}
