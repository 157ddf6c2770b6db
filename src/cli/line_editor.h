/* Reading a typed line with GNU Readline: editing, a history that lasts, and completion. */
#pragma once

#include "task/task.h"

void line_editor_start(void);
/* A new string, or NULL at the end of input. Ctrl-C drops what was typed and asks again. The task
 * gives the atoms to complete. */
char *line_editor_read(const char *prompt, const Task *task);
/* Asks a question of yes or no. Anything but a yes, Ctrl-C and Ctrl-D included, is a no. */
bool line_editor_confirm(const char *question);
/* Gives the terminal its own modes back, when the process cannot wait for the line. */
void line_editor_abandon(void);
