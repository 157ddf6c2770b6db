/* View 4: what every plan has, as a graph of its orderings. */
#include "command/handlers/explain/landmark_mark.h"
#include "command/handlers/plans/price.h"
#include "tui/views/describe.h"
#include "tui/views/landmarks/landmark_progress.h"
#include "tui/views/landmarks/order_graph.h"

enum { DETAIL_ROWS = 4, WINDOW_COLUMNS = 9, HOLDS_COLUMNS = 18, NARROWEST_BAR = 12 };
enum { FIXED_COLUMNS = WINDOW_COLUMNS + HOLDS_COLUMNS, MARGINS = 3, FEWEST_GRAPH_COLUMNS = 8 };

typedef struct {
    LandmarkAnswers answers;
    const Answer *any_length;
    IdVector shown;   /* the positions of the entries that pass the filter */
    OrderGraph graph; /* of those; without arcs under a filter, which would break its paths */
    int widest, graph_columns;
    bool has_route;
} LandmarkList;

static const struct {
    const char *node, *label;
    Ink ink;
} MARKS[] = {[LANDMARK_BY_ROUTE] = {"◆", "by the route", INK_ACCENT},
             [LANDMARK_AT_ANY_LENGTH] = {"●", "at any length", INK_PLAIN},
             [LANDMARK_WITHIN_BOUNDS] = {"○", "in these bounds", INK_NOTICE},
             [LANDMARK_UNDECIDED] = {"?", "undecided", INK_FAINT}};

/* The order says what it could find out in a moment, and the listing goes on from there. That is
 * under the route, so it cannot tell what the route has made. */
static LandmarkMark mark_of(const LandmarkList *landmarks, const json_t *entry) {
    const json_t *listing = landmarks->any_length->result;
    const char *atom = landmark_atom(entry);
    if (landmark_mark(entry) != LANDMARK_UNDECIDED || !listing ||
        array_has(array_at(listing, "undecided"), atom))
        return landmark_mark(entry);
    if (array_has(array_at(listing, "atoms"), atom))
        return landmarks->has_route ? LANDMARK_UNDECIDED : LANDMARK_AT_ANY_LENGTH;
    return LANDMARK_WITHIN_BOUNDS;
}

static const json_t *entry_at(const LandmarkList *landmarks, int row) {
    return json_array_get(landmarks->answers.entries, landmarks->shown.items[row]);
}

static void make_rows(LandmarkList *landmarks, const char *filter) {
    const json_t *entries = landmarks->answers.entries;
    Interner positions = {0};
    landmarks->shown.count = 0;
    landmarks->widest = 0;
    order_graph_free(&landmarks->graph);
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const json_t *entry = json_array_get(entries, i);
        intern_string(&positions, landmark_atom(entry));
        landmarks->widest = larger(landmarks->widest, text_columns(landmark_atom(entry)));
        if (!filter_matches(filter, landmark_atom(entry)))
            continue;
        VECTOR_PUSH(landmarks->shown, (uint32_t)i);
        order_graph_add(&landmarks->graph,
                        *filter ? (IdVector){0} : landmark_predecessors(entry, &positions));
    }
    order_graph_lay_out(&landmarks->graph);
    intern_free(&positions);
}

static void gather(Navigator *navigator, ViewState *state) {
    LandmarkList *landmarks = state->own;
    const bool facts = navigator->kind.facts;
    const LandmarkAnswers answers = landmarks->answers =
        landmarks_ask(navigator, URGENCY_VIEW, facts);
    bool is_open = false;
    for (size_t i = 0; i < json_array_size(answers.entries); i++)
        is_open |= landmark_mark(json_array_get(answers.entries, i)) == LANDMARK_UNDECIDED;
    landmarks->has_route = navigator->position->in_force;
    landmarks->any_length =
        is_open ? navigator_listing(navigator, URGENCY_DETAIL, "landmarks --any-length",
                                    (AtomKind){.facts = facts})
                : &UNANSWERED;
    if (row_source_update(state, (RowSource){{answers.listed->version, answers.ordered->version},
                                             .options = {facts}}))
        make_rows(landmarks, state->filter);
}

/* Cuts off room for the bar that shows the steps, if the names leave enough. */
static Pen cut_window(Pen *pen, const LandmarkList *landmarks) {
    const int spare = pen_room(pen) - landmarks->graph_columns - landmarks->widest - FIXED_COLUMNS;
    const int columns = smaller(spare - 2, smaller(pen_room(pen) / 3, 40));
    const bool has_bar = columns >= NARROWEST_BAR && landmarks->answers.ordered->result;
    const Pen window = pen_take_right(pen, has_bar ? columns : 0);
    pen_take_right(pen, pen_room(&window) ? 2 : 0);
    return window;
}

/* The steps from 1 to the horizon, with those of the window marked. */
static void draw_window(Pen pen, size_t earliest, size_t latest, size_t horizon) {
    if (earliest == 0)
        return;
    const size_t room = (size_t)pen_room(&pen);
    const int start = (int)((earliest - 1) * room / horizon);
    const int end = larger(start + 1, (int)(latest * room / horizon));
    pen_fill(pen_take(&pen, start), INK_FAINT, "·");
    pen_fill(pen_take(&pen, end - start), INK_ACCENT, "━");
    pen_fill(pen, INK_FAINT, "·");
}

