/* Finds the operators that apply in a state, by a trie of their preconditions (after Helmert, JAIR
 * 2006). A trie is built either for states as facts or for those of a finite-domain task. */
#pragma once

#include "analysis/finite_domain/fd_task.h"
#include "analysis/finite_domain/state_lanes.h"

/* Nodes are in preorder, between a root and a last one that both test nothing. */
typedef struct {
    uint32_t need; /* a value, or a fact */
    uint32_t depth;
    uint32_t after_subtree;
    uint32_t first_operator; /* of those whose needs end here, up to the next node's first */
} PreconditionNode;

typedef struct {
    VECTOR(PreconditionNode) nodes;
    uint32_t *operators;
    uint32_t *root_child; /* by need, or 0. A state then costs nothing for what it does not have */
    Word *root_needs;     /* those that have such a child */
    IdVector root_variables; /* of a finite-domain task: those with such a value */
    uint32_t depth;

    /* For facts: each node's children and their needs, side by side, as a node may have hundreds.
     */
    uint32_t *first_child, *children, *child_needs;
} SuccessorGenerator;

SuccessorGenerator successor_generator_for_facts(const Task *task);
/* Replaces the content of `found`. */
void applicable_operators(const SuccessorGenerator *trie, const Task *task, const Word *state,
                          IdVector *found);

SuccessorGenerator successor_generator_build(const FdTask *fd_task);
/* Writes the applicable operators, for which there must be room, and returns their number. */
size_t successor_generator_applicable(const SuccessorGenerator *trie, const FdTask *fd_task,
                                      const StateView *view, FdOperatorId *found);

/* For many states at once, and as far as the operators' `needs` tell. path[0] has the lanes that
 * are asked about, and there is room for trie->depth more. Adds to `some` each operator that
 * applies in any of them, and sets its entry in `where`. */
void successor_generator_lanes(const SuccessorGenerator *trie, const StateLanes *states,
                               Lanes *path, Word *some, Lanes *where);

void successor_generator_free(SuccessorGenerator *trie);
