/* The `scene` of a state in columns of text, for a page and for the screen. */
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

/* Returns false, and writes nothing, if it has nothing to show. */
bool page_scene(Page *page, const json_t *scene, SceneFrame frame);
/* A line with the numbers of open and reached goals, and the marks that they have in the scene. */
void page_goal_counts(Page *page, const json_t *scene);

static inline bool part_is(const json_t *part, const char *role) {
    return strcmp(string_at(part, "role"), role) == 0;
}
/* What a part says after the arrow from what it was: "fuel 5 → 4". */
const char *part_news(const json_t *part);
/* What stands below a chain's towers. */
const char *chain_caption(const json_t *chain);
