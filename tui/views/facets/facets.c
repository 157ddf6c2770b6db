/* View 1: the choices that are still open. */
#include "tui/views/facets/facet_prices.h"

#include <string.h>

enum {
    DETAIL_ROWS = 5,
    COST_ROWS = 2,
    PRICE_COLUMNS = 9,
    NARROWEST_PRICE = 8,
    SETTLES_COLUMNS = 11,
    PERCENT_COLUMNS = 6,
    PLANS_COLUMNS = 12,
    NARROWEST_BAR = 8,
    WIDEST_BAR = 30,
    NARROWEST_NAME = 24
};

typedef struct {
    FacetSort sort;
    bool grouped, folded;
    bool minimal;                      /* only the facets of the minimal plans */
    bool beyond;                       /* also the operators that no current plan has */
    bool has_shares, has_significance; /* or soon will have */
    bool has_prices;                   /* other than +0 */
    FacetRows rows;
    size_t shown, total; /* atoms */
    int widest;          /* the columns of the longest name */
} Facets;

/* Keeps the cursor on its atom, unless it is at the top, where the new first row is of interest. */
static void follow_selection(ViewState *state, const FacetRows *rows) {
    const char *atom = state->last_selected;
    for (size_t i = 0; atom && state->list.cursor > 0 && i < rows->count; i++)
        if (!rows->items[i].members && strcmp(rows->items[i].atom, atom) == 0)
            state->list.cursor = (int)i;
}

static bool sorts_by_significance(const Facets *facets) {
    return facets->sort == SORT_IF_REQUIRED || facets->sort == SORT_IF_FORBIDDEN;
}

static const Answer *ask_beyond(Navigator *navigator, const Facets *facets) {
    return facets->beyond && navigator->position->horizon_known
               ? schedule_ask_so_far(navigator->schedule, URGENCY_EXTRA, FIRST_TURN,
                                     "prices --beyond")
               : &UNANSWERED;
}

static Phrase alike_phrase(const FacetRow *row) {
    return row->alike ? phrase(" +%zu alike", row->alike) : phrase("%s", "");
}

static void gather(Navigator *navigator, ViewState *state, const Answer *listing) {
    Facets *facets = state->own;
    const char *flags = kind_flags(navigator->kind);
    /* Without the circuit the table takes long, so it is left until nothing else can be done. */
    const CircuitStatus circuit = navigator->position->circuit;
    facets->has_shares = circuit == CIRCUIT_READY;
    const Answer *beyond = ask_beyond(navigator, facets);
    const Position *position = navigator->position;
    facets->has_prices = position->has_costs || position->horizon > position->shortest.at_least ||
                         facets->beyond || facets->sort >= SORT_PRICE_WITH;
    const Answer *prices = facets->has_shares
                               ? schedule_ask(navigator->schedule, URGENCY_EXTRA, "prices%s", flags)
                               : &UNANSWERED;
    const bool wanted = facets->has_shares || sorts_by_significance(facets);
    const Answer *significance =
        listing->finished && (wanted || circuit == CIRCUIT_OUT_OF_REACH)
            ? schedule_ask(navigator->schedule, wanted ? URGENCY_EXTRA : URGENCY_LAST,
                           "significance%s", flags)
            : &UNANSWERED;
    const Answer *shares =
        facets->has_shares ? schedule_ask(navigator->schedule, URGENCY_DETAIL, "shares%s", flags)
                           : &UNANSWERED;
    facets->has_significance = wanted || significance->result;
    const RowSource source = {{listing->version, shares->version, significance->version,
                               prices->version, beyond->version},
                              .options = {facets->sort, facets->grouped, facets->folded}};
    if (!row_source_update(state, source))
        return;
    const json_t *atoms = array_at(listing->result, "atoms");
    facets->total = json_array_size(atoms) + length_at(beyond->result, "rows");
    facets->shown = facet_rows_make(
        &facets->rows, &(FacetSource){atoms, shares->result, significance->result, prices->result,
                                      beyond->result, navigator->position->has_costs, state->filter,
                                      facets->sort, facets->grouped, facets->folded});
    facets->widest = 0;
    VECTOR_EACH (row, facets->rows)
        facets->widest = larger(facets->widest, text_columns(row->atom) + 2 * facets->grouped +
                                                    text_columns(alike_phrase(row).text));
    follow_selection(state, &facets->rows);
}

typedef struct {
    Pen name, bar, percent, plans, with, without, if_required, if_forbidden;
} Columns;

/* The columns that no name may push out: the share, what the rows are sorted by, and the price
 * of what lies beyond. */
