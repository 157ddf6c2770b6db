/* A heat map of what happens at each step. Where the operators are too many to read, a row is
 * an action: a plan takes one operator at a step, so their shares add up. */
#include "base/containers/intern.h"
#include "command/render/page.h"
#include "command/report/svg.h"

#include <math.h>

enum { ROWS_ON_SLIDE = 28, OPERATORS_ON_PAGE = 60, MOST_COLUMNS = 120, AXIS_HEIGHT = 24 };
enum { TALLEST_ROW = 40, WIDEST_CELL = 80, WIDEST_LABEL = 380 };
enum { ROW_ON_PAGE = 20, CELL_ON_PAGE = 36, NARROWEST_CELL = 4 };

typedef struct {
    const char *name;
    double weight, moment;       /* the sums of its shares, and of those times their steps */
    double shares[MOST_COLUMNS]; /* negative where it is undecided */
} HeatLine;

typedef struct {
    bool shaded, by_action;
    size_t steps, steps_per_column, columns;
    Interner names;
    VECTOR(HeatLine) rows;
} HeatGrid;

typedef void CellVisitor(HeatGrid *grid, const char *atom, size_t step, double share);

static void visit_atom(HeatGrid *grid, CellVisitor *visit, const char *atom, double share) {
    const char *at = atom ? strrchr(atom, '@') : NULL;
    if (!at)
        return;
    const bool by_action = grid->by_action && strchr(atom, '(');
    const size_t length = by_action ? strcspn(atom, " )") : (size_t)(at - atom);
    char *name = text_format("%.*s%s", (int)length, atom,
                             !by_action            ? ""
                             : atom[length] == ' ' ? " …)"
                                                   : ")");
    visit(grid, name, strtoul(at + 1, NULL, 10), share);
    free(name);
}

static void visit_cells(HeatGrid *grid, const json_t *timed, CellVisitor *visit) {
    size_t i;
    const json_t *item;
    json_array_foreach (json_object_get(timed, "rows"), i, item)
        visit_atom(grid, visit, string_at(item, "atom"), real_at(item, "share"));
    json_array_foreach (json_object_get(timed, "atoms"), i, item)
        visit_atom(grid, visit, json_string_value(item), 1);
    json_array_foreach (json_object_get(timed, "undecided"), i, item)
        visit_atom(grid, visit, json_string_value(item), -1);
}

static void measure(HeatGrid *grid, const char *name, size_t step, double share) {
    (void)share;
    intern_string(&grid->names, name);
    grid->steps = step > grid->steps ? step : grid->steps;
}

static void fill(HeatGrid *grid, const char *name, size_t step, double share) {
    const uint32_t id = intern_string(&grid->names, name);
    if (id == grid->rows.count)
        VECTOR_PUSH(grid->rows, (HeatLine){.name = intern_key(&grid->names, id)});
    HeatLine *row = &grid->rows.items[id];
    const size_t column = (step - 1) / grid->steps_per_column;
    const size_t rest = grid->steps - column * grid->steps_per_column;
    if (grid->shaded)
        row->shares[column] += share / fmin((double)grid->steps_per_column, (double)rest);
    else if (row->shares[column] <= 0)
        row->shares[column] = share;
    row->weight += fmax(0, share);
    row->moment += fmax(0, share) * (double)step;
}

static int heaviest_first(const void *left, const void *right) {
    const HeatLine *a = left, *b = right;
    return a->weight != b->weight ? (a->weight < b->weight ? 1 : -1) : strcmp(a->name, b->name);
}

static int earliest_first(const void *left, const void *right) {
    const HeatLine *a = left, *b = right;
    const double first = a->weight > 0 ? a->moment / a->weight : INFINITY;
    const double second = b->weight > 0 ? b->moment / b->weight : INFINITY;
    return first != second ? (first > second ? 1 : -1) : strcmp(a->name, b->name);
}

/* A negative share is undecided. The root keeps small shares visible. */
static void draw_cell(const HeatGrid *grid, double share, double x, double y, double width,
                      double height, Drawing *drawing) {
    text_printf(&drawing->body, "<g opacity=\"%.2f\">",
                share < 0 ? 1 : 0.08 + 0.92 * sqrt(fmin(1, share)));
    svg_box(drawing, x, y, width, height, share < 0 ? RULE : BLUE,
            grid->shaded ? figure_percent(fmin(1, share)).text : NULL);
    text_append(&drawing->body, "</g>");
}

static void explain_cell(double share, const char *meaning, Drawing *drawing) {
    Drawing sample = {0};
    draw_cell(&(HeatGrid){0}, share, 0, 0, SAMPLE_WIDTH, SAMPLE_HEIGHT, &sample);
    svg_explain(drawing, &sample, meaning);
}

