/* The regularities of a model, against which an edit is judged. Nothing here reads a name.
 *
 * A position is one argument of one predicate. The positions that an object or a variable fills
 * stand in for its type, so untyped models have types too (as in Fox and Long's TIM, 1998). */
#pragma once

#include "explain/model/lifted_groups.h"

/* What a relation is to an action that moves a fact from one of its ends to the other. */
typedef enum {
    PATH_NONE,
    PATH_COUNTER, /* that fact is read only to be changed, beside other effects: a level */
    PATH_MAP,     /* it is a position */
} PathKind;

typedef struct {
    uint32_t uses[ROLE_COUNT]; /* by actions, rules and the goal */
    uint32_t timed;            /* of those, the timed literals */
    uint32_t given;            /* its facts in :init */
    uint32_t wanted, unwanted; /* its literals in the goal, by sign */
    uint32_t ends[2];          /* the arguments that it relates; equal if there are none */
    PathKind path;
    uint32_t both_ways, reflexive; /* of its facts in :init */
    bool read_both_ways;           /* by a rule, a constraint or the condition of an effect */
    uint32_t first_position;
} PredicateUse;

typedef struct {
    const Model *model;
    LiftedLiterals *actions; /* the literals of each */
    LiftedLiterals goal;
    PredicateUse *predicates;
    LiftedGroups groups;
    Interner init; /* the facts of :init, in order, as atom_key has them */

    IdVector *profiles; /* for each object, the sorted positions that it fills in :init and goal */
    IdVector *fillers;  /* for each position, its sorted objects in :init */
    Interner pairs;     /* of positions that one object or variable fills */
    IdVector witnesses; /* for each pair, the one action that shows it, or NO_ID if more do */
    IdVector types;     /* of each position, as declared */
    Interner peer_keys; /* of an object and a position */
    VECTOR(double) peer_shares;
} ModelStatistics;

/* The caller frees the statistics even after a failure. */
MUST_CHECK bool statistics_gather(const Model *model, Budget *budget, ModelStatistics *stats,
                                  Error *error);
void statistics_free(ModelStatistics *stats);

static inline uint32_t argument_position(const ModelStatistics *stats, const LiftedAtom *atom,
                                         uint32_t i) {
    return stats->predicates[atom->predicate].first_position + i;
}

/* Whether no action gives a key a second fact. One may use its fact up. */
bool group_only_shrinks(const ModelStatistics *stats, const LiftedGroup *group);
/* Whether the ground atom is in :init; if `reversed`, with its ends exchanged. */
bool is_in_init(const ModelStatistics *stats, const LiftedAtom *fact, bool reversed);
/* Whether one thing fills both positions somewhere outside the action, which may be NO_ID, or
 * they are declared to have one type. */
bool positions_go_together(const ModelStatistics *stats, uint32_t first, uint32_t second,
                           uint32_t action);
/* Whether the object fills no position at all, or one that goes with this one. */
bool object_suits_position(const ModelStatistics *stats, uint32_t object, uint32_t position);
/* The share of the objects most like this one that fill the position in :init; -1 if it has no
 * peers. */
double peer_share(ModelStatistics *stats, uint32_t object, uint32_t position);

/* Another action with a literal like this one, in a like context. */
typedef struct {
    uint32_t action;
    double likeness; /* from 0 to 1 */
} Analogy;

/* For one of `literals`, which stand for those of the action. If `inverse`, only effects are
 * compared, with adds and deletes exchanged. */
Analogy find_analogy(const ModelStatistics *stats, uint32_t action, const LiftedLiterals *literals,
                     const LiftedLiteral *literal, bool inverse);
