/* The cells of the Timeline view: timed atoms, gathered into a row for each name. Only the cells
 * that some plan has are kept. A map starts as {0}. */
#pragma once

#include "base/containers/intern.h"

#include <jansson.h>

typedef struct {
    uint32_t name, step;
    double share;      /* negative where it is only known to be in some plans */
    const char *plans; /* borrowed; NULL if unknown */
} HeatCell;

typedef struct {
    const char *name;
    const HeatCell *cells; /* by step */
    size_t cell_count;
    double centre; /* the step around which it holds */
} HeatRow;

typedef struct {
    Interner names;
    VECTOR(HeatCell) cells;
    VECTOR(HeatRow) rows; /* those that pass the filter */
    int widest;           /* the columns of the longest name */
} HeatMap;

/* `some` is the result of `shares` or of `brave`, and `all` that of `landmarks` or the same. */
HeatMap heat_map_make(const json_t *some, const json_t *all, const char *filter, bool by_name);
/* Leaves it empty. */
void heat_map_free(HeatMap *map);

/* NULL if no plan has the atom at that step. */
const HeatCell *heat_row_cell(const HeatRow *row, uint32_t step);
