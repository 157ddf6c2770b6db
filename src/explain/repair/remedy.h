/* The likely mistake behind something that is out of reach, though grounding kept all its parts.
 *
 * Then some step cannot be taken back: a connection goes one way only, or a fact is used up. Each
 * suspect is put right on a copy of the model, and is named only if that makes a difference. */
#pragma once

#include "explain/repair/trial.h"
#include "explain/why/explanation.h"

/* No sequence of steps reaches the target. If a suspect is found, it ends the explanation's chain
 * and takes the place of its causes and advice. */
MUST_CHECK bool remedy_find(Inquiry *inquiry, Target target, Explanation *explanation,
                            Error *error);