/* Where a length is what avoids it, that says more than "these bounds". */
static Phrase holds_phrase(const Position *position, LandmarkMark mark, const json_t *entry) {
    const size_t without = number_at(entry, "without");
    return mark == LANDMARK_WITHIN_BOUNDS && without > position->horizon
               ? phrase("avoidable in %zu", without)
               : phrase("%s", MARKS[mark].label);
}

static void draw_row(const Position *position, const ViewState *state, int row, bool is_reached) {
    const LandmarkList *landmarks = state->own;
    const json_t *entry = entry_at(landmarks, row);
    const LandmarkMark mark = mark_of(landmarks, entry);
    const size_t earliest = number_at(entry, "earliest"), latest = number_at(entry, "latest");
    Pen pen = list_pen(&state->list, row);
    draw_window(cut_window(&pen, landmarks), earliest, latest, position->horizon);
    const Phrase steps = phrase(earliest == latest ? "%zu" : "%zu-%zu", earliest, latest);
    pen_put_right(&pen, WINDOW_COLUMNS, is_reached ? INK_GOOD : INK_PLAIN,
                  phrase("%s%s", is_reached ? "✓ " : "", latest ? steps.text : "?").text);
    Pen holds = pen_take_right(&pen, HOLDS_COLUMNS);
    pen_take(&holds, 2);
    pen_put(&holds, mark == LANDMARK_AT_ANY_LENGTH ? INK_FAINT : MARKS[mark].ink,
            holds_phrase(position, mark, entry).text);
    order_graph_draw(&landmarks->graph, (uint32_t)row, (uint32_t)state->list.cursor,
                     list_first_line(&state->list, pen_take(&pen, landmarks->graph_columns)),
                     1 + state->list.extra_lines, MARKS[mark].ink, MARKS[mark].node);
    const json_t *needs = array_at(entry_at(landmarks, state->list.cursor), "needs");
    list_put_name(&state->list, pen,
                  array_has(needs, landmark_atom(entry)) ? INK_HEADING : INK_PLAIN,
                  &position->words, landmark_atom(entry));
}

static void draw_headings(const Position *position, const ViewState *state, Rect row) {
    const LandmarkList *landmarks = state->own;
    const LandmarkAnswers *answers = &landmarks->answers;
    Pen pen = pen_for_row(row, 0, false);
    Pen window = cut_window(&pen, landmarks);
    pen_printf_right(&window, INK_FAINT, "%u", position->horizon);
    pen_put(&window, INK_FAINT, "1");
    pen_put_right(&pen, WINDOW_COLUMNS, INK_FAINT, "first at");
    Pen holds = pen_take_right(&pen, HOLDS_COLUMNS);
    pen_put(&holds, INK_FAINT, "  holds");
    view_put_title(&pen, state, landmarks->shown.count, json_array_size(answers->entries),
                   answers->facts ? "fact landmark" : "landmark");
    view_put_so_far(&pen, answers->listed->finished,
                    length_at(answers->listed->result, "undecided"));
}

/* Its price is sought further while it is selected. */
static void describe_mark(Navigator *navigator, const LandmarkList *landmarks, const json_t *entry,
                          Text *out) {
    const char *atom = landmark_atom(entry);
    const LandmarkMark mark = mark_of(landmarks, entry);
    text_printf(out, STRONG "%s" PLAIN "  is in every plan", atom);
    if (mark != LANDMARK_WITHIN_BOUNDS) {
        text_append(out, mark == LANDMARK_BY_ROUTE        ? ACCENT " because of the route\n"
                         : mark == LANDMARK_AT_ANY_LENGTH ? ", however long\n"
                                                          : " here; " NOTICE
                                                            "what holds beyond is undecided\n");
        return;
    }
    const bool costs = navigator->position->has_costs;
    const json_t *sought =
        json_object_get(entry, WITHOUT_KEYS[costs])
            ? NULL
            : schedule_ask_so_far(navigator->schedule, URGENCY_EXTRA, FIRST_TURN, "price %s", atom)
                  ->result;
    const json_t *priced = has_price(sought, "without") ? sought : entry;
    text_append(out, " here, but " NOTICE);
    if (!has_price(priced, "without"))
        text_append(out, "one beyond these bounds avoids it");
    else
        text_printf(out, "avoiding it takes %s", price_phrase(priced, "without", "step").text);
    if (has_price(priced, "without_cost"))
        text_printf(out, ", and cost %s", price_phrase(priced, "without_cost", "").text);
    text_append(out, "\n");
}

