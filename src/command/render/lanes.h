/* The answer of `chart` laid out in columns of text, for a page and for the screen. */
#pragma once

#include "base/containers/vector.h"

#include <jansson.h>

typedef enum {
    PIECE_LABEL,
    PIECE_BAR,
    PIECE_CRITICAL,
    PIECE_RUNNING,
    PIECE_TIMED,
    PIECE_AXIS
} PieceRole;

typedef struct {
    size_t row, column;
    char *text;
    PieceRole role;
    size_t step, end; /* those of an action or a timed event; otherwise 0 */
} ChartPiece;

/* The last row is the axis. */
typedef struct {
    VECTOR(ChartPiece) pieces; /* by row, and from the left */
    size_t rows;
} LaneLayout;

LaneLayout lanes_lay_out(const json_t *chart, size_t columns, bool unicode);
void lanes_free(LaneLayout *layout);

/* Gives each bar of a lane the first row in which it overlaps no other. Returns how many rows. */
size_t lane_rows(const json_t *bars, size_t *row_of);
/* An action without its parentheses, and without the lane's object. The caller frees it. */
char *bar_label(const char *action, const char *lane);
/* The time at its right edge. */
double chart_span(const json_t *chart);
/* A round distance between the marks of an axis, of at least `least`. */
double axis_spacing(double least);
/* A key that holds a decimal string. */
double decimal_at(const json_t *object, const char *key);
