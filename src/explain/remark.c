#include "explain/remark.h"

enum { MOST_NAMED = 6 };

void strings_write(const Strings *strings, Text *out) {
    const size_t named = strings->count <= MOST_NAMED ? strings->count : MOST_NAMED - 1;
    for (size_t i = 0; i < named; i++) {
        if (i > 0)
            text_append(out, i + 1 == strings->count ? " and " : ", ");
        text_append(out, strings->items[i]);
    }
    if (named < strings->count)
        text_printf(out, " and %zu more", strings->count - named);
}

void remarks_add(Remarks *remarks, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    VECTOR_PUSH(*remarks, (Remark){text_vformat(format, arguments), place});
    va_end(arguments);
}

void remarks_free(Remarks *remarks) {
    VECTOR_EACH (remark, *remarks)
        free(remark->text);
    VECTOR_FREE(*remarks);
}
