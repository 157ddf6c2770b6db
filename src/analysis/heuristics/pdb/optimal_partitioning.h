/* Optimal cost partitioning (Katz and Domshlak, AIJ 2010) with costs that may be fractions or
 * negative (Pommerening, Helmert, Roeger and Seipp, AAAI 2015). Over single variables it gives a
 * potential heuristic, which counts what must be made and used up.
 *
 * A linear program chooses the distances. The costs that they need are then measured in integers,
 * and all is scaled to fit, so the sum is admissible however rough the program's solution is. */
#pragma once

#include "analysis/heuristics/pdb/cost_partitioning.h"
#include "base/linear_program.h"

typedef struct {
    const Projection *projection;
    uint32_t first_column, end_column; /* those of its states come first */
    size_t first_triangle, end_triangle;
} ProgramPart;

typedef struct {
    const FdTask *fd_task;
    VECTOR(ProgramPart) parts;
    LinearProgram lp;
} CostProgram;

/* About how many entries the projection adds to a program. */
size_t cost_program_size(const Projection *projection);

/* Borrows the projections. */
CostProgram cost_program_new(const FdTask *fd_task, const Projection *const *projections,
                             size_t count);
void cost_program_free(CostProgram *program);
/* Starts from the other's solution, as far as they have the same projections. */
void cost_program_inherit(CostProgram *program, const CostProgram *other);
/* Asks for a high estimate of a state. The gains of all states should add up to about 1. */
void cost_program_aim(CostProgram *program, const Value *values, float gain);
/* From the program's values as they stand. Also gives its mean for the states aimed at. */
ShareSum cost_program_sum(const CostProgram *program, double *objective);
