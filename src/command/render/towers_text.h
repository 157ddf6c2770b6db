/* One of a scene's `chains` as text: upright where that fits, and otherwise a line for each. */
#pragma once

#include "command/render/scene_text.h"

typedef struct {
    const char *open, *reached, *arrow, *lost, *running, *rule;
} SceneMarks;

const SceneMarks *scene_marks(const Page *page);

/* Words that run on over lines. It is at the start of a line while `column` is 0. */
typedef struct {
    Page *page;
    size_t hang, column;
} WordFlow;

/* Makes room for that many columns after `gap` spaces, on a new line if need be. */
void flow_reserve(WordFlow *flow, size_t gap, size_t columns);
size_t columns_of_text(const char *text);

void page_towers(Page *page, const json_t *chain, SceneFrame frame);
