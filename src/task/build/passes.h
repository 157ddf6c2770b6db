/* The passes of builder_finish. */
#pragma once

#include "base/work.h"
#include "task/build/builder.h"

/* A new set of the pool's formulas that may hold in some state, and the effects that may ever
 * happen, if every literal that is once true is taken to stay available. Effect e is bit pool_size
 * + e. */
Word *find_possible(const TaskBuilder *builder, Work *work);

/* A fact or an operator of the draft. */
typedef struct {
    const char *text;
    uint32_t id;
} Named;

typedef VECTOR(Named) NamedVector;

/* Carries formulas from the draft's pool over to the finished task's facts and formulas. */
typedef struct {
    TaskBuilder *builder;
    Word *possible;    /* from find_possible */
    FormulaPool pool;  /* over the task's facts */
    FormulaId *folded; /* by draft formula: its id in that pool, or NO_ID until it is needed */
    IdVector exported; /* by formula of that pool: its id in the task, or 0 until it is needed */
    VECTOR(Formula) formulas;
    IdVector precondition, changes; /* of the operator in hand */
    VECTOR(Effect) effects;
} Folder;

/* `facts` are those of the task, in their order. */
void fold_begin(Folder *folder, const NamedVector *facts);
FormulaId fold_formula(Folder *folder, FormulaId draft);
/* The conjunction of draft formulas. */
Condition fold_condition(Folder *folder, IdList conjuncts);
/* Fills in all but the name, unless the precondition turns out never to hold. */
bool fold_operator(Folder *folder, const DraftOperator *draft, Operator *op);
void fold_free(Folder *folder);

/* Gives the rules, which come in the order of their heads, their strata, and sorts them. Within a
 * stratum they keep the order of the draft: that is the order in which grounding derived them, so
 * evaluating them usually needs few passes. */
void stratify(const Task *task, Rule *rules, const NamedVector *facts);
