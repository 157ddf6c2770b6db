#include "task/time/zone.h"

#include "base/ticks.h"

#include <pthread.h>
#include <xxhash.h>

/* The variables. One for each running action follows. */
enum { ORIGIN, NEXT, FIRST_END };
enum { CACHED_MOVES = 1 << 16 };

/* An upper bound on the difference of two times. An undefined value is none. */
typedef struct {
    Rational value;
    bool strict;
} Bound;

#define NO_BOUND ((Bound){RATIONAL_UNDEFINED, false})

/* Closed: no bound follows from the others that is tighter than its entry. Between events, NEXT has
 * no upper bounds, since the ends and the deadline give those. */
typedef struct {
    RationalTable *numbers;
    Rational deadline;
    bool keeps_origin;
    size_t size, stride; /* the variables, and the room for them */
    Rational *actions;   /* by variable; ascending from FIRST_END on */
    Bound *bounds;
} Matrix;

/* A stored zone starts with this. Its actions and values follow, and then which are strict. */
typedef struct {
    Rational deadline;
    uint32_t size, keeps_origin;
} ZoneHeader;

typedef struct {
    Rational zone;
    Word rule;
    EventTiming event;
} ZoneMove;

typedef struct {
    ZoneMove move;
    Rational result;
} CachedMove;

struct ZoneTable {
    RationalTable *numbers;
    pthread_mutex_t lock;
    Interner zones, timings;
    CachedMove *cache; /* each event is tested before it is applied, and most recur */
};

ZoneTable *zone_table_new(RationalTable *numbers) {
    ZoneTable *table = NEW(ZoneTable);
    table->numbers = numbers;
    table->cache = NEW_ARRAY(CachedMove, CACHED_MOVES);
    pthread_mutex_init(&table->lock, NULL);
    return table;
}

void zone_table_free(ZoneTable *table) {
    if (!table)
        return;
    pthread_mutex_destroy(&table->lock);
    intern_free(&table->zones);
    intern_free(&table->timings);
    free(table->cache);
    free(table);
}

/* ---- Bounds ---- */

/* On `from` minus `to`. */
static Bound *entry(const Matrix *matrix, size_t from, size_t to) {
    return &matrix->bounds[from * matrix->stride + to];
}

static Bound sum(const Matrix *matrix, Bound a, Bound b) {
    return a.value && b.value
               ? (Bound){rational_combine(matrix->numbers, ARITHMETIC_ADD, a.value, b.value),
                         a.strict || b.strict}
               : NO_BOUND;
}

static Rational negated(const Matrix *matrix, Rational number) {
    return rational_combine(matrix->numbers, ARITHMETIC_SUBTRACT, rational_of(0), number);
}

static bool is_tighter(const Matrix *matrix, Bound a, Bound b) {
    return a.value &&
           (!b.value || (a.value == b.value
                             ? a.strict && !b.strict
                             : rational_compare(matrix->numbers, RELATION_LESS, a.value, b.value)));
}

static void tighten(const Matrix *matrix, Bound *bound, Bound other) {
    if (is_tighter(matrix, other, *bound))
        *bound = other;
}

/* Bounds the variable minus each other by `limits`. False if no times are left. */
static bool constrain(const Matrix *matrix, size_t variable, const Bound *limits) {
    for (size_t via = 0; via < matrix->size; via++)
        if (is_tighter(matrix, sum(matrix, limits[via], *entry(matrix, via, variable)),
                       (Bound){rational_of(0), false}))
            return false;
    for (size_t via = 0; via < matrix->size; via++)
        for (size_t to = 0; limits[via].value && to < matrix->size; to++)
            tighten(matrix, entry(matrix, variable, to),
                    sum(matrix, limits[via], *entry(matrix, via, to)));
    for (size_t from = 0; from < matrix->size; from++)
        for (size_t to = 0; entry(matrix, from, variable)->value && to < matrix->size; to++)
            tighten(matrix, entry(matrix, from, to),
                    sum(matrix, *entry(matrix, from, variable), *entry(matrix, variable, to)));
    return true;
}

/* ---- Events ---- */

/* The first variable whose action is not below this one. */
static size_t place_of(const Matrix *matrix, Rational action) {
    size_t place = FIRST_END;
    while (place < matrix->size && matrix->actions[place] < action)
        place++;
    return place;
}

/* NEXT comes before the deadline and all ends, and at the time that `fixed` says: `offset` after
 * that variable. It may be SIZE_MAX, for none. */
static bool happen(const Matrix *matrix, bool strict, size_t fixed, Rational offset) {
    Bound *limits = NEW_ARRAY(Bound, matrix->size);
    bool possible = true;
    if (fixed != SIZE_MAX) {
        limits[NEXT] = (Bound){negated(matrix, offset), false};
        possible = constrain(matrix, fixed, limits);
    }
    limits[NEXT] = NO_BOUND;
    limits[ORIGIN] = (Bound){matrix->deadline, strict};
    for (size_t end = FIRST_END; end < matrix->size; end++)
        limits[end] = (Bound){rational_of(0), strict};
    if (fixed != SIZE_MAX)
        limits[fixed] = (Bound){offset, false};
    possible = possible && constrain(matrix, NEXT, limits);
    free(limits);
    return possible;
}

