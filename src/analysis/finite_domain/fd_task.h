/* The finite-domain task (Helmert, AIJ 2009): the task restated over the variables of a layout.
 *
 * `needs` and `sets` say all about a plain STRIPS operator. For any other they are only a part, on
 * which heuristics may still rely, and a search consults the operator itself. */
#pragma once

#include "analysis/finite_domain/layout.h"
#include "task/state.h"

typedef uint32_t FdOperatorId;

typedef struct {
    IdList needs;    /* sorted values, at most one for each variable */
    bool is_partial; /* the condition says more than `needs` */
} FdCondition;

typedef struct {
    OperatorId id;
    FdCondition precondition;
    IdList sets;    /* sorted values, at most one for each variable, none of them needed */
    IdList may_set; /* values that it gives in some states only, perhaps overriding `sets` */
} FdOperator;

typedef struct {
    const Task *task;
    StateLayout *layout;
    VECTOR(FdOperator) actions; /* in the order of their operators */
    FdCondition goal;
    bool unsolvable;
    bool reads_facts; /* some test or effect needs the state as facts */
    Word *uncertain;  /* the variables with a value in some `may_set` */
    Word *initial;    /* packed */
    Arena arena;
} FdTask;

/* Over the operators in `usable`, less those that can never apply. NULL if the budget ends. */
FdTask *fd_task_new(const Task *task, const Invariants *invariants, const Word *usable,
                    Budget *budget, Error *error);
void fd_task_free(FdTask *fd_task);

/* The value in the list that belongs to the variable, or NO_ID. */
Value values_find(IdList values, const FdVariable *variable);

/* One state, in all the forms that are read. */
typedef struct {
    const Word *packed;
    Value *values; /* by variable */
    Word *facts;   /* loaded only if FdTask.reads_facts */
} StateView;

StateView view_new(const FdTask *fd_task);
void view_free(StateView *view);
void view_load(StateView *view, const FdTask *fd_task, const Word *packed);
/* The same but for the facts. */
void view_load_values(StateView *view, const StateLayout *layout, const Word *packed);
bool view_is_goal(const StateView *view, const FdTask *fd_task);

/* Whether an action whose `needs` are met applies. The facts are read only if those do not tell. */
static inline bool action_passes_the_rest(const FdTask *fd_task, const FdOperator *action,
                                          const Word *facts) {
    return !action->precondition.is_partial ||
           condition_holds(fd_task->task, &fd_task->task->operators[action->id].precondition,
                           facts);
}

void action_apply_uncertain(const FdTask *fd_task, const FdOperator *action, const StateView *view,
                            Word *successor);
void action_apply_updates(const FdTask *fd_task, const FdOperator *action, const StateView *view,
                          Word *successor);

static inline void action_apply(const FdTask *fd_task, const FdOperator *action,
                                const StateView *view, Word *successor) {
    for (uint32_t i = 0; i < fd_task->layout->words; i++)
        successor[i] = view->packed[i];
    if (action->may_set.count)
        action_apply_uncertain(fd_task, action, view, successor);
    else
        VECTOR_EACH (value, action->sets)
            variable_write(layout_variable(fd_task->layout, *value), *value, successor);
    if (fd_task->task->fluent_count)
        action_apply_updates(fd_task, action, view, successor);
}
