#include "tui/views/heat_map.h"

#include "tui/views/view.h"

#include <math.h>
#include <string.h>

static void add_cell(HeatMap *map, const char *atom, double share, const char *plans) {
    const char *at = strrchr(atom, '@');
    VECTOR_PUSH(map->cells, (HeatCell){intern(&map->names, atom, (size_t)(at - atom)),
                                       (uint32_t)strtoul(at + 1, NULL, 10), share, plans});
}

/* Of two cells for one place, the one with the larger share comes first. */
static int compare_cells(const void *first, const void *second) {
    const HeatCell *a = first, *b = second;
    if (a->name != b->name)
        return a->name < b->name ? -1 : 1;
    if (a->step != b->step)
        return a->step < b->step ? -1 : 1;
    return (a->share < b->share) - (a->share > b->share);
}

static void sort_cells(HeatMap *map) {
    if (map->cells.count == 0)
        return;
    qsort(map->cells.items, map->cells.count, sizeof(HeatCell), compare_cells);
    HeatCell *last = map->cells.items;
    VECTOR_EACH (cell, map->cells)
        if (cell->name != last->name || cell->step != last->step)
            *++last = *cell;
    map->cells.count = (size_t)(last + 1 - map->cells.items);
}

static int compare_rows(const void *first, const void *second) {
    const HeatRow *a = first, *b = second;
    if (a->centre != b->centre)
        return a->centre < b->centre ? -1 : 1;
    return strcmp(a->name, b->name);
}

static double centre_of(const HeatRow *row) {
    double sum = 0;
    double weight = 0;
    for (size_t i = 0; i < row->cell_count; i++) {
        sum += fabs(row->cells[i].share) * row->cells[i].step;
        weight += fabs(row->cells[i].share);
    }
    return sum / weight;
}

static void make_rows(HeatMap *map, const char *filter, bool by_name) {
    for (size_t start = 0, end = 0; start < map->cells.count; start = end) {
        const HeatCell *cells = map->cells.items + start;
        while (end < map->cells.count && map->cells.items[end].name == cells->name)
            end++;
        HeatRow row = {intern_key(&map->names, cells->name), cells, end - start, 0};
        if (!filter_matches(filter, row.name))
            continue;
        row.centre = by_name ? 0 : centre_of(&row);
        map->widest = larger(map->widest, text_columns(row.name));
        VECTOR_PUSH(map->rows, row);
    }
    if (map->rows.count)
        qsort(map->rows.items, map->rows.count, sizeof(HeatRow), compare_rows);
}

HeatMap heat_map_make(const json_t *some, const json_t *all, const char *filter, bool by_name) {
    HeatMap map = {0};
    size_t i;
    const json_t *item;
    json_array_foreach (array_at(some, "rows"), i, item)
        add_cell(&map, string_at(item, "atom"), real_at(item, "share"), string_at(item, "plans"));
    json_array_foreach (array_at(some, "atoms"), i, item)
        add_cell(&map, json_string_value(item), -1, NULL);
    json_array_foreach (array_at(all, "atoms"), i, item)
        add_cell(&map, json_string_value(item), 1, NULL);
    sort_cells(&map);
    make_rows(&map, filter, by_name);
    return map;
}

void heat_map_free(HeatMap *map) {
    intern_free(&map->names);
    VECTOR_FREE(map->cells);
    VECTOR_FREE(map->rows);
    *map = (HeatMap){0};
}

static int compare_step(const void *step, const void *cell) {
    const uint32_t wanted = *(const uint32_t *)step;
    const uint32_t found = ((const HeatCell *)cell)->step;
    return (wanted > found) - (wanted < found);
}

const HeatCell *heat_row_cell(const HeatRow *row, uint32_t step) {
    return bsearch(&step, row->cells, row->cell_count, sizeof(HeatCell), compare_step);
}
