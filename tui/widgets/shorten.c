#include "tui/widgets/shorten.h"

#include "base/text/unicode.h"

#include <ctype.h>
#include <string.h>

/* Longer names are simply cut in the middle, since dropping a letter at a time is quadratic. */
enum { LONGEST_WEIGHED = 1024 };
enum { FIRST_WORD_WEIGHT = 3, LEGIBLE_FIRST_WORD = 7 };

static const char SEPARATORS[] = " ()[]@!&|";

typedef struct {
    size_t offset, size, width;
    bool in_word, distinctive;
    bool dropped, unmarked; /* an ellipsis stands for dropped letters, unless they are unmarked */
} Letter;

typedef VECTOR(Letter) Letters;

static void mark_distinctive(const Interner *words, const char *word, size_t length,
                             bool *distinctive) {
    for (uint32_t id = 0; id < intern_count(words); id++) {
        const char *other = intern_key(words, id);
        size_t same = 0;
        while (same < length && other[same] == word[same])
            same++;
        if (same < length)
            distinctive[same] = true;
    }
    distinctive[0] = true;
    distinctive[length - 1] |= isdigit((unsigned char)word[length - 1]) != 0;
}

static Letters spell(const Interner *words, const char *name, size_t length) {
    bool *distinctive = NEW_ARRAY(bool, length);
    for (size_t at = strspn(name, SEPARATORS); at < length; at += strspn(name + at, SEPARATORS)) {
        const size_t size = strcspn(name + at, SEPARATORS);
        mark_distinctive(words, name + at, size, distinctive + at);
        if (at > 0 && name[at - 1] == '@')
            memset(distinctive + at, true, size);
        at += size;
    }
    Letters letters = {0};
    for (size_t at = 0; at < length; at += VECTOR_LAST(letters).size) {
        uint32_t character;
        const size_t size = unicode_decode(name + at, length - at, &character);
        VECTOR_PUSH(letters, (Letter){at, size, unicode_width(name + at, size),
                                      .in_word = !strchr(SEPARATORS, name[at]),
                                      .distinctive = memchr(distinctive + at, true, size) != NULL});
    }
    free(distinctive);
    return letters;
}

/* A run of dropped letters shows as one ellipsis. */
static size_t shown_width(const Letter *letters, size_t count) {
    size_t width = 0;
    for (size_t i = 0; i < count; i++)
        width += letters[i].dropped ? (!letters[i].unmarked && !letters[i - 1].dropped)
                                    : letters[i].width;
    return width;
}

/* The last letter of the word's longest run of letters that are not distinctive, if dropping those
 * saves more than the ellipsis takes. A run that is being dropped goes on, so that few ellipses
 * appear. */
static Letter *spare_letter(Letter *word, size_t count) {
    Letter *best = NULL;
    size_t best_worth = 1;
    for (size_t i = 0, run = 0; i < count; i++) {
        run = word[i].distinctive || word[i].dropped ? 0 : run + 1;
        const size_t worth = run && i + 1 < count && word[i + 1].dropped ? run + 2 : run;
        if (worth > best_worth) {
            best = &word[i];
            best_worth = worth;
        }
    }
    return best;
}

static bool drop_letter(Letters *letters, size_t least_first_word) {
    Letter *chosen = NULL;
    size_t widest = 0;
    for (size_t start = 0, end; start < letters->count; start = end + 1) {
        for (end = start; end < letters->count && letters->items[end].in_word;)
            end++;
        Letter *word = letters->items + start;
        /* The first word, the action or predicate, says the most. */
        const size_t width = shown_width(word, end - start) * (start <= 1 ? 1 : FIRST_WORD_WEIGHT);
        const bool spared = start <= 1 && width <= least_first_word;
        Letter *spare = width > widest && !spared ? spare_letter(word, end - start) : NULL;
        if (spare) {
            chosen = spare;
            widest = width;
        }
    }
    if (chosen)
        chosen->dropped = true;
    return chosen != NULL;
}

static bool fits(const Letters *letters, size_t columns) {
    return shown_width(letters->items, letters->count) <= columns;
}

/* From the end on, strips the later words to their distinctive letters, or else takes the spaces.
 */
static void squeeze(Letters *letters, const char *name, bool spaces, size_t columns) {
    const size_t first_word = strcspn(name, " ");
    for (size_t i = letters->count; i-- > 0 && letters->items[i].offset > first_word;) {
        Letter *letter = &letters->items[i];
        if (!letter->in_word && fits(letters, columns))
            return;
        if (spaces ? name[letter->offset] == ' ' : letter->in_word && !letter->distinctive)
            letter->dropped = letter->unmarked = true;
    }
}

void shorten(const Interner *words, const char *name, size_t columns, Text *out) {
    const size_t length = strlen(name);
    if (length > LONGEST_WEIGHED || unicode_width(name, length) <= columns) {
        unicode_cut_middle(name, columns, out);
        return;
    }
    Letters letters = spell(words, name, length);
    while (!fits(&letters, columns) && drop_letter(&letters, LEGIBLE_FIRST_WORD))
        continue;
    squeeze(&letters, name, false, columns);
    while (!fits(&letters, columns) && drop_letter(&letters, 0))
        continue;
    squeeze(&letters, name, true, columns);
    Text shortened = {0};
    VECTOR_EACH (letter, letters) {
        if (!letter->dropped)
            text_append_bytes(&shortened, name + letter->offset, letter->size);
        else if (!letter->unmarked && !letter[-1].dropped)
            text_append(&shortened, "…");
    }
    unicode_cut_middle(text_string(&shortened), columns, out);
    text_free(&shortened);
    VECTOR_FREE(letters);
}
