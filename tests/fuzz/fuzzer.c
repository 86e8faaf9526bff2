/* libFuzzer's entry. $SLBR_FUZZ_TARGET chooses the parser. */
#include <stdint.h>
#include <stdlib.h>

#include "tests/fuzz/targets.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    fuzz_read(getenv("SLBR_FUZZ_TARGET"), (const char *)bytes, length);
    return 0;
}
