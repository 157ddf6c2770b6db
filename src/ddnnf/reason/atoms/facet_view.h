/* The facets of an untimed table, as one view of the plans shows them (symmetry/views.h).
 *
 * The view's group keeps the start, and fixes the pinned atoms, whose significance is being found.
 * Its other labels are only of the right class, but all facets of one class stand in the same
 * relation to a pinned atom. */
#pragma once

#include "ddnnf/reason/graph/events.h"
#include "ddnnf/reason/set.h"

typedef struct {
    PlanSet *view;
    IdVector facets; /* as AtomIds; the pinned ones come first */
    size_t pinned;
    Events events; /* of the facets */
    /* By position among the facets: the first of its class, and for that one the class's size. */
    uint32_t *first_of, *sizes;
} FacetView;

/* Adds to `forced`, for each pinned atom, the facets that every plan without it has. */
void count_forced(const FacetView *shown, size_t *forced, Work *work);
