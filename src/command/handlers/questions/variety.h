/* The flags --unordered and --minimal. --loopless is part of the scope, and needs nothing here. */
#pragma once

#include "command/call.h"
#include "command/render/page.h"
#include "ddnnf/variety/variety.h"

/* VARIETY_ALL unless one of the two is given. */
MUST_CHECK bool call_variety(const Call *call, Variety *variety, Error *error);
/* Sets `variety` and `loopless` from all three flags. */
void call_set_variety(Call *call);

/* The current plans of that variety, which the caller frees. */
MUST_CHECK bool call_plans(Call *call, PlanSet **set, Error *error);
/* As portfolio_count, over that variety. */
MUST_CHECK bool call_count(Call *call, PlanScope scope, mpz_t count, Error *error);
/* Whole verdicts over the minimal plans, which the caller frees. */
MUST_CHECK bool call_minimal_verdicts(Call *call, PlanScope scope, AtomKind kind,
                                      PartialVerdicts **known, Error *error);

/* For plans that all have the same operators: sets `only_order`, if there are several and that is
 * soon known. */
void call_set_only_order(Call *call, PlanScope scope);

/* "minimal " and the like, or "". */
Phrase variety_phrase(const json_t *result);
/* As page_no_plan, also where there may be plans, but none without a loop. */
void page_no_variety(Page *page, const json_t *result);
/* Tells how plans without a facet differ. `only_order` may be NULL, for not known. */
void page_only_order(Page *page, const json_t *only_order);
