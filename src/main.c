#include <locale.h>

#include "cli/cli.h"
#include "ui/screens/steps/film.h"
#include "ui/ui.h"

int main(int count, char **arguments)
{
    /* Only the characters follow the locale: numbers are written the same everywhere. */
    setlocale(LC_CTYPE, "");
    return cli_main(count, arguments, ui_run, film_write);
}
