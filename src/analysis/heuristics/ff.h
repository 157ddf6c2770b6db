/* The FF heuristic (Hoffmann and Nebel, JAIR 2001): a plan of the relaxed task, through the best
 * supporters of h^add (Keyder and Geffner, ECAI 2008).
 *
 * The exploration goes only as far as the atoms asked for, so near targets are cheap, and one
 * exploration serves any number of relaxed plans. An atom that it does not reach is out of reach.
 *
 * An inequality costs as many steps of its supporter as would close the gap, and the relaxed plan
 * has each operator as often as its most demanding use (Scala and others, ICAPS 2020).
 */
#pragma once

#include "analysis/relaxed/relaxed_task.h"
#include "base/containers/radix_heap.h"
#include "base/random.h"

#define FF_UNREACHED UINT32_MAX

/* For each relaxed operator, its cost so far in the upper half and its unmet needs in the lower. */
typedef uint64_t FfCounter;

/* The counters before an exploration, with every operator at weight 1. The caller frees them. */
FfCounter *ff_weights_new(const RelaxedTask *relaxed);
void ff_weigh(const RelaxedTask *relaxed, FfCounter *weights, OperatorId op, uint32_t weight);
/* Keeps the operator out of all explorations with these weights. */
void ff_ban(const RelaxedTask *relaxed, FfCounter *weights, OperatorId op);

typedef struct {
    OperatorId op;
    uint32_t atom;  /* what it is in the plan for; NO_ID if for its own sake */
    uint32_t level; /* the h^add value of its needs */
    uint32_t repeats;
} RelaxedStep;

/* An inequality that a relaxed operator adds. */
typedef struct {
    uint32_t atom;
    const NumericAchiever *achiever;
} FfGain;

/* One thread's working memory. */
typedef struct {
    const RelaxedTask *relaxed;
    VECTOR(RelaxedStep) steps; /* the relaxed plan, in no order */
    uint32_t length;           /* its steps with their repeats */
    IdVector needed;           /* the atoms that it rests on */

    uint32_t *first_user, *users;     /* by atom: the usable relaxed operators that need it */
    uint32_t *first_effect, *effects; /* by relaxed operator */
    uint32_t *first_gain;             /* likewise; NULL without inequalities */
    VECTOR(FfGain) gains;
    const FfCounter *weights;
    Word *state;
    Rational *slacks; /* by inequality */
    FfCounter *counters;
    uint32_t *costs, *supporters; /* by atom */
    Word *is_needed, *is_used;    /* by atom; by operator */
    uint32_t level;               /* no cost up to this one can still fall */
    RadixHeap queue;
    IdVector start;
} Ff;

Ff ff_new(const RelaxedTask *relaxed);
void ff_free(Ff *ff);
/* From now on, explores only through these operators. */
void ff_restrict(Ff *ff, const Word *usable);

/* Turns to a state, with an empty relaxed plan. Ties between supporters fall at random. It
 * borrows the weights until the next state. */
void ff_start(Ff *ff, const FfCounter *weights, const Word *state, Random *random);
/* The h^add value of an atom, or of an operator's precondition; FF_UNREACHED also for a ban. */
uint32_t ff_atom_cost(Ff *ff, uint32_t atom);
uint32_t ff_operator_cost(Ff *ff, OperatorId op);

/* Extend the relaxed plan so that it reaches the atom, or has the operator. False if none can. */
bool ff_plan_atom(Ff *ff, uint32_t atom);
bool ff_plan_operator(Ff *ff, OperatorId op);
void ff_clear_plan(Ff *ff);

static inline IdList precondition_atoms(const RelaxedTask *relaxed, OperatorId op) {
    return relaxed->operators.items[relaxed->first_owned[op]].needs;
}
