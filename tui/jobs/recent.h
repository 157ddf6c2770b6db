/* The tasks that were last opened on the screen, kept in the state folder for the start menu. */
#pragma once

#include "read/read.h"
#include "read/task_files.h"

/* The latest first; only those whose files are still there. */
FoundTasks recent_tasks(void);
/* Leaves out the bundled examples. The list is a convenience, so a failure goes unreported. */
void recent_note(const LoadedTask *loaded);
