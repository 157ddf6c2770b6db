/* One of a scene's `chains` as text: upright where that fits, and otherwise a line for each. */
#pragma once

#include "command/render/scene_words.h"

void page_towers(Page *page, const json_t *chain, SceneFrame frame);
