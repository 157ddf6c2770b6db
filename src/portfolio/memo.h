/* Recent answers, so that going back along a route costs nothing. It holds a bounded number of
 * them and of bytes, and forgets the one that was used longest ago. A memo starts as {0}. */
#pragma once

#include "portfolio/portfolio.h"

typedef struct {
    char *key;
    Engine engine;
    Verdicts verdicts;
} Recollection;

typedef struct {
    VECTOR(Recollection) recent; /* the latest comes last */
} Memo;

/* Gives a copy. */
bool memo_recall(Memo *memo, PlanScope scope, AtomKind kind, Verdicts *verdicts, Engine *engine);
void memo_keep(Memo *memo, PlanScope scope, const Verdicts *verdicts, Engine engine);
void memo_free(Memo *memo);
