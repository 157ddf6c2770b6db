/* What speaks for an edit, or against it. The plausibility of an edit is the weighted sum of its
 * evidence, and reads as the logarithm of its odds against another edit. */
#pragma once

#include "explain/repair/edit.h"
#include "explain/repair/statistics.h"

/* The name, the weight, and what to tell the user where it speaks for the edit. Flaws are counted
 * after the edit less before it. The weights are estimates: tests/bench/faults.py measures a change
 * to them. */
// clang-format off
#define EVIDENCE(X)                                                                                \
    /* The kind of edit. */                                                                        \
    X(ADDS_FACT, 0, NULL) X(REMOVES_FACT, -3, NULL) X(CHANGES_FACT, -3, NULL)                      \
    X(SWAPS_FACT, -1.5, NULL)                                                                      \
    X(ADDS_GOAL, -4, NULL) X(REMOVES_GOAL, -3.5, NULL) X(CHANGES_GOAL, -5, NULL)                   \
    X(ADDS_CONDITION, 0.5, NULL) X(REMOVES_CONDITION, -3, NULL)                                    \
    X(ADDS_ADD, -1.5, NULL) X(ADDS_DELETE, -0.5, NULL) X(REMOVES_EFFECT, -3, NULL)                 \
    X(CHANGES_ARGUMENT, -2, NULL) X(SWAPS_ARGUMENTS, -1, NULL) X(CHANGES_SIGN, -3.5, NULL)         \
    X(UNUSUAL_NEGATION, -2, NULL) X(UNUSUAL_CONSTANT, -1.5, NULL) X(CONDITIONAL, -0.5, NULL)       \
    /* Flaws in the action. */                                                                     \
    X(UNREQUIRED_VALUE, -3, "the action no longer deletes a position or resource without requiring it") \
    X(UNREQUIRED_DELETE, -1.5, "the action no longer deletes a fact that it does not require")     \
    X(IDLE_EFFECT, -3, "the action loses an effect that could change nothing")                     \
    X(CONTRADICTION, -3, "the action no longer asks for facts that exclude each other")            \
    X(UNUSED_PARAMETER, -2.5, "a parameter that had no purpose gets one")                          \
    X(LOOSE_PARAMETER, -1.2, "a parameter that stood alone is tied to the rest of the action")     \
    X(FREE_PARAMETER, -0.7, "the precondition now restricts a parameter that could be anything")   \
    X(UNTYPED_PARAMETER, -0.7, "a parameter is given its kind, as the others are")                 \
    X(ODD_ARGUMENT, -1, "the arguments are used as in the rest of the model")                      \
    X(ALIEN_ARGUMENT, -1.5, "a variable no longer stands where its kind of object never does")     \
    X(REPEATED_ARGUMENT, -2.5, "a literal no longer has one variable twice")                       \
    X(TWIN_ACTION, -5, "the action is no longer a copy of another")                                \
    X(NO_ADD, -3, "the action, which added nothing, now does")                                     \
    /* Flaws in the use of predicates. */                                                          \
    X(NEVER_TRUE, -2, "a predicate that is needed, and was never true, now can be")                \
    X(NEVER_READ, -2, "a predicate that nothing read is put to use")                               \
    X(NEVER_RESTORED, -1, "a fact that actions only used up is now given back")                    \
    X(STATIC_GOAL, -3, "an action now adds what the goal asks for")                                \
    X(STATIC_CHANGED, -2, NULL)                                                                    \
    /* Likeness to the rest of the model. */                                                       \
    X(GROUP_MENDED, 3, "every action then keeps one fact of %s true")                              \
    X(GROUP_GUESSED, 1.5, "one fact of %s then stays true")                                        \
    X(GROUP_BROKEN, -3, NULL)                                                                      \
    X(LIKE_SIBLING, 3.5, "%s has the same literal in a like place")                                \
    X(UNLIKE_SIBLING, -2, NULL)                                                                    \
    X(LIKE_INVERSE, 2.5, "it mirrors an effect of %s")                                             \
    X(UNLIKE_INVERSE, -2, NULL)                                                                    \
    /* The problem. */                                                                             \
    X(VALUE_GIVEN, 2, "one fact of %s should hold at the start, and none did")                     \
    X(VALUE_DOUBLED, -3, NULL)                                                                     \
    X(LIKE_PEERS, 1.5, "similar objects have such a fact")                                         \
    X(UNLIKE_PEERS, -2, NULL)                                                                      \
    X(SECOND_VALUE, -2, "each object then has one such fact, as the others do")                    \
    X(FIRST_FACT, -3, NULL)                                                                        \
    X(ACCOMPANIED, 1.5, "what actions add together with this fact is in :init already")            \
    X(MIRRORED, 4, "this relation mostly holds both ways, and the reverse is in :init")            \
    X(UNMIRRORED, -2.5, NULL)                                                                      \
    X(GOAL_CONFLICT, -6, "the goal asked for two facts of %s, of which only one can hold")         \
    X(SELF_CONTRADICTION, -9, "the goal asked for a fact and for its negation")                    \
    X(SHORTCUT, -3, NULL)                                                                          \
    /* What the given plans, and the trial of the changed model, show. */                          \
    X(WASTED_EFFECTS, -2, "fewer effects of the plan find their work already done")                \
    X(DEAD_ACTIONS, -1, NULL) X(UNUSED_ACTIONS, -1.5, NULL) X(EMPTY_PLAN, -4, NULL)
// clang-format on

#define EVIDENCE_CONSTANT(name, weight, reason) EVIDENCE_##name,
typedef enum { EVIDENCE(EVIDENCE_CONSTANT) EVIDENCE_COUNT } EvidenceKind;

/* Starts as {0}. */
typedef struct {
    double amounts[EVIDENCE_COUNT];
    /* What the reasons are about: positions among the mutex groups, and actions. */
    unsigned subjects[EVIDENCE_COUNT];
} Evidence;

/* Overlapping groups say much the same, so each counts half as much as the one before. */
static inline void evidence_note_group(Evidence *evidence, EvidenceKind kind, size_t group) {
    if (evidence->amounts[kind] == 0)
        evidence->subjects[kind] = (unsigned)group;
    evidence->amounts[kind] += (2 - evidence->amounts[kind]) / 2;
}

/* Each adds what can be read off one part of the model. */
void weigh_action_edit(const ModelStatistics *stats, const Edit *edit, Evidence *evidence);
void weigh_problem_edit(ModelStatistics *stats, const Edit *edit, Evidence *evidence);
