/* The values that each fluent can reach, where they are few. Such a fluent is *bounded*.
 *
 * They are the least sets that hold the initial values and that no update leaves, if it is tried on
 * all values that the comparisons of its precondition allow. Facts are ignored. */
#pragma once

#include "analysis/finite_domain/partial_values.h"

/* By fluent: its values, sorted as words, or none if it is not bounded. A task with time has no
 * bounded fluent. The work has a small limit, past which none is bounded either. */
RationalVector *fluent_domains_find(const Task *task);
/* Accepts NULL. */
void fluent_domains_free(const Task *task, RationalVector *domains);

/* The value's position, or NO_ID. */
uint32_t fluent_domain_find(const RationalVector *domain, Rational value);
