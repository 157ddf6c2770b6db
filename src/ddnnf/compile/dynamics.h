/* The task restated over the variables of a layout, which is what the search and its bounds use.
 *
 * `needs` and `sets` say all about a plain STRIPS operator. For any other they are only a part, on
 * which the bounds may still rely, and the search consults the operator itself. */
#pragma once

#include "base/arena.h"
#include "ddnnf/compile/layout.h"

typedef uint32_t ActionId;

typedef struct {
    IdList needs;    /* sorted values, at most one for each variable */
    bool is_partial; /* the condition says more than `needs` */
} Test;

typedef struct {
    OperatorId id;
    Test precondition;
    IdList sets;    /* sorted values, at most one for each variable, none of them needed */
    IdList may_set; /* values that it gives in some states only, perhaps overriding `sets` */
} Action;

typedef struct {
    const Task *task;
    StateLayout *layout;
    VECTOR(Action) actions; /* in the order of their operators */
    Test goal;
    bool unsolvable;
    bool reads_facts; /* some test or effect needs the state as facts */
    Word *uncertain;  /* the variables with a value in some `may_set` */
    Word *initial;    /* packed */
    Arena arena;
} Dynamics;

/* Over the operators in `usable`, less those that can never apply. NULL if the budget ends. */
Dynamics *dynamics_new(const Task *task, const Invariants *invariants, const Word *usable,
                       Budget *budget, Error *error);
void dynamics_free(Dynamics *dynamics);

/* The value in the list that belongs to the variable, or NO_ID. */
Value values_find(IdList values, const Variable *variable);

/* One state, in all the forms that are read. */
typedef struct {
    const Word *packed;
    Value *values; /* by variable */
    Word *facts;   /* only if the dynamics read facts */
} StateView;

StateView view_new(const Dynamics *dynamics);
void view_free(StateView *view);
void view_load(StateView *view, const Dynamics *dynamics, const Word *packed);
bool view_is_goal(const StateView *view, const Dynamics *dynamics);

void action_apply_uncertain(const Dynamics *dynamics, const Action *action, const StateView *view,
                            Word *successor);

static inline void action_apply(const Dynamics *dynamics, const Action *action,
                                const StateView *view, Word *successor) {
    for (uint32_t i = 0; i < dynamics->layout->words; i++)
        successor[i] = view->packed[i];
    if (action->may_set.count)
        action_apply_uncertain(dynamics, action, view, successor);
    else
        VECTOR_EACH (value, action->sets)
            variable_write(layout_variable(dynamics->layout, *value), *value, successor);
}
