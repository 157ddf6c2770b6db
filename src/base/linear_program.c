#include "base/linear_program.h"

#include <math.h>

/* Values take steps so much longer, and prices so much shorter. It suits values of some tens. */
static const float BALANCE = 3;
static const float TINY = 0.01F; /* for a row or a column without entries */

uint32_t lp_add_column(LinearProgram *lp, float least, float most) {
    VECTOR_PUSH(lp->columns, (LpColumn){.least = least, .most = most});
    return (uint32_t)lp->columns.count - 1;
}

static uint32_t add_entries(LinearProgram *lp, const IdVector *columns) {
    VECTOR_EACH (column, *columns) {
        VECTOR_PUSH(lp->entries, *column);
        lp->columns.items[*column].uses++;
    }
    return (uint32_t)lp->entries.count;
}

void lp_add_row(LinearProgram *lp, const IdVector *plus, const IdVector *minus, float most) {
    LpRow row = {.first = (uint32_t)lp->entries.count, .most = most};
    row.middle = add_entries(lp, plus);
    row.end = add_entries(lp, minus);
    VECTOR_PUSH(lp->rows, row);
}

void lp_add_triangle(LinearProgram *lp, uint32_t side, uint32_t other, uint32_t another) {
    VECTOR_PUSH(lp->triangles, (LpTriangle){side, {other, another}, 0});
    lp->columns.items[side].uses++;
    lp->columns.items[other].uses++;
    lp->columns.items[another].uses++;
}

void lp_free(LinearProgram *lp) {
    VECTOR_FREE(lp->columns);
    VECTOR_FREE(lp->rows);
    VECTOR_FREE(lp->triangles);
    VECTOR_FREE(lp->entries);
}

static inline float clamped(const LpColumn *column, float value) {
    value = value > column->least ? value : column->least;
    return value < column->most ? value : column->most;
}

float lp_value(const LinearProgram *lp, uint32_t column) {
    return clamped(&lp->columns.items[column], lp->columns.items[column].value);
}

/* One run between restarts. A step goes `reach` times as far as a plain one would, and then back to
 * the first point by the part `pull`. */
typedef struct {
    LinearProgram *lp;
    float *first_values, *first_prices; /* the latter of the rows, and then of the triangles */
    float *loads;                       /* by column: the prices of its rows */
    float *reflected;
    float reach, pull;
} Epoch;

static void move_values(const Epoch epoch) {
    LpColumn *columns = epoch.lp->columns.items;
    for (size_t i = 0, count = epoch.lp->columns.count; i < count; i++) {
        const float old = columns[i].value, rate = BALANCE / (columns[i].uses + TINY);
        const float plain = clamped(&columns[i], old + (columns[i].gain - epoch.loads[i]) * rate);
        const float far = old + epoch.reach * (plain - old);
        epoch.reflected[i] = 2 * plain - old;
        columns[i].value = far + epoch.pull * (epoch.first_values[i] - far);
        epoch.loads[i] = 0;
    }
}

static inline float moved_price(const Epoch *epoch, float old, float change, float first) {
    const float far = old + epoch->reach * (change > -old ? change : -old);
    return far + epoch->pull * (first - far);
}

/* Most rows have room to spare, and no price. */
static void move_prices(const Epoch epoch) {
    const LinearProgram *lp = epoch.lp;
    const uint32_t *entries = lp->entries.items;
    const float *values = epoch.reflected, *first = epoch.first_prices, rate = 1 / BALANCE;
    for (LpRow *row = lp->rows.items; row < lp->rows.items + lp->rows.count; row++, first++) {
        float plus = 0, minus = row->most;
        for (uint32_t at = row->first; at < row->middle; at++)
            plus += values[entries[at]];
        for (uint32_t at = row->middle; at < row->end; at++)
            minus += values[entries[at]];
        if (plus <= minus && row->price == 0 && *first == 0)
            continue;
        const float price = row->price =
            moved_price(&epoch, row->price,
                        (plus - minus) * rate / ((float)(row->end - row->first) + TINY), *first);
        for (uint32_t at = row->first; at < row->middle; at++)
            epoch.loads[entries[at]] += price;
        for (uint32_t at = row->middle; at < row->end; at++)
            epoch.loads[entries[at]] -= price;
    }
    LpTriangle *row = lp->triangles.items;
    for (size_t left = lp->triangles.count; left; left--, row++, first++) {
        const float excess = values[row->side] - values[row->others[0]] - values[row->others[1]];
        if ((excess <= 0) & (row->price == 0) & (*first == 0))
            continue;
        const float price = row->price =
            moved_price(&epoch, row->price, excess * (rate / 3), *first);
        epoch.loads[row->side] += price;
        epoch.loads[row->others[0]] -= price;
        epoch.loads[row->others[1]] -= price;
    }
}

void lp_improve(LinearProgram *lp, uint32_t steps, Budget *budget) {
    const size_t columns = lp->columns.count;
    float *block = NEW_ARRAY(float, 3 * columns + lp->rows.count + lp->triangles.count);
    Epoch epoch = {lp, block, block + 3 * columns, block + columns, block + 2 * columns, 0, 0};
    float *first = epoch.first_values;
    VECTOR_EACH (column, lp->columns)
        *first++ = column->value;
    first = epoch.first_prices;
    VECTOR_EACH (row, lp->rows)
        *first++ = row->price;
    VECTOR_EACH (row, lp->triangles)
        *first++ = row->price;
    move_prices(epoch); /* by nothing, to find the loads */
    Error ignored = {0};
    for (uint32_t step = 1; step <= steps && budget_poll(budget, &ignored); step++) {
        epoch.reach = step < steps ? 2 : 1;
        epoch.pull = step < steps ? 1 / (float)(step + 1) : 0;
        move_values(epoch);
        move_prices(epoch);
        ticks_add(3 * columns + 5 * lp->rows.count + 2 * lp->triangles.count + lp->entries.count);
    }
    error_clear(&ignored);
    free(block);
}
