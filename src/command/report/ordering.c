/* Landmarks as a layered graph, after Sugiyama, Tagawa and Toda (1981): layers of bounded width,
 * bend points where an arrow crosses a layer, and barycentre ordering within each. */
#include "command/report/diagram.h"

#include <math.h>

enum { NODES_ON_SLIDE = 80, SWEEPS = 4, NAME_SIZE = 15, NOTE_SIZE = 13, WIDEST_NAME = 560 };
enum { LINE_HEIGHT = 17, PADDING = 10, NARROWEST_NODE = 100, NEIGHBOUR_GAP = 12 };
enum { DENSE = 2 }; /* arrows for each landmark, beyond which they hide one another */
static const double LARGEST_SCALE = 1.3, GOOD_SCALE = 0.9, SMALLEST_SCALE = 0.75;

/* A landmark, or a bend. "Along" is the way that the arrows run. */
typedef struct {
    const DiagramNode *landmark; /* NULL for a bend */
    uint32_t layer;
    uint32_t bends[ARROW_KIND_COUNT]; /* in the next layer, which its long arrows share; or 0 */
    double width, height, across, rank;
    double pull, neighbours; /* the sum of their places across, and their number */
} LayerNode;

typedef struct {
    uint32_t landmarks;
    double start, depth, breadth;
} LayerExtent;

typedef struct {
    bool downwards, on_slide;
    VECTOR(LayerNode) nodes; /* the landmarks come first */
    VECTOR(DiagramArrow) segments;
    VECTOR(LayerExtent) layers;
    double length, breadth, scale;
} Layering;

static double size_across(const Layering *graph, const LayerNode *node) {
    return graph->downwards ? node->width : node->height;
}

static double size_along(const Layering *graph, const LayerNode *node) {
    return graph->downwards ? node->height : node->width;
}

static void add_landmark(Layering *graph, const DiagramNode *landmark, uint32_t layer) {
    if (layer == graph->layers.count)
        VECTOR_PUSH(graph->layers, (LayerExtent){0});
    graph->layers.items[layer].landmarks++;
    const double name =
        fmin(graph->on_slide ? WIDEST_NAME : INFINITY, svg_code_width(landmark->name, NAME_SIZE));
    const double price = 0.9 * svg_code_width(landmark->price.text, NOTE_SIZE);
    const int lines = 1 + (*landmark->steps.text != '\0') + (*landmark->price.text != '\0');
    const LayerNode node = {landmark, layer,
                            .width = fmax(NARROWEST_NODE, fmax(name, price) + 2 * PADDING),
                            .height = lines * LINE_HEIGHT + PADDING};
    VECTOR_PUSH(graph->nodes, node);
}

static void add_segments(Layering *graph, DiagramArrow arrow) {
    const uint32_t last = graph->nodes.items[arrow.to].layer;
    for (uint32_t layer = graph->nodes.items[arrow.from].layer + 1; layer < last; layer++) {
        uint32_t bend = graph->nodes.items[arrow.from].bends[arrow.kind];
        if (!bend) {
            bend = graph->nodes.items[arrow.from].bends[arrow.kind] = (uint32_t)graph->nodes.count;
            VECTOR_PUSH(graph->nodes, (LayerNode){.layer = layer});
            VECTOR_PUSH(graph->segments, (DiagramArrow){arrow.from, bend, arrow.kind});
        }
        arrow.from = bend;
    }
    VECTOR_PUSH(graph->segments, arrow);
}

/* Of the first `count` landmarks. */
static void assign_layers(Layering *graph, const Diagram *landmarks, uint32_t count,
                          uint32_t per_layer) {
    const DiagramArrow *arrows = landmarks->arrows.items;
    size_t seen = 0;
    VECTOR_RESERVE(graph->nodes, count);
    VECTOR_RESERVE(graph->layers, count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t layer = 0;
        for (; seen < landmarks->arrows.count && arrows[seen].to == i; seen++)
            if (graph->nodes.items[arrows[seen].from].layer >= layer)
                layer = graph->nodes.items[arrows[seen].from].layer + 1;
        while (layer < graph->layers.count && graph->layers.items[layer].landmarks == per_layer)
            layer++;
        add_landmark(graph, &landmarks->nodes.items[i], layer);
    }
    for (size_t i = 0; i < seen; i++)
        add_segments(graph, arrows[i]);
}

