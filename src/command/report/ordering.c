/* Landmarks as a layered graph, after Sugiyama, Tagawa and Toda (1981): layers of bounded width,
 * bend points where an arrow crosses a layer, and barycentre ordering within each. */
#include "base/containers/intern.h"
#include "command/render/page.h"
#include "command/report/svg.h"

#include <math.h>

enum { MOST_NODES = 80, SWEEPS = 4, TYPE_SIZE = 16, WIDEST_NAME = 560 };
enum { NODE_HEIGHT = 46, PADDING = 12, BEND_ROOM = 6, NEIGHBOUR_GAP = 12 };
static const double LARGEST_SCALE = 1.3, GOOD_SCALE = 0.8, SMALLEST_SCALE = 0.62;

/* A landmark, or a bend. "Along" is the way that the arrows run. */
typedef struct {
    const json_t *row; /* NULL for a bend */
    uint32_t layer;
    double width, across, rank;
} LayerNode;

typedef struct {
    uint32_t from, to;
} Segment;

typedef struct {
    bool downwards;
    VECTOR(LayerNode) nodes; /* the landmarks come first */
    VECTOR(Segment) segments;
    uint32_t layer_count;
    double starts[MOST_NODES], depths[MOST_NODES]; /* of each layer, along */
    double length, breadth, scale;
} Layering;

static double size_across(const Layering *graph, const LayerNode *node) {
    return !node->row ? BEND_ROOM : graph->downwards ? node->width : NODE_HEIGHT;
}

static double size_along(const Layering *graph, const LayerNode *node) {
    return !node->row ? 0 : graph->downwards ? NODE_HEIGHT : node->width;
}

/* The rows are in an order that respects the arrows. */
static void assign_layers(Layering *graph, const json_t *rows, uint32_t count, uint32_t per_layer) {
    uint32_t filled[MOST_NODES] = {0};
    Interner names = {0};
    VECTOR(Segment) arrows = {0};
    for (uint32_t i = 0; i < count; i++) {
        const json_t *row = json_array_get(rows, i), *after = json_object_get(row, "after");
        uint32_t layer = 0;
        for (size_t k = 0; k < json_array_size(after); k++) {
            const uint32_t from = intern_find_string(&names, string_in(after, k));
            if (from >= graph->nodes.count)
                continue;
            VECTOR_PUSH(arrows, (Segment){from, i});
            if (graph->nodes.items[from].layer >= layer)
                layer = graph->nodes.items[from].layer + 1;
        }
        while (filled[layer] == per_layer)
            layer++;
        filled[layer]++;
        graph->layer_count = layer >= graph->layer_count ? layer + 1 : graph->layer_count;
        const char *name = string_at(row, "atom");
        intern_string(&names, name);
        const double width = fmin(WIDEST_NAME, fmax(84, svg_code_width(name, TYPE_SIZE)));
        VECTOR_PUSH(graph->nodes, (LayerNode){row, layer, .width = width + 2 * PADDING, .rank = i});
    }
    VECTOR_EACH (arrow, arrows) {
        uint32_t from = arrow->from;
        while (graph->nodes.items[from].layer + 1 < graph->nodes.items[arrow->to].layer) {
            const LayerNode bend = {.layer = graph->nodes.items[from].layer + 1,
                                    .rank = arrow->from};
            VECTOR_PUSH(graph->segments, (Segment){from, (uint32_t)graph->nodes.count});
            from = (uint32_t)graph->nodes.count;
            VECTOR_PUSH(graph->nodes, bend);
        }
        VECTOR_PUSH(graph->segments, (Segment){from, arrow->to});
    }
    VECTOR_FREE(arrows);
    intern_free(&names);
}

static Layering layering_new(const json_t *rows, uint32_t count, uint32_t per_layer,
                             bool downwards) {
    Layering graph = {.downwards = downwards};
    assign_layers(&graph, rows, count, per_layer);
    double breadths[MOST_NODES] = {0};
    VECTOR_EACH (node, graph.nodes) {
        breadths[node->layer] += size_across(&graph, node) + NEIGHBOUR_GAP;
        graph.breadth = fmax(graph.breadth, breadths[node->layer] - NEIGHBOUR_GAP);
        graph.depths[node->layer] = fmax(graph.depths[node->layer], size_along(&graph, node));
    }
    const double gap = !graph.segments.count ? NEIGHBOUR_GAP : downwards ? 34 : 70;
    for (uint32_t layer = 0; layer < graph.layer_count; layer++) {
        graph.starts[layer] = layer ? graph.length + gap : 0;
        graph.length = graph.starts[layer] + graph.depths[layer];
    }
    graph.scale =
        fmin(LARGEST_SCALE, fmin(DRAWING_WIDTH / (downwards ? graph.breadth : graph.length),
                                 DRAWING_HEIGHT / (downwards ? graph.length : graph.breadth)));
    return graph;
}

