/* Only what is taken for a .sas file is kept, so that no effort goes to the PDDL reader. */
#include "harness.h"
#include "read/sas/sas.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Source *source = fuzz_source(data, size);
    if (source && is_sas(source)) {
        fuzz_task(source);
        return 0;
    }
    source_free(source);
    return -1;
}
