/* Puts the portfolio's questions to the compiler and its circuit. Counts come from no other engine,
 * so the portfolio also reads this driver's results directly. */
#pragma once

#include "ddnnf/costs/engine.h"
#include "portfolio/driver.h"
#include "portfolio/drivers/subsets.h"

/* The compiler outgrew a limit within these bounds, and so would within any looser ones. */
typedef struct {
    Error cause; /* ERROR_NONE if it never has */
    uint32_t horizon;
    Cost max_cost;
} Defeat;

typedef struct {
    Analysis *analysis;
    Compiler *compiler; /* made for the first turn */
    CostEngine *costs;
    Word *usable; /* NULL, or the operators that plans within `usable_horizon` have */
    uint32_t usable_horizon;

    Circuit *circuit;      /* one at a time, so that the next has all the memory */
    Cost circuit_max_cost; /* it may lack dearer plans */
    Subsets subsets;
    double forecast;  /* the latest that the compiler gave for the question in hand, or 0 */
    char *hard_scope; /* NULL, or the key of a scope whose set took more than a turn to make */
    Defeat shortest_defeat, circuit_defeat;
} DdnnfDriver;

/* NULL unless it is compiled for that scope. */
const Circuit *ddnnf_circuit(const DdnnfDriver *ddnnf, PlanScope scope);
bool ddnnf_out_of_reach(const DdnnfDriver *ddnnf, PlanScope scope);
/* Whether the constraints are known to blow the circuit up. */
bool ddnnf_is_hard(const DdnnfDriver *ddnnf, PlanScope scope);
