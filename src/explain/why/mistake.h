/* Adds a diagnosis to an explanation, where the model may be at fault. */
#pragma once

#include "explain/why/explanation.h"

/* What has shown that something is out of reach. */
typedef enum { PROOF_GROUNDING, PROOF_SEARCH, PROOF_NONE } Proof;
/* No plan of any length satisfies the query, which may be NULL. Seeks the mistake, if the inquiry
 * wants that and the proof holds where actions overlap too. */
MUST_CHECK bool explain_mistake(Inquiry *inquiry, const Query *query, Proof proof,
                                Explanation *explanation, Error *error);
