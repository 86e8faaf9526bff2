/* The interface without its terminal: keys INSTANCE COUNT
 * Prints the seconds to open Explore; then, for each key, those until its frame is drawn. */
#include <stdlib.h>
#include <time.h>

#include "base/clock.h"
#include "tests/support/driver.h"

int main(int count, char **arguments)
{
    static const char keys[] = "lljj llf]v  hzlZvvl yv?\x1b";
    if (count != 3)
        return 2;
    double start = clock_seconds();
    App *app = driver_open(arguments[1], "keys.db", 140, 40);
    printf("%.6f\n", clock_seconds() - start);
    for (long i = 0; i < strtol(arguments[2], NULL, 10); i++) {
        /* Keeps the histograms filling, so that solving goes on behind every key. */
        if (!workers_oldest(&app->workers))
            driver_press(app, 'm');
        nanosleep(&(struct timespec){.tv_nsec = 30000000}, NULL);
        start = clock_seconds();
        driver_press(app, keys[i % (sizeof keys - 1)]);
        printf("%.6f\n", clock_seconds() - start);
    }
    app_free(app);
    return 0;
}
