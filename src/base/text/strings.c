#include "base/text/strings.h"

#include <string.h>

void strings_free(Strings *strings) {
    VECTOR_EACH (string, *strings)
        free(*string);
    VECTOR_FREE(*strings);
}

bool strings_have(const Strings *strings, const char *string) {
    VECTOR_EACH (held, *strings)
        if (strcmp(*held, string) == 0)
            return true;
    return false;
}

static int compare_strings(const void *left, const void *right) {
    return strcmp(*(char *const *)left, *(char *const *)right);
}

void strings_sort_unique(Strings *strings) {
    if (strings->count < 2)
        return;
    char **items = strings->items;
    qsort(items, strings->count, sizeof *items, compare_strings);
    size_t kept = 1;
    for (size_t i = 1; i < strings->count; i++)
        if (strcmp(items[i], items[kept - 1]) == 0)
            free(items[i]);
        else
            items[kept++] = items[i];
    strings->count = kept;
}

int natural_compare(const char *a, const char *b) {
    for (; *a && *b; a++, b++) {
        const size_t digits = strspn(a, "0123456789"), other_digits = strspn(b, "0123456789");
        if (digits && other_digits && digits != other_digits)
            return digits < other_digits ? -1 : 1;
        if (*a != *b)
            break;
    }
    return (unsigned char)*a - (unsigned char)*b;
}