static void layering_free(Layering *graph) {
    VECTOR_FREE(graph->nodes);
    VECTOR_FREE(graph->segments);
}

/* Narrows the layers only while the type would be small, since that adds bends. */
static Layering best_layering(const json_t *rows, uint32_t count) {
    Layering best = layering_new(rows, count, count, false);
    for (uint32_t trial = 2 * count;
         trial-- > 0 && (trial + 2 >= 2 * count || best.scale < GOOD_SCALE);) {
        Layering other = layering_new(rows, count, trial / 2 + 1, trial % 2);
        const bool better = other.scale > 1.08 * best.scale;
        layering_free(better ? &best : &other);
        best = better ? other : best;
    }
    return best;
}

static int compare_ranks(const void *left, const void *right) {
    const LayerNode *a = *(LayerNode *const *)left, *b = *(LayerNode *const *)right;
    return a->rank != b->rank ? (a->rank > b->rank) - (a->rank < b->rank) : (a > b) - (a < b);
}

/* Ranks each node by its neighbours in the layer `towards`, and packs the layer about its middle.
 */
static void place_layer(Layering *graph, uint32_t layer, uint32_t towards) {
    VECTOR(LayerNode *) members = {0};
    double breadth = -NEIGHBOUR_GAP;
    VECTOR_EACH (node, graph->nodes) {
        if (node->layer != layer)
            continue;
        double sum = 0, neighbours = 0;
        VECTOR_EACH (segment, graph->segments) {
            const LayerNode *from = &graph->nodes.items[segment->from];
            const LayerNode *to = &graph->nodes.items[segment->to];
            const LayerNode *other = from == node ? to : to == node ? from : NULL;
            if (other && other->layer == towards) {
                sum += other->across;
                neighbours++;
            }
        }
        node->rank = neighbours > 0 ? sum / neighbours : node->rank;
        breadth += size_across(graph, node) + NEIGHBOUR_GAP;
        VECTOR_PUSH(members, node);
    }
    if (members.count)
        qsort(members.items, members.count, sizeof *members.items, compare_ranks);
    double at = (graph->breadth - breadth) / 2;
    VECTOR_EACH (member, members) {
        (*member)->rank = (*member)->across = at + size_across(graph, *member) / 2;
        at += size_across(graph, *member) + NEIGHBOUR_GAP;
    }
    VECTOR_FREE(members);
}

/* Gives the arrows the room that is left over. */
static void spread(Layering *graph) {
    const double room = (graph->downwards ? DRAWING_HEIGHT : DRAWING_WIDTH) / graph->scale;
    const double extra = fmin(40, (room - graph->length) / graph->layer_count);
    for (uint32_t layer = 1; layer < graph->layer_count; layer++) {
        graph->starts[layer] += extra * layer;
        graph->length += extra;
    }
}

static void place(Layering *graph) {
    if (graph->segments.count)
        spread(graph);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        for (uint32_t layer = graph->layer_count; sweep && layer-- > 0;)
            place_layer(graph, layer, layer + 1);
        for (uint32_t layer = 0; layer < graph->layer_count; layer++)
            place_layer(graph, layer, layer - 1);
    }
}

static void write_point(const Layering *graph, char verb, double along, double across, Text *out) {
    text_printf(out, "%c%.1f %.1f", verb, graph->downwards ? across : along,
                graph->downwards ? along : across);
}

static double middle_along(const Layering *graph, const LayerNode *node) {
    return graph->starts[node->layer] + graph->depths[node->layer] / 2;
}

