/* View 4: what every plan has, in order. */
#include "tui/views/describe.h"
#include "tui/views/view.h"

enum { DETAIL_ROWS = 5, WINDOW_COLUMNS = 9, KIND_COLUMNS = 7, NARROWEST_BAR = 12 };
enum { FIXED_COLUMNS = WINDOW_COLUMNS + KIND_COLUMNS };

typedef enum { SHOW_BOTH, SHOW_OPERATORS, SHOW_FACTS, SHOW_COUNT } Shown;

typedef struct {
    const char *atom;
    const json_t *entry; /* with its place in the order; empty while that is not known */
    bool fact;
} Landmark;

typedef struct {
    Shown shown;
    VECTOR(Landmark) rows;
    size_t total, undecided;
    int widest; /* the columns of the longest name */
    bool any_by_route;
} LandmarkList;

/* An operator goes before the facts that come to hold at its step. */
static bool goes_first(const json_t *operator_entry, const json_t *fact_entry) {
    if (!operator_entry || !fact_entry)
        return operator_entry;
    const size_t step = number_at(operator_entry, "earliest");
    const size_t state = number_at(fact_entry, "earliest");
    return step != state ? step < state
                         : number_at(operator_entry, "latest") <= number_at(fact_entry, "latest");
}

/* Interleaves the two lists, each of which keeps its order. */
static void merge(LandmarkList *landmarks, const json_t *operators, const json_t *facts,
                  const char *filter) {
    landmarks->rows.count = 0;
    landmarks->total = json_array_size(operators) + json_array_size(facts);
    landmarks->any_by_route = false;
    landmarks->widest = 0;
    for (size_t i = 0, j = 0; i + j < landmarks->total;) {
        const bool fact = !goes_first(json_array_get(operators, i), json_array_get(facts, j));
        const json_t *entry = fact ? json_array_get(facts, j++) : json_array_get(operators, i++);
        const char *atom =
            json_is_string(entry) ? json_string_value(entry) : string_at(entry, "atom");
        landmarks->widest = larger(landmarks->widest, text_columns(atom));
        landmarks->any_by_route |= true_at(entry, "by_route");
        if (filter_matches(filter, atom))
            VECTOR_PUSH(landmarks->rows, (Landmark){atom, entry, fact});
    }
}

/* Returns an answer that is still missing, or NULL. */
static const Answer *gather(Navigator *navigator, ViewState *state) {
    LandmarkList *landmarks = state->own;
    const Answer *missing = NULL;
    const json_t *lists[2] = {NULL, NULL};
    RowSource source = {0};
    landmarks->undecided = 0;
    for (int facts = 0; facts <= 1; facts++) {
        if (landmarks->shown == (facts ? SHOW_OPERATORS : SHOW_FACTS))
            continue;
        const AtomKind kind = {.facts = facts};
        const Answer *listed = navigator_listing(navigator, URGENCY_VIEW, "landmarks", kind);
        /* The order comes whole or not at all, so it must not hold up the header's numbers. */
        const Answer *ordered = listed->finished && navigator->now.has_facets
                                    ? schedule_ask(navigator->schedule, URGENCY_DETAIL,
                                                   "landmarks --order%s", kind_flags(kind))
                                    : &UNANSWERED;
        lists[facts] =
            ordered->result ? array_at(ordered->result, "rows") : array_at(listed->result, "atoms");
        source.versions[facts] = listed->version;
        source.versions[2 + facts] = ordered->version;
        landmarks->undecided += length_at(listed->result, "undecided");
        missing = listed->finished ? missing : listed;
    }
    if (row_source_update(state, source))
        merge(landmarks, lists[0], lists[1], state->filter);
    return missing;
}

/* Cuts off room for the bar that shows the steps: what the names leave, or a quarter of the row if
 * they wrap anyway. */
static Pen cut_window(Pen *pen, int widest) {
    const int spare = pen_room(pen) - widest - FIXED_COLUMNS;
    const int columns =
        smaller(spare < 0 ? pen_room(pen) / 4 : spare - 2, smaller(pen_room(pen) / 3, 40));
    const Pen window = pen_take_right(pen, columns >= NARROWEST_BAR ? columns : 0);
    pen_take_right(pen, pen_room(&window) ? 2 : 0);
    return window;
}

/* The steps from 1 to the horizon, with those of the window marked. */
static void draw_window(Pen pen, Ink ink, size_t earliest, size_t latest, size_t horizon) {
    if (earliest == 0)
        return;
    const size_t room = (size_t)pen_room(&pen);
    const int start = (int)((earliest - 1) * room / horizon);
    const int end = larger(start + 1, (int)(latest * room / horizon));
    pen_fill(pen_take(&pen, start), INK_FAINT, "·");
    pen_fill(pen_take(&pen, end - start), ink, "━");
    pen_fill(pen, INK_FAINT, "·");
}

