/* A radix sort on eight bytes of text at a time. Unlike qsort it can be interrupted, and it does
 * not read the long beginnings that names share again and again. */
#include "task/build/passes.h"

#include <limits.h>
#include <string.h>

enum { SHORT_RUN = 24, KEY_BYTES = sizeof(uint64_t) };

/* Names that agree on their first `depth` bytes. */
typedef struct {
    size_t first, count, depth;
} Run;

static void sort_short(Named *names, size_t count, size_t depth) {
    for (size_t i = 1; i < count; i++) {
        const Named name = names[i];
        size_t at = i;
        for (; at > 0 && strcmp(names[at - 1].text + depth, name.text + depth) > 0; at--)
            names[at] = names[at - 1];
        names[at] = name;
    }
}

static uint64_t key_of(const char *text) {
    uint64_t key = 0;
    for (size_t i = 0; i < KEY_BYTES; i++)
        key = key << CHAR_BIT | (unsigned char)(*text ? *text++ : 0);
    return key;
}

static void sort_by_byte(Named *names, Named *spare, size_t count, size_t shift) {
    size_t starts[UCHAR_MAX + 2] = {0};
    for (size_t i = 0; i < count; i++)
        starts[(names[i].key >> shift & UCHAR_MAX) + 1]++;
    for (size_t byte = 0; byte <= UCHAR_MAX; byte++)
        starts[byte + 1] += starts[byte];
    for (size_t i = 0; i < count; i++)
        spare[starts[names[i].key >> shift & UCHAR_MAX]++] = names[i];
    memcpy(names, spare, count * sizeof *names);
}

static bool sort_by_key(Named *names, Named *spare, Run run, Budget *budget, Error *error) {
    uint64_t differing = 0;
    for (size_t i = 0; i < run.count; i++) {
        names[i].key = key_of(names[i].text + run.depth);
        differing |= names[i].key ^ names[0].key;
    }
    for (size_t shift = 0; shift < (size_t)KEY_BYTES * CHAR_BIT; shift += CHAR_BIT) {
        if (!budget_poll(budget, error))
            return false;
        if (differing >> shift & UCHAR_MAX)
            sort_by_byte(names, spare, run.count, shift);
    }
    return true;
}

bool sort_by_text(NamedVector *names, Budget *budget, Error *error) {
    if (names->count < 2)
        return true;
    Named *spare = budget_alloc(budget, names->count, sizeof *spare, error);
    VECTOR(Run) runs = {0};
    VECTOR_PUSH(runs, (Run){0, names->count, 0});
    bool going = spare != NULL;
    while (going && runs.count) {
        const Run run = VECTOR_POP(runs);
        Named *items = names->items + run.first;
        if (run.count <= SHORT_RUN) {
            sort_short(items, run.count, run.depth);
            continue;
        }
        going = sort_by_key(items, spare, run, budget, error);
        for (size_t first = 0, end = 0; first < run.count; first = end) {
            while (end < run.count && items[end].key == items[first].key)
                end++;
            if (end - first > 1)
                VECTOR_PUSH(runs, (Run){run.first + first, end - first, run.depth + KEY_BYTES});
        }
    }
    free(runs.items);
    free(spare);
    return going;
}
