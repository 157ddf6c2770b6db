#include "analysis/heuristics/lmcut_policy.h"

#include <math.h>

enum { TRIAL_PERCENT = 3, REMEMBERED_STATES = 100 };

uint32_t lmcut_evaluate(LmCut *lmcut, const Word *state, const Cut *const *inherited,
                        OperatorId step, uint32_t allowed, LmCutTally *tally, Budget *budget) {
    const Ticks start = ticks_now();
    lmcut_begin(lmcut, state, inherited, step);
    const uint32_t bound = lmcut_finish(lmcut, allowed, budget);
    tally->states++;
    tally->ticks += ticks_now() - start;
    return bound;
}

void lmcut_policy_record(LmCutPolicy *policy, const LmCutTally *tally) {
    const double states = (double)tally->states;
    if (!tally->states)
        return;
    if (!policy->is_on)
        policy->trial_ticks += tally->ticks;
    policy->weight = policy->weight * exp(-states / REMEMBERED_STATES) + states;
    policy->benefit += (tally->benefit - states * policy->benefit) / policy->weight;
    policy->ticks += ((double)tally->ticks - states * policy->ticks) / policy->weight;
}

bool lmcut_policy_wants(LmCutPolicy *policy, double saving, Ticks search_ticks) {
    policy->is_on = saving > policy->ticks;
    return policy->is_on || policy->trial_ticks <= search_ticks / 100 * TRIAL_PERCENT;
}
