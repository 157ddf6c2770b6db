/* The exchanges of two rows are involutions, and are conjugates of one another. So the smallest
 * involution among the generators is closed under conjugation, and those that share a row are
 * gathered. Generators tend to mix several exchanges, so the known ones are then divided out. */
#include "analysis/symmetry/orbits.h"

#include "base/ticks.h"

enum { MOST_CONJUGATE_ORBITS = 16, MOST_SWAPS = 4000, MOST_CONJUGATION_STEPS = 5000000 };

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
    ticks_add(30 * pairs->count);
    qsort(pairs->items, pairs->count, sizeof(Pair), compare_pairs);
    const uint32_t id = intern(swaps, pairs->items, pairs->count * sizeof(Pair));
    pairs->count = 0;
    return id;
}

static Swap swap_at(const Interner *swaps, uint32_t id) {
    return (Swap){intern_key(swaps, id), intern_length(swaps, id) / sizeof(Pair)};
}

/* The permutation's pairs, or none if it is no involution. */
static void list_pairs(const uint32_t *image, uint32_t points, PairVector *pairs) {
    pairs->count = 0;
    ticks_add(points);
    for (uint32_t point = 0; point < points; point++) {
        if (image[image[point]] != point) {
            pairs->count = 0;
            return;
        }
        if (image[point] > point)
            push_pair(pairs, point, image[point]);
    }
}

/* Moves the smallest involution from the rests to the swaps, if there is one. */
static bool take_involution(Permutations *rests, uint32_t points, Interner *swaps) {
    PairVector pairs = {0};
    uint32_t **smallest = NULL;
    size_t fewest = SIZE_MAX;
    VECTOR_EACH (rest, *rests) {
        list_pairs(*rest, points, &pairs);
        if (pairs.count && pairs.count < fewest) {
            fewest = pairs.count;
            smallest = rest;
        }
    }
    if (smallest) {
        list_pairs(*smallest, points, &pairs);
        enter_swap(swaps, &pairs);
        free(*smallest);
        *smallest = VECTOR_POP(*rests);
    }
    VECTOR_FREE(pairs);
    return smallest != NULL;
}

/* Follows the permutation by exchanges of rows, until it leaves each row's first point in its row
 * or takes it out of the orbit. */
