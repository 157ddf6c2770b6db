/* A growing string. It starts as {0}. */
#pragma once

#include "base/memory.h"

#include <stdarg.h>

typedef struct {
    char *items;
    size_t count, capacity;
} Text;

void text_append(Text *text, const char *string);
void text_append_bytes(Text *text, const char *bytes, size_t length);
PRINTF_LIKE(2) void text_printf(Text *text, const char *format, ...);
void text_vprintf(Text *text, const char *format, va_list arguments);

/* Valid until the text next changes. */
NEVER_NULL const char *text_string(const Text *text);
/* Hands the string to the caller and leaves the text empty. */
NEVER_NULL char *text_take(Text *text);
void text_free(Text *text);

/* A new string. */
NEVER_NULL PRINTF_LIKE(1) char *text_format(const char *format, ...);
NEVER_NULL char *text_vformat(const char *format, va_list arguments);
/* Declares `name`, a new string made from a function's format and what follows it. */
#define FORMATTED(name, format)                                                                    \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    char *const name = text_vformat(format, arguments);                                            \
    va_end(arguments)

/* The next newline, or the end of the string. */
NEVER_NULL const char *line_end(const char *at);

typedef struct {
    size_t file_length;
    unsigned line; /* 0 if there is no place */
} MessagePlace;

/* The FILE:LINE:COLUMN: with which a message about a file opens. */
MessagePlace message_place(const char *message);

/* "" for 1, and otherwise "s". */
const char *plural(size_t count);
