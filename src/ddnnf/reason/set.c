#include "ddnnf/reason/set.h"

#include "ddnnf/parallel.h"
#include "ddnnf/reason/graph/conditioning.h"
#include "ddnnf/reason/symmetry/coset_code.h"
#include "ddnnf/reason/symmetry/folding.h"
#include "ddnnf/reason/symmetry/orbit_unfolding.h"
#include "ddnnf/trim.h"

static PlanSet *allocate_set(const Circuit *graph) {
    PlanSet *set = NEW(PlanSet);
    set->references = 1;
    set->graph = graph;
    set->by_length = NEW_ARRAY(mpz_t, graph->limit + 1);
    for (uint32_t length = 0; length <= graph->limit; length++)
        mpz_init(set->by_length[length]);
    mpz_init(set->count);
    return set;
}

static PlanSet *planset_of(Circuit *graph) {
    PlanSet *set = allocate_set(graph);
    set->own_graph = graph;
    return set;
}

PlanSet *planset_over(const Circuit *graph, Work *work) {
    if (!graph->symmetry || !graph->state_count)
        return allocate_set(graph);
    Quotient *quotient = quotient_new(graph, work);
    if (!quotient)
        return NULL;
    PlanSet *set = allocate_set(graph);
    Stabiliser whole = stabiliser_new(graph->symmetry);
    set->unfolding = unfolding_new(quotient, &whole);
    stabiliser_free(&whole);
    quotient_free(quotient);
    return set;
}

void planset_free(PlanSet *set) {
    if (!set || --set->references)
        return;
    for (uint32_t length = 0; length <= set->graph->limit; length++)
        mpz_clear(set->by_length[length]);
    free(set->by_length);
    flow_free(&set->counting);
    mpz_clear(set->count);
    backward_counts_free(&set->for_samples);
    backward_counts_free(&set->for_ranks);
    free(set->untimed_shares[false]);
    free(set->untimed_shares[true]);
    for (size_t i = 0; i < COUNT_OF(set->untimed_verdicts); i++) {
        verdicts_free(&set->untimed_verdicts[i]);
    }
    planset_free(set->keeping_start);
    planset_free(set->unfolded[false]);
    planset_free(set->unfolded[true]);
    unfolding_free(set->unfolding);
    unfolding_free(set->decoding);
    circuit_free(set->own_graph);
    free(set);
}

bool planset_is_empty(const PlanSet *set) {
    return set->graph->state_count == 0;
}

PlanSet *planset_share(PlanSet *set) {
    set->references++;
    return set;
}

bool planset_has_real_labels(const PlanSet *set) {
    return !set->unfolding || stabiliser_is_trivial(&set->unfolding->stabiliser, false);
}

static void sort_edges(void *context, Part part) {
    const Circuit *graph = context;
    for (NodeId node = part.nodes.begin; node < part.nodes.end; node++)
        edges_sort(graph->edges + graph->first_edge[node], circuit_degree(graph, node));
    ticks_add((part.nodes.end - part.nodes.begin) * node_ticks(graph, 2));
}

PlanSet *planset_refine(PlanSet *set, const Stabiliser *stabiliser, size_t most_edges, Work *work) {
    if (stabiliser_equal(stabiliser, &set->unfolding->stabiliser))
        return planset_share(set);
    if (set->graph->edge_count > most_edges ||
        !quotient_annotate_all(set->unfolding->quotient, work))
        return NULL;
    budget_report(work->budget, "telling objects apart over %zu edges", set->graph->edge_count);
    Unfolding *unfolding = unfolding_new(set->unfolding->quotient, stabiliser);
    const bool by_orbits = !unfolding->code->fact_words && unfolding_keeps_start(set->unfolding);
    Circuit *graph = (by_orbits ? circuit_unfold_orbits : circuit_unfold)(
        set->graph, set->unfolding, unfolding, most_edges, work);
    if (!graph) {
        unfolding_free(unfolding);
        return NULL;
    }
    PlanSet *finer = planset_of(graph);
    for (uint32_t length = 0; mpz_sgn(set->count) && length <= graph->limit; length++)
        mpz_set(finer->by_length[length], set->by_length[length]);
    mpz_set(finer->count, set->count);
    if (!stabiliser_is_trivial(stabiliser, true)) {
        finer->unfolding = unfolding;
        return finer;
    }
    free(unfolding->origins);
    unfolding->origins = NULL;
    finer->decoding = unfolding;
    pass_over_parts(&(PartPass){graph, .visit = sort_edges, .ticks_per_node = node_ticks(graph, 2)},
                    (NodeRange){0, graph->state_count}, work);
    if (work->failed)
        planset_free(finer);
    return work->failed ? NULL : finer;
}