/* Its scale is that at which it fits. */
static Layering layering_new(const Diagram *landmarks, uint32_t count, uint32_t per_layer,
                             bool downwards, bool on_slide) {
    Layering graph = {.downwards = downwards, .on_slide = on_slide};
    assign_layers(&graph, landmarks, count, per_layer);
    VECTOR_EACH (node, graph.nodes) {
        LayerExtent *layer = &graph.layers.items[node->layer];
        layer->breadth += size_across(&graph, node) + NEIGHBOUR_GAP;
        layer->depth = fmax(layer->depth, size_along(&graph, node));
        graph.breadth = fmax(graph.breadth, layer->breadth);
    }
    /* An arrow that goes far across needs more room along. */
    const double gap = !graph.segments.count ? NEIGHBOUR_GAP
                       : downwards           ? fmax(32, graph.breadth / 14)
                                             : 64;
    VECTOR_EACH (layer, graph.layers) {
        layer->start = graph.length > 0 ? graph.length + gap : 0;
        graph.length = layer->start + layer->depth;
    }
    graph.scale = !on_slide
                      ? PAGE_WIDTH / graph.breadth
                      : fmin(LARGEST_SCALE,
                             fmin(DRAWING_WIDTH / (downwards ? graph.breadth : graph.length),
                                  DRAWING_HEIGHT / (downwards ? graph.length : graph.breadth)));
    return graph;
}

static void layering_free(Layering *graph) {
    VECTOR_FREE(graph->nodes);
    VECTOR_FREE(graph->segments);
    VECTOR_FREE(graph->layers);
}

static void keep_better(Layering *best, Layering other) {
    const bool better = other.scale > 1.08 * best->scale;
    layering_free(better ? best : &other);
    *best = better ? other : *best;
}

/* Both narrow the layers only while they must, since that adds bends. */
static Layering layering_for_slide(const Diagram *landmarks, uint32_t count) {
    Layering best = {0};
    for (uint32_t per_layer = count; per_layer && best.scale < GOOD_SCALE; per_layer--) {
        keep_better(&best, layering_new(landmarks, count, per_layer, false, true));
        keep_better(&best, layering_new(landmarks, count, per_layer, true, true));
    }
    return best;
}

static Layering layering_for_page(const Diagram *landmarks, uint32_t count) {
    Layering best = {0};
    for (uint32_t per_layer = PAGE_WIDTH / NARROWEST_NODE; per_layer && best.scale < 1; per_layer--)
        keep_better(&best, layering_new(landmarks, count, per_layer, true, false));
    best.scale = 1;
    return best;
}

static int compare_ranks(const void *left, const void *right) {
    const LayerNode *a = *(LayerNode *const *)left, *b = *(LayerNode *const *)right;
    return a->rank != b->rank ? (a->rank > b->rank) - (a->rank < b->rank) : (a > b) - (a < b);
}

/* Ranks each node by the mean place of its neighbours in the layer `towards`. */
static void place_layer(Layering *graph, uint32_t layer, uint32_t towards) {
    VECTOR_EACH (segment, graph->segments) {
        LayerNode *node = &graph->nodes.items[towards < layer ? segment->to : segment->from];
        const LayerNode *other = &graph->nodes.items[towards < layer ? segment->from : segment->to];
        if (node->layer == layer && other->layer == towards) {
            node->pull += other->across;
            node->neighbours++;
        }
    }
    VECTOR(LayerNode *) members = {0};
    VECTOR_EACH (node, graph->nodes)
        if (node->layer == layer) {
            node->rank = node->neighbours > 0 ? node->pull / node->neighbours : node->rank;
            node->pull = node->neighbours = 0;
            VECTOR_PUSH(members, node);
        }
    if (members.count)
        qsort(members.items, members.count, sizeof *members.items, compare_ranks);
    double at = 0;
    VECTOR_EACH (member, members) {
        const double half = (size_across(graph, *member) + NEIGHBOUR_GAP) / 2;
        (*member)->across = fmax(at + half, (*member)->rank);
        at = (*member)->across + half;
    }
    /* Pushing from each side in turn and taking the mean keeps them apart, and near their ranks. */
    double back = graph->breadth, forth = graph->breadth,
           ahead = graph->layers.items[layer].breadth;
    for (size_t i = members.count; i-- > 0;) {
        LayerNode *node = members.items[i];
        const double half = (size_across(graph, node) + NEIGHBOUR_GAP) / 2;
        ahead -= 2 * half;
        forth = fmin(forth - half, node->across) - half;
        back = fmin(back - half, node->rank) - half;
        node->rank = node->across = (forth + fmax(back, ahead)) / 2 + half;
    }
    VECTOR_FREE(members);
}

