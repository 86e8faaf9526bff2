#include "base/descent.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

#define DILATION 2.5
#define FORGETTING 0.03 /* how much of the plain space is mixed in for a new function */

static double dot(const double *a, const double *b, int size)
{
    double sum = 0;
    for (int i = 0; i < size; i++)
        sum += a[i] * b[i];
    return sum;
}

/* The vector's direction in the space, and that direction as a step. False if it has none. */
static bool direction_of(const Descent *descent, const double *vector, double *inner, double *step)
{
    int size = descent->size;
    memset(inner, 0, size * sizeof *inner);
    for (int row = 0; row < size; row++)
        for (int column = 0; column < size; column++)
            inner[column] += descent->space[row][column] * vector[row];
    double length = sqrt(dot(inner, inner, size));
    if (!(length > 0 && isfinite(length)))
        return false;
    for (int i = 0; i < size; i++)
        inner[i] /= length;
    for (int row = 0; row < size; row++)
        step[row] = dot(descent->space[row], inner, size);
    return true;
}

static void refresh(Descent *descent)
{
    double squares = 1e-300;
    for (int row = 0; row < descent->size; row++)
        squares += dot(descent->space[row], descent->space[row], descent->size);
    for (int row = 0; row < descent->size; row++) {
        for (int column = 0; column < descent->size; column++)
            descent->space[row][column] /= sqrt(squares);
        descent->space[row][row] += FORGETTING * descent->scales[row];
    }
}

static void dilate(Descent *descent, const double *before, const double *after)
{
    double change[DESCENT_SIZE] = {0};
    double inner[DESCENT_SIZE];
    double step[DESCENT_SIZE];
    for (int i = 0; i < descent->size; i++)
        change[i] = after[i] - before[i];
    if (!direction_of(descent, change, inner, step))
        return;
    for (int row = 0; row < descent->size; row++)
        for (int column = 0; column < descent->size; column++)
            descent->space[row][column] -= (1 - 1 / DILATION) * step[row] * inner[column];
}

void descend(Descent *descent, Objective *objective, void *context, double enough, int tries)
{
    double point[DESCENT_SIZE];
    double gradient[DESCENT_SIZE] = {0};
    double next[DESCENT_SIZE] = {0};
    double inner[DESCENT_SIZE];
    double step[DESCENT_SIZE];
    memcpy(point, descent->best, sizeof point);
    refresh(descent);
    double least = objective(context, point, gradient);
    double stride = 0.01 + 0.25 * sqrt(dot(point, point, descent->size));
    while (tries > 0 && least > enough && direction_of(descent, gradient, inner, step)) {
        double value;
        int strides = 0;
        do {
            stride *= ++strides > 1 ? 1.5 : 1;
            for (int i = 0; i < descent->size; i++)
                point[i] -= stride * step[i];
            value = objective(context, point, next);
            if (value < least) {
                least = value;
                memcpy(descent->best, point, sizeof point);
            }
        } while (--tries > 0 && isfinite(value) && least > enough &&
                 dot(next, step, descent->size) > 0);
        if (isfinite(value)) {
            stride *= strides == 1 ? 0.9 : 1;
            dilate(descent, gradient, next);
            memcpy(gradient, next, sizeof next);
        } else {
            memcpy(point, descent->best, sizeof point);
            stride /= 4;
        }
    }
}
