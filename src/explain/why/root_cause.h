/* The root causes in which a chain of missing preconditions can end, and how likely each is to be
 * the mistake. */
#pragma once

#include "explain/model/evaluate.h"
#include "explain/remark.h"

/* Ordered from the likeliest mistake to the likeliest intention. */
typedef enum {
    CAUSE_ONE_WAY,      /* most facts of the predicate hold both ways, and this one does not */
    CAUSE_WRONG_TYPE,   /* it would be there if an object had another type */
    CAUSE_NO_ACTION,    /* nothing could ever provide it */
    CAUSE_SWAPPED,      /* it is there with its arguments in another order */
    CAUSE_NOT_GIVEN,    /* a static fact that :init lacks */
    CAUSE_CIRCLE,       /* it needs itself, and is of a kind that :init gives */
    CAUSE_EMPTY_CIRCLE, /* it needs itself, and its predicate is never true at all */
    CAUSE_UNLIKELY,     /* :init has another value in its place, or gives nothing of its kind */
    CAUSE_FIXED,        /* an equality, a static fact that stands for a type, and the like */
    CAUSE_UNTRACED,
} RootCauseKind;

typedef struct {
    RootCauseKind kind;
    Remark verdict;
    char *advice; /* only on an object's type, which `repair` does not change; or NULL */
} RootCause;

/* A pattern of facts that some condition needs to be true, or a fact that it needs to be false. */
typedef struct {
    uint32_t predicate;
    bool wanted;
    Slots slots;
} Need;

/* "(at box *)", or "(at ?truck *)" where not every object is meant. The caller frees it. */
char *need_text(const Model *model, const Need *need);

/* Binds the frame so that the atom provides the need. If only a type is in the way, *misfit is set
 * to the argument at fault, and otherwise to NO_ID. */
bool need_unify(const Need *need, const LiftedAtom *atom, Frame *frame, uint32_t *misfit);

/* Whether a fact of :init is also there with its arguments `a` and `b` swapped. */
bool holds_both_ways(const FactIndex *index, const LiftedAtom *fact, size_t a, size_t b);

/* For a need that no effect or rule unifies with. */
RootCause cause_unprovided(const FactIndex *index, const Need *need);
/* For a need that would follow from itself. */
RootCauseKind cause_kind_of_circle(const FactIndex *index, const Need *need);
/* Turns objects of a need on a circle into wildcards for as long as no fact matches: a parcel that
 * is nowhere is not missing from one place in particular. */
void need_widen(const FactIndex *index, Need *need);
/* For a need whose achievers are all unreachable. */
RootCause cause_provided(const FactIndex *index, const Need *need, RootCauseKind kind);
void cause_free(RootCause *cause);
