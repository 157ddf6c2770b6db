/* The exchanges of two rows are involutions, and are conjugates of one another. So the generators
 * that are involutions are closed under conjugation, and those that share a row are gathered. */
#include "ddnnf/compile/families.h"

#include <string.h>

enum { MOST_SWAPS = 4000, MOST_CONJUGATION_STEPS = 20000000 };

/* An involution as its pairs: each ascending, and all sorted. */
typedef struct {
    uint32_t low, high;
} Pair;

typedef struct {
    const Pair *items;
    size_t count;
} Swap;

typedef VECTOR(Pair) PairVector;

static int compare_pairs(const void *left, const void *right) {
    return (int)((const Pair *)left)->low - (int)((const Pair *)right)->low;
}

static void push_pair(PairVector *pairs, uint32_t a, uint32_t b) {
    VECTOR_PUSH(*pairs, a < b ? (Pair){a, b} : (Pair){b, a});
}

static uint32_t enter_swap(Interner *swaps, PairVector *pairs) {
    qsort(pairs->items, pairs->count, sizeof(Pair), compare_pairs);
    const uint32_t id = intern(swaps, pairs->items, pairs->count * sizeof(Pair));
    pairs->count = 0;
    return id;
}

static Swap swap_at(const Interner *swaps, uint32_t id) {
    return (Swap){intern_key(swaps, id), intern_length(swaps, id) / sizeof(Pair)};
}

static void enter_involutions(const Permutations *generators, uint32_t points, Interner *swaps) {
    PairVector pairs = {0};
    VECTOR_EACH (generator, *generators) {
        const uint32_t *image = *generator;
        bool is_involution = true;
        pairs.count = 0;
        for (uint32_t point = 0; point < points; point++) {
            is_involution &= image[image[point]] == point;
            if (image[point] > point)
                push_pair(&pairs, point, image[point]);
        }
        if (is_involution && pairs.count)
            enter_swap(swaps, &pairs);
    }
    VECTOR_FREE(pairs);
}

static void close_under_conjugation(const Permutations *generators, Interner *swaps) {
    PairVector pairs = {0};
    size_t steps = 0;
    for (uint32_t id = 0; id < intern_count(swaps) && intern_count(swaps) < MOST_SWAPS &&
                          steps < MOST_CONJUGATION_STEPS;
         id++) {
        const Swap swap = swap_at(swaps, id);
        VECTOR_EACH (generator, *generators) {
            const uint32_t *image = *generator;
            bool moved = false;
            VECTOR_EACH (pair, swap) {
                moved |= image[pair->low] != pair->low || image[pair->high] != pair->high;
                push_pair(&pairs, image[pair->low], image[pair->high]);
            }
            steps += moved ? 16 * swap.count : swap.count;
            if (moved)
                enter_swap(swaps, &pairs);
            pairs.count = 0;
        }
    }
    VECTOR_FREE(pairs);
}

/* Whether the swap takes exactly one point of each pair of `first` to a point outside `first`. If
 * so, those points are a row that the two share. */
static bool shared_row(Swap first, Swap other, const uint32_t *pair_of, IdVector *row) {
    if (other.count != first.count)
        return false;
    memset(row->items, 0xff, row->count * sizeof *row->items);
    VECTOR_EACH (pair, other) {
        const uint32_t low = pair_of[pair->low], high = pair_of[pair->high];
        if ((low == NO_ID) == (high == NO_ID) || row->items[low != NO_ID ? low : high] != NO_ID)
            return false;
        row->items[low != NO_ID ? low : high] = low != NO_ID ? pair->low : pair->high;
    }
    return true;
}

static IdVector first_row(const Interner *swaps, uint32_t id, uint32_t points) {
    const Swap first = swap_at(swaps, id);
    uint32_t *pair_of = ids_new_unset(points);
    IdVector row = {0};
    for (uint32_t i = 0; i < first.count; i++) {
        pair_of[first.items[i].low] = pair_of[first.items[i].high] = i;
        VECTOR_PUSH(row, NO_ID);
    }
    bool found = false;
    for (uint32_t other = 0; other < intern_count(swaps) && !found; other++)
        found = shared_row(first, swap_at(swaps, other), pair_of, &row);
    for (uint32_t i = 0; i < first.count && !found; i++)
        row.items[i] = first.items[i].low;
    free(pair_of);
    return row;
}

/* Appends the row that the swap exchanges with the family's first, if it is such a swap. */
static void try_row(Family *family, Swap swap, uint32_t *place_of) {
    const uint32_t length = family->row_length;
    if (swap.count != length)
        return;
    VECTOR_EACH (pair, swap)
        if (!(place_of[pair->low] < length && place_of[pair->high] == NO_ID) &&
            !(place_of[pair->high] < length && place_of[pair->low] == NO_ID))
            return;
    const uint32_t start = family->row_count++ * length;
    VECTOR_RESERVE(family->points, family->points.count += length);
    VECTOR_EACH (pair, swap) {
        const bool low_is_old = place_of[pair->low] < length;
        const uint32_t place = start + place_of[low_is_old ? pair->low : pair->high];
        family->points.items[place] = low_is_old ? pair->high : pair->low;
        place_of[family->points.items[place]] = place;
    }
}

