/* How likely an edit is to undo a mistake: by how well it restores the patterns of the rest of the
 * model, and against what breaks them or makes the task trivial. */
#pragma once

#include "explain/repair/evidence.h"
#include "explain/repair/screening.h"

/* All that can be read off the model and the given plans. `screened` is NULL if there are none. */
Evidence evidence_of(ModelStatistics *stats, const Edit *edit, const Screened *screened);
/* For the guess that an action with this effect on the predicate was never written. */
Evidence evidence_of_missing_action(const ModelStatistics *stats, uint32_t predicate, Role effect);
double evidence_weigh(const Evidence *evidence);
/* Appends the strongest points in favour, if there are any, as sentences. */
void evidence_write(const ModelStatistics *stats, const Evidence *evidence, Site site, Text *out);