/* It bends only between the layers, where no box is. */
static void draw_segment(const Layering *graph, Segment segment, Drawing *drawing) {
    const LayerNode *from = &graph->nodes.items[segment.from],
                    *to = &graph->nodes.items[segment.to];
    const double leave = graph->starts[from->layer] + graph->depths[from->layer];
    const double arrive = graph->starts[to->layer] - (to->row ? 8 : 0);
    const double tip = middle_along(graph, to) - size_along(graph, to) / 2;
    Text *out = &drawing->body;
    text_append(out, "<path fill=\"none\" stroke=\"" MUTED "\" stroke-width=\"1.4\" d=\"");
    write_point(graph, 'M', middle_along(graph, from), from->across, out);
    write_point(graph, 'L', leave, from->across, out);
    write_point(graph, 'C', (leave + arrive) / 2, from->across, out);
    write_point(graph, ' ', (leave + arrive) / 2, to->across, out);
    write_point(graph, ' ', arrive, to->across, out);
    write_point(graph, 'L', tip - (to->row ? 4 : 0), to->across, out);
    text_append(out, "\"/>\n");
    if (to->row && graph->downwards)
        svg_arrowhead(drawing, to->across, tip, 90, MUTED);
    else if (to->row)
        svg_arrowhead(drawing, tip, to->across, 0, MUTED);
}

static void draw_landmark(const Layering *graph, const LayerNode *node, Drawing *drawing) {
    const double x = graph->downwards ? node->across : middle_along(graph, node);
    const double y = graph->downwards ? middle_along(graph, node) : node->across;
    const bool by_route = true_at(node->row, "by_route");
    text_printf(&drawing->body,
                "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%d\" rx=\"8\" %s/>\n",
                x - node->width / 2, y - NODE_HEIGHT / 2.0, node->width, NODE_HEIGHT,
                by_route ? "fill=\"" PALE_AMBER "\" stroke=\"" AMBER "\" stroke-dasharray=\"5 3\""
                         : "fill=\"" PALE_BLUE "\" stroke=\"" BLUE "\"");
    const bool timed = json_object_get(node->row, "earliest");
    svg_text(drawing, x, timed ? y - 8 : y,
             (TextStyle){TYPE_SIZE, INK, ANCHOR_MIDDLE, true, WIDEST_NAME},
             string_at(node->row, "atom"));
    if (!timed)
        return;
    const size_t earliest = number_at(node->row, "earliest"),
                 latest = number_at(node->row, "latest");
    svg_text(drawing, x, y + 11, (TextStyle){13, MUTED, ANCHOR_MIDDLE, false, 0},
             phrase(earliest == latest ? "step %zu" : "steps %zu–%zu", earliest, latest).text);
}

static void draw_graph(const Layering *graph, Drawing *drawing) {
    const double width = graph->scale * (graph->downwards ? graph->breadth : graph->length);
    drawing->height = graph->scale * (graph->downwards ? graph->length : graph->breadth);
    text_printf(&drawing->body, "<g transform=\"translate(%.1f 0) scale(%.3f)\">\n",
                (DRAWING_WIDTH - width) / 2, graph->scale);
    VECTOR_EACH (segment, graph->segments)
        draw_segment(graph, *segment, drawing);
    VECTOR_EACH (node, graph->nodes)
        if (node->row)
            draw_landmark(graph, node, drawing);
    text_append(&drawing->body, "</g>\n");
}

static json_t *rows_of(const json_t *landmarks) {
    if (json_object_get(landmarks, "rows"))
        return json_incref(json_object_get(landmarks, "rows"));
    const json_t *atoms = json_object_get(landmarks, "atoms");
    json_t *rows = json_array();
    for (size_t i = 0; i < json_array_size(atoms); i++)
        json_array_append_new(rows, json_pack("{sO}", "atom", json_array_get(atoms, i)));
    return rows;
}

void chart_ordering(const json_t *landmarks, Drawing *drawing) {
    json_t *rows = rows_of(landmarks);
    const size_t all = json_array_size(rows);
    uint32_t shown = all < MOST_NODES ? (uint32_t)all : MOST_NODES;
    Layering graph = best_layering(rows, shown);
    while (graph.scale < SMALLEST_SCALE && shown > 1) {
        layering_free(&graph);
        graph = best_layering(rows, shown -= 1 + shown / 16);
    }
    place(&graph);
    draw_graph(&graph, drawing);
    bool by_route = false;
    VECTOR_EACH (node, graph.nodes)
        by_route |= true_at(node->row, "by_route");
    Text *caption = &drawing->caption;
    const size_t open = length_at(landmarks, "undecided");
    if (json_object_get(landmarks, "rows"))
        text_printf(caption,
                    "Each with the steps where it first occurs. An arrow: earlier in every plan.%s",
                    by_route ? " Dashed: due to the route." : "");
    else if (open)
        text_printf(caption, "Those proved so far; %zu more might be. Their order is not known.",
                    open);
    else
        text_append(caption, "Their order was not found in time.");
    if (shown < all)
        text_printf(caption, " The first %u of %zu.", shown, all);
    layering_free(&graph);
    json_decref(rows);
}
