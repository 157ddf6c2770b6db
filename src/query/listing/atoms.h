/* The atoms that a listing ranges over, and what the engines find out about them. */
#pragma once

#include "base/text/text.h"
#include "query/query.h"

#include <stdio.h> /* before gmp.h, which then declares its stream functions */

#include <gmp.h>

typedef struct {
    bool facts; /* otherwise operators */
    bool timed;
} AtomKind;

/* Numbers the atoms of one kind. A timed atom is (step - first_step) * width + id. */
typedef size_t AtomIndex;
typedef struct {
    AtomKind kind;
    uint32_t width;      /* the task's operators or facts */
    uint32_t first_step; /* timed only */
    size_t count;
} AtomRange;

/* Appends a fact or an operator as a query names it: with `fact:` or `op:` where an action and a
 * predicate share the name. */
void atom_name_write(const Task *task, bool fact, uint32_t id, Text *out);

/* The other way round, and also without a step after `@`: as in AtomName.text. The caller frees it.
 */
char *atom_name_read(const char *written);

AtomRange atom_range(const Task *task, uint32_t horizon, AtomKind kind);
/* False for the atoms that listings leave out: internal facts and, unless they are timed, facts
 * of the initial state, ends and timed events. */
bool atom_is_listed(const Task *task, const AtomRange *range, AtomIndex atom);
/* Removes the others from a set of range->count bits. */
void atoms_keep_listed(const Task *task, const AtomRange *range, Word *atoms);
void atom_write(const Task *task, const AtomRange *range, AtomIndex atom, Text *out);
Query *atom_query(const Task *task, const AtomRange *range, AtomIndex atom);
/* Adds the atoms that hold for the plan to a set of range->count bits. */
void atoms_of_plan(const Task *task, const AtomRange *range, const Plan *plan, Word *atoms);

static inline uint32_t atom_id(const AtomRange *range, AtomIndex atom) {
    return (uint32_t)(atom % range->width);
}

static inline uint32_t atom_step(const AtomRange *range, AtomIndex atom) {
    return range->first_step + (uint32_t)(atom / range->width);
}

static inline AtomIndex atom_at(const AtomRange *range, uint32_t id, uint32_t step) {
    return (size_t)(step - range->first_step) * range->width + id;
}

/* Which atoms hold in some plan, and which in all. Both are empty when there is no plan, and
 * neither has an atom that is not listed. */
typedef struct {
    AtomRange range;
    bool any_plan;
    Word *brave, *cautious;
} Verdicts;

/* With both sets empty. */
Verdicts verdicts_new(AtomRange range);
/* Twice the number of atoms that are brave and not cautious. */
size_t verdicts_facet_count(const Verdicts *verdicts);
void verdicts_free(Verdicts *verdicts);

typedef struct {
    AtomIndex atom;
    size_t facets_if_required, facets_if_forbidden;
    mpz_t plans; /* those with the atom; always initialised, but see has_plans */
} SignificanceRow;

/* A row for each facet atom, in the order of the atoms. */
typedef struct {
    AtomRange range;
    size_t facet_count;
    bool has_plans; /* SAT cannot count */
    VECTOR(SignificanceRow) rows;
} Significance;

void significance_free(Significance *table);
