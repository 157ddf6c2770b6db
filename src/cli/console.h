/* The standard streams: how answers look on them, and how failures are told.
 *
 * Answers go to stdout and everything else to stderr. With --json a failure is also an answer. */
#pragma once

#include "cli/options.h"
#include "command/command.h"

/* Whether the stream is a terminal that can move its cursor. */
bool console_is_terminal(int descriptor);
/* The terminal's columns, or 0 if that is not known. */
unsigned console_width(int descriptor);
/* For answers. Off a terminal they do not depend on the environment. */
Style console_style(const Options *options);

/* Writes lines on stderr, made safe for terminals. */
PRINTF_LIKE(1) void console_tell(const char *format, ...);
/* Writes a line on stderr after the program's name, and the problem's if it is one of several. */
PRINTF_LIKE(2) void console_say(const Options *options, const char *format, ...);
/* Tells of an error on stderr. `origin` is the FILE:LINE:COLUMN of the command, or NULL. */
void console_complain(const Options *options, const Error *error, const char *origin);
/* Tells of a failure outside any command, clears it, and returns the exit status for it. `stage`
 * stands for the command's name in JSON. */
int console_fail(const Options *options, const char *stage, Error *error);

/* Follows what is printed outside a command, so that console_finish knows if it was lost. */
void console_flush(void);
/* Flushes stdout, and returns `status` unless answers were lost. A closed pipe loses none. */
int console_finish(int status);
