#include "base/text/text.h"

#include "base/containers/vector.h"

#include <stdio.h>
#include <string.h>

void text_append(Text *text, const char *string) {
    text_append_bytes(text, string, strlen(string));
}

void text_append_bytes(Text *text, const char *bytes, size_t length) {
    VECTOR_RESERVE(*text, text->count + length + 1);
    if (length)
        memcpy(text->items + text->count, bytes, length);
    text->count += length;
    text->items[text->count] = '\0';
}

void text_vprintf(Text *text, const char *format, va_list arguments) {
    va_list measuring;
    va_copy(measuring, arguments);
    const int length = vsnprintf(NULL, 0, format, measuring);
    va_end(measuring);
    if (length < 0)
        return;
    VECTOR_RESERVE(*text, text->count + (size_t)length + 1);
    vsnprintf(text->items + text->count, (size_t)length + 1, format, arguments);
    text->count += (size_t)length;
}

void text_printf(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(text, format, arguments);
    va_end(arguments);
}

const char *text_string(const Text *text) {
    return text->items ? text->items : "";
}

char *text_take(Text *text) {
    char *string = text->items ? text->items : mem_strdup("");
    *text = (Text){0};
    return string;
}

void text_free(Text *text) {
    VECTOR_FREE(*text);
}

char *text_vformat(const char *format, va_list arguments) {
    Text text = {0};
    text_vprintf(&text, format, arguments);
    return text_take(&text);
}

char *text_format(const char *format, ...) {
    FORMATTED(string, format);
    return string;
}

const char *line_end(const char *at) {
    return at + strcspn(at, "\n");
}

MessagePlace message_place(const char *message) {
    for (const char *at = message; *(at += strcspn(at, ":\n")) == ':'; at++) {
        int length = 0;
        if (sscanf(at, ":%*[0-9]:%*[0-9]:%n", &length) == 0 && length)
            return (MessagePlace){(size_t)(at - message), (unsigned)strtoul(at + 1, NULL, 10)};
    }
    return (MessagePlace){0};
}

const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}