static void move_variable(Matrix *matrix, size_t from, size_t to) {
    matrix->actions[to] = matrix->actions[from];
    for (size_t other = 0; other < matrix->stride; other++)
        *entry(matrix, to, other) = *entry(matrix, from, other);
    for (size_t other = 0; other < matrix->stride; other++)
        *entry(matrix, other, to) = *entry(matrix, other, from);
}

static void add_end(Matrix *matrix, EventTiming start) {
    const size_t end = place_of(matrix, start.action);
    for (size_t later = matrix->size++; later > end; later--)
        move_variable(matrix, later - 1, later);
    matrix->actions[end] = start.action;
    const Bound most = {start.right, false}, least = {negated(matrix, start.left), false};
    for (size_t other = 0; other < matrix->size; other++) {
        *entry(matrix, end, other) = sum(matrix, most, *entry(matrix, NEXT, other));
        *entry(matrix, other, end) = sum(matrix, *entry(matrix, other, NEXT), least);
    }
    *entry(matrix, end, end) = (Bound){rational_of(0), false};
}

static void forget_origin(const Matrix *matrix) {
    for (size_t other = NEXT; !matrix->deadline && !matrix->keeps_origin && other < matrix->size;
         other++)
        *entry(matrix, ORIGIN, other) = *entry(matrix, other, ORIGIN) = NO_BOUND;
}

/* NEXT, which was the event's time, becomes any later one. */
static void let_time_pass(const Matrix *matrix, bool strict) {
    for (size_t other = 0; other < matrix->size; other++)
        if (other != NEXT) {
            Bound *lower = entry(matrix, other, NEXT);
            lower->strict |= strict && lower->value;
            *entry(matrix, NEXT, other) = NO_BOUND;
        }
    forget_origin(matrix);
}

static bool take_end(Matrix *matrix, bool strict, Rational action) {
    const size_t end = place_of(matrix, action);
    if (end == matrix->size || matrix->actions[end] != action ||
        !happen(matrix, strict, end, rational_of(0)))
        return false;
    for (size_t later = end + 1; later < matrix->size; later++)
        move_variable(matrix, later, later - 1);
    matrix->size--;
    return true;
}

static bool take_event(Matrix *matrix, bool strict, EventTiming event) {
    if (event.kind == EVENT_END)
        return take_end(matrix, strict, event.action);
    if (!event.left ||
        !happen(matrix, strict, event.kind == EVENT_TIMED ? ORIGIN : SIZE_MAX, event.left))
        return false;
    if (event.kind == EVENT_TIMED)
        matrix->deadline = event.right;
    if (event.kind == EVENT_TIMED || event.right == rational_of(0))
        return true;
    add_end(matrix, event);
    if (event.kind == EVENT_START)
        return true;
    let_time_pass(matrix, strict);
    return take_end(matrix, strict, event.action);
}

/* ---- The table ---- */

/* With room for one more action. */
static Matrix matrix_new(const ZoneTable *table, ZoneHeader header) {
    const size_t stride = (size_t)header.size + 1;
    return (Matrix){table->numbers,
                    header.deadline,
                    header.keeps_origin,
                    header.size,
                    stride,
                    NEW_ARRAY(Rational, stride),
                    NEW_ARRAY(Bound, stride * stride)};
}

static void matrix_free(Matrix *matrix) {
    free(matrix->actions);
    free(matrix->bounds);
}

static Rational store(ZoneTable *table, const Matrix *matrix) {
    const size_t size = matrix->size, running = size - FIRST_END;
    const size_t bytes =
        sizeof(ZoneHeader) + (running + size * size + bitset_words(size * size)) * sizeof(Word);
    ZoneHeader *header = (ZoneHeader *)NEW_ARRAY(Word, bytes / sizeof(Word));
    *header = (ZoneHeader){matrix->deadline, (uint32_t)size, matrix->keeps_origin};
    Word *actions = (Word *)(header + 1), *values = actions + running;
    memcpy(actions, matrix->actions + FIRST_END, running * sizeof *actions);
    for (size_t i = 0; i < size * size; i++) {
        const Bound bound = *entry(matrix, i / size, i % size);
        values[i] = bound.value;
        if (bound.strict)
            bitset_add(values + size * size, i);
    }
    pthread_mutex_lock(&table->lock);
    const uint32_t id = intern(&table->zones, header, bytes);
    pthread_mutex_unlock(&table->lock);
    free(header);
    return rational_of((int32_t)id);
}

