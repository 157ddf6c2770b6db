/* Decides, while a search runs, whether LM-cut pays.
 *
 * It takes a hundred times as long as the other heuristics, or more. So it is on for as long as the
 * search that it saves exceeds that. While it is off, a small part of the work goes into trials. */
#pragma once

#include "analysis/heuristics/lmcut.h"

/* Of some evaluations. Starts as {0}. */
typedef struct {
    size_t states;
    double benefit; /* over the other heuristics, in a unit of the search's choice */
    Ticks ticks;
} LmCutTally;

/* Starts as {0}. */
typedef struct {
    bool is_on;
    double benefit, ticks; /* means over recent states */
    double weight;         /* of those means */
    Ticks trial_ticks;
} LmCutPolicy;

/* lmcut_begin and lmcut_finish, entered in the tally but for their benefit. */
uint32_t lmcut_evaluate(LmCut *lmcut, const Word *state, const Cut *const *inherited,
                        OperatorId step, uint32_t allowed, LmCutTally *tally, Budget *budget);
void lmcut_policy_record(LmCutPolicy *policy, const LmCutTally *tally);
/* Whether to evaluate the next states. `saving` is the policy's mean benefit, in ticks. */
bool lmcut_policy_wants(LmCutPolicy *policy, double saving, Ticks search_ticks);
