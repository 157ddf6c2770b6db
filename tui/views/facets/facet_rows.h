/* The rows of the Facets view: several answers joined, filtered, sorted and grouped. */
#pragma once

#include "base/containers/vector.h"

#include <jansson.h>

typedef enum {
    SORT_NAME,
    SORT_SHARE,
    SORT_IF_REQUIRED,
    SORT_IF_FORBIDDEN,
    SORT_PRICE_WITH,
    SORT_PRICE_WITHOUT,
    SORT_COUNT
} FacetSort;

/* Strings are borrowed from the answers. A number that is not known is negative. */
typedef struct {
    const char *atom;
    const char *plans; /* NULL if unknown */
    double share;
    double if_required, if_forbidden; /* significance */
    const json_t *priced;             /* its row of `prices`, or NULL */
    bool is_beyond;                   /* no current plan has it */
    size_t members;  /* not 0 for the heading of a group, whose atom is one of it */
    size_t alike;    /* the other atoms that are folded into this row */
    size_t position; /* in the listing */
    double rank;
} FacetRow;

typedef VECTOR(FacetRow) FacetRows;

typedef struct {
    const json_t *atoms;
    const json_t *shares, *significance, *prices, *beyond; /* results; any may be NULL */
    bool has_costs;
    const char *filter;
    FacetSort sort;
    bool grouped;
    bool folded; /* atoms of one schema and step with equal figures share a row */
} FacetSource;

/* Replaces the rows, and returns how many of them are atoms. */
size_t facet_rows_make(FacetRows *rows, const FacetSource *source);
/* The pattern for all atoms of this one's schema, as a new string: "(stack * *)". */
char *schema_pattern(const char *atom);
