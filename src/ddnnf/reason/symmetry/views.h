/* Questions about the atoms of a set that is reduced by symmetry.
 *
 * Two atoms are in one class (an orbit) if a symmetry that keeps the start and the plans relates
 * them. They then have the same answers, so only the first of each class is asked about. A pass can
 * answer for an atom only on a graph whose group fixes it, or for a class if the group maps that
 * onto itself. A view is the same set of plans, unfolded under such a subgroup. */
#pragma once

#include "ddnnf/reason/set.h"

/* The part of a reduced set's group that keeps the start. The caller frees it. */
Stabiliser planset_start_stabiliser(const PlanSet *set);

/* For each AtomId the first of its class. The caller frees it. */
AtomId *planset_atom_classes(const PlanSet *set);

/* The same under the symmetries that also keep the forgotten facts. Only then do the atoms of a
 * class stand in like relations to all facts. */
AtomId *planset_classes_among_facts(const PlanSet *set);
/* Whether a reduced set's group ignores some facts. */
bool forgets_facts(const PlanSet *set);

/* The set that questions about atoms should start from: the wholly unfolded one if that is not much
 * larger, else the one that keeps the start if that is not, and otherwise this one. */
PlanSet *planset_unfolded_if_small(PlanSet *set, Work *work);
/* A set in which every operator is real and, if wanted, every fact. It is kept with this one. NULL
 * if the work fails, or if it would have more than `most_edges`. */
PlanSet *planset_unfolded(PlanSet *set, bool facts, size_t most_edges, Work *work);
/* The set's graph, with a real state at each node and a real operator on each edge. It lives as
 * long as the set. NULL if the work fails. */
const Circuit *planset_concrete_graph(PlanSet *set, Work *work);
/* The most edges worth unfolding the set to, if that saves about so many passes over it. */
size_t edges_worth(const PlanSet *set, size_t passes);

/* Runs through views until each wanted class has been served by one. A single view for all of them
 * could multiply the graph by a factorial. */
typedef struct {
    PlanSet *view;
    IdVector served; /* the first atoms of the classes that it serves */

    PlanSet *set;
    const AtomId *classes;
    IdVector open;
} Views;

/* Takes over `wanted`, the first atoms of some classes. Without `classes` each atom is its own. */
Views views_new(PlanSet *set, const AtomId *classes, IdVector wanted);
/* False after the last view and on failure, when it frees them. */
bool views_next(Views *views, Work *work);

/* The members of the classes that the view serves, as operators or facts. The caller frees them. */
IdVector views_members(const Views *views, bool facts);
/* The first atom of each class of operators or of facts. */
IdVector first_atoms(const Task *task, const AtomId *classes, bool facts);

/* The operator or fact of a range that answers for this one. */
static inline uint32_t class_id(const Task *task, const AtomId *classes, const AtomRange *range,
                                uint32_t id) {
    const AtomId first = atom_id_of(task, range->kind.facts, 0);
    return classes[first + id] - first;
}
