/* Contrastive explanations (Fox, Long and Magazzeni, 2017): two choices, each with its price, and
 * the steps in which a best plan for one differs from the nearest for the other. */
#pragma once

#include "command/call.h"
#include "command/render/page.h"

/* The text after "rather than", or NULL. *length is that of the text before it. */
const char *contrast_foil(const char *text, size_t *length);

/* `why A rather than B`, over the plans of any length. */
MUST_CHECK bool contrast_queries(Call *call, const Query *fact, const Query *foil, Ticks effort,
                                 Error *error);
/* For a facet: two of the current plans, with it and without. */
MUST_CHECK bool contrast_facet(Call *call, const Query *query, Error *error);

void page_contrast(Page *page, const json_t *result);
