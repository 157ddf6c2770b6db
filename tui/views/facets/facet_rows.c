#include "tui/views/facets/facet_rows.h"

#include "command/handlers/plans/price.h"
#include "tui/views/view.h"

#include <string.h>

/* The share of facets that is gone when that many are left. */
static double significance_of(size_t facet_count, size_t left) {
    return facet_count ? (double)(facet_count - left) / (double)facet_count : 0;
}

static size_t schema_length(const char *atom) {
    return strcspn(atom, strchr(atom, '(') ? " )" : "@");
}

char *schema_pattern(const char *atom) {
    Text pattern = {0};
    text_append_bytes(&pattern, atom, schema_length(atom));
    for (const char *space = strchr(atom, ' '); space; space = strchr(space + 1, ' '))
        text_append(&pattern, " *");
    text_append(&pattern, strchr(atom, '(') ? ")" : "");
    return text_take(&pattern);
}

static void add_numbers(FacetRows *rows, const Interner *atoms, const json_t *result) {
    const json_t *table = array_at(result, "rows");
    const size_t facet_count = number_at(result, "facet_count");
    for (size_t i = 0; i < json_array_size(table); i++) {
        const json_t *entry = json_array_get(table, i);
        const uint32_t id = intern_find_string(atoms, string_at(entry, "atom"));
        if (id == NO_ID)
            continue;
        FacetRow *row = &rows->items[id];
        if (json_object_get(entry, "plans")) {
            row->plans = string_at(entry, "plans");
            row->share = real_at(entry, "share");
        }
        if (has_price(entry, "with"))
            row->priced = entry;
        if (json_object_get(entry, "facets_if_required")) {
            row->if_required = significance_of(facet_count, number_at(entry, "facets_if_required"));
            row->if_forbidden =
                significance_of(facet_count, number_at(entry, "facets_if_forbidden"));
        }
    }
}

/* Negative if it is not known. */
static double price_of(const FacetRow *row, const char *key) {
    const Phrase amount = best_amount(row->priced, key);
    return *amount.text ? strtod(amount.text, NULL) : -1;
}

static int compare_ranks(const void *first, const void *second) {
    const FacetRow *a = first, *b = second;
    if (a->rank != b->rank)
        return a->rank > b->rank ? -1 : 1;
    return (a->position > b->position) - (a->position < b->position);
}

static int compare_schemas(const FacetRow *a, const FacetRow *b) {
    const size_t length = schema_length(a->atom), other = schema_length(b->atom);
    const int order = strncmp(a->atom, b->atom, length < other ? length : other);
    return order ? order : (length > other) - (length < other);
}

static int compare_grouped(const void *first, const void *second) {
    const int order = compare_schemas(first, second);
    return order ? order : compare_ranks(first, second);
}

static void insert_headings(FacetRows *rows) {
    FacetRows headed = {0};
    size_t heading = 0;
    VECTOR_EACH (row, *rows) {
        if (row == rows->items || compare_schemas(row - 1, row) != 0) {
            heading = headed.count;
            VECTOR_PUSH(headed, (FacetRow){.atom = row->atom});
        }
        headed.items[heading].members += 1 + row->alike;
        VECTOR_PUSH(headed, *row);
    }
    VECTOR_FREE(*rows);
    *rows = headed;
}

static void fold_alike(FacetRows *rows, bool has_costs) {
    Interner seen = {0};
    size_t count = 0;
    VECTOR_EACH (row, *rows) {
        char *key =
            text_format("%.*s %s %s %a %a %a %a", (int)schema_length(row->atom), row->atom,
                        strrchr(row->atom, ')'), row->plans ? row->plans : row->atom,
                        row->if_required, row->if_forbidden, price_of(row, WITH_KEYS[has_costs]),
                        price_of(row, WITHOUT_KEYS[has_costs]));
        const uint32_t first = intern_string(&seen, key);
        if (first < count)
            rows->items[first].alike++;
        else
            rows->items[count++] = *row;
        free(key);
    }
    rows->count = count;
    intern_free(&seen);
}

size_t facet_rows_make(FacetRows *rows, const FacetSource *source) {
    rows->count = 0;
    Interner atoms = {0};
    for (size_t i = 0; i < json_array_size(source->atoms); i++) {
        const char *atom = string_in(source->atoms, i);
        if (filter_matches(source->filter, atom) && intern_string(&atoms, atom) == rows->count)
            VECTOR_PUSH(*rows, (FacetRow){atom, NULL, -1, -1, -1, .position = i});
    }
    const json_t *beyond = array_at(source->beyond, "rows");
    for (size_t i = 0; i < json_array_size(beyond); i++) {
        const json_t *priced = json_array_get(beyond, i);
        const char *atom = string_at(priced, "atom");
        if (filter_matches(source->filter, atom) && intern_string(&atoms, atom) == rows->count)
            VECTOR_PUSH(*rows, (FacetRow){atom, "0", 0, -1, -1, priced, true,
                                          .position = json_array_size(source->atoms) + i});
    }
    add_numbers(rows, &atoms, source->prices);
    add_numbers(rows, &atoms, source->significance);
    if (!json_object_get(source->significance, "count"))
        add_numbers(rows, &atoms, source->shares);
    intern_free(&atoms);
    const size_t count = rows->count;
    if (count == 0)
        return 0;

    VECTOR_EACH (row, *rows) {
        const double ranks[SORT_PRICE_WITH] = {0, row->share, row->if_required, row->if_forbidden};
        const char *const *keys = source->sort == SORT_PRICE_WITH ? WITH_KEYS : WITHOUT_KEYS;
        row->rank = source->sort < SORT_PRICE_WITH ? ranks[source->sort]
                                                   : price_of(row, keys[source->has_costs]);
    }
    if (source->folded)
        fold_alike(rows, source->has_costs);
    qsort(rows->items, rows->count, sizeof *rows->items,
          source->grouped ? compare_grouped : compare_ranks);
    if (source->grouped)
        insert_headings(rows);
    return count;
}
