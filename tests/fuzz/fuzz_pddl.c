/* A domain and its problem, in one text. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Source *source = fuzz_source(data, size);
    if (source)
        fuzz_task(source);
    return 0;
}
