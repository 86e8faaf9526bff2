/* Units of time, each known by the seconds that it lasts. 0 stands for no unit. */
#ifndef SLBR_MODEL_UNIT_H
#define SLBR_MODEL_UNIT_H

#include <stddef.h>

/* For a word in lower case, such as "ms" or "hours". */
double unit_find(const char *word, size_t length);

/* "ns", "us", "ms", "s", "min", "h" and "d"; NULL past the last, or for no unit. */
const char *unit_name_at(int index);
const char *unit_name(double unit);

/* Exact where the result can be: 250 ms is 0.25 s. */
double unit_convert(double amount, double from, double to);

#endif
