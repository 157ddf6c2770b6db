/* Where a chain of missing preconditions can end, and how likely each end is to be the mistake. */
#pragma once

#include "explain/model/evaluate.h"
#include "explain/remark.h"

/* Ordered from the likeliest mistake to the likeliest intention. */
typedef enum {
    ENDING_ONE_WAY,      /* most facts of the predicate hold both ways, and this one does not */
    ENDING_WRONG_TYPE,   /* it would be there if an object had another type */
    ENDING_NO_ACTION,    /* nothing could ever provide it */
    ENDING_SWAPPED,      /* it is there with its arguments in another order */
    ENDING_NOT_GIVEN,    /* a static fact that :init lacks */
    ENDING_CIRCLE,       /* it needs itself, and is of a kind that :init gives */
    ENDING_EMPTY_CIRCLE, /* it needs itself, and its predicate is never true at all */
    ENDING_UNLIKELY,     /* :init has another value in its place, or gives nothing of its kind */
    ENDING_FIXED,        /* an equality, a static fact that stands for a type, and the like */
    ENDING_UNTRACED,
} EndingKind;

typedef struct {
    EndingKind kind;
    Remark verdict;
    char *advice; /* only on an object's type, which `repair` does not change; or NULL */
} Ending;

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
Ending ending_unprovided(const FactIndex *index, const Need *need);
/* For a need that would follow from itself. */
EndingKind ending_kind_of_circle(const FactIndex *index, const Need *need);
/* Turns objects of a need on a circle into wildcards for as long as no fact matches: a parcel that
 * is nowhere is not missing from one place in particular. */
void need_widen(const FactIndex *index, Need *need);
/* For a need whose providers are all unreachable. */
Ending ending_provided(const FactIndex *index, const Need *need, EndingKind kind);
void ending_free(Ending *ending);
