#include "read/pddl/brackets.h"

#include <string.h>

/* Whether `child`, the list's `position`th part after its head, cannot belong to it. */
static bool is_misplaced(const Node *list, const Node *previous, const Node *child,
                         uint32_t position) {
    const uint32_t head = node_head(list);
    if (head == KEY_NOT)
        return position > 1;
    if (head >= KEY_IMPLY && head <= KEY_EQUAL)
        return position > 2;
    if (head == NO_ID || (head >= KEY_AND && head < KEYWORD_COUNT))
        return false;
    /* An atom, or a list of variables. */
    return node_is_list(child) && previous->word != KEY_DASH;
}

/* Whether the child starts a line that is indented no further than the list's bracket. */
static bool is_outdented(const Node *list, const Node *child) {
    const Source *source = child->place.source;
    const uint32_t line = place_line(child->place), opening_line = place_line(list->place);
    if (line == opening_line)
        return false;
    const char *start = source->text + source->line_starts.items[line - 1];
    const char *opening = source->text + source->line_starts.items[opening_line - 1];
    const size_t indent = strspn(start, " ");
    return start + indent == source->text + child->place.offset && indent <= strspn(opening, " ");
}

/* The first node after which a list inside `list` should have ended. */
static const Node *find_overrun(const Node *list, bool by_indentation, bool outermost) {
    uint32_t position = 0;
    for (const Node *child = list->first, *previous = NULL; child;
         previous = child, child = child->next, position++) {
        if (previous && (by_indentation ? !outermost && is_outdented(list, child)
                                        : is_misplaced(list, previous, child, position)))
            return previous;
        const Node *found = find_overrun(child, by_indentation, false);
        if (found)
            return found;
    }
    return NULL;
}

Place likely_missing_bracket(const Node *list, Place last) {
    const Node *overrun = find_overrun(list, false, true);
    if (!overrun)
        overrun = find_overrun(list, true, true);
    return overrun ? place_after(overrun->place) : last;
}
