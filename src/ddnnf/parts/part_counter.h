/* Counts the plans of a task that falls into independent parts, without its circuit. The states of
 * the parts then add up where they would multiply.
 *
 * As in model counting with component caching (Sang and others, SAT 2004), a subtask is
 * - split, and the tallies of its parts are interleaved; or else
 * - branched on a flag, by inclusion and exclusion: the plans that achieve it are those of the
 *   subtask that does not ask for it, less those that also lack its achievers; or else
 * - compiled. */
#pragma once

#include "analysis/analysis.h"
#include "base/work.h"

#include <gmp.h>

typedef struct PartCounter PartCounter;

/* For the plans of at most `limit` steps that have no banned operator. NULL if the task does not
 * fall apart. Takes about as long as reading the task once. */
PartCounter *part_counter_new(Analysis *analysis, const Word *banned, uint32_t limit);
/* Accepts NULL. */
void part_counter_free(PartCounter *counter);

/* If the work fails, the next call goes on from there. */
MUST_CHECK bool part_counter_run(PartCounter *counter, mpz_t count, Work *work);
