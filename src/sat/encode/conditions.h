/* Conditions and derived facts as functions of one state's basic facts and values. */
#pragma once

#include "sat/encode/cases.h"
#include "task/quantity.h"

typedef struct {
    uint64_t stamp;
    Lit lit;
} FormulaMemo;

typedef struct {
    const Task *task;
    Cnf *cnf;
    /* Of the current state: */
    Lit *facts;
    const ValueCases *fluents;

    /* A formula is encoded once for each state. But while a recursive stratum is being defined,
     * one that reads it is encoded anew each time its facts stand for something else. */
    FormulaMemo *memos;
    uint32_t *levels;        /* for each formula, 1 + the latest stratum that it reads, or 0 */
    uint32_t *fact_levels;   /* likewise for each fact */
    uint32_t shifting_level; /* NO_ID outside a recursive stratum */
    uint64_t clock, state_stamp, shifting_stamp;
} Conditions;

void conditions_init(Conditions *conditions, const Task *task, Cnf *cnf);
void conditions_free(Conditions *conditions);

/* Makes these the current state. */
void conditions_enter(Conditions *conditions, Lit *facts, const ValueCases *fluents);

/* Appends the quantity's cases, each in conjunction with `when`. */
void conditions_quantity(Conditions *conditions, const Quantity *quantity, Lit when,
                         ValueCases *cases);
Lit conditions_comparison(Conditions *conditions, const Comparison *comparison);
Lit conditions_formula(Conditions *conditions, FormulaId formula);
/* Pushes the conjuncts of the condition on the stack of the CNF. */
void conditions_push(Conditions *conditions, const Condition *condition);
Lit conditions_literal(Conditions *conditions, const Condition *condition);
