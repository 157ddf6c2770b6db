/* What each predicate is about, told from the moves that operators make within mutex groups.
 *
 * A move deletes one fact and adds another that excludes it. The object that the two share is the
 * one that moves: (at box a) becomes (in box van), so both are about the box. Roles only arrange a
 * state for the eye. No answer rests on them. */
#pragma once

#include "analysis/mutexes/invariants.h"

typedef struct {
    uint32_t owner;   /* the argument that it is about; NO_ID if none, as in (lift-at *) */
    bool is_variable; /* it has no owner, and at most one true fact */
    bool is_place;    /* its owners come to it and leave it */
    bool
        is_shared; /* and they do so from and to another predicate, as with (at * *) and (in * *) */
    bool is_vacancy; /* it says only that nothing is there, as (clear *) does */
    bool is_chain;   /* its owners are each other's places, as in (on * *) */
    uint32_t
        ground; /* of a chain: the predicate that its lowest member has in its place, or NO_ID */
} PredicateRole;

/* A new array, by predicate. */
PredicateRole *predicate_roles_new(const Task *task, const Invariants *invariants);
