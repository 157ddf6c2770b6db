/* Puts the portfolio's questions to the compiler and its circuit. No other engine reads a circuit,
 * so the portfolio also reads this driver's results directly. */
#pragma once

#include "ddnnf/compiler.h"
#include "portfolio/driver.h"
#include "portfolio/drivers/subsets.h"

/* The compiler outgrew a limit within so many steps, and so would within more. */
typedef struct {
    Error cause; /* ERROR_NONE if it never has */
    uint32_t steps;
} CompileFailure;

typedef struct {
    Analysis *analysis;
    Compiler *compiler; /* made for the first turn */
    Word *usable;       /* NULL, or the operators that plans within `usable_horizon` have */
    uint32_t usable_horizon;

    Circuit *circuit;            /* one at a time, so that the next has all the memory */
    uint32_t circuit_max_length; /* it may lack longer plans */
    NormalScope *adopted_for; /* NULL, or it also lacks those beyond this one's cost and limits */
    Subsets subsets;
    double forecast;  /* the latest that the compiler gave for the question in hand, or 0 */
    char *hard_scope; /* NULL, or the key of a scope whose set took more than a turn to make */
    CompileFailure shortest_failure, circuit_failure;
} DdnnfDriver;

/* NULL unless it is compiled for that scope. */
const Circuit *ddnnf_circuit(const DdnnfDriver *ddnnf, const NormalScope *scope);
/* Whether it can read the answer off the circuit that it has. */
bool ddnnf_circuit_serves(const DdnnfDriver *ddnnf, const Question *question);
/* Takes over a circuit that the search by cost has made for the scope. */
void ddnnf_adopt(DdnnfDriver *ddnnf, Circuit *circuit, const NormalScope *scope);
/* Whether the constraints are known to blow the circuit up. */
bool ddnnf_is_hard(const DdnnfDriver *ddnnf, const NormalScope *scope);
