#include "ddnnf/compile/tuning/cut_policy.h"

#include <math.h>

enum { MOST_FORECAST_TERMS = 128 };
static const double TRIAL_SHARE = 0.03;
static const double REMEMBERED_STATES = 200;
/* A state that LM-cut prunes has less slack, and so fewer descendants, than the average one. */
static const double SAVINGS_BELIEVED = 0.5;
static const double TURNING_POINT = 0.35;

bool cut_policy_wants(const CutPolicy *policy) {
    return policy->is_on || policy->cut_ticks <= TRIAL_SHARE * policy->total_ticks;
}

double cut_policy_forecast(const CutPolicy *policy, size_t layer_size) {
    return (double)layer_size * policy->descendants * policy->cheap_ticks /
           (policy->cheap_states + 1);
}

static void decide(CutPolicy *policy) {
    const double saved = policy->pruned * cut_policy_forecast(policy, 1);
    policy->is_on = saved * SAVINGS_BELIEVED > policy->ticks;
}

void cut_policy_record(CutPolicy *policy, const CutTally *tally, size_t states, Ticks ticks) {
    if (!policy->is_on) {
        policy->cut_ticks += (double)tally->ticks;
        policy->total_ticks += (double)ticks;
    }
    if (!tally->states || !policy->cheap_states) {
        const double kept = exp(-(double)states / (100 * REMEMBERED_STATES));
        policy->cheap_states = policy->cheap_states * kept + (double)states;
        policy->cheap_ticks = policy->cheap_ticks * kept + (double)(ticks - tally->ticks);
    }
    if (tally->states) {
        const double kept = exp(-(double)tally->states / REMEMBERED_STATES);
        const double survivors = (double)(tally->states - tally->pruned_states);
        const double listed = (double)(tally->successors + tally->pruned_successors);
        policy->states = policy->states * kept + (double)tally->states;
        policy->ticks = policy->ticks * kept + (double)tally->ticks;
        policy->pruned = policy->pruned * kept + (double)tally->pruned_states +
                         (listed ? survivors * (double)tally->pruned_successors / listed / 2 : 0);
    }
    decide(policy);
}

void cut_policy_next_layer(CutPolicy *policy, double growth, uint32_t steps_left) {
    /* Layers would grow faster by what LM-cut now prunes. */
    const double pruned = policy->is_on ? fmin(0.9, policy->pruned / policy->states) : 0;
    policy->log_growth = (policy->log_growth + log(growth / (1 - pruned))) / 2;
    /* Growth is taken to slow down evenly, and to end at a part of the way to the horizon. */
    const double turning_point = 1 + steps_left * TURNING_POINT;
    double size = 1;
    policy->descendants = 0;
    const uint32_t stride = 1 + steps_left / MOST_FORECAST_TERMS;
    for (uint32_t step = 0; step < steps_left && size > 1e-3 && size < 1e12; step += stride) {
        const double slowing = policy->log_growth > 0 ? 1 - step / turning_point : 1;
        size *= exp(stride * policy->log_growth * slowing);
        policy->descendants += stride * size;
    }
    decide(policy);
}