static int needed_columns(const Facets *facets) {
    return 1 + facets->has_shares * PERCENT_COLUMNS +
           (sorts_by_significance(facets)                       ? 2 * SETTLES_COLUMNS
            : facets->sort >= SORT_PRICE_WITH || facets->beyond ? 2 * PRICE_COLUMNS
                                                                : 0);
}

/* Names get their room first. The rest goes to the percentage, the prices, the significance, the
 * bar and the count, as far as it lasts. */
static Columns lay_out(Pen pen, const Facets *facets) {
    const int room = pen_room(&pen);
    const bool one_line = facets->widest + needed_columns(facets) <= room;
    int spare = room - (one_line ? facets->widest : smaller(NARROWEST_NAME, room / 2)) - 1 -
                facets->has_shares * PERCENT_COLUMNS;
    const int sorted = sorts_by_significance(facets) ? 2 * SETTLES_COLUMNS : 0;
    const int half = (spare - sorted) / 2;
    const int price =
        facets->has_prices && half >= NARROWEST_PRICE ? smaller(half, PRICE_COLUMNS) : 0;
    spare -= 2 * price;
    const int settles =
        facets->has_significance && spare >= 2 * SETTLES_COLUMNS ? SETTLES_COLUMNS : 0;
    spare -= 2 * settles;
    const bool has_bar = facets->has_shares && spare > NARROWEST_BAR;
    const int plans = facets->has_shares && one_line && spare >= PLANS_COLUMNS + 2 * NARROWEST_BAR
                          ? PLANS_COLUMNS
                          : 0;
    spare -= plans + larger(3, one_line ? NARROWEST_NAME - 1 - facets->widest : 0);
    Columns columns;
    columns.if_forbidden = pen_take_right(&pen, settles);
    columns.if_required = pen_take_right(&pen, settles);
    columns.without = pen_take_right(&pen, price);
    columns.with = pen_take_right(&pen, price);
    columns.plans = pen_take_right(&pen, plans);
    columns.percent = pen_take_right(&pen, facets->has_shares * PERCENT_COLUMNS);
    columns.bar = pen_take_right(
        &pen, has_bar ? clamped(one_line ? spare : 0, NARROWEST_BAR, WIDEST_BAR) : 0);
    pen_take_right(&pen, 1);
    columns.name = pen;
    return columns;
}

static void put_cell(Pen pen, Ink ink, const char *text) {
    pen_put_right(&pen, pen_room(&pen), ink, text);
}

static void put_percent(Pen pen, Ink ink, double share) {
    put_cell(pen, share < 0 ? INK_FAINT : ink, share < 0 ? "?" : figure_percent(share).text);
}

static void put_heading(Pen pen, const char *text, bool sorted) {
    pen_printf_right(&pen, sorted ? INK_HEADING : INK_FAINT, "%s%s", sorted ? "↓" : "", text);
}

static void draw_headings(Navigator *navigator, const ViewState *state, const Answer *listing,
                          Rect area) {
    static const char *const nouns[2][2] = {{"operator", "timed operator"}, {"fact", "timed fact"}};
    const Facets *facets = state->own;
    Columns above = lay_out(pen_for_row(area, 0, false), facets);
    above.if_required.end = above.if_forbidden.end;
    put_cell(above.if_required, INK_FAINT, "facets settled if");
    above.with.end = above.without.end;
    put_cell(above.with, INK_FAINT,
             navigator->position->has_costs ? "price in cost" : "price in steps");
    above.name.end = above.with.x;
    view_put_title(&above.name, state, facets->shown, facets->total,
                   nouns[navigator->kind.facts][navigator->kind.timed]);
    const Answer *open =
        listing->finished && facets->beyond ? ask_beyond(navigator, facets) : listing;
    view_put_so_far(&above.name, open->finished, length_at(open->result, "undecided"));

    Columns below = lay_out(pen_for_row(area, 1, false), facets);
    pen_put(&below.name, INK_FAINT,
            facets->beyond    ? "facets, and beyond"
            : facets->minimal ? "in some minimal plans"
                              : "in some plans, not all");
    below.bar.end = below.percent.end;
    put_heading(below.bar, pen_room(&below.bar) > 15 ? "share of plans" : "share",
                facets->sort == SORT_SHARE);
    put_heading(below.plans, "plans", false);
    put_heading(below.with, "with", facets->sort == SORT_PRICE_WITH);
    put_heading(below.without, "without", facets->sort == SORT_PRICE_WITHOUT);
    put_heading(below.if_required, "required", facets->sort == SORT_IF_REQUIRED);
    put_heading(below.if_forbidden, "forbidden", facets->sort == SORT_IF_FORBIDDEN);
}

