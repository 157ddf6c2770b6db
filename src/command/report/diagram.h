/* What the rows of `landmarks --order` say, for the two drawings of them: ours (ordering.c) and
 * that for Graphviz (graphviz.c). Marks and orderings differ in their lines, and not only in
 * colour. */
#pragma once

#include "command/handlers/explain/landmark_mark.h"
#include "command/report/svg.h"

typedef enum { ARROW_NEEDS, ARROW_AFTER, ARROW_KIND_COUNT } ArrowKind;

typedef struct {
    const char *meaning, *stroke, *fill;
    const char *svg, *dot; /* further attributes, in each language */
} DiagramStyle;

extern const DiagramStyle MARK_STYLES[LANDMARK_MARK_COUNT], ARROW_STYLES[ARROW_KIND_COUNT];

typedef struct {
    const char *name; /* borrowed from the answer */
    LandmarkMark mark;
    Phrase steps, price; /* "" where it is not known */
} DiagramNode;

typedef struct {
    uint32_t from, to;
    ArrowKind kind;
} DiagramArrow;

/* Arrows lead to later nodes, and are sorted by where they lead. Two nodes have at most one. */
typedef struct {
    VECTOR(DiagramNode) nodes;
    VECTOR(DiagramArrow) arrows;
} Diagram;

Diagram diagram_new(const json_t *ordered);
/* From `landmarks --so-far` and from the same with `--any-length`, which may be NULL. */
Diagram diagram_without_order(const json_t *landmarks, const json_t *any_length);
/* Takes out each greedy-necessary arrow beside which a chain of such arrows runs, and counts them.
 */
size_t diagram_thin(Diagram *graph);
void diagram_free(Diagram *graph);

/* It thins a dense diagram. */
void chart_ordering(Diagram *landmarks, Drawing *drawing);

/* For MEDIUM_GRAPHVIZ, in place of chart_ordering and svg_finish. */
void graphviz_landmarks(const Diagram *graph, Drawing *drawing);
void graphviz_finish(const Drawing *drawing, Text *out);
