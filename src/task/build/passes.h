/* The passes of builder_finish. */
#pragma once

#include "task/build/builder.h"

/* Which formulas of the pool may hold in some state, and which effects may ever happen, if every
 * literal that is once true is taken to stay available. Effect e is bit pool_size + e. */
MUST_CHECK bool find_possible(const TaskBuilder *builder, Budget *budget, Word **possible,
                              Error *error);

typedef struct {
    const char *text;
    uint32_t id;
    uint64_t key; /* used while sorting */
} Named;

typedef VECTOR(Named) NamedVector;

/* Sorts as strcmp does. The texts must be distinct. */
MUST_CHECK bool sort_by_text(NamedVector *names, Budget *budget, Error *error);

/* Carries formulas from the draft's pool over to the finished task's facts and formulas. */
typedef struct {
    TaskBuilder *builder;
    const Word *possible;
    FormulaPool pool;  /* over the task's facts */
    FormulaId *folded; /* by draft formula: its id in that pool, or NO_ID until it is needed */
    IdVector exported; /* by formula of that pool: its id in the task, or 0 until it is needed */
    VECTOR(Formula) formulas;
    IdVector precondition, changes; /* of the operator in hand */
    VECTOR(Effect) effects;
} Folder;

/* `folded` must already hold the literals. */
void fold_begin(Folder *folder, uint32_t fact_count);
FormulaId fold_formula(Folder *folder, FormulaId draft);
/* The conjunction of draft formulas. */
Condition fold_condition(Folder *folder, IdList conjuncts);
/* Fills in all but the name, unless the precondition turns out never to hold. */
bool fold_operator(Folder *folder, const DraftOperator *draft, Operator *op);
void fold_free(Folder *folder);

/* Gives the rules, which come in the order of their heads, their strata, and sorts them. Within a
 * stratum they keep the order of the draft: that is the order in which grounding derived them, so
 * evaluating them usually needs few passes. */
void stratify(const Task *task, Rule *rules, const Named *heads);
