#include "tui/views/landmarks/order_graph.h"

#include "tui/views/plan_links.h"

void order_graph_add(OrderGraph *graph, IdVector after) {
    const uint32_t node = (uint32_t)graph->nodes.count;
    graph->arc_count += after.count;
    VECTOR_EACH (earlier, after)
        graph->nodes.items[*earlier].last_successor = node;
    VECTOR_PUSH(graph->nodes, (OrderNode){after, .last_successor = node});
}

/* A node takes over the leftmost lane that ends in it, or else the leftmost that is free. It
 * stands just below another only if it follows it, since no line can be drawn between the two. */
void order_graph_lay_out(OrderGraph *graph) {
    IdVector busy_until = {0};
    for (uint32_t id = 0; id < graph->nodes.count; id++) {
        OrderNode *node = &graph->nodes.items[id];
        uint32_t ending = NO_ID, vacant = (uint32_t)busy_until.count;
        for (uint32_t lane = vacant; lane-- > 0;) {
            ending = busy_until.items[lane] == id ? lane : ending;
            const bool is_below = graph->arc_count && lane == node[-1].lane;
            vacant = busy_until.items[lane] < id && !is_below ? lane : vacant;
        }
        node->lane = ending != NO_ID ? ending : vacant;
        if (node->lane == busy_until.count)
            VECTOR_PUSH(busy_until, 0);
        busy_until.items[node->lane] = node->last_successor;
    }
    graph->lanes = (uint32_t)busy_until.count;
    VECTOR_FREE(busy_until);
}

void order_graph_free(OrderGraph *graph) {
    VECTOR_EACH (node, graph->nodes)
        VECTOR_FREE(node->after);
    VECTOR_FREE(graph->nodes);
}

int order_graph_columns(const OrderGraph *graph, int room) {
    const int lanes = (int)graph->lanes;
    return 2 * lanes <= room                        ? 2 * lanes
           : lanes < larger(room, LINK_COLUMNS + 1) ? lanes + 1
                                                    : LINK_COLUMNS;
}

static bool has_arc(const OrderGraph *graph, uint32_t from, uint32_t to) {
    VECTOR_EACH (earlier, graph->nodes.items[to].after)
        if (*earlier == from)
            return true;
    return false;
}

static void draw_own_arcs(const OrderGraph *graph, uint32_t node, uint32_t selected, Pen pen,
                          int lines) {
    const OrderNode *centre = &graph->nodes.items[selected];
    StepLinks links = {NEW_ARRAY(LinkRole, graph->nodes.count), .first = (int)selected,
                       .last = (int)centre->last_successor};
    VECTOR_EACH (earlier, centre->after)
        links.first = smaller(links.first, (int)*earlier);
    links.roles[node] = node == selected                 ? LINK_SELECTED
                        : has_arc(graph, node, selected) ? LINK_SUPPLIES
                        : has_arc(graph, selected, node) ? LINK_NEEDS
                                                         : LINK_ORDERED;
    step_links_draw(&links, (int)node, pen, lines);
    free(links.roles);
}

/* Where a predecessor's lane meets the line that leads to the node. */
static const char *junction(bool goes_on, bool has_left, bool has_right) {
    static const char *const JUNCTIONS[2][3] = {{"└", "┘", "┴"}, {"├", "┤", "┼"}};
    return JUNCTIONS[goes_on][has_left + (has_left && has_right)];
}

void order_graph_draw(const OrderGraph *graph, uint32_t node, uint32_t selected, Pen pen, int lines,
                      Ink ink, const char *mark) {
    if (pen_room(&pen) <= (int)graph->lanes) {
        draw_own_arcs(graph, node, selected, pen, lines);
        return;
    }
    const OrderNode *nodes = graph->nodes.items, *own = &nodes[node];
    const bool is_wide = pen_room(&pen) >= 2 * (int)graph->lanes;
    uint32_t *holders = ids_new_unset(graph->lanes), left = own->lane, right = own->lane;
    for (uint32_t above = 0; above < node; above++)
        if (nodes[above].last_successor >= node)
            holders[nodes[above].lane] = above;
    VECTOR_EACH (earlier, own->after) {
        left = nodes[*earlier].lane < left ? nodes[*earlier].lane : left;
        right = nodes[*earlier].lane > right ? nodes[*earlier].lane : right;
    }
    const Ink across = node == selected || has_arc(graph, selected, node) ? INK_ACCENT : INK_FAINT;
    for (uint32_t lane = 0; lane < graph->lanes; lane++) {
        const uint32_t holder = lane == own->lane ? node : holders[lane];
        const bool goes_on = holder != NO_ID && nodes[holder].last_successor > node;
        const Ink down = holder == selected || (holder != NO_ID && node <= selected &&
                                                has_arc(graph, holder, selected))
                             ? INK_ACCENT
                             : INK_FAINT;
        for (Pen below = pen; goes_on && ++below.y < pen.y + lines; below.x = pen.x)
            pen_put(&below, down, "│");
        if (holder == node)
            pen_put(&pen, ink, mark);
        else if (holder == NO_ID)
            pen_put(&pen, across, lane > left && lane < right ? "─" : " ");
        else
            pen_put(&pen, down,
                    has_arc(graph, holder, node) ? junction(goes_on, lane > left, lane < right)
                                                 : "│");
        if (is_wide)
            pen_put(&pen, across, lane >= left && lane < right ? "─" : " ");
    }
    free(holders);
}
