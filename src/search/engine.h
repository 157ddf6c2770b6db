/* The search engine: plans by satisficing search, and answers from two sides
 * (docs/internals/search.md).
 *
 * From inside, every plan that it finds shows atoms and adds to the count. From outside,
 * relaxations refute atoms. It is complete in the limit, but is meant for what is easy to find. It
 * does not see that a scope is loopless, so only its proofs that there is no plan hold for one.
 *
 * All calls keep their work when the budget ends, and the same call goes on from there. Others may
 * come in between. One thread uses an engine at a time. */
#pragma once

#include "analysis/analysis.h"
#include "query/listing/partial_verdicts.h"
#include "query/normal_scope.h"
#include "search/time/ranking.h"

typedef struct SearchEngine SearchEngine;

/* Borrows the analysis, whose invariants need NOT be there yet. Does no work. The seed is for its
 * random choices. */
SearchEngine *search_engine_new(Analysis *analysis, uint64_t seed);
void search_engine_free(SearchEngine *engine);

/* Takes in a plan that another engine found. */
void search_add_plan(SearchEngine *engine, const Plan *plan);
/* The shortest known plan in the scope (horizon may be NO_HORIZON), or NULL. Does no search. Valid
 * until the next call. */
const Plan *search_best_plan(SearchEngine *engine, const NormalScope *scope);

/* Ends as soon as it has a plan in the scope (known plans are tried and repaired first), or has
 * proved that there is none. Complete in the limit. The horizon may be NO_HORIZON. */
MUST_CHECK bool search_exists(SearchEngine *engine, const NormalScope *scope, Budget *budget,
                              Existence *answer, Error *error);
/* Finds a plan of a scope without a horizon, and keeps shortening it. True once the best plan is
 * proved shortest, or it is proved that there is none. `at_least` is a lower bound on the length
 * that the caller knows, and is raised to what the engine has proved, also when the budget ends; to
 * UINT32_MAX where there is no plan. */
MUST_CHECK bool search_shorten(SearchEngine *engine, const NormalScope *scope, uint32_t *at_least,
                               Budget *budget, Error *error);
/* Of a task with time: works until it has as many plans of least makespan as the ranking wants, or
 * all. It fills the ranking also when the budget ends. This call does see loops. */
MUST_CHECK bool search_fastest(SearchEngine *engine, const NormalScope *scope, PlanRanking *ranking,
                               Budget *budget, Error *error);
/* Shows and refutes open candidates of `known`, from inside and outside, until those wanted are
 * settled. Others may have settled more of them between calls. `next` is this with timed operators,
 * brave_only and the atoms of one step. */
MUST_CHECK bool search_settle(SearchEngine *engine, const NormalScope *scope,
                              PartialVerdicts *known, Candidates wanted, Budget *budget,
                              Error *error);
/* Grows the inner graph, and raises `at_least` (never lowers it) to the plans of the scope that it
 * holds, also when the budget ends. True only if that is proved to be all of them. */
MUST_CHECK bool search_count(SearchEngine *engine, const NormalScope *scope, mpz_t at_least,
                             Budget *budget, Error *error);
