#include "base/error.h"

#include "base/text/text.h"

#include <stdlib.h>

void error_set(Error *error, ErrorKind kind, const char *format, ...) {
    FORMATTED(message, format);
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
