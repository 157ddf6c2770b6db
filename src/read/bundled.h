/* The files that come with planscope: examples, broken models and lessons.
 *
 * They are looked for in $PLANSCOPE_DATA, then from the executable (so a build tree works, and an
 * installation can be moved), then where `make install` put them.
 *
 * An example is a folder in examples/ or broken/ with domain.pddl and problem.pddl. The problem
 * opens with a comment that describes it, its next line may suggest a horizon, and the one after
 * that may ask for --sequential:
 *
 *     ; A researcher's morning
 *     ; horizon: 4
 *     ; sequential
 */
#pragma once

#include "base/containers/vector.h"
#include "base/error.h"

typedef struct {
    char *name;
    char *description;
    char *horizon; /* as for --horizon; NULL if it suggests none */
    char *domain_path, *problem_path;
    bool sequential;
    bool broken; /* it has a mistake on purpose */
} Example;

typedef VECTOR(Example) ExampleList;

/* The path of a bundled file or folder, such as "lessons", as a new string. It need not exist. */
NEVER_NULL char *bundled_path(const char *name);

/* By name, the broken ones last. Empty if the data folder is missing. */
ExampleList examples_list(void);
void examples_free(ExampleList *examples);

/* An unknown name gives ERROR_INPUT, with the names that there are. */
MUST_CHECK bool example_find(const char *name, Example *example, Error *error);
void example_free(Example *example);
