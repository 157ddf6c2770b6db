/* Fast Downward's translator output, version 3. */
#pragma once

#include "read/diagnostics.h"
#include "task/task.h"

bool is_sas(const Source *source);
/* NULL unless the log stays clean. */
Task *read_sas(const Source *source, bool keep_noops, Diagnostics *log);
