/* Sentences for the modeller, each with the place that it is about. */
#pragma once

#include "base/text/strings.h"
#include "read/source.h"

/* Appends "a", "a and b" or "a, b and c"; of a long list, the start and the number of the rest. */
void strings_write(const Strings *strings, Text *out);

typedef struct {
    char *text;
    Place place; /* may have no source */
} Remark;

typedef VECTOR(Remark) Remarks;

PRINTF_LIKE(3) void remarks_add(Remarks *remarks, Place place, const char *format, ...);
void remarks_free(Remarks *remarks);
