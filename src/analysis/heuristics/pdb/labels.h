/* The actions of a task as a pattern sees them. The pattern's values are numbered from 0, variable
 * after variable, and are called marks. */
#pragma once

#include "analysis/heuristics/pdb/projection.h"

typedef struct {
    uint32_t digit, value; /* the value counts from the variable's first */
} DigitChange;

typedef struct {
    uint32_t count;
    size_t words;          /* of a set of labels */
    uint32_t *first_mark;  /* by digit */
    Word *allowed;         /* for each mark, the labels that may apply where it holds */
    IdVector first_change; /* by label, and one more */
    VECTOR(DigitChange) changes;
} Labels;

/* Also tells the projection, whose digits are set, which actions have each label. */
Labels labels_new(const Projector *projector, Projection *projection);
void labels_free(Labels *labels);
