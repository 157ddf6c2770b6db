/* Where the plans of a listing go: to the printer as they are found, into the result, or to files.
 */
#pragma once

#include "command/call.h"
#include "command/render/page.h"

#define FLAG_OUT                                                                                   \
    { "--out", "DIR", "write them to DIR/sas_plan.1, DIR/sas_plan.2 and so on" }

typedef struct {
    Call *call;
    char *folder; /* NULL without --out */
    uint64_t wanted, given;
    mpz_t skipped;
    bool is_silent;    /* the plans are not printed as text, since the renderer shows them */
    json_t *costs;     /* NULL unless they are to be given also where plans are printed */
    json_t *makespans; /* likewise */
    json_t *orderings; /* NULL, or the caller's to extend before each plan */
} PlanSink;

/* Reads the number of plans, --skip and --out. The sink is to be closed whatever the outcome. */
MUST_CHECK bool sink_open(PlanSink *sink, Call *call, uint64_t fallback, Error *error);
/* Once it is sure that there will be an answer. */
MUST_CHECK bool sink_begin(PlanSink *sink, Error *error);
MUST_CHECK bool sink_take(PlanSink *sink, const Plan *plan, Error *error);
/* Takes the first plans of a set. */
MUST_CHECK bool sink_take_shortest(PlanSink *sink, PlanSet *set, Error *error);
/* The same from a rank on, in a set of `count` plans. */
MUST_CHECK bool sink_take_ranked(PlanSink *sink, PlanSet *set, const mpz_t first, const mpz_t count,
                                 Error *error);
/* The first by cost (costs.c). */
MUST_CHECK bool give_by_cost(PlanSink *sink, PlanSet *set, Error *error);
/* The first of the current plans by makespan (fastest.c). */
MUST_CHECK bool give_by_makespan(PlanSink *sink, Error *error);
/* Fails unless the task has time (fastest.c). */
MUST_CHECK bool has_makespans(const Call *call, Error *error);
void sink_close(PlanSink *sink);

static inline bool sink_wants_more(const PlanSink *sink) {
    return sink->given < sink->wanted;
}

/* The plans that were kept in the result, or the files that they went to. */
void page_given_plans(Page *page, const json_t *result);
