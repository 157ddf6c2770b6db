#include "tui/views/plan_links.h"

/* Marks the steps that the orderings put after the selected one (side 0), or before it (side 1).
 * They are sorted by their later step, so one pass will do. */
static void mark_ordered(LinkRole *roles, const json_t *orderings, int selected, int goal,
                         size_t side) {
    bool *reached = NEW_ARRAY(bool, (size_t)goal + 1);
    reached[selected] = true;
    const size_t count = json_array_size(orderings);
    for (size_t i = 0; i < count; i++) {
        const json_t *pair = json_array_get(orderings, side ? count - 1 - i : i);
        const json_int_t from = json_integer_value(json_array_get(pair, side));
        const json_int_t to = json_integer_value(json_array_get(pair, 1 - side));
        if (reached[from] && !reached[to]) {
            reached[to] = true;
            roles[to] = LINK_ORDERED;
        }
    }
    free(reached);
}

StepLinks step_links_make(const json_t *links, int selected) {
    const int goal = (int)length_at(links, "plan") + 1;
    if (!links || selected > goal)
        return (StepLinks){0};
    StepLinks made = {NEW_ARRAY(LinkRole, (size_t)goal + 1), goal, selected, selected};
    for (int step = 0; step <= goal; step++)
        if (step == 0 || step == goal || selected == 0 || selected == goal)
            made.roles[step] = LINK_ORDERED;
    const char *key = array_at(links, "dependencies") ? "dependencies" : "orderings";
    for (size_t side = 0; side < 2; side++)
        mark_ordered(made.roles, array_at(links, key), selected, goal, side);
    for (size_t i = 0; i < length_at(links, "links"); i++) {
        const json_t *link = json_array_get(array_at(links, "links"), i);
        const int from = (int)number_at(link, "from"), to = (int)number_at(link, "to");
        if (from != selected && to != selected)
            continue;
        made.roles[from] = LINK_SUPPLIES;
        made.roles[to] = LINK_NEEDS;
        made.first = smaller(made.first, from);
        made.last = larger(made.last, to);
    }
    made.roles[selected] = LINK_SELECTED;
    return made;
}

void step_links_draw(const StepLinks *links, int step, Pen pen, int lines) {
    if (!links->roles)
        return;
    const LinkRole role = links->roles[step];
    const bool spanned = step >= links->first && step <= links->last && links->first < links->last;
    for (Pen below = pen; spanned && step < links->last && ++below.y < pen.y + lines;
         below.x = pen.x)
        pen_put(&below, INK_ACCENT, "│");
    pen_put(&pen, INK_ACCENT,
            !spanned               ? " "
            : role < LINK_SUPPLIES ? "│"
            : step == links->first ? "┌"
            : step == links->last  ? "└"
                                   : "├");
    static const char *const marks[] = {[LINK_NONE] = "∥",
                                        [LINK_ORDERED] = " ",
                                        [LINK_SUPPLIES] = "─",
                                        [LINK_SELECTED] = "●",
                                        [LINK_NEEDS] = "→"};
    pen_put(&pen, role == LINK_NONE ? INK_NOTICE : INK_ACCENT, marks[role]);
}

/* Returns how many there are. */
static size_t write_links(const json_t *links, int selected, bool incoming, Text *out) {
    size_t count = 0;
    for (size_t i = 0; i < length_at(links, "links"); i++) {
        const json_t *link = json_array_get(array_at(links, "links"), i);
        const size_t other = number_at(link, incoming ? "from" : "to");
        if ((int)number_at(link, incoming ? "to" : "from") != selected)
            continue;
        text_printf(out, FAINT "%s" PLAIN "%s" ACCENT "%s",
                    count++    ? ", "
                    : incoming ? "takes " HANG
                               : "gives " HANG,
                    string_at(link, "fact"),
                    other == 0 ? "←start"
                    : other > length_at(links, "plan")
                        ? "→goal"
                        : phrase("%s%zu", incoming ? "←" : "→", other).text);
    }
    text_append(out, count ? "\n" : "");
    return count;
}

void step_links_write(const json_t *links, int selected, Text *out) {
    if (!links || selected == 0)
        return;
    write_links(links, selected, true, out);
    if (selected <= (int)length_at(links, "plan") && !write_links(links, selected, false, out))
        text_append(out, NOTICE "No later step or goal takes a fact from it.\n");
    const StepLinks roles = step_links_make(links, selected);
    bool any_independent = false;
    for (int step = 0; roles.roles && step <= roles.goal; step++)
        any_independent |= roles.roles[step] == LINK_NONE;
    text_append(out, any_independent ? NOTICE "∥ " FAINT HANG "may come before or after\n" : "");
    free(roles.roles);
}
