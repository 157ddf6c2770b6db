#include "tui/views/chart_pane.h"

#include "command/render/lanes.h"

enum { FRAME_ROWS = 3 }; /* the title, the axis, and the line below */

static Ink ink_of(const ChartPiece *piece, size_t selected, bool is_current) {
    static const Ink INKS[] = {
        [PIECE_LABEL] = INK_STRONG, [PIECE_BAR] = INK_ACCENT,  [PIECE_CRITICAL] = INK_NOTICE,
        [PIECE_RUNNING] = INK_GOOD, [PIECE_TIMED] = INK_PLAIN, [PIECE_AXIS] = INK_FAINT};
    return !is_current                                                       ? INK_FAINT
           : selected && (piece->step == selected || piece->end == selected) ? INK_SELECTED
                                                                             : INKS[piece->role];
}

/* The first of the lanes' rows to show, so that the selected action is among them. */
static int first_row(const LaneLayout *layout, size_t selected, int shown) {
    int row = 0;
    VECTOR_EACH (piece, layout->pieces)
        if (selected && (piece->step == selected || piece->end == selected))
            row = (int)piece->row;
    return clamped(row - shown / 2, 0, (int)layout->rows - 1 - shown);
}

static void draw_title(const json_t *chart, int hidden, Rect row) {
    Pen pen = pen_at(row, 0);
    if (hidden)
        pen_printf_right(&pen, INK_NOTICE, " %d more row%s", hidden, plural((size_t)hidden));
    pen_printf(&pen, INK_STRONG,
               true_at(chart, "complete") ? "Makespan %s" : "Makespan at least %s",
               string_at(chart, "makespan"));
    pen_put(&pen, INK_NOTICE, length_at(chart, "critical_path") ? "  ━ critical path" : "");
}

void chart_pane_draw(ChartPane *pane, Navigator *navigator, const char *steps, size_t selected,
                     Rect *area) {
    if (!navigator->position->has_time)
        return;
    const Answer *answer = schedule_ask(navigator->schedule, URGENCY_VIEW, "chart %s", steps);
    if (answer->result != pane->chart && (answer->result || answer->error.kind)) {
        json_decref(pane->chart);
        pane->chart = json_incref(answer->result);
    }
    if (!length_at(pane->chart, "lanes"))
        return;
    LaneLayout layout = lanes_lay_out(pane->chart, (size_t)larger(area->width - 2, 0), true);
    const int lanes = (int)layout.rows - 1, shown = smaller(lanes, area->height / 2 - FRAME_ROWS);
    if (shown > 0) {
        Rect room = *area;
        *area = cut_lower_pane(&room, area->height - shown - FRAME_ROWS);
        room = rect_inset(room);
        draw_title(pane->chart, lanes - shown, cut_top(&room, 1));
        const int first = first_row(&layout, selected, shown);
        VECTOR_EACH (piece, layout.pieces) {
            const int row = piece->role == PIECE_AXIS ? shown : (int)piece->row - first;
            if (row < 0 || (row >= shown && piece->role != PIECE_AXIS))
                continue;
            Pen pen = pen_at(room, row);
            pen_take(&pen, (int)piece->column);
            pen_put(&pen, ink_of(piece, selected, answer->result), piece->text);
        }
    }
    lanes_free(&layout);
}

void chart_pane_free(ChartPane *pane) {
    json_decref(pane->chart);
}