/* Gives the arrows the room that is left over. */
static void spread(Layering *graph) {
    const double room = (graph->downwards ? DRAWING_HEIGHT : DRAWING_WIDTH) / graph->scale;
    const double extra = fmin(40, (room - graph->length) / (double)graph->layers.count);
    for (uint32_t layer = 1; layer < graph->layers.count; layer++) {
        graph->layers.items[layer].start += extra * layer;
        graph->length += extra;
    }
}

static void place(Layering *graph) {
    if (graph->on_slide && graph->segments.count)
        spread(graph);
    VECTOR_EACH (node, graph->nodes)
        node->rank = graph->breadth / 2;
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        for (uint32_t layer = (uint32_t)graph->layers.count; sweep && layer-- > 0;)
            place_layer(graph, layer, layer + 1);
        for (uint32_t layer = 0; layer < graph->layers.count; layer++)
            place_layer(graph, layer, layer - 1);
    }
}

static void write_point(const Layering *graph, char verb, double along, double across, Text *out) {
    text_printf(out, "%c%.1f %.1f", verb, graph->downwards ? across : along,
                graph->downwards ? along : across);
}

static double middle_along(const Layering *graph, const LayerNode *node) {
    const LayerExtent *layer = &graph->layers.items[node->layer];
    return layer->start + layer->depth / 2;
}

/* Ends the element. */
static void write_style(const DiagramStyle *style, Drawing *drawing) {
    text_printf(&drawing->body, " fill=\"%s\" stroke=\"%s\" %s/>\n", style->fill, style->stroke,
                style->svg);
}

/* It bends only between the layers, where no box is. */
static void draw_segment(const Layering *graph, DiagramArrow segment, Drawing *drawing) {
    const LayerNode *from = &graph->nodes.items[segment.from],
                    *to = &graph->nodes.items[segment.to];
    const LayerExtent *layers = graph->layers.items;
    const double leave = layers[from->layer].start + layers[from->layer].depth;
    const double arrive = layers[to->layer].start - (to->landmark ? 8 : 0);
    const double tip = middle_along(graph, to) - size_along(graph, to) / 2;
    const DiagramStyle *style = &ARROW_STYLES[segment.kind];
    Text *out = &drawing->body;
    text_append(out, "<path d=\"");
    write_point(graph, 'M', middle_along(graph, from), from->across, out);
    write_point(graph, 'L', leave, from->across, out);
    write_point(graph, 'C', (leave + arrive) / 2, from->across, out);
    write_point(graph, ' ', (leave + arrive) / 2, to->across, out);
    write_point(graph, ' ', arrive, to->across, out);
    write_point(graph, 'L', tip - (to->landmark ? 4 : 0), to->across, out);
    text_append(out, "\"");
    write_style(style, drawing);
    if (to->landmark && graph->downwards)
        svg_arrowhead(drawing, to->across, tip, 90, style->stroke);
    else if (to->landmark)
        svg_arrowhead(drawing, tip, to->across, 0, style->stroke);
}

static void draw_box(LandmarkMark mark, double x, double y, double width, double height,
                     Drawing *drawing) {
    text_printf(&drawing->body, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"", x, y,
                width, height);
    write_style(&MARK_STYLES[mark], drawing);
}

