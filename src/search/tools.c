#include "search/tools.h"

SearchTools tools_new(Analysis *analysis, uint64_t seed) {
    return (SearchTools){
        .analysis = analysis, .task = analysis_task(analysis), .random = random_seeded(seed)};
}

void tools_free(SearchTools *tools) {
    plan_pool_free(&tools->pool);
    ff_free(&tools->ff);
    counting_heuristics_free(&tools->counting);
    timed_relaxation_free(tools->timed);
    free(tools->unit_weights);
    free(tools->demand);
}

static Ticks evaluation_ticks(const SearchTools *tools) {
    const Ticks atoms = tools->relaxed->atom_count;
    return 2000 + 20 * atoms + 3 * (Ticks)tools->ff.first_user[atoms];
}

void tools_prepare(SearchTools *tools) {
    if (tools->relaxed)
        return;
    tools->relaxed = analysis_relaxed_task(tools->analysis);
    tools->successors = analysis_successor_generator(tools->analysis);
    tools->ff = ff_new(tools->relaxed);
    tools->unit_weights = ff_weights_new(tools->relaxed);
    tools->evaluation_ticks = evaluation_ticks(tools);
    tools->demand = NEW_ARRAY(uint32_t, tools->task->fact_count);
}

TimedRelaxation *tools_timed_relaxation(SearchTools *tools) {
    if (!tools->timed)
        tools->timed = timed_relaxation_new(tools->relaxed);
    return tools->timed;
}

bool tools_prune(SearchTools *tools, Budget *budget, Error *error) {
    if (!tools->pruned && (tools->pruned = analysis_pruned_task(tools->analysis, budget, error))) {
        ff_restrict(&tools->ff, tools->pruned->usable);
        tools->evaluation_ticks = evaluation_ticks(tools);
    }
    return tools->pruned != NULL;
}

int64_t luby(uint64_t index) {
    for (uint64_t place = index + 1;;) {
        const uint64_t top = (uint64_t)1 << (63 - __builtin_clzll(place));
        if (place == 2 * top - 1)
            return (int64_t)top;
        place -= top - 1;
    }
}