static void draw_row(const Position *position, const ViewState *state, int row) {
    const LandmarkList *landmarks = state->own;
    const Landmark *landmark = &landmarks->rows.items[row];
    Pen pen = list_pen(&state->list, row);
    const size_t earliest = number_at(landmark->entry, "earliest");
    const size_t latest = number_at(landmark->entry, "latest");
    const bool by_route = true_at(landmark->entry, "by_route");
    draw_window(cut_window(&pen, landmarks->widest), by_route ? INK_NOTICE : INK_ACCENT, earliest,
                latest, position->horizon);
    const Phrase steps = phrase(earliest == latest ? "%zu" : "%zu-%zu", earliest, latest);
    pen_put_right(&pen, WINDOW_COLUMNS, INK_PLAIN, latest ? steps.text : "?");
    Pen kind = list_first_line(&state->list, pen_take(&pen, KIND_COLUMNS));
    pen_put(&kind, INK_NOTICE, by_route ? "◆ " : "  ");
    pen_put(&kind, INK_FAINT, landmark->fact ? "fact" : "op");
    list_put_name(&state->list, pen, by_route ? INK_NOTICE : INK_PLAIN, &position->words,
                  landmark->atom);
}

static void draw_headings(const Position *position, const ViewState *state, bool finished,
                          Rect row) {
    const LandmarkList *landmarks = state->own;
    Pen pen = pen_for_row(row, 0, false);
    Pen window = cut_window(&pen, landmarks->widest);
    pen_printf_right(&window, INK_FAINT, "%u", position->horizon);
    pen_put(&window, INK_FAINT, "1");
    pen_put_right(&pen, WINDOW_COLUMNS, INK_FAINT, "first at");
    view_put_title(&pen, state, landmarks->rows.count, landmarks->total, "landmark");
    view_put_so_far(&pen, finished, landmarks->undecided);
    pen_put(&pen, INK_NOTICE, landmarks->any_by_route ? "  ◆ made by the route" : "");
}

static void draw_detail(const Position *position, ViewState *state, const Landmark *landmark,
                        Rect area) {
    const char *atom = landmark->atom;
    const json_t *after = array_at(landmark->entry, "after");
    Description description = {position, .area = area};
    text_printf(&description.prose, STRONG "%s" PLAIN "  is in every plan%s\n", atom,
                true_at(landmark->entry, "by_route") ? NOTICE " because of the route" : "");
    if (json_array_size(after)) {
        describe_label(&description, "after");
        for (size_t i = 0; i < json_array_size(after); i++)
            text_printf(&description.prose, "%s ", string_in(after, i));
        text_append(&description.prose, "\n");
    }
    describe_atom(&description, landmark->fact, atom);
    description_draw(&description, &state->pane_top);
}

static void draw(Navigator *navigator, ViewState *state, Rect area) {
    const LandmarkList *landmarks = state->own;
    const Answer *missing = gather(navigator, state);
    if (view_draw_no_plan(navigator, area))
        return;
    if (landmarks->rows.count == 0) {
        if (missing)
            view_draw_awaited(navigator, state, area, missing, "the landmarks");
        else if (landmarks->total)
            view_draw_no_match(state, area);
        else
            prose_draw_centred(area,
                               "No landmark: each atom of this kind is missing from some plan.");
        return;
    }
    const Rect detail = view_cut_details(&area, DETAIL_ROWS, landmarks->widest + FIXED_COLUMNS + 3);
    draw_headings(navigator->position, state, !missing, cut_top(&area, 1));
    const bool one_line = landmarks->widest + FIXED_COLUMNS <= area.width - 3;
    list_fit_names(&state->list, area, landmarks->widest,
                   one_line ? landmarks->widest : area.width / 3);
    list_place(&state->list, area, landmarks->rows.count);
    for (int row = state->list.top; row < list_end(&state->list); row++)
        draw_row(navigator->position, state, row);
    const Landmark *selected = &landmarks->rows.items[state->list.cursor];
    state->selected = mem_strdup(selected->atom);
    draw_detail(navigator->position, state, selected, detail);
}

static void require_early(Navigator *navigator, const ViewState *state, KeyRequest request) {
    const LandmarkList *landmarks = state->own;
    const size_t earliest = number_at(landmarks->rows.items[state->list.cursor].entry, "earliest");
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
    static const char *const names[SHOW_COUNT] = {"Operators and facts", "Operators only",
                                                  "Facts only"};
    LandmarkList *landmarks = state->own;
    if (state->selected && (request == REQUEST_EARLIEST || request == REQUEST_DEADLINE)) {
        require_early(navigator, state, request);
        return true;
    }
    if (request != REQUEST_KIND)
        return false;
    landmarks->shown = (landmarks->shown + 1) % SHOW_COUNT;
    navigator_say(navigator, INK_PLAIN, "%s", names[landmarks->shown]);
    state->list.cursor = 0;
    return true;
}

static void release(void *own) {
    VECTOR_FREE(((LandmarkList *)own)->rows);
}

const ScreenView LANDMARKS_VIEW = {SCOPE_LANDMARKS, sizeof(LandmarkList), draw, handle,
                                   .release = release};
