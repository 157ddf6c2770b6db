#include "command/render/lanes.h"

#include "base/text/unicode.h"
#include "command/render/page.h"

#include <math.h>

enum { WIDEST_LANE_NAME = 16, FEWEST_COLUMNS = 8, MARK_COLUMNS = 10 };
static const char TIMED_LANE[] = "timed";

typedef struct {
    LaneLayout layout;
    bool unicode;
    size_t margin, columns; /* of the names, and of the bars */
    double span;
    size_t next; /* the first free column of the row in hand */
} LaneWriter;

double decimal_at(const json_t *object, const char *key) {
    return strtod(string_at(object, key), NULL);
}

double chart_span(const json_t *chart) {
    return decimal_at(chart, "makespan") > 0 ? decimal_at(chart, "makespan") : 1;
}

size_t lane_rows(const json_t *bars, size_t *row_of) {
    static const double ROUNDING = 1e-5; /* of times that are no finite decimals */
    double *busy_until = NEW_ARRAY(double, json_array_size(bars));
    size_t rows = 0;
    for (size_t i = 0; i < json_array_size(bars); i++) {
        const json_t *bar = json_array_get(bars, i);
        size_t row = 0;
        while (row < rows && busy_until[row] > decimal_at(bar, "time") + ROUNDING)
            row++;
        rows += row == rows;
        row_of[i] = row;
        busy_until[row] = decimal_at(bar, "time") + decimal_at(bar, "duration");
    }
    free(busy_until);
    return rows;
}

char *bar_label(const char *action, const char *lane) {
    char *words = mem_strdup(action);
    Text label = {0};
    for (char *rest = words, *word; (word = strsep(&rest, "() "));)
        if (*word && (!label.count || strcmp(word, lane) != 0))
            text_printf(&label, "%s%s", label.count ? " " : "", word);
    free(words);
    return text_take(&label);
}

