/* Showing a place in a source. */
#include "base/text/unicode.h"
#include "read/source.h"

#include <string.h>
#include <unistr.h>

/* How much of a long line is quoted on either side of the caret. */
enum { BYTES_BEFORE = 100, BYTES_AFTER = 80 };

uint32_t place_line(Place place) {
    const IdVector *starts = &place.source->line_starts;
    size_t low = 0, high = starts->count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (starts->items[middle] <= place.offset)
            low = middle;
        else
            high = middle;
    }
    return (uint32_t)low + 1;
}

static uint32_t line_start(Place place) {
    return place.source->line_starts.items[place_line(place) - 1];
}

uint32_t place_column(Place place) {
    const uint32_t start = line_start(place);
    return (uint32_t)u8_mbsnlen((const uint8_t *)place.source->text + start, place.offset - start) +
           1;
}

void place_write(Place place, Text *out) {
    unicode_append_safe(out, place.source->path, strlen(place.source->path));
    text_printf(out, ":%zu:%u", place.source->lines_before + place_line(place),
                place_column(place));
}

static const char *character_start(const char *byte) {
    while (unicode_is_continuation(*byte))
        byte--;
    return byte;
}

static void place_quote(Place place, Text *out) {
    const char *caret = place.source->text + place.offset;
    const char *start = place.source->text + line_start(place), *end = line_end(caret);
    const char *first =
        caret - start > BYTES_BEFORE ? character_start(caret - BYTES_BEFORE) : start;
    const char *last = end - caret > BYTES_AFTER ? character_start(caret + BYTES_AFTER) : end;
    const char *cut = first > start ? "..." : "";

    const size_t before = out->count;
    text_printf(out, "%5u ", place_line(place));
    const int margin = (int)(out->count - before);
    text_printf(out, "| %s", cut);
    unicode_append_safe(out, first, (size_t)(last - first));
    text_printf(out, "%s\n%*s| %*s^", last < end ? "..." : "", margin, "",
                (int)(strlen(cut) + unicode_width(first, (size_t)(caret - first))), "");
    const size_t shown = (size_t)(last - caret);
    for (size_t width = unicode_width(caret, place.length < shown ? place.length : shown);
         width > 1; width--)
        text_append(out, "~");
    text_append(out, "\n");
}

void place_message(Place place, const char *severity, const char *message, Text *out) {
    if (place.source) {
        place_write(place, out);
        text_append(out, ": ");
    }
    text_printf(out, "%s: ", severity);
    unicode_append_safe(out, message, strlen(message));
    text_append(out, "\n");
    if (place.source)
        place_quote(place, out);
}
