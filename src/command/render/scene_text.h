/* The `scene` of a state in columns of text, for a page and for the screen. */
#pragma once

#include "command/render/scene_words.h"

/* Returns false, and writes nothing, if it has nothing to show. */
bool page_scene(Page *page, const json_t *scene, SceneFrame frame);
/* A line with the numbers of open and reached goals, and the marks that they have in the scene. */
void page_goal_counts(Page *page, const json_t *scene);