static void draw_row(Navigator *navigator, const ViewState *state, int index) {
    const Facets *facets = state->own;
    const FacetRow *row = &facets->rows.items[index];
    Pen pen = list_pen(&state->list, index);
    const Interner *words = &navigator->position->words;
    if (row->members) {
        char *pattern = schema_pattern(row->atom);
        pen_name(&pen, INK_HEADING, words, pattern);
        pen_printf(&pen, INK_FAINT, "  %s", figure_size(row->members).text);
        free(pattern);
        return;
    }
    Columns columns = lay_out(pen, facets);
    pen_take(&columns.name, facets->grouped ? 2 : 0);
    pen_printf_right(&columns.name, INK_NOTICE, "%s", alike_phrase(row).text);
    list_put_name(&state->list, columns.name, INK_PLAIN, words, row->atom);
    const json_t *priced =
        pen_room(&columns.with) ? facet_priced(navigator, row, index == state->list.cursor) : NULL;
    facet_put_price(columns.with, navigator->position, row, priced, true);
    if (row->is_beyond) {
        put_cell(facets->has_shares ? columns.percent : columns.without, INK_NOTICE, "beyond");
        return;
    }
    facet_put_price(columns.without, navigator->position, row, priced, false);
    if (row->share >= 0)
        pen_bar(columns.bar, INK_ACCENT, row->share);
    put_percent(columns.percent, INK_PLAIN, row->share);
    put_cell(columns.plans, INK_FAINT, row->plans ? figure_count(row->plans).text : "?");
    put_percent(columns.if_required, INK_GOOD, row->if_required);
    put_percent(columns.if_forbidden, INK_BAD, row->if_forbidden);
}

/* ---- The detail pane: the atom, and what requiring or forbidding it would settle ---- */

enum { ROOMY_ROWS = 12 };

static void write_outlook(Description *description, const json_t *outlook, const char *atom,
                          bool roomy) {
    Text *out = &description->prose;
    if (!true_at(outlook, "possible")) {
        text_append(out, "leaves no plan\n");
        return;
    }
    const char *plans = string_at(outlook, "plans");
    text_append(out, "leaves ");
    if (*plans)
        text_printf(out, "%s plan%s, ", figure_count(plans).text, count_plural(plans));
    text_printf(out, "%s facets%s", figure_size(number_at(outlook, "facet_count")).text,
                roomy ? "\n" : "");
    const json_t *landmarks = array_at(outlook, "landmarks"), *never = array_at(outlook, "never");
    const size_t forced = json_array_size(landmarks) - array_has(landmarks, atom);
    const size_t barred = json_array_size(never) - array_has(never, atom);
    if (roomy && forced)
        describe_names(description, "forces", landmarks, atom);
    if (roomy && barred)
        describe_names(description, "bars", never, atom);
    if (roomy)
        return;
    if (forced + barred == 0)
        text_append(out, "\n");
    else
        text_printf(out, FAINT "; forces %s other%s, bars %s\n", figure_size(forced).text,
                    plural(forced), figure_size(barred).text);
}

static void write_preview(Description *description, const Answer *preview, const char *atom,
                          bool roomy) {
    static const char *const sides[][2] = {{"required", GOOD "require"},
                                           {"forbidden", BAD "forbid "}};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        text_printf(&description->prose, "%s%s " PLAIN HANG, roomy ? "\n" : "", sides[i][1]);
        if (preview->result)
            write_outlook(description, json_object_get(preview->result, sides[i][0]), atom, roomy);
        else
            text_printf(&description->prose, FAINT "%s\n",
                        preview->error.message ? preview->error.message : "?");
    }
}

static void facet_detail_draw(Navigator *navigator, ViewState *state, const FacetRow *row,
                              Rect area) {
    const char *atom = state->selected;
    const bool previews = navigator->now.has_facets && !row->is_beyond;
    /* A preview is two more listings, so it waits for the first. */
    const Answer *preview = previews
                                ? schedule_ask(navigator->schedule, URGENCY_DETAIL, "preview%s %s",
                                               kind_flags(navigator->kind), atom)
                                : &UNANSWERED;
    const bool roomy = area.height >= ROOMY_ROWS;
    Description description = {navigator->position, .area = area};
    text_printf(&description.prose, STRONG "%s" PLAIN "%s", atom,
                roomy || row->members ? "\n" : "  ");
    if (!row->members && roomy)
        describe_label(&description, "price");
    if (!row->members)
        facet_describe_price(navigator, &description, row);
    if (!roomy && previews)
        write_preview(&description, preview, atom, false);
    describe_atom(&description, navigator->kind.facts, atom);
    if (roomy && previews)
        write_preview(&description, preview, atom, true);
    description_draw(&description, &state->pane_top);
}

/* ---- The view ---- */

