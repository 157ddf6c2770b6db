/* Numeric values in the direct encoding: a literal for each value that something may have in a
 * state. Arithmetic is exact, since it is done on the values while they are encoded. Where they are
 * too many or too long, the CNF is no longer intact. */
#pragma once

#include "sat/encode/cnf.h"
#include "task/rational.h"

typedef struct {
    Rational value;
    Lit holds;
} ValueCase;

/* Exactly one of them holds. */
typedef VECTOR(ValueCase) ValueCases;

/* Appends those of `from`, each in conjunction with `when`. */
void cases_add(Cnf *cnf, const ValueCases *from, Lit when, ValueCases *cases);
/* Leaves one case for each value. */
void cases_merge(Cnf *cnf, ValueCases *cases);
/* Both free their operands. */
ValueCases cases_combine(Cnf *cnf, RationalTable *rationals, Arithmetic operation, ValueCases left,
                         ValueCases right);
Lit cases_compare(Cnf *cnf, RationalTable *rationals, Relation relation, ValueCases left,
                  ValueCases right);
