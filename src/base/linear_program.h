/* An approximate solver for linear programs whose coefficients are all 1 or -1: primal-dual hybrid
 * gradient with Halpern's iteration and restarts (Lu and Yang, 2024), preconditioned after Pock and
 * Chambolle (ICCV 2011).
 *
 * Unlike a simplex solver it can be stopped after any step, has a usable point all along, and ends
 * in the middle of the best solutions rather than at a corner. The point may violate rows a little.
 */
#pragma once

#include "base/budget.h"
#include "base/containers/vector.h"

/* The program maximises the sum of gain times value. */
typedef struct {
    float gain, least, most;
    float uses;
    float value;
} LpColumn;

/* The sum of the entries from `first` to `middle`, less that of those up to `end`, is at most
 * `most`. */
typedef struct {
    uint32_t first, middle, end;
    float most;
    float price;
} LpRow;

/* The commonest kind of row: one column is at most the sum of two others. */
typedef struct {
    uint32_t side, others[2];
    float price;
} LpTriangle;

/* Starts as {0}. */
typedef struct {
    VECTOR(LpColumn) columns;
    VECTOR(LpRow) rows;
    VECTOR(LpTriangle) triangles;
    IdVector entries;
} LinearProgram;

uint32_t lp_add_column(LinearProgram *lp, float least, float most);
void lp_add_row(LinearProgram *lp, const IdVector *plus, const IdVector *minus, float most);
void lp_add_triangle(LinearProgram *lp, uint32_t side, uint32_t other, uint32_t another);
/* Takes so many steps from the point that it has, or fewer if the budget ends. */
void lp_improve(LinearProgram *lp, uint32_t steps, Budget *budget);
/* Always within the column's bounds. */
float lp_value(const LinearProgram *lp, uint32_t column);
void lp_free(LinearProgram *lp);
