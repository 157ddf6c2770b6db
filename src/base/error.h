/* Outcomes and their messages.
 *
 * Library code never prints or exits. A function that can fail returns false and fills an Error.
 * "No plan" is an answer and never an Error; "gave up" and "bad input" are distinct kinds. */
#pragma once

#include "base/attributes.h"

#include <stdbool.h>

typedef enum {
    ERROR_NONE,
    ERROR_REFUSED,   /* an assertion or check failed, or a constraint leaves no plan */
    ERROR_INPUT,     /* bad usage, file or command */
    ERROR_SYSTEM,    /* a file could not be read or written */
    ERROR_CANCELLED, /* the user stopped the work */
    ERROR_TIME,
    ERROR_MEMORY,
    ERROR_SIZE, /* a stated limit on the size of an input or output */
} ErrorKind;

/* Starts as {0}. The message is owned, may span lines, and has no final newline. */
typedef struct {
    ErrorKind kind;
    char *message;
} Error;

/* Replaces what the error held; the arguments may refer to its old message. */
PRINTF_LIKE(3) void error_set(Error *error, ErrorKind kind, const char *format, ...);
/* As error_set, and is false, so that `return FAIL(...)` ends a function. */
#define FAIL(error, kind, ...) (error_set((error), (kind), __VA_ARGS__), false)

void error_clear(Error *error);
/* Hands the content of `from` to `to`, and leaves `from` clear. */
void error_move(Error *to, Error *from);
/* Whether the work was left unfinished, as opposed to being wrong in itself. */
bool error_gave_up(const Error *error);
/* The same, unless the user cancelled it. What is known so far can then stand. */
bool error_stopped_short(const Error *error);
/* Whether the work was too large, so that more time would not help. */
bool error_outgrew(const Error *error);
