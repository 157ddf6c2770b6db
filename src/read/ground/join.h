/* Enumerates the bindings of some variables under which a conjunction of literals holds.
 *
 * A plan binds the variables step by step, always from the atom that is expected to have the fewest
 * matching rows, and makes each test as soon as its variables are bound. Conflict-directed
 * backjumping (Prosser, 1993) keeps unrelated parts of a conjunction from multiplying. */
#pragma once

#include "read/diagnostics.h"
#include "read/ground/reached_pairs.h"

/* An atom, or an equality, that must hold or must not. */
typedef struct {
    const LiftedAtom *atom;
    bool holds;
} JoinLiteral;

typedef VECTOR(JoinLiteral) JoinLiterals;

typedef struct {
    View *view;
    const uint32_t *variables; /* by column */
    uint32_t first, end;       /* the rows that take part */
    uint32_t joined;           /* the rows that semi-naive evaluation has seen (reach.c) */
} JoinAtom;

/* A set of steps. The last bit stands for all steps from there on. */
typedef uint64_t StepSet;

/* A test, or an atom all of whose variables are bound. */
typedef struct {
    const JoinLiteral *test;
    const JoinAtom *atom;
    const RowIndex *index;
    StepSet reads;
} JoinCheck;

/* Binds the variables of an atom; or one variable, to the value of a term or to every object. */
typedef struct {
    const JoinAtom *atom;
    const RowIndex *index; /* NULL where no column is bound yet */
    uint32_t variable;
    const Term *term;
    StepSet reads;
    uint32_t first_check, check_count;
} JoinStep;

typedef struct {
    const Scope *scope;
    IdList variables; /* the others that it mentions are bound beforehand */
    IdList outputs;   /* a binding that differs from an earlier one only elsewhere may be skipped */
    JoinAtom *atoms;
    uint32_t atom_count;
    LIST(JoinLiteral) tests; /* equalities, and atoms that must be missing from the initial state */
    const ReachedPairs *pairs; /* if not NULL, every two of its atoms must be such a pair */

    JoinStep *steps; /* the first binds nothing; NULL until the join is planned */
    uint32_t step_count;
    JoinCheck *checks;
    StepSet output_steps;
    /* If there is a binding, there are at least this many: the product of the output steps on which
     * nothing depends. It lets a hopeless product be refused without being counted through. */
    double multiplicity;
} Join;

/* What joins share. Starts as {.database = ..., .log = ...}. */
typedef struct {
    Database *database;
    Diagnostics *log;
    IdVector binding; /* large enough for the scope of every join */
    IdVector levels;  /* while planning, by variable: the step that binds it; 0 at other times */
    IdVector waiting_atoms, waiting_tests;
    uint32_t rows_tried;
    /* While a join with pairs runs: the slots of its atoms so far, and what chose each. */
    IdVector matched;
    VECTOR(StepSet) matched_by;
} Joiner;

/* The join lives in the database's arena, and so must the lists. */
Join *join_new(Joiner *joiner, const Scope *scope, const JoinLiterals *literals, IdList variables,
               IdList outputs);
/* Plans for the rows that the atoms have now. The plan holds until the views next grow. */
void join_plan(Joiner *joiner, Join *join);
/* Calls `visit` with each binding in joiner->binding, until it returns false or the budget ends.
 * It may run other joins. */
void join_run(Joiner *joiner, const Join *join, bool (*visit)(void *context), void *context);
void joiner_free(Joiner *joiner);

static inline StepSet step_bit(uint32_t step) {
    return (StepSet)1 << (step < 63 ? step : 63);
}
