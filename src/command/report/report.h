/* The answers that a report is made from. Each part is a command's result, asked for when it is
 * first needed and given a bounded effort, so that a large task yields what is proved by then. */
#pragma once

#include "command/call.h"

typedef enum {
    PART_INFO,
    PART_ROUTE,
    PART_STATE,
    PART_WHY,
    PART_ANY_PLAN,
    PART_PLAN_COUNT,
    PART_FACETS,
    PART_LANDMARKS,
    PART_ORDERED_LANDMARKS,
    PART_ANY_LENGTH_LANDMARKS,
    PART_FACT_LANDMARKS,
    PART_ORDERED_FACT_LANDMARKS,
    PART_ANY_LENGTH_FACT_LANDMARKS,
    PART_TIMED_BRAVE,
    PART_TIMED_SHARES,
    PART_SIGNIFICANCE,
    PART_LENGTHS,
    PART_COSTS,
    PART_MINIMAL_PLANS,
    PART_CHEAPEST,
    PART_CHEAPEST_WITHIN_HORIZON,
    PART_COUNT,
} ReportPart;

#define MOST_FACET_ROWS 2000

typedef struct {
    Call *call;
    double seconds; /* that the user gave for each part; INFINITY for the default effort */
    struct {
        bool asked, finished;
        json_t *result; /* NULL if the command failed */
    } parts[PART_COUNT];
    /* Where the user's horizon is not known in time, it counts from the best plan until the report
     * is closed. */
    bool horizon_borrowed;
    bool has_no_plan; /* read it with report_has_no_plan */
    Error failure;    /* of the first part that the report cannot do without */
} Report;

Report report_open(Call *call, double seconds);
/* Fails, and the report is to be dropped, if the call itself was stopped, if a part failed other
 * than by giving up, or if PART_INFO did. */
MUST_CHECK bool report_close(Report *report, Error *error);

/* Borrowed; NULL if there is no answer in time. */
const json_t *report_part(Report *report, ReportPart part);
/* Whether the part is there, and is more than what is proved so far. */
bool report_is_whole(Report *report, ReportPart part);
/* The result of a command on these steps, for the caller to release; NULL if there is none in time.
 */
json_t *report_on_plan(Report *report, const Command *command, const json_t *plan);
/* True only where that is proved. */
bool report_has_no_plan(Report *report);
