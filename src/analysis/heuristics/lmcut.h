/* LM-cut with unit costs: disjoint sets of actions, of each of which every plan uses one.
 *
 * A successor inherits all its parent's cuts but the one that the step was in, so most states need
 * one exploration and at most a cut or two of their own. */
#pragma once

#include "analysis/heuristics/estimate.h"
#include "analysis/relaxed/relaxation.h"

typedef struct {
    uint32_t count;
    FdOperatorId actions[];
} Cut;

typedef VECTOR(const Cut *) CutVector;

/* One thread's working memory. Its cuts stay valid until lmcut_forget or lmcut_free. */
typedef struct {
    const Relaxation *relaxation;
    CutVector cuts;              /* those of the state last evaluated */
    uint8_t *costs;              /* by action: 0 if it is in one of them */
    uint32_t *level;             /* by atom: its h^max value */
    uint32_t *unmet, *supporter; /* by rule */
    uint8_t *in_zone;
    uint32_t *queue, *later;
    VECTOR(IdVector) buckets;
    IdVector zone, draft;
    Interner known_cuts;
} LmCut;

LmCut *lmcut_new(const Relaxation *relaxation);
void lmcut_free(LmCut *lmcut);
void lmcut_forget(LmCut *lmcut);

/* `inherited` ends with NULL, and holds the cuts of the state from which `step` led here. Stops
 * as soon as the bound exceeds `allowed` or the budget ends. */
Estimate lmcut_evaluate(LmCut *lmcut, const Value *values, const Cut *const *inherited,
                        FdOperatorId step, Estimate allowed, Budget *budget);
