/* States as a few words: each group of mutually exclusive facts is one variable.
 *
 * Only reachable states can be written this way. Constant and derived facts take no room. The
 * values of numeric fluents come last, one word each. A bounded fluent is a variable as well, so
 * that patterns can have it. */
#pragma once

#include "analysis/mutexes/invariants.h"

/* One value of one variable, numbered across all variables. */
typedef uint32_t Value;

typedef struct {
    Value first;
    uint32_t size;
    bool has_none; /* its first value says that none of its facts is true */
    uint32_t word, shift;
    FluentId fluent; /* NO_ID for a variable of facts */
    Word mask;       /* already shifted */
} FdVariable;

typedef struct StateLayout {
    const Task *task;
    VECTOR(FdVariable) variables; /* those of fluents are last */
    IdVector variable_of;         /* by value */
    IdVector fact_of;             /* by value; NO_ID for "none", and for a fluent's */
    Value *value_of;              /* by fact; NO_ID for a constant or derived one */
    Word *constant_facts;         /* those that are always true */
    /* By fluent. A copy, which only reads states, has neither. */
    uint32_t *variable_of_fluent; /* or NO_ID */
    const RationalVector *domains;
    uint32_t words;
} StateLayout;

/* A layout for the states that the operators in `usable` reach. */
StateLayout *layout_new(const Task *task, const Invariants *invariants, const Word *usable);
StateLayout *layout_copy(const StateLayout *layout);
void layout_free(StateLayout *layout);

void layout_pack(const StateLayout *layout, const Word *facts, Word *packed);
/* Makes the fluent's variable, if it has one, agree with its word. */
void layout_index_fluent(const StateLayout *layout, FluentId fluent, Word *packed);
/* Writes the state's facts, the derived ones included. */
void layout_facts(const StateLayout *layout, const Word *packed, Word *facts);
/* The same with all derived facts false. */
void layout_basic_facts(const StateLayout *layout, const Word *packed, Word *facts);
/* The value that says that the fact is false, or NO_ID if no single one does. */
Value layout_negation(const StateLayout *layout, FactId fact);

static inline uint32_t layout_first_fluent(const StateLayout *layout) {
    return layout->words - layout->task->fluent_count;
}

static inline const FdVariable *layout_variable(const StateLayout *layout, Value value) {
    return &layout->variables.items[layout->variable_of.items[value]];
}

static inline Value variable_read(const FdVariable *variable, const Word *packed) {
    return variable->first + (Value)((packed[variable->word] & variable->mask) >> variable->shift);
}

static inline void variable_write(const FdVariable *variable, Value value, Word *packed) {
    packed[variable->word] = (packed[variable->word] & ~variable->mask) |
                             (Word)(value - variable->first) << variable->shift;
}
