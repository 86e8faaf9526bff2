/* The Instance screen's costs without the screen: strip INSTANCE
 * Prints each stage's samples, the processor's seconds up to its end, and its four costs. */
#include <stdio.h>
#include <time.h>

#include "read/instance_file.h"
#include "study/four_costs.h"

int main(int count, char **arguments)
{
    static FourCosts costs = {.seed = 1, .samples = COST_SAMPLES};
    Task task = {0};
    Error error;
    if (count != 2 || !(costs.now.instance = instance_open(arguments[1], NULL, &error)))
        return 2;
    while (!four_costs_are_sharp(&costs) && four_costs_sharpen(&costs, &task, &error)) {
        const CostStage *stage = four_costs_stage(&costs);
        printf("%d %.6f", stage->samples, (double)clock() / CLOCKS_PER_SEC);
        for (CostKind kind = 0; kind < FOUR_COSTS; kind++)
            printf(" %g", stage->costs[kind].mean);
        putchar('\n');
    }
    instance_release(costs.now.instance);
    return !four_costs_are_sharp(&costs);
}
