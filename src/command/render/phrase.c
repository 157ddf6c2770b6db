/* Numbers and keys of a result, put into words. */
#include "command/render/figures.h"
#include "command/render/page.h"

#include <string.h>

enum { MOST_DIGITS = 12 };

PRINTF_LIKE(1) static Phrase phrase(const char *format, ...) {
    Phrase made;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(made.text, sizeof made.text, format, arguments);
    va_end(arguments);
    return made;
}

Phrase count_phrase(const char *count) {
    return phrase("%s", strlen(count) <= MOST_DIGITS ? count : figure_rounded(count).text);
}

Phrase plans_phrase(const char *count) {
    return phrase("%s%s plan%s", strlen(count) > MOST_DIGITS ? "about " : "",
                  count_phrase(count).text, strcmp(count, "1") == 0 ? "" : "s");
}

Phrase percent_phrase(double share) {
    if (share <= 0 || share >= 1)
        return phrase("%d%%", share <= 0 ? 0 : 100);
    if (share < 0.001 || share > 0.999)
        return phrase("%s%%", share < 0.001 ? "<0.1" : ">99.9");
    return phrase("%.1f%%", 100 * share);
}

Phrase bar_phrase(const Page *page, double share, unsigned columns) {
    static const char *const EIGHTHS[] = {"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"};
    const bool fine = page->style.unicode;
    const unsigned per_column = fine ? COUNT_OF(EIGHTHS) : 1;
    const unsigned units = (unsigned)((2 * share * columns * per_column + 1) / 2);
    if (!units && share > 0)
        return phrase("%s", fine ? EIGHTHS[1] : ".");
    Text bar = {0};
    for (unsigned i = 0; i < units / per_column; i++)
        text_append(&bar, fine ? "█" : "#");
    const Phrase made = phrase("%s%s", text_string(&bar), EIGHTHS[units % per_column]);
    text_free(&bar);
    return made;
}

Phrase kind_phrase(const json_t *result) {
    return phrase("%s%s", true_at(result, "timed") ? "timed " : "",
                  strcmp(string_at(result, "kind"), "facts") == 0 ? "fact" : "operator");
}

const char *string_at(const json_t *object, const char *key) {
    const char *string = json_string_value(json_object_get(object, key));
    return string ? string : "";
}

size_t number_at(const json_t *object, const char *key) {
    return (size_t)json_integer_value(json_object_get(object, key));
}

double real_at(const json_t *object, const char *key) {
    return json_number_value(json_object_get(object, key));
}

bool true_at(const json_t *object, const char *key) {
    return json_is_true(json_object_get(object, key));
}

const json_t *array_at(const json_t *object, const char *key) {
    return json_object_get(object, key);
}

size_t length_at(const json_t *object, const char *key) {
    return json_array_size(array_at(object, key));
}

const char *string_in(const json_t *array, size_t index) {
    const char *string = json_string_value(json_array_get(array, index));
    return string ? string : "";
}