/* Takes over a product of the set's graph, and its origins (graph/product.h). */
static PlanSet *planset_of_product(const PlanSet *set, Circuit *product, uint32_t *origins) {
    PlanSet *narrower = planset_of(product);
    if (set->unfolding && product->state_count)
        narrower->unfolding = unfolding_of_product(set->unfolding, product, origins);
    else
        free(origins);
    if ((narrower->decoding = set->decoding))
        set->decoding->references++;
    return narrower;
}

/* Makes the set, which is new, one in which the two rows share a cell, if its plans allow that. */
static bool try_joining(PlanSet *set, Row a, Row b, Work *work) {
    Stabiliser joined = stabiliser_copy(&set->unfolding->stabiliser);
    stabiliser_join(&joined, a, b);
    Unfolding *coarser = unfolding_new(set->unfolding->quotient, &joined);
    stabiliser_free(&joined);
    Circuit *folded = circuit_fold(set->graph, set->unfolding, coarser, work);
    unfolding_free(folded ? set->unfolding : coarser);
    if (folded) {
        circuit_free(set->own_graph);
        set->graph = set->own_graph = folded;
        set->unfolding = coarser;
    }
    return folded != NULL;
}

/* A query has just split cells. Tries to join each small part with the rows of another cell that
 * start alike, since the route may now ask the same of both. */
static void fold_new_cells(PlanSet *set, const Stabiliser *before, Work *work) {
    const SymmetryGroup *group = before->group;
    if (!set->unfolding ||
        bitset_count(set->unfolding->stabiliser.remembered, bitset_words(group->task->fact_count)))
        return;
    Stabiliser start = stabiliser_new(group);
    stabiliser_keep_start(&start);
    for (uint32_t a = 0; a < group->row_count; a++) {
        const Stabiliser *now = &set->unfolding->stabiliser;
        if (stabiliser_leader(now, a) != a ||
            2 * stabiliser_cell_size(now, (Row)a) > stabiliser_cell_size(before, (Row)a))
            continue;
        for (uint32_t b = 0; b < group->row_count && !work->failed; b++)
            if (start.cell_of[b] == start.cell_of[a] && before->cell_of[b] != before->cell_of[a] &&
                stabiliser_leader(now, b) == b && try_joining(set, (Row)b, (Row)a, work))
                break;
    }
    stabiliser_free(&start);
}

PlanSet *planset_keeping(PlanSet *set, const Query *query, Work *work) {
    if (!set->unfolding)
        return planset_share(set);
    Stabiliser stabiliser = stabiliser_copy(&set->unfolding->stabiliser);
    stabiliser_keep_queries(&stabiliser, (Constraints){&query, 1});
    PlanSet *view = planset_refine(set, &stabiliser, SIZE_MAX, work);
    stabiliser_free(&stabiliser);
    return view;
}

PlanSet *planset_restrict(PlanSet *set, const Query *query, bool negated, Work *work) {
    PlanSet *view = planset_keeping(set, query, work);
    if (!view)
        return NULL;
    uint32_t *origins = NULL;
    Circuit *product =
        circuit_condition(view->graph, query, negated, view->unfolding ? &origins : NULL, work);
    PlanSet *narrower = product ? planset_of_product(view, product, origins) : NULL;
    if (narrower && set->unfolding)
        fold_new_cells(narrower, &set->unfolding->stabiliser, work);
    if (work->failed) {
        planset_free(narrower);
        narrower = NULL;
    } else if (!narrower) {
        narrower = planset_share(set);
    }
    planset_free(view);
    return narrower; // NOLINT(clang-analyzer-unix.Malloc): if it is `view`, it is held twice
}

PlanSet *planset_accepted(PlanSet *set, const PlanAutomaton *automaton, uint32_t limit,
                          Work *work) {
    uint32_t *origins = NULL;
    Circuit *product =
        circuit_product(set->graph, automaton, limit, set->unfolding ? &origins : NULL, work);
    return product        ? planset_of_product(set, product, origins)
           : work->failed ? NULL
                          : planset_share(set);
}

PlanSet *planset_shorten(PlanSet *set, uint32_t limit, Work *work) {
    return planset_accepted(set, &(PlanAutomaton){.start = PLAN_ACCEPTED}, limit, work);
}
