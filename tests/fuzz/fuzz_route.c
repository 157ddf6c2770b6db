#include "harness.h"
#include "portfolio/driver.h"
#include "space/saved.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Source *source = fuzz_source(data, size);
    SavedRoute saved;
    Error error = {0};
    if (!source)
        return 0;
    if (saved_route_parse(source->path, source->text, &saved, &error)) {
        assert(saved.problem_path);
        saved_route_free(&saved);
    } else {
        check_error(&error);
    }
    source_free(source);
    return 0;
}

/* A saved route names its engine, but none is run. */
const Driver DDNNF_DRIVER, SEARCH_DRIVER, SAT_DRIVER, ASTAR_DRIVER;
