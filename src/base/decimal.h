/* Decimal numbers, read and written several times as fast as by the C library. */
#ifndef SLBR_BASE_DECIMAL_H
#define SLBR_BASE_DECIMAL_H

#include <stdint.h>
#include <stdio.h>

/* The same result as strtod(), to the last bit. */
double decimal_read(const char *text, const char **end);

/* No other thread may be using the stream. */
void decimal_write(FILE *stream, uint64_t value);

#endif
