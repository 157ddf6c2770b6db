/* A relation that :init gives in one direction only. */
#include "explain/repair/search.h"

#include "explain/model/shapes.h"

/* People forget that a map has two directions. An order has only one. */
static const double PLAUSIBILITIES[] = {[PATH_NONE] = -1.5, [PATH_COUNTER] = -6, [PATH_MAP] = 3};

static Edit reversed(RepairSearch *search, const LiftedAtom *fact, const uint32_t ends[2]) {
    Term *terms = ARENA_KEEP(search->arena, fact->arguments);
    terms[ends[0]] = fact->arguments.items[ends[1]];
    terms[ends[1]] = fact->arguments.items[ends[0]];
    const LiftedAtom atom = {fact->predicate, {terms, fact->arguments.count}, {0}};
    return (Edit){EDIT_INIT, NO_ID,
                  .added = {ROLE_ADDS, .atom = arena_copy(search->arena, &atom, 1, sizeof atom)}};
}

static bool ends_are_alike(const ModelStatistics *stats, const PredicateUse *use) {
    const uint32_t from = use->first_position + use->ends[0],
                   to = use->first_position + use->ends[1];
    return from != to && stats->types.items[from] == stats->types.items[to] &&
           (use->path != PATH_NONE || positions_go_together(stats, from, to, NO_ID));
}

/* Whether any relation leads from the fact's second end to its first. So `left` has its way back in
 * `right`, and (next a b east) in (next b a west). */
static bool has_way_back(const Interner *links, const LiftedAtom *fact, const uint32_t ends[2]) {
    const uint32_t back[] = {fact->arguments.items[ends[1]].index,
                             fact->arguments.items[ends[0]].index};
    return intern_find(links, back, sizeof back) != NO_ID;
}

static Interner list_links(const ModelStatistics *stats) {
    Interner links = {0};
    VECTOR_EACH (fact, stats->model->init) {
        const uint32_t *ends = stats->predicates[fact->predicate].ends;
        if (ends[0] != ends[1])
            intern(&links,
                   (uint32_t[]){fact->arguments.items[ends[0]].index,
                                fact->arguments.items[ends[1]].index},
                   2 * sizeof(uint32_t));
    }
    return links;
}

void add_reverse_relations(RepairSearch *search) {
    const Model *model = search->inquiry->model;
    Interner links = list_links(&search->stats);
    VECTOR(Edit) edits = {0};
    for (uint32_t id = 0; id < model->predicates.count; id++) {
        const PredicateUse *use = &search->stats.predicates[id];
        const Predicate *predicate = &model->predicates.items[id];
        /* Where most facts hold both ways, the others are single edits. */
        if (predicate->is_added || 2 * use->both_ways >= use->given - use->reflexive ||
            !ends_are_alike(&search->stats, use))
            continue;
        size_t one_way = edits.count = 0;
        ticks_add(model->init.count);
        VECTOR_EACH (fact, model->init)
            if (fact->predicate == id && !is_in_init(&search->stats, fact, true)) {
                VECTOR_PUSH(edits, reversed(search, fact, use->ends));
                one_way += !has_way_back(&links, fact, use->ends);
            }
        if (2 * one_way <= edits.count)
            continue;
        const EditSet set = search_keep_edits(search, edits.items, edits.count);
        char *reason =
            text_format("The facts of %s are given one way only, and %s.", predicate->name,
                        use->path == PATH_MAP ? "nothing can move against them"
                                              : "do not hold the other way by themselves");
        RepairCandidate *candidate =
            search_add(search, (RepairCandidate){set, edit_site(model, set.items[0]),
                                                 search_keep_text(search, reason),
                                                 .plausibility = PLAUSIBILITIES[use->path]});
        candidate->settled = !screening_passes(&search->screening, set, search->screening.flaws,
                                               &candidate->screened) ||
                             candidate->screened.flaws > 0;
    }
    VECTOR_FREE(edits);
    intern_free(&links);
}
