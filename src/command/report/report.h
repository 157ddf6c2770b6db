/* The answers that a report is made from. Each is a command's JSON, asked for when it is first
 * needed and given a few seconds, so that a large task yields what is proved by then. */
#pragma once

#include "command/call.h"

typedef struct {
    Call *call;
    double seconds;  /* for each question */
    json_t *answers; /* by command line; null for one that failed */
    /* Where the user's horizon is not known in time, the best plan's length stands in for it until
     * the report is closed. */
    bool horizon_borrowed;
    HorizonSpec own_horizon;
    Error failure; /* of the first question that the report cannot do without */
} Report;

Report report_open(Call *call, double seconds);
/* Fails, and the report is to be dropped, if the call itself was stopped, if a question failed
 * other than by giving up, or if `info` did. */
MUST_CHECK bool report_close(Report *report, Error *error);

/* Each is borrowed, and NULL if there is no answer in time. */
const json_t *report_ask(Report *report, const char *line);
/* The same with --so-far. */
const json_t *report_so_far(Report *report, const char *line);
/* For a line that needs the circuit: it is not tried unless the plans were counted. */
const json_t *report_counted(Report *report, const char *line);

/* True only where that is proved. */
bool report_has_no_plan(Report *report);
