/* The answer of `compare`, for people. */
#pragma once

#include "command/render/page.h"

void render_compare(const json_t *result, Page *page);