static void divide_out(const Orbit *orbit, uint32_t *image, uint32_t points) {
    const uint32_t length = orbit->row_length;
    uint32_t *place_of = ids_new_unset(points), *row_for = NEW_ARRAY(uint32_t, orbit->row_count);
    ticks_add(2 * (size_t)points);
    for (uint32_t place = 0; place < orbit->points.count; place++)
        place_of[orbit->points.items[place]] = place;
    for (uint32_t row = 0; row < orbit->row_count; row++)
        row_for[row] = row;
    for (uint32_t row = 0; row < orbit->row_count; row++) {
        const uint32_t place = place_of[image[orbit->points.items[(size_t)row * length]]];
        for (uint32_t other = 0; place != NO_ID && other < orbit->row_count; other++)
            if (row_for[other] == row) {
                row_for[other] = row_for[place / length];
                row_for[place / length] = row;
                break;
            }
    }
    for (uint32_t point = 0; point < points; point++) {
        const uint32_t place = place_of[image[point]];
        if (place != NO_ID)
            image[point] = orbit->points.items[row_for[place / length] * length + place % length];
    }
    free(place_of);
    free(row_for);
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
            ticks_add(3 * swap.count);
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
    VECTOR_EACH (point, *row)
        *point = NO_ID;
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

/* Appends the row that the swap exchanges with the orbit's first, if it is such a swap. */
static void try_row(Orbit *orbit, Swap swap, uint32_t *place_of) {
    const uint32_t length = orbit->row_length;
    if (swap.count != length)
        return;
    VECTOR_EACH (pair, swap)
        if (!(place_of[pair->low] < length && place_of[pair->high] == NO_ID) &&
            !(place_of[pair->high] < length && place_of[pair->low] == NO_ID))
            return;
    const uint32_t start = orbit->row_count++ * length;
    VECTOR_RESERVE(orbit->points, orbit->points.count += length);
    VECTOR_EACH (pair, swap) {
        const bool low_is_old = place_of[pair->low] < length;
        const uint32_t place = start + place_of[low_is_old ? pair->low : pair->high];
        orbit->points.items[place] = low_is_old ? pair->high : pair->low;
        place_of[orbit->points.items[place]] = place;
    }
}

static void cover(const Orbit *orbit, Interner *covered) {
    PairVector pairs = {0};
    const uint32_t length = orbit->row_length;
    for (uint32_t a = 0; a < orbit->row_count; a++)
        for (uint32_t b = 0; b < a; b++) {
            for (uint32_t i = 0; i < length; i++)
                push_pair(&pairs, orbit->points.items[a * length + i],
                          orbit->points.items[b * length + i]);
            if (pairs.count)
                enter_swap(covered, &pairs);
        }
    VECTOR_FREE(pairs);
}

static Orbit gather(const Interner *swaps, uint32_t id, uint32_t points) {
    Orbit orbit = {.row_count = 1, .points = first_row(swaps, id, points)};
    orbit.row_length = (uint32_t)orbit.points.count;
    uint32_t *place_of = ids_new_unset(points);
    for (uint32_t i = 0; i < orbit.row_length; i++)
        place_of[orbit.points.items[i]] = i;
    try_row(&orbit, swap_at(swaps, id), place_of);
    for (uint32_t other = 0; other < intern_count(swaps); other++)
        try_row(&orbit, swap_at(swaps, other), place_of);
    free(place_of);
    return orbit;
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
    sort_with(order, count, sizeof *order, compare_ids_by_key, keys);
    free(keys);
    return order;
}

/* Puts first the columns that the fewest other orbits disturb, since rows are compared from the
 * front, and orders the rows alike in all orbits, so that their sortings do not fight. */
static void arrange(Orbit *orbit, const Word *orbits_of) {
    const uint32_t length = orbit->row_length;
    const uint32_t *points = orbit->points.items;
    uint64_t *keys = NEW_ARRAY(uint64_t, length);
    for (uint32_t i = 0; i < length; i++)
        keys[i] = (uint64_t)__builtin_popcountll(orbits_of[points[i]]) << 32 | points[i];
    uint32_t *columns = order_by(keys, length);
    keys = NEW_ARRAY(uint64_t, orbit->row_count);
    for (uint32_t row = 0; row < orbit->row_count; row++)
        keys[row] = points[row * length + columns[0]];
    uint32_t *rows = order_by(keys, orbit->row_count);
    IdVector arranged = {0};
    for (uint32_t row = 0; row < orbit->row_count; row++)
        for (uint32_t i = 0; i < length; i++)
            VECTOR_PUSH(arranged, points[rows[row] * length + columns[i]]);
    VECTOR_FREE(orbit->points);
    orbit->points = arranged;
    free(columns);
    free(rows);
}

static void find_places(Orbit *orbit, uint32_t points) {
    free(orbit->place_of);
    orbit->place_of = NEW_ARRAY(OrbitPlace, points);
    for (uint32_t point = 0; point < points; point++)
        orbit->place_of[point].column = NO_ID;
    for (uint32_t i = 0; i < orbit->points.count; i++)
        orbit->place_of[orbit->points.items[i]] =
            (OrbitPlace){(Row)(orbit->first_row + i / orbit->row_length), i % orbit->row_length};
}

/* The point's image under the exchange of rows 0 and `row`. */
static uint32_t exchanged(const Orbit *orbit, uint32_t row, uint32_t point) {
    const OrbitPlace place = orbit->place_of[point];
    if (place.column == NO_ID || (place.row != 0 && place.row != row))
        return point;
    return orbit_row(orbit, row - place.row)[place.column];
}

static bool commute(const Orbit *a, const Orbit *b) {
    for (uint32_t i = 1; i < a->row_count; i++)
        for (uint32_t column = 0; column < 2 * a->row_length; column++) {
            const uint32_t point = orbit_row(a, column % 2 * i)[column / 2];
            for (uint32_t j = 1; j < b->row_count; j++)
                if (exchanged(a, i, exchanged(b, j, point)) !=
                    exchanged(b, j, exchanged(a, i, point)))
                    return false;
        }
    return true;
}

/* Where two orbits do not commute, as two cities and the trucks in one of them, the larger stays.
 */
static void keep_commuting(OrbitVector *orbits, uint32_t points) {
    const uint32_t count = (uint32_t)orbits->count;
    uint64_t *keys = NEW_ARRAY(uint64_t, count);
    for (uint32_t i = 0; i < count; i++) {
        keys[i] = (uint64_t)~orbits->items[i].row_count << 32 | i;
        find_places(&orbits->items[i], points);
    }
    uint32_t *largest_first = order_by(keys, count), rows = 0;
    Word kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        const Orbit *orbit = &orbits->items[largest_first[i]];
        bool fits = orbit->row_count > 1 && rows + orbit->row_count <= UINT16_MAX;
        BITSET_EACH (other, &kept, 1)
            fits = fits && commute(orbit, &orbits->items[other]);
        kept |= (Word)fits << largest_first[i];
        rows += fits ? orbit->row_count : 0;
    }
    free(largest_first);
    for (uint32_t i = count; i--;)
        if (!bitset_has(&kept, i)) {
            free(orbits->items[i].points.items);
            free(orbits->items[i].place_of);
            VECTOR_REMOVE(*orbits, i);
        }
}

