/* The flags --unordered, --minimal and --loopless, for the commands that take them. */
#pragma once

#include "command/call.h"
#include "command/render/page.h"
#include "ddnnf/variety/variety.h"
#include "query/partial_verdicts.h"

// clang-format off
#define FLAGS_VARIETY                                                                              \
    {"--unordered", NULL, "over one plan for each multiset of operators"},                         \
    {"--minimal", NULL, "the same, without those that contain another plan's operators"},          \
    {"--loopless", NULL, "over the plans that visit no state twice"}
// clang-format on

bool call_has_variety(const Call *call);
/* Reads the flags, and sets `variety` if one is given. */
MUST_CHECK bool call_variety(Call *call, Variety *variety, Error *error);
/* As portfolio_count, over the variety that the flags give. */
MUST_CHECK bool call_count(Call *call, PlanScope scope, mpz_t count, Error *error);
/* Whole verdicts over that variety, which the caller frees; NULL where they are those of all plans.
 */
MUST_CHECK bool call_variety_verdicts(Call *call, PlanScope scope, AtomKind kind,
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
