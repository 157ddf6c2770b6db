/* From files to a ground task. */
#pragma once

#include "base/budget.h"
#include "base/text/text.h"
#include "read/source.h"
#include "task/task.h"

/* The lifted model behind a task, for explanations; see read/model.h. */
typedef struct Model Model;

typedef struct {
    Task *task;
    Model *model;      /* NULL for a .sas file */
    char *domain_path; /* NULL where one file holds everything */
    char *problem_path;
    uint64_t fingerprint; /* of the files' text, to notice that they have changed */
    unsigned flags;       /* with which it was read */
    Text warnings;        /* compiler-style, each ending in a newline */
} LoadedTask;

enum {
    READ_KEEP_NOOPS = 1,
    READ_SEQUENTIAL = 2,   /* take durative actions one at a time */
    READ_DOMAIN_ALONE = 4, /* a domain needs no problem, and then gives a model without a task */
    READ_IF_WITHIN_LIMITS = 8, /* so does PDDL whose grounding passes a limit of size or memory */
    READ_IF_QUICK = 16, /* with that, so does PDDL whose grounding takes more than a moment */
};

/* Reads one file or two, in either order; `second` may be NULL, and a missing domain is looked for
 * beside the problem. On ERROR_INPUT the message lists every independent error, and starts
 * FILE:LINE:COLUMN: where there is a place. */
MUST_CHECK bool read_task(const char *first, const char *second, unsigned flags, Budget *budget,
                          LoadedTask *loaded, Error *error);
/* The same for texts that are already read, which it takes over. */
MUST_CHECK bool read_task_sources(Source *first, Source *second, unsigned flags, Budget *budget,
                                  LoadedTask *loaded, Error *error);
void loaded_task_free(LoadedTask *loaded);

/* Reads a text file ("-" is no special name), however it was saved, into UTF-8 with \n line ends
 * and plain spaces. Scripts, plans, lessons and saved routes all come through here. */
MUST_CHECK bool read_text_file(const char *path, char **text, Error *error);