static void relate(OrbitVector *orbits, uint32_t points) {
    Word *orbits_of = NEW_ARRAY(Word, points);
    for (size_t i = 0; i < orbits->count; i++)
        VECTOR_EACH (point, orbits->items[i].points)
            bitset_add(&orbits_of[*point], i);
    for (size_t i = 0; i < orbits->count; i++) {
        Orbit *orbit = &orbits->items[i];
        VECTOR_EACH (point, orbit->points)
            orbit->disturbs |= orbits_of[*point];
        bitset_remove(&orbit->disturbs, i);
        arrange(orbit, orbits_of);
        orbit->first_row = i ? (Row)(orbit[-1].first_row + orbit[-1].row_count) : 0;
        find_places(orbit, points);
    }
    free(orbits_of);
}

/* Whether the orbit at `first` shares most of its points with the next one. */
static bool has_overlap(const OrbitVector *orbits, size_t first, uint32_t points) {
    if (orbits->count < first + 2)
        return false;
    Word *own = bitset_new(points);
    VECTOR_EACH (point, orbits->items[first].points)
        bitset_add(own, *point);
    const size_t size = bitset_count(own, bitset_words(points));
    VECTOR_EACH (point, orbits->items[first + 1].points)
        bitset_remove(own, *point);
    const bool overlaps = 2 * bitset_count(own, bitset_words(points)) < size;
    free(own);
    return overlaps;
}

OrbitVector orbits_find(const Permutations *generators, uint32_t point_count) {
    Permutations rests = {0};
    VECTOR_EACH (generator, *generators)
        VECTOR_PUSH(rests, mem_copy(*generator, point_count, sizeof(uint32_t)));
    OrbitVector orbits = {0};
    Interner swaps = {0}, covered = {0};
    while (orbits.count < MOST_ORBITS && take_involution(&rests, point_count, &swaps)) {
        close_under_conjugation(generators, &swaps);
        const size_t known = orbits.count;
        for (uint32_t id = 0; id < intern_count(&swaps) && orbits.count < MOST_ORBITS &&
                              orbits.count - known < MOST_CONJUGATE_ORBITS;
             id++)
            if (intern_find(&covered, intern_key(&swaps, id), intern_length(&swaps, id)) == NO_ID) {
                VECTOR_PUSH(orbits, gather(&swaps, id, point_count));
                cover(&VECTOR_LAST(orbits), &covered);
            }
        intern_free(&swaps);
        /* Two orbits that exchange the same objects are redundant, which costs time. */
        if (has_overlap(&orbits, known, point_count))
            while (orbits.count > known + 1)
                free(VECTOR_POP(orbits).points.items);
        VECTOR_EACH (rest, rests)
            for (size_t i = orbits.count; i--;)
                divide_out(&orbits.items[i], *rest, point_count);
    }
    keep_commuting(&orbits, point_count);
    relate(&orbits, point_count);
    permutations_free(&rests);
    intern_free(&covered);
    return orbits;
}

void orbits_free(OrbitVector *orbits) {
    VECTOR_EACH (orbit, *orbits) {
        free(orbit->points.items);
        free(orbit->place_of);
    }
    VECTOR_FREE(*orbits);
}
