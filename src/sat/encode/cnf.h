/* Clauses on their way to the solver or to a file, and the gates that they are made from.
 *
 * A gate defines its output in both directions, so it never changes the number of models, and it
 * folds constants away. Operands are gathered on a stack: note cnf_mark, push them, and close with
 * the mark. Gatherings may nest. */
#pragma once

#include "base/containers/vector.h"
#include "base/error.h"
#include "sat/encode/literal.h"

typedef struct {
    IdVector clauses; /* each is its length, never 0, and then its literals */
    IdVector stack;
    uint32_t variable_count;
    size_t clause_count, literal_count; /* of all that were ever added */
    bool overflowed;                    /* clauses were lost; see cnf_intact */
    bool has_too_many_values;           /* likewise, for want of literals for those of a quantity */
} Cnf;

void cnf_init(Cnf *cnf);
void cnf_free(Cnf *cnf);
/* False if memory or variables ran out at any time, or values were too many. */
MUST_CHECK bool cnf_intact(const Cnf *cnf, Error *error);

Lit cnf_variable(Cnf *cnf);

void cnf_clause(Cnf *cnf, const Lit *lits, size_t count);
#define CLAUSE(cnf, ...)                                                                           \
    cnf_clause((cnf), (const Lit[]){__VA_ARGS__}, sizeof((const Lit[]){__VA_ARGS__}) / sizeof(Lit))

static inline size_t cnf_mark(const Cnf *cnf) {
    return cnf->stack.count;
}

static inline void cnf_push(Cnf *cnf, Lit lit) {
    VECTOR_PUSH(cnf->stack, lit);
}

void cnf_close_clause(Cnf *cnf, size_t mark);
Lit cnf_close_or(Cnf *cnf, size_t mark);
Lit cnf_close_and(Cnf *cnf, size_t mark);
/* Requires that at most one operand holds, and leaves them on the stack. Up to `most_pairwise`,
 * which is at least 4, get a clause for each pair; more get a linear number. */
void cnf_at_most_one(Cnf *cnf, size_t mark, size_t most_pairwise);

static inline void cnf_discard(Cnf *cnf, size_t mark) {
    cnf->stack.count = mark;
}

Lit cnf_or(Cnf *cnf, Lit a, Lit b);
Lit cnf_and(Cnf *cnf, Lit a, Lit b);
Lit cnf_xor(Cnf *cnf, Lit a, Lit b);
/* At least two of the three. */
Lit cnf_majority(Cnf *cnf, Lit a, Lit b, Lit c);
