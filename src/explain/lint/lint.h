/* Looks for mistakes in a model.
 *
 * A warning is rarely meant: a correct model seldom has one. A note is true of the model and is
 * often meant. Findings do not depend on the horizon or the route; only the use of actions does. */
#pragma once

#include "explain/inquiry.h"
#include "explain/remark.h"

typedef enum { SEVERITY_WARNING, SEVERITY_NOTE } Severity;

typedef struct {
    Severity severity;
    const char *kind; /* as JSON has it: "forgotten_delete" */
    char *subject;    /* the name or atom that it is about */
    Remark message;
    Remarks chain;
    char *advice; /* may be NULL */
} Finding;

typedef VECTOR(Finding) Findings;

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
void lint_free(Lint *lint);
