#include "harness.h"
#include "read/plan/plan_file.h"

#include <string.h>

/* A step in its canonical form reads as itself. */
static void check_step(const char *text) {
    PlanFile again;
    Error error = {0};
    check_safe(text);
    if (strchr(text, '[') || strchr(text, ';') || strcmp(text, "(reach-goal)") == 0)
        return; /* in a file of its own, it would mean something else */
    if (strncmp(text, "at:", 3) == 0 && text[strspn(text, "at:0123456789.")])
        return; /* more than a time follows, so it names nothing */
    const bool read = plan_file_find(fuzz_ferry(), fuzz_source((const uint8_t *)text, strlen(text)),
                                     0, &again, &error);
    assert(read && again.steps.count == 1 && strcmp(again.steps.items[0].text, text) == 0);
    plan_file_free(&again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Source *source = fuzz_source(data, size);
    PlanFile plan;
    Error error = {0};
    if (!source)
        return 0;
    if (!plan_file_find(fuzz_ferry(), source, size % 3, &plan, &error)) {
        check_safe(error.message);
        check_error(&error);
        return 0;
    }
    VECTOR_EACH (step, plan.steps) {
        assert(step->place.offset + step->place.length <= plan.source->length);
        assert(step == plan.steps.items || step[-1].start <= step->start);
        check_step(step->text);
    }
    plan_file_free(&plan);
    return 0;
}
