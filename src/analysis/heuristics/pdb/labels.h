/* Label reduction: the actions that have the same effect on a pattern, and apply in the same
 * abstract states, share a label. The values of the pattern's variables are its facts, numbered
 * from 0. A digit is a variable's position in the pattern.
 *
 * A label is *conditional* if the values that it allows and those that it sets do not say all: a
 * formula or a derived fact of its precondition reads the pattern, an effect on the pattern has a
 * condition, or it updates a fluent of the pattern. */
#pragma once

#include "analysis/finite_domain/partial_states.h"
#include "analysis/mutexes/h2_mutexes.h"

/* What all projections of one task are built from. */
typedef struct {
    const FdTask *fd_task;
    const H2Mutexes *mutexes;
    uint32_t *costs;    /* by action */
    IdVector *changers; /* actions, by variable */
    Word *final_values; /* those that a goal state may have */
} Projector;

/* `costs` is by action, or NULL to count steps. */
Projector projector_new(const FdTask *fd_task, const H2Mutexes *mutexes, const uint32_t *costs);
void projector_free(Projector *projector);
uint32_t *projector_copy_costs(const Projector *projector);

typedef struct {
    uint32_t digit, value; /* values count from the variable's first */
    uint32_t before;       /* NO_ID unless the label applies at one value only */
} DigitChange;

/* One add, delete or update on a digit whose value after the action depends on the state. */
typedef struct {
    const Condition *condition;
    uint32_t digit, value;
    bool adds;
    const Update *update; /* NULL unless the digit is a fluent */
} ConditionalChange;

typedef struct {
    const Condition *precondition;       /* NULL unless the label is conditional */
    uint32_t first_change, change_count; /* by digit */
} LabelConditions;

typedef struct {
    uint32_t count;
    size_t words;         /* of a set of labels */
    uint32_t *first_fact; /* by digit */
    Word *allowed;        /* for each fact, the labels that may apply where it holds */
    Word *regions;        /* for each fact, the 64ths of that set that are not empty */
    size_t region_words;
    IdVector first_change; /* by label, and one more */
    VECTOR(DigitChange) changes;
    Word *conditional;                  /* a set of labels */
    VECTOR(LabelConditions) conditions; /* by label */
    VECTOR(ConditionalChange) conditional_changes;
    PartialStates states; /* in which the pattern is known; only if the task reads facts */
    /* The actions with each label. These two are the caller's to free. */
    uint32_t *first_action; /* by label, and one more */
    FdOperatorId *actions;
} Labels;

Labels labels_new(const Projector *projector, const IdVector *pattern);
void labels_free(Labels *labels);
