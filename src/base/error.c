#include "base/error.h"

#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void error_set(Error *error, ErrorKind kind, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    const size_t size = length > 0 ? (size_t)length + 1 : 1;
    char *message = mem_alloc(size, 1);
    va_start(arguments, format);
    vsnprintf(message, size, format, arguments);
    va_end(arguments);
    free(error->message);
    *error = (Error){.kind = kind, .message = message};
}

void error_clear(Error *error) {
    free(error->message);
    *error = (Error){0};
}

void error_move(Error *to, Error *from) {
    error_clear(to);
    *to = *from;
    *from = (Error){0};
}

bool error_gave_up(const Error *error) {
    return error->kind == ERROR_CANCELLED || error_stopped_short(error);
}

bool error_stopped_short(const Error *error) {
    return error->kind == ERROR_TIME || error_outgrew(error);
}

bool error_outgrew(const Error *error) {
    return error->kind == ERROR_MEMORY || error->kind == ERROR_SIZE;
}
