/* One solver with the encoding of one horizon, which finds a plan or proves that there is none.
 *
 * Constraints are assumptions, so what the solver learns holds for every later question. It is
 * built anew when the horizon changes, after memory ran out, and when it has gathered more
 * definitions for old questions than the encoding itself is worth. */
#pragma once

#include "sat/encode/definitions.h"
#include "sat/solver/solver.h"

/* Starts as {.encoding_task = ...}. */
typedef struct {
    EncodingTask *encoding_task;
    Encoding *encoding;
    Definitions definitions;
    Solver *solver;
    size_t loaded;        /* how much of the encoding's waiting clauses the solver has */
    size_t settled_bytes; /* its size when it first answered; 0 before that */
    IdVector assumptions; /* a literal for each constraint */
    IdVector wanted;      /* the literals of the clause that `wish` switches on */
    Lit wish;
    bool paused; /* in the middle of a search */
} Prover;

/* Drops the solver and the encoding. The prover stays usable. */
void prover_clear(Prover *prover);

/* Always false. If memory ran out it clears the prover, whose solver may be damaged and holds what
 * others need. */
bool prover_give_up(Prover *prover, const Error *error);

/* Makes these plans the subject of prover_solve. Literals from before may no longer be valid. */
MUST_CHECK bool prover_focus(Prover *prover, uint32_t horizon, Constraints constraints,
                             Budget *budget, Error *error);

/* Looks for a plan in which at least one of the `wanted` literals holds, or for any plan if that is
 * NULL. The plan replaces the content of `plan`. */
MUST_CHECK bool prover_solve(Prover *prover, const IdVector *wanted, Budget *budget, bool *found,
                             Plan *plan, Error *error);