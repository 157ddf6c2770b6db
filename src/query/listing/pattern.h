/* The pattern that narrows a listing: `(load box *)`, a bare name such as `load` or `box` for all
 * of its atoms, and either of them with `@STEP` or a range where the listing is timed. */
#pragma once

#include "query/listing/atoms.h"

/* {0} matches every atom. */
typedef struct {
    Word *ids;  /* the matching operators or facts; NULL for all */
    bool timed; /* whether only the steps from `first` to `last` match */
    uint32_t first, last;
} Pattern;

/* Blank text matches everything. Errors are as those of query_parse. */
MUST_CHECK bool pattern_parse(const Task *task, const char *text, AtomKind kind, Pattern *pattern,
                              Error *error);
bool pattern_matches(const Pattern *pattern, const AtomRange *range, AtomIndex atom);
void pattern_free(Pattern *pattern);
