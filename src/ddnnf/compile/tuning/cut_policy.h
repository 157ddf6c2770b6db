/* Decides, batch by batch, whether LM-cut pays.
 *
 * It costs a hundred times as much per state as the other heuristics, or more. It pays when the
 * share of states that it alone prunes, times the work that each would still cause, exceeds that.
 * While it is off, a small part of the time goes into trying it. */
#pragma once

#include "ddnnf/compile/expander.h"

/* Starts as {0}. The sums fade, so that they speak of recent states. */
typedef struct {
    bool is_on;
    double states, pruned, ticks;     /* with LM-cut */
    double cheap_states, cheap_ticks; /* all other work */
    double cut_ticks, total_ticks;    /* since it was last on; these do not fade */
    double log_growth, descendants;   /* expected work per state, in states */
} CutPolicy;

bool cut_policy_wants(const CutPolicy *policy);
void cut_policy_record(CutPolicy *policy, const CutTally *tally, size_t states, Ticks ticks);
/* `growth` is the new layer's size over the last one's. */
void cut_policy_next_layer(CutPolicy *policy, double growth, uint32_t steps_left);
/* A rough guess at the ticks that the search will still take, from a layer of this size. */
double cut_policy_forecast(const CutPolicy *policy, size_t layer_size);
