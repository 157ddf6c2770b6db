/* The state of a search for repairs, which the sources of candidates share. */
#pragma once

#include "explain/repair/plausibility.h"
#include "explain/repair/repair.h"
#include "explain/why/chain.h"

typedef struct RepairCandidate RepairCandidate;

struct RepairCandidate {
    EditSet edits;
    Site site;
    const char *reason; /* NULL for a single edit, whose evidence gives it */
    /* Of a combination, the likeliest first, whose site it has. */
    RepairCandidate *const *parts;
    size_t part_count;
    double plausibility; /* before its trial, which can only lower it */
    double delay;        /* how much later than that it is tried */
    Screened screened;
    uint32_t number; /* its position among all */
    unsigned trials;
    bool is_made_up, stands_in; /* as in a Repair */
    bool is_numeric;            /* a simulation cannot tell what it does */
    bool settled;               /* it has passed or failed, or is only of use in a combination */
    bool halfway;               /* it failed, but left less undone than no edit does */
    bool passed;
};

typedef VECTOR(RepairCandidate *) RepairCandidates;

typedef struct {
    Inquiry *inquiry;
    const Demands *demands;
    RepairAim aim;
    size_t wanted;
    Repairs *repairs;
    Arena *arena; /* of the repairs, for candidates and their edits */
    ModelStatistics stats;
    Screening screening;
    Patcher patcher;
    RepairCandidates candidates;
    uint32_t false_goals;  /* without edits */
    GoalRegression *lacks; /* of the first of them; or NULL */
    Budget effort; /* only its limits are read: the work is charged to the inquiry's budget */
    Ticks spent_before;
    bool cut_short;
} RepairSearch;

/* ---- search.c ---- */

/* What is left of the first `share` of the effort; 0 or less if nothing is. */
Ticks search_ticks_until(RepairSearch *search, double share);
/* Each copies what it is given into the arena. */
RepairCandidate *search_add(RepairSearch *search, RepairCandidate candidate);
EditSet search_keep_edits(RepairSearch *search, const Edit *edits, size_t count);
/* Takes over the text. */
const char *search_keep_text(RepairSearch *search, char *text);
/* A short trial, whose outcome is only reported. `plan` may be NULL; the caller frees it. Once the
 * share is used up, nothing passes. */
MUST_CHECK bool search_probe(RepairSearch *search, EditSet edits, double share, bool *passed,
                             Strings *plan, Error *error);
/* The unsettled candidate to try next, or NULL if none could be among the best. */
RepairCandidate *search_next(const RepairSearch *search);
/* Tries those, for as long as they rank above `least`, and keeps the ones that pass. */
MUST_CHECK bool search_try(RepairSearch *search, double least, double share, Error *error);

/* ---- Sources of candidates ---- */

/* relations.c: the other direction of each relation in :init. */
void add_reverse_relations(RepairSearch *search);
/* numbers.c: the values that :init lacks; and each number moved as little as will do, with
 * the edits beside it. */
void add_missing_values(RepairSearch *search);
MUST_CHECK bool add_changed_numbers(RepairSearch *search, EditSet beside, double share,
                                    Error *error);
/* neglect.c: for each predicate and function, the model without its conditions on it. */
void add_stand_ins(RepairSearch *search);

/* combinations.c: a minimal set of additions to :init, or else of stand-ins, that gives a plan. */
MUST_CHECK bool add_preferred_set(RepairSearch *search, bool of_stand_ins, double share,
                                  Error *error);
/* Combinations of the edits that have failed alone: any number where plans tell what each mends,
 * and otherwise pairs. */
MUST_CHECK bool add_combinations(RepairSearch *search, Error *error);
/* Where the best combination that has passed does without a comparison, a changed number instead.
 */
MUST_CHECK bool add_numbers_to_combination(RepairSearch *search, double share, Error *error);
