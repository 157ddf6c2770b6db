/* How likely an edit is to undo a mistake: by how well it restores the patterns of the rest of the
 * model, and against what breaks them or makes the task trivial. */
#pragma once

#include "explain/repair/evidence.h"

/* All that can be read off the model. */
Evidence evidence_of(ModelStatistics *stats, const Edit *edit);
double evidence_weigh(const Evidence *evidence);
/* Appends the strongest points in favour, as a sentence. */
void evidence_write(const ModelStatistics *stats, const Evidence *evidence, Text *out);
