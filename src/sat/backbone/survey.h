/* What is known so far about which atoms can hold, and which can fail, in one set of plans.
 *
 * A candidate is an atom with a value. It is open until a plan shows it, or the solver refutes it.
 * A survey holds all the progress of a listing, so work on it can stop and go on at any point. */
#pragma once

#include "base/budget.h"
#include "query/atoms.h"
#include "sat/backbone/pool.h"

typedef enum { PLANS_UNKNOWN, PLANS_NONE, PLANS_SOME } AnyPlan;

typedef struct {
    AtomRange range;
    size_t words;
    AnyPlan existence;
    Word *open[2], *shown[2]; /* sets of atoms, by value; one that is in neither is refuted */
    Word *scratch;
    uint64_t next_pooled; /* the first plan of the pool that it has not looked at */
    VECTOR(Plan) to_vary; /* plans that showed something new */
    uint32_t fruitless;   /* how many were varied in vain since the last of those */
} Survey;

/* The candidates that a question needs settled. */
typedef struct {
    AtomIndex first, end;
    bool brave_only; /* only the value true */
} Scope;

/* With every listed atom open. NULL if it does not fit. */
MUST_CHECK Survey *survey_new(const Task *task, AtomRange range, Budget *budget, Error *error);
void survey_free(Survey *survey);

/* Takes over what was refuted for a superset of the plans. */
void survey_inherit(Survey *survey, const Survey *wider);

/* Takes in a plan of the task, and tells whether it is in the set and shows an open candidate. */
bool survey_offer(Survey *survey, const Subject *subject, const Plan *plan);
void survey_refute_all(Survey *survey);

size_t survey_open_count(const Survey *survey, Scope scope);
/* Fills a set with the atoms that are shown both ways. */
void survey_facets(const Survey *survey, Word *facets);

static inline Scope survey_whole(const Survey *survey) {
    return (Scope){.end = survey->range.count};
}
