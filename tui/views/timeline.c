/* View 3: atoms against steps, shaded by their share of the plans. */
#include "tui/views/view.h"

#include <math.h>
#include <string.h>

enum { NARROWEST_CELL = 2, WIDEST_CELL = 6, NARROWEST_NAMES = 20, SHARE_COLUMNS = 40 };

/* ---- The timed atoms that some plan has, gathered into a row for each name ---- */

typedef struct {
    uint32_t name, step;
    double share;      /* negative where it is only known to be in some plans */
    const char *plans; /* borrowed; NULL if unknown */
} HeatCell;

typedef struct {
    const char *name;
    const HeatCell *cells; /* by step */
    size_t cell_count;
    double centre; /* the step around which it holds */
} HeatRow;

typedef struct {
    Interner names;
    VECTOR(HeatCell) cells;
    VECTOR(HeatRow) rows; /* those that pass the filter */
    int widest;           /* the columns of the longest name */
} HeatMap;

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

/* `some` is the result of `shares` or of `brave`, and `all` that of `landmarks` or the same. */
static HeatMap heat_map_make(const json_t *some, const json_t *all, const char *filter,
                             bool by_name) {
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

/* Leaves it empty. */
static void heat_map_free(HeatMap *map) {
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

/* NULL if no plan has the atom at that step. */
static const HeatCell *heat_row_cell(const HeatRow *row, uint32_t step) {
    return bsearch(&step, row->cells, row->cell_count, sizeof(HeatCell), compare_step);
}

/* ---- The view ---- */

typedef struct {
    bool by_name;
    bool finished; /* otherwise a cell that is missing may yet be found */
    HeatMap map;
    int column, first_column; /* steps, from 0 */
    Rect grid;
    int cell_width, columns; /* in the window */
} TimelineView;

/* Returns an answer that is still missing, or NULL. */
static const Answer *gather(Navigator *navigator, ViewState *state) {
    TimelineView *timeline = state->own;
    const AtomKind kind = {navigator->kind.facts, .timed = true};
    const bool counted = navigator->position->circuit == CIRCUIT_READY;
    const Answer *some =
        counted ? schedule_ask(navigator->schedule, URGENCY_VIEW, "shares%s", kind_flags(kind))
                : navigator_listing(navigator, URGENCY_VIEW, "brave", kind);
    const Answer *all =
        counted ? some : navigator_listing(navigator, URGENCY_VIEW, "landmarks", kind);
    const RowSource source = {{some->version, all->version}, .options = {timeline->by_name}};
    if (row_source_update(state, source)) {
        heat_map_free(&timeline->map);
        timeline->map = heat_map_make(some->result, all->result, state->filter, timeline->by_name);
    }
    timeline->finished = some->finished && all->finished;
    return !some->finished ? some : !all->finished ? all : NULL;
}

/* Names that would leave the cells too little get a line of their own. */
static void lay_out(TimelineView *timeline, List *list, Rect area, int horizon) {
    area = rect_inset(area);
    const int widest = timeline->map.widest;
    const int room = area.width - smaller(horizon * NARROWEST_CELL, area.width * 2 / 5) - 2;
    list_fit_names(list, area, widest, widest <= room ? room : area.width / 3);
    cut_left(&area, list->extra_lines ? area.width / 3 + 4
                                      : smaller(larger(widest + 2, NARROWEST_NAMES), room + 2));
    timeline->grid = area;
    timeline->cell_width = clamped(area.width / horizon, NARROWEST_CELL, WIDEST_CELL);
    timeline->columns = clamped(area.width / timeline->cell_width, 1, horizon);
    timeline->column = clamped(timeline->column, 0, horizon - 1);
    const int first =
        clamped(timeline->first_column, timeline->column - timeline->columns + 1, timeline->column);
    timeline->first_column = clamped(first, 0, horizon - timeline->columns);
}

/* A pen for the cells of the row that `pen` is on, which keeps the rest. */
static Pen split_cells(Pen *pen, const TimelineView *timeline) {
    Pen cells = pen_take_right(pen, pen->end - timeline->grid.x);
    pen_take_right(pen, 1);
    return cells;
}

static void draw_axis(const ViewState *state, bool facts, Rect row) {
    const TimelineView *timeline = state->own;
    Pen pen = pen_for_row(row, 0, false);
    const Pen cells = split_cells(&pen, timeline);
    view_put_title(&pen, state, timeline->map.rows.count, intern_count(&timeline->map.names),
                   facts ? "fact" : "operator");
    view_put_so_far(&pen, timeline->finished, 0);
    const int width = timeline->cell_width;
    const int digits =
        text_columns(figure_size((size_t)timeline->first_column + (size_t)timeline->columns).text);
    for (int i = 0; i < timeline->columns; i++) {
        const int column = timeline->first_column + i;
        const bool current = column == timeline->column;
        const bool clear = abs(column - timeline->column) * width > digits &&
                           (column == 0 || (column + 1) % 5 == 0);
        Pen label = cells;
        pen_take(&label, i * width);
        if (current || digits < width || clear)
            pen_printf(&label, current ? INK_HEADING : INK_FAINT, "%*d",
                       width / 2 + 1 - (width == 2), column + 1);
    }
}

static void draw_cell(Pen pen, const HeatCell *cell, bool selected, bool finished) {
    static const char *const shades[] = {"░", "▒", "▓"};
    if (selected) {
        Pen opening = pen_take(&pen, 1);
        Pen closing = pen_take_right(&pen, pen_room(&pen) > 1);
        pen_put(&opening, INK_SELECTED, pen_room(&closing) ? "[" : "▸");
        pen_put(&closing, INK_SELECTED, "]");
    }
    if (cell && cell->share >= 1) {
        pen_fill(pen, INK_GOOD, "█");
    } else if (cell) {
        pen_fill(pen, INK_ACCENT,
                 shades[cell->share < 0      ? 1
                        : cell->share < 0.05 ? 0
                        : cell->share < 0.25 ? 1
                                             : 2]);
    } else {
        pen_take(&pen, (pen_room(&pen) - (pen_room(&pen) <= 2 || selected)) / 2);
        pen_put(&pen, INK_FAINT, finished ? "·" : "?");
    }
}

static void draw_row(const Navigator *navigator, const ViewState *state, int index) {
    const TimelineView *timeline = state->own;
    const HeatRow *row = &timeline->map.rows.items[index];
    const bool selected = index == state->list.cursor;
    List names = state->list;
    names.count = 0; /* the scroll bar is beyond the cells */
    names.area.width = timeline->grid.x - names.area.x;
    Pen pen = list_pen(&names, index);
    pen.end += pen_room(&pen) > 0;
    list_put_name(&state->list, pen, INK_PLAIN, &navigator->position->words, row->name);
    Pen cells = pen_at(timeline->grid, pen.y - timeline->grid.y);
    for (int column = timeline->first_column; column < timeline->first_column + timeline->columns;
         column++)
        draw_cell(pen_take(&cells, timeline->cell_width), heat_row_cell(row, (uint32_t)column + 1),
                  selected && column == timeline->column, timeline->finished);
}

static void draw_selection(const Navigator *navigator, ViewState *state, Rect area) {
    const TimelineView *timeline = state->own;
    const HeatRow *row = &timeline->map.rows.items[state->list.cursor];
    const HeatCell *cell = heat_row_cell(row, (uint32_t)timeline->column + 1);
    state->selected = text_format("%s@%d", row->name, timeline->column + 1);
    const Phrase share = !cell ? phrase(timeline->finished ? "in no plan" : "not known yet")
                         : cell->share >= 1 ? phrase("in every plan")
                         : !cell->plans
                             ? phrase("in some plans")
                             : phrase("in %s of the plans (%s)", figure_percent(cell->share).text,
                                      figure_count(cell->plans).text);
    prose_printf(cut_top(&area, area.height - 1), STRONG "%s" PLAIN "  %s", state->selected,
                 share.text);
    prose_printf(area, FAINT "%s   " ACCENT "%s   " GOOD "██" FAINT " every plan",
                 timeline->finished ? "· no plan" : "? not known yet",
                 navigator->position->circuit == CIRCUIT_READY
                     ? "░░" FAINT " under 5%   " ACCENT "▒▒" FAINT " under 25%   " ACCENT "▓▓" FAINT
                       " more"
                     : "▒▒" FAINT " some plans, not counted");
}

static void draw(Navigator *navigator, ViewState *state, Rect area) {
    TimelineView *timeline = state->own;
    const Answer *missing = gather(navigator, state);
    if ((missing && !timeline->map.cells.count &&
         view_draw_awaited(navigator, state, area, missing, "the timeline")) ||
        view_draw_no_plan(navigator, area))
        return;
    if (timeline->map.rows.count == 0) {
        if (timeline->map.cells.count)
            view_draw_no_match(state, area);
        else
            prose_draw_centred(area, "No plan has anything of this kind at any step.");
        return;
    }
    const Rect footer = rect_inset(cut_lower_pane(
        &area,
        area.height > 7 ? 2 + (timeline->map.widest + SHARE_COLUMNS) / larger(1, area.width) : 0));
    const Rect axis = cut_top(&area, 1);
    lay_out(timeline, &state->list, area, (int)navigator->position->horizon);
    draw_axis(state, navigator->kind.facts, axis);
    Pen edge = pen_at(axis, 0);
    if (timeline->first_column + timeline->columns < (int)navigator->position->horizon)
        pen_put_right(&edge, 1, INK_FAINT, "→");
    list_place(&state->list, area, timeline->map.rows.count);
    for (int row = state->list.top; row < list_end(&state->list); row++)
        draw_row(navigator, state, row);
    draw_selection(navigator, state, footer);
}

static void require_early(Navigator *navigator, const ViewState *state, KeyRequest request) {
    const TimelineView *timeline = state->own;
    const HeatRow *row = &timeline->map.rows.items[state->list.cursor];
    const bool earliest = request == REQUEST_EARLIEST;
    const uint32_t step = earliest ? row->cells->step : (uint32_t)timeline->column + 1;
    navigator_order(navigator, text_format("require %s@..%u", row->name, step),
                    "Required %s@..%u%s", row->name, step,
                    earliest && !timeline->finished ? "; earlier may be possible" : "");
}

static bool handle(Navigator *navigator, ViewState *state, KeyRequest request) {
    TimelineView *timeline = state->own;
    switch (request) {
    case REQUEST_LEFT:
        timeline->column--;
        return true;
    case REQUEST_RIGHT:
        timeline->column++;
        return true;
    case REQUEST_EARLIEST:
    case REQUEST_DEADLINE:
        if (state->selected)
            require_early(navigator, state, request);
        return true;
    case REQUEST_KIND:
        navigator->kind.facts = !navigator->kind.facts;
        break;
    case REQUEST_SORT:
        timeline->by_name = !timeline->by_name;
        break;
    default:
        return false;
    }
    state->list.cursor = 0;
    return true;
}

static void click(ViewState *state, int y, int x) {
    TimelineView *timeline = state->own;
    if (rect_contains(timeline->grid, y, x))
        timeline->column = timeline->first_column + (x - timeline->grid.x) / timeline->cell_width;
}

static void release(void *own) {
    heat_map_free(&((TimelineView *)own)->map);
}

const ScreenView TIMELINE_VIEW = {SCOPE_TIMELINE, sizeof(TimelineView), draw, handle, click,
                                  release};