double axis_spacing(double least) {
    const double power = pow(10, floor(log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

static size_t width_of(const char *text) {
    return unicode_columns(text);
}

static size_t column_at(const LaneWriter *writer, double time) {
    return writer->margin + (size_t)lround(time / writer->span * (double)writer->columns);
}

/* Takes over the text, and cuts it before `end`. */
static void put_piece(LaneWriter *writer, ChartPiece piece, size_t end) {
    piece.row = writer->layout.rows;
    piece.text[unicode_fit(piece.text, strlen(piece.text),
                           end > piece.column ? end - piece.column : 0)] = '\0';
    writer->next = piece.column + width_of(piece.text);
    VECTOR_PUSH(writer->layout.pieces, piece);
}

static void put_name(LaneWriter *writer, const char *name) {
    Text cut = {0};
    unicode_cut_middle(name, writer->margin - 1, &cut);
    put_piece(writer, (ChartPiece){.text = text_take(&cut), .role = PIECE_LABEL}, writer->margin);
    writer->next = writer->margin;
}

static char *bar_text(const LaneWriter *writer, const char *label, PieceRole role, size_t width) {
    static const char *const FILLS[2][2] = {{"-", "="}, {"─", "━"}};
    if (width < 2)
        return mem_strdup("|");
    Text text = {0};
    text_printf(&text, "[%.*s", (int)unicode_fit(label, strlen(label), width - 2), label);
    for (size_t used = width_of(text.items); used + 1 < width; used++)
        text_append(&text, FILLS[writer->unicode][role == PIECE_CRITICAL]);
    text_append(&text, role == PIECE_RUNNING ? ">" : "]");
    return text_take(&text);
}

/* `room` is where the row's next bar begins. */
static void put_bar(LaneWriter *writer, const json_t *bar, const char *lane, size_t room) {
    const double time = decimal_at(bar, "time");
    const size_t first = column_at(writer, time),
                 last = column_at(writer, time + decimal_at(bar, "duration"));
    ChartPiece piece = {.column = first > writer->next ? first : writer->next,
                        .role = !number_at(bar, "end")     ? PIECE_RUNNING
                                : true_at(bar, "critical") ? PIECE_CRITICAL
                                                           : PIECE_BAR,
                        .step = number_at(bar, "step"),
                        .end = number_at(bar, "end")};
    char *label = bar_label(string_at(bar, "operator"), lane);
    const size_t width = last > piece.column ? last - piece.column : 1;
    piece.text = bar_text(writer, label, piece.role, width);
    /* A name that does not fit inside may fit behind. */
    if (width < width_of(label) + 2 && piece.column + width + width_of(label) < room) {
        free(piece.text);
        char *bare = bar_text(writer, "", piece.role, width);
        piece.text = text_format("%s%s", bare, label);
        free(bare);
    }
    put_piece(writer, piece, writer->margin + writer->columns + 1);
    free(label);
}

static void put_lane(LaneWriter *writer, const json_t *lane) {
    const json_t *bars = array_at(lane, "bars");
    const size_t count = json_array_size(bars);
    size_t *row_of = NEW_ARRAY(size_t, count);
    const size_t rows = lane_rows(bars, row_of);
    for (size_t row = 0; row < rows; row++, writer->layout.rows++) {
        put_name(writer, row ? "" : string_at(lane, "name"));
        for (size_t i = 0; i < count; i++) {
            size_t next = i + 1;
            while (row_of[i] == row && next < count && row_of[next] != row)
                next++;
            if (row_of[i] == row)
                put_bar(writer, json_array_get(bars, i), string_at(lane, "name"),
                        next < count
                            ? column_at(writer, decimal_at(json_array_get(bars, next), "time"))
                            : writer->margin + writer->columns + 1);
        }
    }
    free(row_of);
}

/* The first that is past the chart's edge stands at the edge, with its time. */
static void put_timed(LaneWriter *writer, const json_t *events) {
    const size_t edge = writer->margin + writer->columns + 1;
    put_name(writer, TIMED_LANE);
    bool is_past = false;
    for (size_t i = 0; !is_past && i < json_array_size(events); i++) {
        const json_t *event = json_array_get(events, i), *next = json_array_get(events, i + 1);
        char *changes = joined_strings(array_at(event, "changes"), " ");
        is_past = decimal_at(event, "time") >= writer->span;
        ChartPiece piece = {.text = is_past ? text_format("%sat %s: %s",
                                                          number_at(event, "step") ? "" : "then ",
                                                          string_at(event, "time"), changes)
                                            : text_format("|%s", changes),
                            PIECE_TIMED,
                            number_at(event, "step"),
                            number_at(event, "step")};
        const size_t width = width_of(piece.text);
        piece.column = !is_past       ? column_at(writer, decimal_at(event, "time"))
                       : width < edge ? edge - width
                                      : 0;
        const size_t end = next && !is_past
                               ? column_at(writer, fmin(decimal_at(next, "time"), writer->span))
                               : edge;
        if (piece.column >= writer->next + is_past)
            put_piece(writer, piece, end > piece.column + 1 ? end : piece.column + 1);
        else
            free(piece.text);
        free(changes);
    }
    writer->layout.rows++;
}

static void put_axis(LaneWriter *writer) {
    const double spacing = axis_spacing(writer->span * MARK_COLUMNS / (double)writer->columns);
    for (size_t mark = 0; (double)mark * spacing <= writer->span; mark++) {
        const size_t column = column_at(writer, (double)mark * spacing);
        const Phrase number = phrase("%.9g", (double)mark * spacing);
        const size_t edge = writer->margin + writer->columns + 1;
        if (column + strlen(number.text) <= edge)
            put_piece(writer, (ChartPiece){.column = column, mem_strdup(number.text), PIECE_AXIS},
                      edge);
    }
    writer->layout.rows++;
}

LaneLayout lanes_lay_out(const json_t *chart, size_t columns, bool unicode) {
    const json_t *lanes = array_at(chart, "lanes"), *timed = array_at(chart, "timed");
    size_t widest = json_array_size(timed) ? strlen(TIMED_LANE) : 1;
    for (size_t i = 0; i < json_array_size(lanes); i++)
        widest = (size_t)fmax((double)widest,
                              (double)width_of(string_at(json_array_get(lanes, i), "name")));
    const size_t margin = 1 + (widest < WIDEST_LANE_NAME ? widest : WIDEST_LANE_NAME);
    LaneWriter writer = {.unicode = unicode,
                         .margin = margin,
                         .columns = columns > margin + FEWEST_COLUMNS ? columns - margin - 1
                                                                      : FEWEST_COLUMNS,
                         .span = chart_span(chart)};
    for (size_t i = 0; i < json_array_size(lanes); i++)
        put_lane(&writer, json_array_get(lanes, i));
    if (json_array_size(timed))
        put_timed(&writer, timed);
    put_axis(&writer);
    return writer.layout;
}

void lanes_free(LaneLayout *layout) {
    VECTOR_EACH (piece, layout->pieces)
        free(piece->text);
    VECTOR_FREE(layout->pieces);
}
