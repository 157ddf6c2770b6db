/* Looks for mistakes in a model.
 * Findings do not depend on the horizon or the route; only the use of actions does. */
#pragma once

#include "explain/inquiry.h"
#include "explain/lint/findings.h"

typedef enum { USE_UNKNOWN, USE_NONE, USE_SOME, USE_ALL } Use;

typedef struct {
    uint32_t operators;
    Use use; /* by the current plans; unknown where the effort ran out */
} ActionUse;

typedef struct {
    Findings findings;
    ActionUse *actions; /* one for each in the vocabulary */
    Strings causes;     /* those that a finding has traced */
} Lint;

/* The caller frees the result even after a failure. */
MUST_CHECK bool lint_run(Inquiry *inquiry, Lint *lint, Error *error);
/* What the text of a domain shows without a problem. */
MUST_CHECK bool lint_domain(const Model *model, Budget *budget, Findings *findings, Error *error);
void lint_free(Lint *lint);