static void draw_landmark(const Layering *graph, const LayerNode *node, Drawing *drawing) {
    const DiagramNode *landmark = node->landmark;
    const double x = graph->downwards ? node->across : middle_along(graph, node);
    const double top =
        (graph->downwards ? middle_along(graph, node) : node->across) - node->height / 2;
    const double y = top + (PADDING + LINE_HEIGHT) / 2.0;
    draw_box(landmark->mark, x - node->width / 2, top, node->width, node->height, drawing);
    svg_text(drawing, x, y,
             (TextStyle){NAME_SIZE, INK, ANCHOR_MIDDLE, true, node->width - 2 * PADDING},
             landmark->name);
    if (*landmark->steps.text)
        svg_text(drawing, x, y + LINE_HEIGHT,
                 (TextStyle){NOTE_SIZE, MUTED, ANCHOR_MIDDLE, false, 0}, landmark->steps.text);
    if (*landmark->price.text)
        svg_text(drawing, x, y + 2 * LINE_HEIGHT,
                 (TextStyle){NOTE_SIZE, GREEN, ANCHOR_MIDDLE, false, 0}, landmark->price.text);
}

static void draw_graph(const Layering *graph, Drawing *drawing) {
    drawing->width = graph->scale * (graph->downwards ? graph->breadth : graph->length);
    drawing->height = graph->scale * (graph->downwards ? graph->length : graph->breadth);
    text_printf(&drawing->body, "<g transform=\"scale(%.3f)\">\n", graph->scale);
    bool marks[LANDMARK_MARK_COUNT] = {0}, arrows[ARROW_KIND_COUNT] = {0};
    VECTOR_EACH (segment, graph->segments) {
        draw_segment(graph, *segment, drawing);
        arrows[segment->kind] = true;
    }
    VECTOR_EACH (node, graph->nodes)
        if (node->landmark) {
            draw_landmark(graph, node, drawing);
            marks[node->landmark->mark] = true;
        }
    text_append(&drawing->body, "</g>\n");
    Drawing sample = {0};
    for (LandmarkMark mark = 0; mark < LANDMARK_MARK_COUNT; mark++)
        if (marks[mark]) {
            draw_box(mark, 2, 2, SAMPLE_WIDTH - 4, SAMPLE_HEIGHT - 4, &sample);
            svg_explain(drawing, &sample, MARK_STYLES[mark].meaning);
        }
    for (ArrowKind kind = 0; kind < ARROW_KIND_COUNT; kind++)
        if (arrows[kind]) {
            text_printf(&sample.body, "<path d=\"M0 %dh%d\"", SAMPLE_HEIGHT / 2, SAMPLE_WIDTH - 4);
            write_style(&ARROW_STYLES[kind], &sample);
            svg_arrowhead(&sample, SAMPLE_WIDTH, SAMPLE_HEIGHT / 2.0, 0, ARROW_STYLES[kind].stroke);
            svg_explain(drawing, &sample, ARROW_STYLES[kind].meaning);
        }
}

void chart_ordering(Diagram *landmarks, Drawing *drawing) {
    const size_t thinned =
        landmarks->arrows.count > DENSE * landmarks->nodes.count ? diagram_thin(landmarks) : 0;
    const bool slide = is_on_slide(drawing);
    const uint32_t all = (uint32_t)landmarks->nodes.count;
    uint32_t shown = slide && all > NODES_ON_SLIDE ? NODES_ON_SLIDE : all;
    Layering graph = (slide ? layering_for_slide : layering_for_page)(landmarks, shown);
    while (graph.scale < SMALLEST_SCALE && shown > 1) {
        layering_free(&graph);
        graph = layering_for_slide(landmarks, shown -= 1 + shown / 16);
    }
    place(&graph);
    draw_graph(&graph, drawing);
    if (shown < all)
        text_printf(&drawing->caption, " The first %u of %u.", shown, all);
    if (thinned)
        text_printf(&drawing->caption, " Left out: %zu solid arrow%s beside a chain of others.",
                    thinned, plural(thinned));
    layering_free(&graph);
}
