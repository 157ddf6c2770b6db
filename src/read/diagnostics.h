/* Collects the errors and warnings of one reading, so that it can go on after an error and report
 * them all, in the order of the files. Reading stops only at a limit or when the budget ends. */
#pragma once

#include "base/budget.h"
#include "base/containers/intern.h"
#include "base/text/spelling.h"
#include "read/source.h"

typedef struct {
    uint32_t file, offset, order;
    Text text;
} Diagnostic;

typedef struct {
    VECTOR(Diagnostic) kept;
    size_t count; /* with those beyond the number that is shown */
} DiagnosticList;

/* Starts as {.budget = ..., .error = ...}. */
typedef struct {
    Budget *budget;
    Error *error;
    bool stopped; /* the reason is in `error` */
    DiagnosticList errors, warnings;
    DiagnosticList *noted; /* whose last entry takes notes; NULL if the last report was left out */
    Interner files, warned;
} Diagnostics;

PRINTF_LIKE(3) void report_error(Diagnostics *log, Place place, const char *format, ...);
/* A warning with the same format as an earlier one for that file is left out, as a repeat. */
PRINTF_LIKE(3) void report_warning(Diagnostics *log, Place place, const char *format, ...);
/* A warning that is never left out, since each case of it may be a mistake of its own. */
PRINTF_LIKE(3) void report_doubt(Diagnostics *log, Place place, const char *format, ...);
/* Adds a second place to the last error or warning. */
PRINTF_LIKE(3) void report_note(Diagnostics *log, Place place, const char *format, ...);
/* "unknown WHAT 'word'", with the nearest name if it is plausible. */
void report_unknown(Diagnostics *log, Place place, const char *what, const Spelling *spelling);
/* Stops the reading with ERROR_SIZE. */
PRINTF_LIKE(3) void report_limit(Diagnostics *log, Place place, const char *format, ...);

/* Whether further errors are only counted, so that no effort need go into their wording. */
bool diagnostics_full(const Diagnostics *log);
/* Polls the budget; false once the reading has stopped. */
bool diagnostics_going(Diagnostics *log);

/* Makes room for `more` items in a vector that may get large; false once the reading has stopped.
 */
#define DIAGNOSTICS_RESERVE(log, vector, more)                                                     \
    (!((log)->stopped = (log)->stopped || !VECTOR_TRY_RESERVE(vector, (vector).count + (more),     \
                                                              (log)->budget, (log)->error)))

static inline bool diagnostics_clean(const Diagnostics *log) {
    return !log->stopped && !log->errors.count;
}

/* Frees the log. Returns false, with the error set, unless it is clean; otherwise appends the
 * warnings, if there is somewhere to put them. */
MUST_CHECK bool diagnostics_finish(Diagnostics *log, Text *warnings);
