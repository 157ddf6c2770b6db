/* What speaks for an edit, or against it. The plausibility of an edit is the weighted sum of its
 * evidence, and reads as the logarithm of its odds against another edit. */
#pragma once

#include "explain/repair/edit.h"
#include "explain/repair/statistics.h"

/* The name, the weight, and what to tell the user where it speaks for the edit. There %a stands for
 * the action, %p for the predicate, and %v, %g and %o for the subject: a variable, a mutex group,
 * and another action or predicate. Flaws are counted after the edit less before it. The weights are
 * estimates: tests/bench/faults.py and mistakes.py measure a change to them. */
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
    X(MOVES_CONDITION, -1.5, NULL) X(MOVES_EFFECT, -2, NULL) X(UNUSUAL_TIMING, -1.5, NULL)         \
    X(ADDS_ACTION, -2.5, NULL)                                                                     \
    /* Where no plan is given: a new effect, and what changes the nature of the model. */          \
    X(UNASKED_EFFECT, -2.5, NULL) X(UNASKED_UPHEAVAL, -3, NULL)                                    \
    /* Flaws in the action. */                                                                     \
    X(UNREQUIRED_VALUE, -3, "The action %a gives up a position or a resource without checking that it has it.") \
    X(UNREQUIRED_DELETE, -1.5, "The action %a deletes a fact that its precondition does not ask for.") \
    X(IDLE_EFFECT, -3, "The action %a has an effect that can never change anything.")              \
    X(CONTRADICTION, -3, "The action %a needs two facts that never hold together.")                \
    X(UNUSED_PARAMETER, -2.5, "Apart from its kind, nothing about %v matters to the action %a.")   \
    X(LOOSE_PARAMETER, -1.2, "The action %a hardly uses its parameter %v.")                        \
    X(FREE_PARAMETER, -0.7, "The action %a takes any %v of the right kind, in any state.")         \
    X(UNTYPED_PARAMETER, -0.7, "The action %a does not say what kind of object %v is.")            \
    X(VANISHING_PARAMETER, -1.5, "The action %a deletes a fact about %v, and adds none in its place.") \
    X(ODD_ARGUMENT, -1, "The action %a gives %p other kinds of arguments than the rest of the model does.") \
    X(ALIEN_ARGUMENT, -1.5, "The action %a uses one variable for two different kinds of object.")  \
    X(REPEATED_ARGUMENT, -2.5, "The action %a has the same variable twice in one literal.")        \
    X(TWIN_ACTION, -5, "The action %a is an exact copy of another.")                               \
    X(NO_PURPOSE, -4, "The action %a achieves nothing that another step or the goal needs.")       \
    X(GUARDED, 2, "The action %a checks that this fact is false, as actions do that make it true.") \
    X(EARLY_ARRIVAL, -6, "The start of %a already adds the new fact of %p, so other steps can use it before the arrival.") \
    X(TAKEN_LATE, -6, "Only the end of %a deletes %p, so another step can take the same thing meanwhile.") \
    X(SELF_DEFEAT, -6, "The action %a needs a fact of %p after its own start has undone it.")             \
    X(NOT_GIVEN_BACK, 2, "The action %a takes %p at its start, and does not give it back at its end.") \
    /* Flaws in the use of predicates. */                                                          \
    X(NEVER_TRUE, -2, "The model needs %p, but neither :init nor any action makes it true.")       \
    X(NEVER_FALSE, -2, "The model needs %p to be false again, but no action deletes it.")          \
    X(NEVER_READ, -2, "No condition reads %p.")                                                    \
    X(NEVER_RESTORED, -1, "Actions use %p up, and none makes it true.")                            \
    X(STATIC_GOAL, -3, "The goal asks for %p, but no action makes it true.")                       \
    X(STATIC_CHANGED, -2, NULL)                                                                    \
    X(LEFTOVER, 2, "Nothing reads %o, which may be meant for that action.")                        \
    /* Likeness to the rest of the model. */                                                       \
    X(GROUP_MENDED, 3, "All other actions keep exactly one fact of %g true, and %a does not.")     \
    X(GROUP_GUESSED, 1.5, "Exactly one fact of %g seems meant to be true, and %a does not keep that.") \
    X(GROUP_BROKEN, -3, NULL)                                                                      \
    X(LIKE_SIBLING, 3.5, "The similar action %o has this literal.")                                \
    X(UNLIKE_SIBLING, -2, NULL)                                                                    \
    X(LIKE_INVERSE, 2.5, "The action %a undoes %o, which has the opposite effect.")                \
    X(UNLIKE_INVERSE, -2, NULL)                                                                    \
    /* The problem. */                                                                             \
    X(VALUE_GIVEN, 2, "One fact of %g should hold at the start, and here none does.")              \
    X(VALUE_DOUBLED, -3, NULL)                                                                     \
    X(LIKE_PEERS, 1.5, "Similar objects have a fact of %p in :init.")                              \
    X(UNLIKE_PEERS, -2, NULL)                                                                      \
    X(SECOND_VALUE, -2, "One object has two facts of %p, where all others have one.")              \
    X(FIRST_FACT, -2, NULL) X(ACHIEVABLE, -1, NULL) X(TRUE_OF_ALL, -2, NULL) X(CYCLE, -4, NULL)     \
    X(NONE_GIVEN, -0.3, NULL)                                                                      \
    X(ACCOMPANIED, 1.5, "What actions add together with this fact is in :init already.")           \
    X(MIRRORED, 4, "Most facts of %p hold both ways, and this one is given only one way.")         \
    X(UNMIRRORED, -2.5, NULL)                                                                      \
    X(GOAL_CONFLICT, -6, "The goal asks for two facts of %g, of which only one can hold.")         \
    X(SELF_CONTRADICTION, -9, "The goal asks for a fact and for its negation.")                    \
    X(SHORTCUT, -3, NULL)                                                                          \
    /* What the given plans, and the trial of the changed model, show. */                          \
    X(WASTED_EFFECTS, -2, "Without it, effects of the plan find their work already done.")         \
    X(BARS_EARLY, -2, NULL)                                                                        \
    X(DEAD_ACTIONS, -1, NULL) X(UNUSED_ACTIONS, -1.5, NULL) X(EMPTY_PLAN, -4, NULL)
// clang-format on

#define EVIDENCE_CONSTANT(name, weight, reason) EVIDENCE_##name,
typedef enum { EVIDENCE(EVIDENCE_CONSTANT) EVIDENCE_COUNT } EvidenceKind;

/* Starts as {0}. */
typedef struct {
    double amounts[EVIDENCE_COUNT];
    /* What the reasons are about: a set of variables, or the position of a mutex group, an
     * action or a predicate. */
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
