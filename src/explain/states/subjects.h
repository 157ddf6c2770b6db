/* The rows in which a state is shown. Each fact and each fluent belongs to one subject: the thing
 * that it is about or, where that is no thing, its own predicate or function. */
#pragma once

#include "explain/states/predicate_roles.h"

/* In the order in which they are shown. */
typedef enum { SUBJECT_VARIABLE, SUBJECT_THING, SUBJECT_PREDICATE, SUBJECT_REST } SubjectKind;

typedef struct {
    const char *name; /* "" for the one that has the facts without arguments */
    uint32_t object;  /* NO_ID unless it is a thing */
    SubjectKind kind;
    uint32_t group; /* the same for things that are alike */
    /* All its relations say where it is, and the place alone tells which of them holds. */
    bool has_one_place;
} Subject;

typedef struct {
    const Task *task;
    const Invariants *invariants;
    PredicateRole *roles;
    VECTOR(Subject) rows;
    IdVector order;      /* of the rows, for showing them */
    uint32_t *of_fact;   /* the row; NO_ID for an internal fact, but for that of a running action */
    uint32_t *of_fluent; /* likewise */
    /* By Vocabulary.constant_facts. One has a row if steps change other facts of its predicate, and
     * so it is part of the picture: a thing that is never taken away is still there. */
    uint32_t *of_constant;
    Word *places;   /* the objects at which some thing can be */
    Word *locating; /* the predicates that say so */
    Interner
        harmless; /* a vacancy, a predicate, and a position in it that does not always fill it */
} Subjects;

/* Borrows both. Without invariants, a fact is about its first argument and nothing is folded. */
Subjects *subjects_new(const Task *task, const Invariants *invariants);
void subjects_free(Subjects *subjects);

/* Appends what the fact says of its subject: "pos3", "fuel low", "medbot carrying". */
void subjects_write_fact(const Subjects *subjects, const AtomName *name, uint32_t row, Text *out);
/* Likewise what stands before a fluent's value: "battery ", or nothing. */
void subjects_write_fluent(const Subjects *subjects, FluentId fluent, Text *out);
/* The object at which the fact puts its subject, or NO_ID. */
uint32_t subjects_place(const Subjects *subjects, FactId fact);
/* Whether a reader can tell from the fact that the vacancy is false: it excludes it, as all that
 * are like it do. A forgotten effect makes facts exclude each other that nobody would expect to. */
bool subjects_fills(const Subjects *subjects, FactId fact, FactId vacancy);
