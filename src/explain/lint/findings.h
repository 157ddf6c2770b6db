/* What lint reports. A correct model seldom has a warning; a note is true and often meant. */
#pragma once

#include "explain/remark.h"
#include "task/plan.h"

typedef enum { SEVERITY_WARNING, SEVERITY_NOTE } Severity;

typedef struct {
    Severity severity;
    const char *kind; /* as JSON has it: "forgotten_delete" */
    char *subject;    /* the name or atom that it is about */
    Remark message;
    Strings details;
    Remarks chain;
    char *advice; /* may be NULL */
    Plan witness; /* steps with a schedule that show it; or none */
} Finding;

typedef VECTOR(Finding) Findings;

/* The finding is valid until the next one is added. */
PRINTF_LIKE(6)
Finding *findings_add(Findings *findings, Severity severity, const char *kind, const char *subject,
                      Place place, const char *format, ...);
size_t findings_count(const Findings *findings, Severity severity);
void findings_free(Findings *findings);
