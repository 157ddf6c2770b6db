/* Why grounding removed something: a chain of missing preconditions, down to what nothing provides.
 *
 * Every way to a removed fact is blocked, so there are many chains, and each link of each is true.
 * The one given ends in the likeliest mistake: a plausible addition to the model that would open a
 * way to what was asked about, and to as much else as possible. */
#pragma once

#include "explain/why/ending.h"

typedef struct {
    Remarks links;  /* the last one is the verdict */
    Strings causes; /* what the verdict is about, and then any equally likely suspects */
    char *advice;   /* may be NULL */
    EndingKind kind;
    bool is_static; /* of an action: a precondition that no action changes is false */
} Chain;

/* Arguments are objects, or NO_ID for any. Grounding must have removed every match. */
Chain chain_of_action(const FactIndex *index, uint32_t action, const uint32_t *arguments);
Chain chain_of_fact(const FactIndex *index, uint32_t predicate, const uint32_t *arguments);
/* For a goal part that is false in every state. */
Chain chain_of_goal(const FactIndex *index, uint32_t part);
void chain_free(Chain *chain);
