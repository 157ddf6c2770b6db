/* The task without deletes, as a graph of atoms and rules, for LM-cut.
 *
 * The atoms are the layout's values, then derived facts and parts of formulas, which rules reach
 * for free. A conditional effect is a rule of its own that shares its action's cost. A negation
 * that no single value expresses is taken to hold. Rules that cannot help the goal are left out. */
#pragma once

#include "analysis/finite_domain/fd_task.h"

typedef struct {
    IdList needs; /* never empty */
    IdList adds;
    FdOperatorId action; /* whose cost it has; Relaxation.free_action if it has none */
} RelaxedRule;

typedef struct {
    uint32_t atom_count, variable_count;
    uint32_t always, goal;    /* atoms */
    FdOperatorId free_action; /* one past the real actions */
    VECTOR(RelaxedRule) rules;
    IdVector *needed_by, *added_by; /* rules, by atom */
    IdVector *rules_of;             /* by action */
    uint32_t *need_counts;          /* by rule */
    Arena arena;
} Relaxation;

Relaxation *relaxation_new(const FdTask *fd_task);
void relaxation_free(Relaxation *relaxation);
