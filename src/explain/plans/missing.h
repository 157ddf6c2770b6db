/* What a step, the goal or a trajectory constraint lacks after a sequence of applicable steps, and
 * which step took it away. */
#pragma once

#include "explain/inquiry.h"
#include "explain/remark.h"

typedef struct {
    char *text;
    uint32_t step;      /* the last one that made it false; 0 if it has not been true */
    OperatorId by;      /* the operator of that step */
    bool is_static;     /* no action changes it */
    bool is_constraint; /* a trajectory constraint, which `step` broke for good if it is not 0 */
    char *detail;       /* the values that it reads, or a sentence in place of the usual; or NULL */
    bool is_sentence;
} Missing;

typedef VECTOR(Missing) MissingList;

void missing_free(MissingList *missing);
/* A sentence about it, which the caller frees. */
char *missing_sentence(const Task *task, const Missing *missing);

/* Takes over both texts. */
void missing_add_sentence(MissingList *missing, char *text, char *sentence);

/* The false preconditions of one operator. Grounding may have removed it, unless the task has no
 * model. */
MUST_CHECK bool missing_preconditions(Inquiry *inquiry, const Plan *steps, const AtomSet *op,
                                      MissingList *missing, Error *error);

/* The parts of the goal that are false, and then the constraints that the steps do not keep. */
MUST_CHECK bool missing_goals(Inquiry *inquiry, const Plan *steps, MissingList *missing,
                              Error *error);
