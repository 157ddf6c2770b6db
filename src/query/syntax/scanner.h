/* The characters of a query, and errors that point at them. Between calls it rests on a token. */
#pragma once

#include "base/error.h"
#include "task/vocabulary.h"

/* A variable of a PDDL condition. */
typedef struct QueryVariable {
    const struct QueryVariable *outer; /* the one that was declared before it, or NULL */
    const char *name;                  /* folded */
    ObjectType type;
    uint32_t object; /* what it stands for; while it is unbound, a number past all objects */
} QueryVariable;

typedef struct {
    const Task *task;
    const char *text;
    const char *at;
    Error *error;
    const QueryVariable *variables; /* the innermost of those in force, or NULL */
} Scanner;

/* A stretch of the text. */
typedef struct {
    const char *start;
    size_t length;
} Span;

Scanner scanner_new(const Task *task, const char *text, Error *error);

/* Passes over the punctuation if it is next. */
bool scan_symbol(Scanner *scanner, const char *symbol);
/* Passes over the word, in any case, if it is next. */
bool scan_keyword(Scanner *scanner, const char *keyword);
/* The next word, which may be empty. It ends at punctuation of the query language. */
Span scan_word(Scanner *scanner);
/* The next name inside an atom, which may be empty. Only spaces and parentheses end it. */
Span scan_name(Scanner *scanner);
/* If a list opens here with one of the symbols, passes over that much and gives its position.
 * Otherwise NO_ID. */
uint32_t scan_head(Scanner *scanner, const char *const *symbols, uint32_t count);

/* Sets ERROR_INPUT to the message, followed by the text and a caret under `place`. */
PRINTF_LIKE(3) void scan_error(const Scanner *scanner, const char *place, const char *format, ...);
/* As scan_error, and is false. */
#define SCAN_FAIL(...) (scan_error(__VA_ARGS__), false)
/* Fails unless the text has ended. `what` says what was complete: "the query". */
MUST_CHECK bool scan_end(const Scanner *scanner, const char *what);
