/* A partial order, drawn in lanes beside a list whose rows are its nodes, as a history of commits
 * is. A node's lane runs down to its last successor, and one just below it is a successor. A graph
 * starts as {0}. */
#pragma once

#include "tui/widgets/draw.h"

typedef struct {
    IdVector after; /* the nodes that directly precede it, all of them above it */
    uint32_t lane, last_successor;
} OrderNode;

typedef struct {
    VECTOR(OrderNode) nodes;
    uint32_t lanes;
    size_t arc_count;
} OrderGraph;

/* Takes over the ids. */
void order_graph_add(OrderGraph *graph, IdVector after);
/* After the last node is added. */
void order_graph_lay_out(OrderGraph *graph);
void order_graph_free(OrderGraph *graph);

/* What it takes of that room. Where the lanes do not fit, only the selected node's arcs are drawn.
 */
int order_graph_columns(const OrderGraph *graph, int room);
/* The node's row, with `mark` for the node, and the selected one's arcs standing out. `pen` has
 * those columns, on the first of the row's lines. */
void order_graph_draw(const OrderGraph *graph, uint32_t node, uint32_t selected, Pen pen, int lines,
                      Ink ink, const char *mark);
