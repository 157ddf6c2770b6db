/* The three lines at the top: the task and its bounds, the numbers, and the route. */
#include "tui/screen.h"
#include "tui/views/view.h"

/* What stands after the horizon while the shortest length is open, or a better plan is known. */
static void put_shortest(Pen *pen, const Position *position) {
    const LengthBounds *shortest = &position->shortest;
    const bool proved = shortest->at_least == shortest->at_most;
    if (position->horizon_known &&
        (position->adopted == NO_ID || (proved && position->adopted == shortest->at_most)))
        return;
    if (shortest->at_least && !proved)
        pen_printf_right(pen, INK_TITLE, "%s no plan under %u",
                         shortest->at_most == NO_ID ? ":" : ";", shortest->at_least);
    if (shortest->at_most == NO_ID)
        return;
    if (position->better != NO_ID) {
        const int end = pen->end;
        pen_printf_right(pen, INK_TITLE_STRONG, ": B takes %s%u",
                         position->better == shortest->at_least ? "the shortest, " : "",
                         position->better);
        terminal_mark_key(pen->y, pen->end, end - pen->end, "B");
    } else if (position->horizon_known && position->horizon == shortest->at_most) {
        pen_printf_right(pen, INK_TITLE, ": best found");
    } else {
        pen_printf_right(pen, INK_TITLE, proved ? ": the shortest has %u" : ": best found %u",
                         shortest->at_most);
    }
}

void header_draw_title(const Position *position, Rect row) {
    Pen pen = draw_title_bar(row);
    if (!position->problem_name)
        return;
    put_shortest(&pen, position);
    pen_printf_right(&pen, INK_TITLE_STRONG, "%s",
                     position->horizon_known ? figure_size(position->horizon).text : "?");
    pen_printf_right(&pen, INK_TITLE, "  horizon ");
    if (position->max_cost || position->has_costs) {
        const int end = pen.end;
        pen_printf_right(&pen, INK_TITLE_STRONG, "%s",
                         position->max_cost ? position->max_cost : "");
        pen_printf_right(&pen, INK_TITLE, position->max_cost ? "  cost ≤ " : "  any cost");
        terminal_mark_key(pen.y, pen.end, end - pen.end, "$");
    }
    pen_name(&pen, INK_TITLE_STRONG, &position->words, position->problem_name);
    if (text_columns(position->domain_name) + 3 <= pen_room(&pen))
        pen_printf(&pen, INK_TITLE, " · %s", position->domain_name);
}

/* `number` is NULL if it is unknown. */
static void put_number(Pen *pen, bool exact, const char *number, const char *noun) {
    pen_put(pen, INK_NOTICE, number && !exact ? "at least " : "");
    pen_put(pen, number ? INK_HEADING : INK_FAINT, number ? number : "?");
    pen_printf(pen, INK_PLAIN, " %s%s", noun, count_plural(number ? number : ""));
}

static void put_change(Pen *pen, int direction, Phrase before) {
    if (direction)
        pen_printf(pen, INK_NOTICE, " %s from %s", direction < 0 ? "↓" : "↑", before.text);
    else
        pen_put(pen, INK_FAINT, " as before");
}

static void put_plans(Pen *pen, const Navigator *navigator, const json_t *count) {
    const char *plans = navigator->now.plans, *before = navigator->before.plans;
    const char *least = string_at(count, "at_least");
    const Phrase figure = plans ? figure_count(plans) : figure_at_least(least);
    put_number(pen, plans, plans || figure_compare(least, "0") > 0 ? figure.text : NULL, "plan");
    if (plans && before)
        put_change(pen, figure_compare(plans, before), figure_count(before));
}

static void put_facets(Pen *pen, const Navigator *navigator, const json_t *facets) {
    static const char *const nouns[2][2] = {{"facet", "timed facet"},
                                            {"fact facet", "timed fact facet"}};
    const HeaderCounts *now = &navigator->now, *before = &navigator->before;
    const Phrase figure = figure_size(now->facets);
    const size_t undecided = length_at(facets, "undecided");
    put_number(pen, now->has_facets, now->has_facets || now->facets ? figure.text : NULL,
               nouns[now->kind.facts][now->kind.timed]);
    if (true_at(facets, "only_order"))
        pen_put(pen, INK_FAINT, ": only the order differs");
    else if (undecided)
        pen_printf(pen, INK_NOTICE, ", %s undecided", figure_size(undecided).text);
    else if (now->has_facets && before->has_facets &&
             kind_flags(now->kind) == kind_flags(before->kind))
        put_change(pen, (now->facets > before->facets) - (now->facets < before->facets),
                   figure_size(before->facets));
}