static void draw_nothing_open(const Navigator *navigator, const Facets *facets,
                              const json_t *listing, Rect area) {
    const bool alone = navigator->now.plans && strcmp(navigator->now.plans, "1") == 0;
    const char *state;
    if (alone && navigator->position->in_force == 0)
        state = STRONG "There is one plan, so nothing is open.\n\n" HEADING "5" PLAIN "  shows it";
    else if (alone)
        state = STRONG "One plan is left, so nothing is open.\n\n" HEADING "5" PLAIN
                       "  shows it\n" HEADING "u" PLAIN "  undoes the last choice";
    else if (facets->minimal)
        state = STRONG "The minimal plans agree on every atom of this kind.\n\n" HEADING "n" PLAIN
                       "  shows the facets of all plans, detours included";
    else if (true_at(listing, "only_order") && !navigator->kind.timed)
        state = STRONG "The plans differ only in the order of their steps.\n\n" HEADING "t" PLAIN
                       "  shows the timed facets: which step comes when";
    else
        state = STRONG "The plans agree on every atom of this kind.\n\n" HEADING "t" PLAIN
                       "  tells steps apart, or stops doing so\n" HEADING "o" PLAIN
                       "  switches between operators and facts";
    char *prose = text_format("%s\n" HEADING "+" PLAIN "  allows one more step\n%s", state,
                              facets->beyond ? "\nLonger plans have no other operators."
                                             : HEADING
                                  "x" PLAIN "  shows what longer plans allow, and at what price");
    prose_draw_centred(area, prose);
    free(prose);
}

static void draw(Navigator *navigator, ViewState *state, Rect area) {
    Facets *facets = state->own;
    facets->beyond &= !navigator->kind.facts && !navigator->kind.timed;
    const Answer *listing = facets->minimal && navigator->position->horizon_known
                                ? schedule_ask(navigator->schedule, URGENCY_DETAIL,
                                               "facets --minimal%s", kind_flags(navigator->kind))
                                : navigator_facets(navigator, URGENCY_VIEW);
    gather(navigator, state, listing);
    if (facets->rows.count == 0) {
        if ((!facets->total && view_draw_awaited(navigator, state, area, listing, "the facets")) ||
            view_draw_no_plan(navigator, area))
            return;
        if (facets->total)
            view_draw_no_match(state, area);
        else if (!facets->beyond || !view_draw_missing(area, ask_beyond(navigator, facets),
                                                       "operators beyond the horizon"))
            draw_nothing_open(navigator, facets, listing->result, area);
        return;
    }
    const Rect detail = view_cut_details(
        &area, DETAIL_ROWS + navigator->position->has_costs * COST_ROWS,
        facets->widest + 2 * (SETTLES_COLUMNS + PRICE_COLUMNS) + PERCENT_COLUMNS + 4);
    draw_headings(navigator, state, listing, cut_top(&area, area.height > 3 ? 2 : 0));
    const bool one_line = facets->widest + needed_columns(facets) <= area.width - 3;
    list_fit_names(&state->list, area, facets->widest, one_line ? facets->widest : NARROWEST_NAME);
    list_place(&state->list, area, facets->rows.count);
    for (int row = state->list.top; row < list_end(&state->list); row++)
        draw_row(navigator, state, row);

    const FacetRow *row = &facets->rows.items[state->list.cursor];
    state->selected = row->members ? schema_pattern(row->atom) : mem_strdup(row->atom);
    facet_detail_draw(navigator, state, row, detail);
}

static bool handle(Navigator *navigator, ViewState *state, KeyRequest request) {
    Facets *facets = state->own;
    switch (request) {
    case REQUEST_FOLD:
        facets->folded = !facets->folded;
        return true;
    case REQUEST_GROUP:
        facets->grouped = !facets->grouped;
        return true;
    case REQUEST_REQUIRE:
        if (!state->selected || !facets->rows.items[state->list.cursor].is_beyond)
            return false;
        navigator_order(navigator, text_format("require --stretch %s", state->selected),
                        "Required %s.", state->selected);
        return true;
    case REQUEST_BEYOND:
        facets->beyond = !facets->beyond;
        navigator->kind = facets->beyond ? (AtomKind){0} : navigator->kind;
        return true;
    case REQUEST_KIND:
        navigator->kind.facts = !navigator->kind.facts;
        break;
    case REQUEST_TIMED:
        navigator->kind.timed = !navigator->kind.timed;
        break;
    case REQUEST_MINIMAL:
        facets->minimal = !facets->minimal;
        break;
    case REQUEST_SORT:
        facets->sort = (facets->sort + 1) % SORT_COUNT;
        break;
    default:
        return false;
    }
    state->list.cursor = 0;
    return true;
}

static void release(void *own) {
    VECTOR_FREE(((Facets *)own)->rows);
}

const ScreenView FACETS_VIEW = {SCOPE_FACETS, sizeof(Facets), draw, handle, .release = release};
