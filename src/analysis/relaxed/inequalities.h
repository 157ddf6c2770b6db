/* Comparisons as subgoals that repeated steps achieve (Scala, Haslum and Thiébaux, IJCAI 2016).
 *
 * Each comparison is made of one or two inequalities, which say that a *slack* is at least 0, or
 * above it. An inequality can become true only by a step of one of its *achievers*, the operators
 * that may raise the slack or give it a value. Where the gain of such a step is itself linear, it
 * helps only while that gain is positive, which is another inequality (as in Kuroiwa, Shleyfman and
 * Beck, ICAPS 2022). All of this is decided in exact arithmetic. */
#pragma once

#include "analysis/relaxed/linear_form.h"

typedef struct {
    OperatorId op;
    uint32_t enabler; /* the inequality that says that its gain is positive, or NO_ID */
    double gain;      /* the most that a step adds to the slack; 0 if that depends on the state */
} NumericAchiever;

typedef struct {
    struct {
        const LinearTerm *items;
        size_t count;
    } terms;
    Rational constant;
    const Quantity *larger, *smaller; /* NULL if it is linear; otherwise their difference counts */
    bool is_strict, holds_undefined;
    VECTOR(NumericAchiever) achievers; /* by ascending operator */
    Rational most_gain;                /* of them all; undefined if it has no bound */
} Inequality;

/* An equation needs both of its inequalities, and its negation either. */
typedef struct {
    uint32_t items[2], count; /* none for a comparison that is taken to hold */
} ComparisonParts;

typedef struct {
    Inequality *items;
    size_t count;
    ComparisonParts *parts; /* by formula; NULL in a task without any */
    Interner keys;
} Inequalities;

/* Leaves out the comparisons that read facts or times, and those beyond a number of achievers that
 * is linear in the task's size. */
Inequalities inequalities_of(const Task *task);
void inequalities_free(Inequalities *inequalities);

Rational inequality_slack(const Task *task, const Inequality *inequality, const Word *state);
bool inequality_holds(const Task *task, const Inequality *inequality, Rational slack);
/* The achiever must be one. */
const NumericAchiever *inequality_achiever(const Inequality *inequality, OperatorId op);

/* A lower bound on the steps of achievers that it takes to make a false inequality true. */
uint32_t inequality_least_repeats(const Task *task, const Inequality *inequality, Rational slack);
/* A guess at how often one achiever would have to be taken for that, from this state on. */
uint32_t inequality_repeats(const Task *task, const Inequality *inequality, Rational slack,
                            const NumericAchiever *achiever, const Word *state);
