/* What the drawings of a state's `scene` share: its marks, the words of a part, and their flow. */
#pragma once

#include "command/render/page.h"

#include <string.h>

typedef struct {
    unsigned indent;
    /* 0 for any. Otherwise long rows are cut short and, where the whole takes more lines, the rows
     * that have changed go first. */
    size_t height;
    /* May be NULL. Otherwise only the atoms that pass it are shown, and all of them in rows. */
    bool (*passes)(const char *filter, const char *atom);
    const char *filter;
} SceneFrame;

typedef struct {
    const char *open, *reached, *arrow, *lost, *running, *rule;
} SceneMarks;

const SceneMarks *scene_marks(bool unicode);

static inline bool part_is(const json_t *part, const char *role) {
    return strcmp(string_at(part, "role"), role) == 0;
}

static inline bool part_is_change(const json_t *part) {
    return part_is(part, "added") || part_is(part, "deleted");
}

/* "fuel 5 → " and "4", or "○ " and "depot". */
typedef struct {
    char *lead, *text;
} PartWords;

PartWords part_words(const SceneMarks *marks, const json_t *part);
void part_words_free(PartWords *words);
/* What stands below a chain's towers. */
const char *chain_caption(const json_t *chain);

/* Words that run on over lines. It is at the start of a line while `column` is 0. */
typedef struct {
    Page *page;
    size_t hang, column;
} WordFlow;

/* Makes room for that many columns after `gap` spaces, on a new line if need be. */
void flow_reserve(WordFlow *flow, size_t gap, size_t columns);
