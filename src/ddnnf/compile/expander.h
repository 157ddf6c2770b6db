/* One thread's part in the search: evaluates states, and lists the successors that may be live.
 *
 * It takes LANE_COUNT states at a time, and so pays for each operator once and not for each state.
 * Every heuristic is applied to the state itself. To its successors only those are applied that
 * follow cheaply from the state's; the others wait until duplicates have been merged. */
#pragma once

#include "analysis/heuristics/lmcut_policy.h"
#include "analysis/symmetry/keys.h"
#include "ddnnf/compile/heuristics.h"

/* How a state was first reached: the operator, and where its parent's cuts are. */
typedef struct {
    OperatorId step;
    uint32_t cuts;
} ParentLink;

/* Consecutive states at one distance from the start. */
typedef struct {
    const Word *packed;
    size_t count;
    Estimate allowed;          /* steps left to the horizon */
    const ParentLink *parents; /* NULL to do without LM-cut */
    const Cut *const *cuts;    /* see lmcut_begin */
} ExpansionRequest;

typedef struct {
    Estimate bound; /* 0 exactly for a goal state */
    uint32_t successor_count, cut_count;
} Expansion;

/* What a request found, in the order of its states. Starts as {0}. */
typedef struct {
    VECTOR(Expansion) expansions;
    /* A successor's record is a word with its key's hash (upper half) and its operator, then its
     * packed state, then any separate key. */
    VECTOR(Word) successors;
    CutVector cuts;
    Estimate first_bound; /* of the first state, also if it was pruned */
    bool met_horizon;     /* something was pruned that a longer horizon might admit */
    LmCutTally tally;     /* its benefit is the states that it alone has pruned */
} ExpansionResult;

void expansion_result_free(ExpansionResult *result);

/* A cost partitioning, and the lanes whose successors it is tried on. */
typedef struct {
    LaneEstimates lookup;
    Lanes tested, tight; /* the latter have no step to spare */
} SuccessorTest;

typedef struct {
    const Heuristics *heuristics;
    const SymmetryReduction *reduction; /* or NULL, and a state is its own key */
    uint32_t key_words;
    uint32_t record_words;
    KeyMaker keys;
    LmCut *lmcut;

    /* Of the states in the lanes: */
    StateLanes states;
    Column *values;
    Demand *demands;
    size_t landmark_debt; /* see count_landmarks */
    Estimate landmarks[LANE_COUNT], bounds[LANE_COUNT];
    VECTOR(SuccessorTest) tests;
    VECTOR(Column) places;
    IdVector shifts;
    Word *facts; /* of each lane in `has_facts` */
    Lanes has_facts;
    Word *applicable; /* the actions that apply in some lane, */
    Lanes *where;     /* and for each of them, in which */
    Lanes *path;      /* see successor_generator_lanes */
} Expander;

Expander *expander_new(const Heuristics *heuristics, const SymmetryReduction *reduction);
void expander_free(Expander *expander);
/* Both replace the content of the result. */
void expander_expand(Expander *expander, const ExpansionRequest *request, ExpansionResult *result,
                     Budget *budget);
/* The initial state, as a successor. */
void expander_start(Expander *expander, ExpansionResult *result);