void header_draw_numbers(Navigator *navigator, Rect row) {
    const Answer *facets = navigator_facets(navigator, URGENCY_HEADER);
    const bool no_plan = json_is_false(json_object_get(facets->result, "any_plan"));
    const json_t *count = no_plan ? NULL : navigator_count(navigator)->result;
    const char *plans = no_plan ? "0" : string_at(count, "count");
    header_counts_clear(&navigator->now);
    navigator->now = (HeaderCounts){*plans ? mem_strdup(plans) : NULL, facets->finished,
                                    2 * length_at(facets->result, "atoms"), navigator->kind};
    Pen pen = pen_at(rect_inset(row), 0);
    put_plans(&pen, navigator, count);
    pen_take(&pen, 4);
    put_facets(&pen, navigator, facets->result);
    const char *limit = !navigator->position->horizon_known || *plans ? ""
                        : navigator->position->circuit == CIRCUIT_OUT_OF_REACH
                            ? "too large to count"
                        : schedule_paused(navigator->schedule) ? "counting stopped"
                                                               : "";
    if (text_columns(limit) + 1 > pen_room(&pen) && *limit)
        limit = "no count";
    pen_put_right(&pen, pen_room(&pen), INK_NOTICE, limit);
}

typedef struct {
    char *text;
    Ink ink;
    size_t entries;
} RouteItem;

typedef VECTOR(RouteItem) RouteItems;

/* The entries in force. Steps in a row are one item, so that they do not push the choices out. */
static RouteItems route_items(const Position *position) {
    RouteItems items = {0};
    size_t steps = 0, run = 0;
    VECTOR_EACH (entry, position->route) {
        if (entry->reason)
            continue;
        steps += entry->kind == ENTRY_STEP;
        run = entry->kind == ENTRY_STEP ? run + 1 : 0;
        if (run > 1)
            free(VECTOR_POP(items).text);
        VECTOR_PUSH(items,
                    (RouteItem){run > 1 ? text_format("steps %zu-%zu", steps + 1 - run, steps)
                                        : mem_strdup(entry->query),
                                entry_ink(entry->kind), run ? run : 1});
    }
    return items;
}

/* The latest items that there is room for. */
static void put_route(Pen pen, const Position *position) {
    static const char SEPARATOR[] = " › ";
    RouteItems items = route_items(position);
    size_t first = items.count, hidden = position->in_force;
    for (int room = pen_room(&pen); first > 0; room -= text_columns(SEPARATOR)) {
        room -= text_columns(items.items[first - 1].text);
        if (room < (first > 1 ? text_columns("999 more › ") : 0) && first < items.count)
            break;
        hidden -= items.items[--first].entries;
    }
    if (hidden > 0)
        pen_printf(&pen, INK_FAINT, "%zu more%s", hidden, SEPARATOR);
    for (size_t i = first; i < items.count; i++) {
        pen_put(&pen, INK_FAINT, i > first ? SEPARATOR : "");
        pen_name(&pen, items.items[i].ink, &position->words, items.items[i].text);
    }
    VECTOR_EACH (item, items)
        free(item->text);
    VECTOR_FREE(items);
}

void header_draw_route(const Position *position, Rect row) {
    Pen pen = pen_at(rect_inset(row), 0);
    terminal_mark_key(pen.y, pen.x, pen_room(&pen), "7");
    pen_put(&pen, INK_FAINT, "route  ");
    if (position->route.count || position->constraints.count) {
        pen_printf_right(&pen, INK_FAINT, " opens");
        pen_printf_right(&pen, INK_HEADING, "  7");
    }
    if (position->sequential)
        pen_printf_right(&pen, INK_NOTICE, "  one action at a time");
    if (position->constraints.count)
        pen_printf_right(&pen, INK_FAINT, "  %zu constraint%s", position->constraints.count,
                         plural(position->constraints.count));
    if (position->route.count > position->in_force)
        pen_printf_right(&pen, INK_NOTICE, "  %zu set aside",
                         position->route.count - position->in_force);
    if (!position->in_force)
        pen_put(&pen, INK_FAINT, position->route.count ? "none in force" : "no choice made yet");
    put_route(pen, position);
}
