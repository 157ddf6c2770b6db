/* Tries a change to the model on a copy, to see whether it brings something within reach.
 *
 * A trial grounds the copy and takes a glance, so its outcome is the same on any machine. */
#pragma once

#include "explain/inquiry.h"

/* Some goal parts, and a query that may be NULL. */
typedef struct {
    IdVector goals; /* borrowed */
    const Query *query;
} Target;

typedef VECTOR(const LiftedAtom *) AtomRefs;

typedef struct {
    AtomRefs mirrored;    /* binary facts of :init that are also given the other way round */
    const Action *action; /* NULL, or the one that also has the effect `added` */
    const LiftedAtom *added;
} ModelChange;

/* From worst to best. */
typedef enum { TRIAL_FAILS, TRIAL_OPEN, TRIAL_REACHES } TrialOutcome;

/* There must be a model. */
MUST_CHECK bool trial_run(const Inquiry *inquiry, Target target, ModelChange change,
                          TrialOutcome *outcome, Error *error);
