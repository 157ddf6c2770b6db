/* Reads a task that has another domain, another problem or both than one that is open. */
#pragma once

#include "read/read.h"

/* As read_task, with the flags of `base`. If one file is given, and it has only a domain or only a
 * problem, the other half is that of `base` as it was read, whatever its file holds by now. */
MUST_CHECK bool read_variant(const LoadedTask *base, const char *first, const char *second,
                             Budget *budget, LoadedTask *loaded, Error *error);
/* Reads the model's files as they were read, or else from `bytes`, which has a text for each. */
MUST_CHECK bool read_again(const Model *model, const Text *bytes, unsigned flags, Budget *budget,
                           LoadedTask *loaded, Error *error);
