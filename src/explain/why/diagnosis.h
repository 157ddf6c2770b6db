/* What is wrong with a model that has no plan: the nearest miss, the places to look at, and a
 * repair where the model points clearly to one.
 *
 * The miss is real, and so is the plan that each suspect's cure gives. Which suspect is the mistake
 * is a guess, from the structure of the model (see repair/evidence.h). */
#pragma once

#include "explain/plans/replay.h"
#include "explain/repair/repair.h"

/* Starts as {0}. */
typedef struct {
    Repairs repairs;                  /* the best for each place, stand-ins included */
    VECTOR(const Suspect *) suspects; /* the likeliest first; empty if nothing was found */
    bool is_clear;                    /* the first repair stands out */
    bool has_miss;                    /* not if that repair's plan has a timed event of its own */
    Replay miss;                      /* of the first repair's plan, on the model as it is */
} Diagnosis;

/* For the plans that satisfy the query, which may be NULL, within the inquiry's effort. There must
 * be a model. The caller frees the diagnosis even after a failure. */
MUST_CHECK bool diagnose(Inquiry *inquiry, const Query *query, Diagnosis *diagnosis, Error *error);
void diagnosis_free(Diagnosis *diagnosis);

/* A sentence, which the caller frees. There must be a miss. */
char *diagnosis_miss_text(const Task *task, const Diagnosis *diagnosis);
/* "road in :init", which the caller frees. */
char *site_text(const Model *model, Site site);
