#include "analysis/symmetry/row_sorting.h"

#include "base/ticks.h"

/* Sorting one orbit can unsort another, and need not come to rest. */
enum { SORTINGS_PER_ORBIT = 3 };

static inline void exchange(Lanes *a, Lanes *b, const Lanes *where) {
    const Lanes above = *a, below = *b, differ = (above ^ below) & *where;
    *a = above ^ differ;
    *b = below ^ differ;
}

/* Exchanges two rows in the lanes where the second has the first point in which they differ. */
static inline void order_rows(const Orbit *orbit, uint32_t first, uint32_t second, Lanes *points,
                              Lanes *exchanged) {
    const uint32_t *upper = orbit_row(orbit, first), *lower = orbit_row(orbit, second);
    Lanes decided = {0}, where = {0};
    for (size_t column = 0, length = orbit->row_length; column < length; column++) {
        Lanes *a = &points[upper[column]], *b = &points[lower[column]];
        where |= ~*a & *b & ~decided;
        decided |= *a ^ *b;
        exchange(a, b, &where);
    }
    *exchanged = where;
}

/* Tells whether any row moved. */
static inline bool sort_orbit(const Orbit *orbit, Lanes *points, Lanes *origins) {
    const uint32_t rows = orbit->row_count, first = orbit->first_row;
    uint32_t top = 1;
    while (2 * top < rows)
        top *= 2;
    Lanes moved = {0}, exchanged;
    size_t comparisons = 0;
    for (uint32_t bit = top; bit; bit /= 2)
        for (uint32_t span = top, distance = bit, side = 0; span >= bit;
             distance = span - bit, span /= 2, side = bit)
            for (uint32_t row = first; row + distance < first + rows; row++) {
                if (((row - first) & bit) != side)
                    continue;
                order_rows(orbit, row, row + distance, points, &exchanged);
                moved |= exchanged;
                comparisons++;
                for (uint32_t i = 0; origins && (first + rows - 1) >> i; i++)
                    exchange(&origins[row * ROW_BITS + i],
                             &origins[(row + distance) * ROW_BITS + i], &exchanged);
            }
    ticks_add(comparisons * (4 + 2 * (size_t)orbit->row_length + (origins ? ROW_BITS : 0)));
    return lanes_any(&moved);
}

VECTORISED void rows_sort(const SymmetryGroup *group, Lanes *points, Lanes *origins) {
    for (uint32_t row = 0; origins && row < group->row_count; row++)
        for (uint32_t i = 0; i < ROW_BITS; i++)
            origins[row * ROW_BITS + i] = (Lanes){0} - (row >> i & 1);
    Word unsorted = group_all_orbits(group);
    for (unsigned round = 0; round < SORTINGS_PER_ORBIT; round++)
        BITSET_EACH (index, &unsorted, 1) {
            bitset_remove(&unsorted, index);
            if (sort_orbit(&group->orbits.items[index], points, origins))
                unsorted |= group->orbits.items[index].disturbs;
        }
}

void rows_compare(const Orbit *orbit, uint32_t row, const Lanes *points, Lanes *differ) {
    const uint32_t *own = orbit_row(orbit, row), *before = orbit_row(orbit, row - 1);
    *differ = (Lanes){0};
    for (uint32_t column = 0; column < orbit->row_length; column++)
        *differ |= points[own[column]] ^ points[before[column]];
}
