/* LM-cut (Helmert and Domshlak, ICAPS 2009): sets of operators, of each of which every plan uses
 * one, and among which the operators' costs are divided.
 *
 * A successor inherits its parent's cuts but those that the step was in (Pommerening and Helmert,
 * ICAPS 2013), so most states need one exploration and at most a cut or two of their own.
 *
 * A cut that leads only to inequalities counts as often as the nearest of them needs steps (after
 * Kuroiwa and others, JAIR 2022). A step outside it can raise that number, so a cut that leads to
 * an inequality is not inherited. */
#pragma once

#include "analysis/relaxed/hmax.h"
#include "base/budget.h"

typedef struct {
    uint32_t cost, count;
    uint32_t repeats;       /* 0 unless it leads to an inequality */
    OperatorId operators[]; /* sorted */
} Cut;

typedef VECTOR(const Cut *) CutVector;

/* One thread's working memory. Its cuts stay valid until lmcut_forget or lmcut_free. */
typedef struct {
    uint32_t *full_costs; /* by operator, and the caller's to set, as in HMax; all 1 at first */
    /* Of the state at hand. A plan from it that has operator o costs at least
     * cut_cost + hmax.costs[o], where hmax.costs holds what the cuts have left. */
    CutVector cuts;
    uint32_t cut_cost;
    HMax hmax;

    Rational *slacks; /* by inequality */
    uint8_t *sides;   /* by atom */
    IdVector atoms, zone, traced, draft;
    Interner known_cuts;
} LmCut;

LmCut *lmcut_new(const RelaxedTask *relaxed);
void lmcut_free(LmCut *lmcut);
void lmcut_forget(LmCut *lmcut);

/* Turns to a state, given as facts and values. `inherited` is NULL, or ends with NULL and holds the
 * cuts of the state from which `step` led here. */
void lmcut_begin(LmCut *lmcut, const Word *state, const Cut *const *inherited, OperatorId step);
/* A lower bound on the cost of reaching the goal, or HMAX_INFINITE for a dead end. */
uint32_t lmcut_bound(const LmCut *lmcut);
/* Finds one more cut. False if there is none. */
bool lmcut_step(LmCut *lmcut);
/* Finds cuts until the bound is final or exceeds `allowed`, or the budget ends, and returns it. */
uint32_t lmcut_finish(LmCut *lmcut, uint32_t allowed, Budget *budget);