static void draw_detail(Navigator *navigator, ViewState *state, const json_t *entry, Rect area) {
    const LandmarkList *landmarks = state->own;
    Description description = {navigator->position, .area = area};
    describe_mark(navigator, landmarks, entry, &description.prose);
    if (length_at(entry, "first_achievers"))
        describe_names(&description, "first by", array_at(entry, "first_achievers"), "");
    if (length_at(entry, "needs"))
        describe_names(&description, "needs", array_at(entry, "needs"), "");
    json_t *after = json_array();
    for (size_t i = 0; i < length_at(entry, "after"); i++)
        if (!array_has(array_at(entry, "needs"), string_in(array_at(entry, "after"), i)))
            json_array_append(after, json_array_get(array_at(entry, "after"), i));
    if (json_array_size(after))
        describe_names(&description, "after", after, "");
    json_decref(after);
    if (!length_at(entry, "first_achievers"))
        describe_atom(&description, landmarks->answers.facts, landmark_atom(entry));
    description_draw(&description, &state->pane_top);
}

static void draw_legend(const LandmarkList *landmarks, const char *filter, Rect row) {
    Pen pen = pen_for_row(row, 0, false);
    pen_put(&pen, INK_FAINT,
            !landmarks->answers.ordered->result ? "Their order is not known yet."
            : *filter                           ? "Their order is not drawn under a filter."
            : !landmarks->graph.arc_count       ? "None is before another in all current plans."
            : landmarks->graph_columns > (int)landmarks->graph.lanes
                ? "Below on a line, or just below, means later in all current plans."
                : "The line joins it to what is just earlier or later in all current plans.");
}

static void draw_no_row(Navigator *navigator, ViewState *state, Rect area) {
    const LandmarkAnswers *answers = &((const LandmarkList *)state->own)->answers;
    if (view_draw_awaited(navigator, state, area, answers->listed, "the landmarks"))
        return;
    if (json_array_size(answers->entries))
        view_draw_no_match(state, area);
    else
        prose_draw_centred(area, answers->facts
                                     ? STRONG "No fact comes true in every plan.\n\n" HEADING
                                              "o" PLAIN "  shows the operators"
                                     : STRONG "No operator is in every plan.\n\n" HEADING "o" PLAIN
                                              "  shows the facts that are");
}

static void draw(Navigator *navigator, ViewState *state, Rect area) {
    LandmarkList *landmarks = state->own;
    gather(navigator, state);
    if (view_draw_no_plan(navigator, area))
        return;
    if (!landmarks->shown.count) {
        draw_no_row(navigator, state, area);
        return;
    }
    const int columns = landmarks->widest + FIXED_COLUMNS + MARGINS;
    const Rect detail = view_cut_details(
        &area, DETAIL_ROWS, columns + order_graph_columns(&landmarks->graph, area.width / 4));
    const int spare = area.width - columns;
    landmarks->graph_columns =
        order_graph_columns(&landmarks->graph, larger(spare, FEWEST_GRAPH_COLUMNS));
    draw_headings(navigator->position, state, cut_top(&area, 1));
    draw_legend(landmarks, state->filter, cut_bottom(&area, area.height > DETAIL_ROWS));
    list_fit_names(&state->list, area, landmarks->widest,
                   landmarks->widest + spare - landmarks->graph_columns);
    list_place(&state->list, area, landmarks->shown.count);
    Word *reached = landmarks_reached(navigator->position, &landmarks->answers);
    for (int row = state->list.top; row < list_end(&state->list); row++)
        draw_row(navigator->position, state, row, bitset_has(reached, landmarks->shown.items[row]));
    free(reached);
    const json_t *selected = entry_at(landmarks, state->list.cursor);
    state->selected = mem_strdup(landmark_atom(selected));
    draw_detail(navigator, state, selected, detail);
}

static void require_early(Navigator *navigator, const ViewState *state, KeyRequest request) {
    const size_t earliest = number_at(entry_at(state->own, state->list.cursor), "earliest");
    char *line = text_format("require %s@..", state->selected);
    if (request == REQUEST_DEADLINE)
        prompt_open(&navigator->prompt, PROMPT_COMMAND, line);
    else if (earliest)
        navigator_order(navigator, text_format("%s%zu", line, earliest),
                        "Required %s@..%zu, the earliest among these plans.", state->selected,
                        earliest);
    else
        navigator_say(navigator, INK_NOTICE, "Its earliest step is not known yet; b asks for one.");
    free(line);
}

static bool handle(Navigator *navigator, ViewState *state, KeyRequest request) {
    if (state->selected && (request == REQUEST_EARLIEST || request == REQUEST_DEADLINE)) {
        require_early(navigator, state, request);
    } else if (request == REQUEST_KIND) {
        navigator->kind.facts = !navigator->kind.facts;
        state->list.cursor = 0;
    } else if (request == REQUEST_WRITE) {
        prompt_open(&navigator->prompt, PROMPT_COMMAND,
                    navigator->kind.facts ? "export svg facts facts.svg"
                                          : "export svg landmarks landmarks.svg");
    } else {
        return false;
    }
    return true;
}

static void release(void *own) {
    VECTOR_FREE(((LandmarkList *)own)->shown);
    order_graph_free(&((LandmarkList *)own)->graph);
}

const ScreenView LANDMARKS_VIEW = {SCOPE_LANDMARKS, sizeof(LandmarkList), draw, handle,
                                   .release = release};
