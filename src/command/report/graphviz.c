/* The landmark graph in the DOT language. */
#include "command/report/diagram.h"

/* Inside quotes Graphviz reads HTML entities, and then backslash escapes. */
static void write_line(const char *text, Text *out) {
    Text escaped = {0};
    markup_escape(&escaped, text);
    for (const char *at = text_string(&escaped); *at; at++)
        text_printf(out, *at == '\\' ? "\\\\" : "%c", *at);
    text_append(out, *text ? "\\n" : "");
    text_free(&escaped);
}

static void write_style(const DiagramStyle *style, Text *out) {
    text_printf(out, "style=\"%s\", color=\"%s\"];\n", style->dot, style->stroke);
}

void graphviz_landmarks(const Diagram *graph, Drawing *drawing) {
    Text *out = &drawing->body;
    for (size_t i = 0; i < graph->nodes.count; i++) {
        const DiagramNode *node = &graph->nodes.items[i];
        const DiagramStyle *style = &MARK_STYLES[node->mark];
        const char *const lines[] = {node->name, node->steps.text, style->meaning,
                                     node->price.text};
        text_printf(out, "  n%zu [label=\"", i);
        for (size_t line = 0; line < COUNT_OF(lines); line++)
            write_line(lines[line], out);
        text_printf(out, "\", fillcolor=\"%s\", ", style->fill);
        write_style(style, out);
    }
    bool drawn[ARROW_KIND_COUNT] = {0};
    VECTOR_EACH (arrow, graph->arrows) {
        text_printf(out, "  n%u -> n%u [", arrow->from, arrow->to);
        write_style(&ARROW_STYLES[arrow->kind], out);
        drawn[arrow->kind] = true;
    }
    for (ArrowKind kind = 0; kind < ARROW_KIND_COUNT; kind++)
        if (drawn[kind])
            text_printf(&drawing->caption, " A %s arrow: %s.", ARROW_STYLES[kind].dot,
                        ARROW_STYLES[kind].meaning);
}

void graphviz_finish(const Drawing *drawing, Text *out) {
    text_append(out, "digraph landmarks {\n  label=\"");
    write_line(text_string(&drawing->title), out);
    write_line(text_string(&drawing->source), out);
    write_line(text_string(&drawing->caption), out);
    text_printf(out, "\";\n  labelloc=t;\n  node [shape=box];\n%s}\n", text_string(&drawing->body));
}