static void explain_cells(const HeatGrid *grid, size_t rows, Drawing *drawing) {
    static const double SHARES[] = {0.01, 0.1, 0.25, 0.5, 1};
    for (size_t i = 0; grid->shaded && i < COUNT_OF(SHARES); i++)
        explain_cell(SHARES[i], figure_percent(SHARES[i]).text, drawing);
    if (!grid->shaded)
        explain_cell(1, "in some plan", drawing);
    bool undecided = false;
    for (size_t i = 0; i < rows; i++)
        for (size_t column = 0; column < grid->columns; column++)
            undecided |= grid->rows.items[i].shares[column] < 0;
    if (undecided)
        explain_cell(-1, "undecided", drawing);
}

static void draw_grid(const HeatGrid *grid, size_t rows, Drawing *drawing) {
    const bool slide = is_on_slide(drawing);
    const double height =
        slide ? fmin(TALLEST_ROW, (DRAWING_HEIGHT - AXIS_HEIGHT) / (double)rows) : ROW_ON_PAGE;
    const TextStyle label = {fmin(17, 0.7 * height), INK, ANCHOR_END, true,
                             slide ? WIDEST_LABEL : INFINITY};
    double left = 50;
    for (size_t i = 0; i < rows; i++)
        left = fmax(left,
                    12 + fmin(label.width, svg_code_width(grid->rows.items[i].name, label.size)));
    const double number = svg_code_width(figure_size(grid->steps).text, 14) + 10;
    const double fitting = (drawing_room(drawing) - left - number / 2) / (double)grid->columns;
    const double width = fmin(slide ? WIDEST_CELL : CELL_ON_PAGE, fmax(NARROWEST_CELL, fitting));
    const double right = left + width * (double)grid->columns;
    svg_text(drawing, left - 12, 10, (TextStyle){14, MUTED, ANCHOR_END, false, 0}, "step");
    for (size_t column = 0; column < grid->columns; column += (size_t)ceil(number / width))
        svg_text(drawing, left + width * ((double)column + 0.5), 10,
                 (TextStyle){14, MUTED, ANCHOR_MIDDLE, false, 0},
                 figure_size(column * grid->steps_per_column + 1).text);
    for (size_t i = 0; i < rows; i++) {
        const HeatLine *row = &grid->rows.items[i];
        const double y = AXIS_HEIGHT + height * (double)i;
        svg_text(drawing, left - 12, y + height / 2, label, row->name);
        svg_rule(drawing, left, y + height - 0.5, right, y + height - 0.5);
        for (size_t column = 0; column < grid->columns; column++)
            if (row->shares[column] != 0)
                draw_cell(grid, row->shares[column], left + width * (double)column, y, width - 1,
                          height - 1, drawing);
    }
    drawing->width = right + number / 2;
    drawing->height = AXIS_HEIGHT + height * (double)rows;
}

void chart_timeline(const json_t *timed, Drawing *drawing) {
    HeatGrid grid = {.shaded = json_object_get(timed, "rows")};
    visit_cells(&grid, timed, measure);
    const bool slide = is_on_slide(drawing);
    grid.by_action = intern_count(&grid.names) > (slide ? ROWS_ON_SLIDE : OPERATORS_ON_PAGE);
    intern_free(&grid.names);
    grid.names = (Interner){0};
    if (!grid.steps)
        return;
    grid.steps_per_column = (grid.steps + MOST_COLUMNS - 1) / MOST_COLUMNS;
    grid.columns = (grid.steps + grid.steps_per_column - 1) / grid.steps_per_column;
    visit_cells(&grid, timed, fill);
    const size_t all = grid.rows.count, shown = slide && all > ROWS_ON_SLIDE ? ROWS_ON_SLIDE : all;
    if (all) {
        qsort(grid.rows.items, all, sizeof(HeatLine), heaviest_first);
        qsort(grid.rows.items, shown, sizeof(HeatLine), earliest_first);
        draw_grid(&grid, shown, drawing);
        explain_cells(&grid, shown, drawing);
    }
    const char *noun = grid.by_action ? "action" : "operator";
    text_printf(&drawing->caption,
                grid.shaded
                    ? "The share of plans that take each %s at each step; blank is none."
                    : "Where each %s is proved to occur; blank is never. Shares are not known.",
                noun);
    if (grid.steps_per_column > 1)
        text_printf(&drawing->caption, " A column covers %zu steps.", grid.steps_per_column);
    if (shown < all)
        text_printf(&drawing->caption, " The %zu most used of %zu.", shown, all);
    VECTOR_FREE(grid.rows);
    intern_free(&grid.names);
}
