/* The parsers, each as a function of untrusted bytes. */
#ifndef SLBR_FUZZ_TARGETS_H
#define SLBR_FUZZ_TARGETS_H

#include <stdbool.h>
#include <stddef.h>

/* `target` is the name of a folder in tests/fuzz/corpus. True if the bytes were accepted. Aborts
 * if they were refused without a message, or accepted as something that does not hold together. */
bool fuzz_read(const char *target, const char *bytes, size_t length);

#endif
