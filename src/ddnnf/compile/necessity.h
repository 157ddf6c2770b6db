/* The cheapest bound: count the values that must still be achieved.
 *
 * A false goal value is necessary, and so is a false value that every achiever of a necessary one
 * needs. Of these, a fixed set is counted whose members have no achiever in common. */
#pragma once

#include "ddnnf/compile/bound.h"
#include "ddnnf/compile/dynamics.h"

/* A value that is necessary in some state. */
typedef struct {
    Value value;
    uint32_t variable;
    bool is_counted, has_achiever;
    IdVector requires; /* sorted milestones that all its achievers need */
} Milestone;

typedef struct {
    VECTOR(Milestone) milestones; /* the goal's come first */
    uint32_t goal_count;
    IdList *gains;  /* by action: milestones that it may achieve */
    IdList *losses; /* by action: counted milestones that it needs and undoes */
    Arena arena;
} Necessity;

Necessity necessity_new(const Dynamics *dynamics);
void necessity_free(Necessity *necessity);

/* What one evaluation found, from which the successors' bounds follow. */
typedef struct {
    uint32_t *demand; /* by milestone: how many reasons there are to have it */
    uint8_t *is_open; /* by milestone: in demand and false */
    uint32_t *stack;
    Bound bound;
} Agenda;

Agenda agenda_new(const Necessity *necessity);
void agenda_free(Agenda *agenda);
Bound necessity_evaluate(const Necessity *necessity, const Value *values, Agenda *agenda);

/* A bound for the state that the action leads to from the one last evaluated. */
static inline Bound necessity_after(const Necessity *necessity, const Agenda *agenda,
                                    ActionId action) {
    const Milestone *milestones = necessity->milestones.items;
    const IdList gains = necessity->gains[action];
    Bound bound = agenda->bound;
    VECTOR_EACH (gain, gains)
        bound -= agenda->is_open[*gain] & milestones[*gain].is_counted;
    VECTOR_EACH (loss, necessity->losses[action]) {
        /* What the action achieves may be all that asked for the lost value. */
        uint32_t demand = agenda->demand[*loss];
        for (uint32_t i = 0; demand && i < gains.count; i++)
            if (agenda->is_open[gains.items[i]])
                VECTOR_EACH (required, milestones[gains.items[i]].requires)
                    demand -= *required == *loss;
        bound += demand > 0;
    }
    return bound;
}