static void cover(const Family *family, Interner *covered) {
    PairVector pairs = {0};
    const uint32_t length = family->row_length;
    for (uint32_t a = 0; a < family->row_count; a++)
        for (uint32_t b = 0; b < a; b++) {
            for (uint32_t i = 0; i < length; i++)
                push_pair(&pairs, family->points.items[a * length + i],
                          family->points.items[b * length + i]);
            if (pairs.count)
                enter_swap(covered, &pairs);
        }
    VECTOR_FREE(pairs);
}

static Family gather(const Interner *swaps, uint32_t id, uint32_t points) {
    Family family = {.row_count = 1, .points = first_row(swaps, id, points)};
    family.row_length = (uint32_t)family.points.count;
    uint32_t *place_of = ids_new_unset(points);
    for (uint32_t i = 0; i < family.row_length; i++)
        place_of[family.points.items[i]] = i;
    try_row(&family, swap_at(swaps, id), place_of);
    for (uint32_t other = 0; other < intern_count(swaps); other++)
        try_row(&family, swap_at(swaps, other), place_of);
    free(place_of);
    return family;
}

static int compare_ids_by_key(const void *left, const void *right, void *keys) {
    const uint64_t a = ((const uint64_t *)keys)[*(const uint32_t *)left],
                   b = ((const uint64_t *)keys)[*(const uint32_t *)right];
    return (a > b) - (a < b);
}

/* The numbers 0 .. count - 1 in the order of their keys, which it frees. */
static uint32_t *order_by(uint64_t *keys, uint32_t count) {
    uint32_t *order = NEW_ARRAY(uint32_t, count);
    for (uint32_t i = 0; i < count; i++)
        order[i] = i;
    qsort_r(order, count, sizeof *order, compare_ids_by_key, keys);
    free(keys);
    return order;
}

/* Puts first the columns that the fewest other families disturb, since rows are compared from the
 * front, and orders the rows alike in all families, so that their sortings do not fight. */
static void arrange(Family *family, const Word *families_of) {
    const uint32_t length = family->row_length;
    const uint32_t *points = family->points.items;
    uint64_t *keys = NEW_ARRAY(uint64_t, length);
    for (uint32_t i = 0; i < length; i++)
        keys[i] = (uint64_t)__builtin_popcountll(families_of[points[i]]) << 32 | points[i];
    uint32_t *columns = order_by(keys, length);
    keys = NEW_ARRAY(uint64_t, family->row_count);
    for (uint32_t row = 0; row < family->row_count; row++)
        keys[row] = points[row * length + columns[0]];
    uint32_t *rows = order_by(keys, family->row_count);
    IdVector arranged = {0};
    for (uint32_t row = 0; row < family->row_count; row++)
        for (uint32_t i = 0; i < length; i++)
            VECTOR_PUSH(arranged, points[rows[row] * length + columns[i]]);
    VECTOR_FREE(family->points);
    family->points = arranged;
    free(columns);
    free(rows);
}

static void relate(FamilyVector *families, uint32_t points) {
    Word *families_of = NEW_ARRAY(Word, points);
    for (size_t i = 0; i < families->count; i++)
        VECTOR_EACH (point, families->items[i].points)
            bitset_add(&families_of[*point], i);
    for (size_t i = 0; i < families->count; i++) {
        Family *family = &families->items[i];
        VECTOR_EACH (point, family->points)
            family->disturbs |= families_of[*point];
        bitset_remove(&family->disturbs, i);
        arrange(family, families_of);
    }
    free(families_of);
}

FamilyVector families_find(const Permutations *generators, uint32_t point_count) {
    Interner swaps = {0}, covered = {0};
    enter_involutions(generators, point_count, &swaps);
    close_under_conjugation(generators, &swaps);
    const uint32_t count = intern_count(&swaps);
    uint64_t *sizes = NEW_ARRAY(uint64_t, count);
    for (uint32_t id = 0; id < count; id++)
        sizes[id] = (uint64_t)swap_at(&swaps, id).count << 32 | id;
    uint32_t *smallest_first = order_by(sizes, count);

    FamilyVector families = {0};
    for (uint32_t i = 0; i < count && families.count < MOST_FAMILIES; i++) {
        const uint32_t id = smallest_first[i];
        if (intern_find(&covered, intern_key(&swaps, id), intern_length(&swaps, id)) != NO_ID)
            continue;
        VECTOR_PUSH(families, gather(&swaps, id, point_count));
        cover(&VECTOR_LAST(families), &covered);
    }
    relate(&families, point_count);
    free(smallest_first);
    intern_free(&swaps);
    intern_free(&covered);
    return families;
}

void families_free(FamilyVector *families) {
    VECTOR_EACH (family, *families)
        VECTOR_FREE(family->points);
    VECTOR_FREE(*families);
}
