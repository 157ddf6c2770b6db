/* What a step does to the numeric fluents. */
#pragma once

#include "analysis/finite_domain/fluent_domains.h"
#include "sat/encode/conditions.h"

/* Fills in each fluent's cases after a step from the current state. `operators` says for each that
 * it is the step. */
void updates_encode(Conditions *conditions, const RationalVector *domains, const Lit *operators,
                    ValueCases *after);
