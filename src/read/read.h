/* From files to a ground task. */
#pragma once

#include "base/budget.h"
#include "base/text/text.h"
#include "read/flags.h"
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
