/* What the fuzz targets share. Beyond not crashing, a reader must keep the promises checked here.
 */
#pragma once

#include "read/read.h"

#include <assert.h>

/* Each target defines it, and libFuzzer calls it. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* NULL for bytes that are no text. No file lies beside it. */
Source *fuzz_source(const uint8_t *data, size_t size);
/* Reads a task and checks whatever comes of it. Takes over the source. */
void fuzz_task(Source *source);

/* The text is valid UTF-8, and has nothing but newlines that a terminal would act on. */
void check_safe(const char *text);
/* The error says something, and has a place if it is about the input. Clears it. */
void check_error(Error *error);
/* Everything that task/task.h says of a task. */
void check_task(const Task *task);
/* One small task, for the readers that need one. */
const Task *fuzz_ferry(void);
const Model *fuzz_ferry_model(void);