static const ZoneHeader *stored(ZoneTable *table, Rational zone) {
    pthread_mutex_lock(&table->lock);
    const ZoneHeader *header = intern_key(&table->zones, (uint32_t)rational_whole(zone));
    pthread_mutex_unlock(&table->lock);
    return header;
}

/* The entries are numbered row by row. */
static Bound stored_entry(const ZoneHeader *header, size_t number) {
    const size_t size = header->size;
    const Word *values = (const Word *)(header + 1) + size - FIRST_END;
    return (Bound){values[number], bitset_has(values + size * size, number)};
}

static Matrix load(ZoneTable *table, Rational zone) {
    const ZoneHeader *header = stored(table, zone);
    const Matrix matrix = matrix_new(table, *header);
    const size_t size = matrix.size;
    memcpy(matrix.actions + FIRST_END, header + 1, (size - FIRST_END) * sizeof *matrix.actions);
    for (size_t i = 0; i < size * size; i++)
        *entry(&matrix, i / size, i % size) = stored_entry(header, i);
    return matrix;
}

Rational zone_initial(ZoneTable *table, Rational deadline, bool keeps_origin) {
    Matrix matrix = matrix_new(table, (ZoneHeader){deadline, FIRST_END, keeps_origin});
    *entry(&matrix, ORIGIN, ORIGIN) = *entry(&matrix, NEXT, NEXT) = *entry(&matrix, ORIGIN, NEXT) =
        (Bound){rational_of(0), false};
    forget_origin(&matrix);
    const Rational zone = store(table, &matrix);
    matrix_free(&matrix);
    return zone;
}

static Rational compute(ZoneTable *table, const ZoneMove *move) {
    const bool strict = move->rule == TIMES_INCREASE;
    Matrix matrix = load(table, move->zone);
    Rational result = RATIONAL_UNDEFINED;
    if (take_event(&matrix, strict, move->event)) {
        let_time_pass(&matrix, strict);
        result = store(table, &matrix);
    }
    ticks_add(150 + 30 * matrix.size * matrix.size);
    matrix_free(&matrix);
    return result;
}

Rational zone_after(ZoneTable *table, TimeRule rule, Rational zone, EventTiming event) {
    if (rule == TIMES_IGNORED || !zone)
        return zone;
    const ZoneMove move = {zone, rule, event};
    CachedMove *slot = &table->cache[XXH3_64bits(&move, sizeof move) % CACHED_MOVES];
    ticks_add(40);
    pthread_mutex_lock(&table->lock);
    const CachedMove known = *slot;
    pthread_mutex_unlock(&table->lock);
    if (!memcmp(&known.move, &move, sizeof move))
        return known.result;
    const Rational result = compute(table, &move);
    /* A result that a number beyond the limit has spoilt must fail again each time. */
    if (!rational_has_fault(table->numbers)) {
        pthread_mutex_lock(&table->lock);
        *slot = (CachedMove){move, result};
        pthread_mutex_unlock(&table->lock);
    }
    return result;
}

Rational zone_earliest_finish(ZoneTable *table, Rational zone, bool counts_last_event) {
    Matrix matrix = load(table, zone);
    Bound latest = {rational_of(0), false};
    for (size_t variable = counts_last_event ? NEXT : FIRST_END; variable < matrix.size; variable++)
        tighten(&matrix, &latest, *entry(&matrix, ORIGIN, variable));
    const Rational finish = negated(&matrix, latest.value);
    ticks_add(60 + 2 * matrix.size * matrix.size);
    matrix_free(&matrix);
    return finish;
}

Rational zone_earliest(ZoneTable *table, Rational zone, Rational action) {
    const ZoneHeader *header = stored(table, zone);
    const Word *actions = (const Word *)(header + 1);
    size_t variable = action ? FIRST_END : NEXT;
    while (action && actions[variable - FIRST_END] != action)
        variable++;
    ticks_add(40);
    return negated(&(Matrix){.numbers = table->numbers}, stored_entry(header, variable).value);
}

bool zone_includes(ZoneTable *table, Rational wider, Rational zone) {
    const ZoneHeader *outer = stored(table, wider), *inner = stored(table, zone);
    const Matrix numbers = {.numbers = table->numbers};
    const size_t count = (size_t)outer->size * outer->size;
    size_t passed = 0;
    while (passed < count &&
           !is_tighter(&numbers, stored_entry(outer, passed), stored_entry(inner, passed)))
        passed++;
    ticks_add(40 + 6 * passed);
    return passed == count;
}

uint32_t zone_number_timing(ZoneTable *table, EventTiming event) {
    pthread_mutex_lock(&table->lock);
    const uint32_t id = intern(&table->timings, &event, sizeof event);
    pthread_mutex_unlock(&table->lock);
    return id + 1;
}

EventTiming zone_numbered_timing(ZoneTable *table, uint32_t number) {
    pthread_mutex_lock(&table->lock);
    const EventTiming *event = intern_key(&table->timings, number - 1);
    pthread_mutex_unlock(&table->lock);
    return *event;
}
