#include "ddnnf/compile/extraction.h"

Extraction *extraction_new(const StateGraph *graph, const StateLayout *layout, uint32_t horizon) {
    return trimmer_new(
        &(ExplicitGraph){
            .task = layout ? layout->task : NULL,
            .node_count = graph->layer_ends.count ? graph->state_count : 0,
            .first_edge = graph->first_edge.items,
            .targets = graph->targets.items,
            .labels = graph->labels.items,
            .bounds = graph->bounds.items,
            .states = graph->keys.items,
            .words = layout ? graph->key_words : 0,
            .layout = layout,
            .layer_ends = {graph->layer_ends.items, (uint32_t)graph->layer_ends.count}},
        horizon);
}
