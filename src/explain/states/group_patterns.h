/* The proved mutex groups in the domain's own terms: at most one of (at ?ball *) and (carry ?ball
 * *).
 *
 * Each ground group suggests a pattern, in which the objects that all its facts share are variables
 * and the others are *. A pattern is kept only if, for all values of its variables, each two facts
 * that it matches are proved to exclude each other. */
#pragma once

#include "analysis/mutexes/invariants.h"
#include "base/text/strings.h"

/* How many of a group's facts are true. Each says more than the one before. */
typedef enum { GROUP_AT_MOST_ONE, GROUP_ONE_AT_REST, GROUP_EXACTLY_ONE } GroupStrength;

typedef struct {
    Strings atoms;          /* a variable is named after its type, and ?x ranges over all objects */
    GroupStrength strength; /* at rest is while no action is running */
} GroupPattern;

typedef VECTOR(GroupPattern) GroupPatterns;

/* The caller frees the patterns even after a failure. */
MUST_CHECK bool group_patterns_find(const Task *task, const Invariants *invariants, Budget *budget,
                                    GroupPatterns *patterns, Error *error);
void group_patterns_free(GroupPatterns *patterns);
