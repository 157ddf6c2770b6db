/* Untimed atoms as marks on edges, so that one pass serves operators and facts alike.
 *
 * Each edge has an event. An atom occurs in a plan exactly when the plan has an edge with one of
 * the atom's events, and it first holds at the first such edge. Facts of the initial state are the
 * exception, which callers see to. Events are simply operators, unless a fact that is asked about
 * depends on the state that an operator is applied in. */
#pragma once

#include "base/work.h"
#include "ddnnf/circuit.h"

typedef struct {
    bool fact; /* otherwise an operator */
    uint32_t id;
} Atom;

typedef VECTOR(Atom) Atoms;

/* From AtomIds. The caller frees the items. */
Atoms atoms_of_ids(const Task *task, const IdVector *ids);

typedef struct {
    Circuit graph; /* a shallow copy, with events for labels */
    uint32_t count;
    size_t atom_count;
    IdVector *of_atom; /* by position among the atoms given */
    Edge *own_edges;
} Events;

/* The atoms are distinct. To be freed even after a failure. */
MUST_CHECK bool events_init(Events *events, const Circuit *graph, const Atoms *atoms, Work *work);
void events_free(Events *events);
