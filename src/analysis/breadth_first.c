#include "analysis/breadth_first.h"

#include "query/observer.h"
#include "task/state.h"

enum { BYTES_BESIDE_NODE = 40, WORK_OF_SUCCESSOR = 9, FACTS_PER_WORK = 4 };

/* A node is a state's words, followed by the observer's memory. */
struct BreadthFirst {
    const Task *task;
    const SuccessorGenerator *successor_generator;
    const Condition *goal;
    size_t most_bytes;
    Observer observer;
    size_t node_words;
    Word *scratch;
    IdVector applicable;
    Interner nodes;
    uint32_t next, layer_end; /* the nodes from `next` up to `layer_end` are `depth` steps away */
    uint32_t depth;
    size_t work;
};

/* Moves on the memories of the node, and tells whether every constraint may still hold. */
static bool observe(BreadthFirst *search, Moment moment, const Word *state, OperatorId step,
                    Word *node) {
    search->work += search->observer.width;
    return observer_advance(&search->observer, moment, state, step,
                            (int64_t *)(node + state_words(search->task)));
}

static void keep_scratch(BreadthFirst *search) {
    intern(&search->nodes, search->scratch, search->node_words * sizeof(Word));
}

BreadthFirst *breadth_first_new(Analysis *analysis, const Condition *goal, Constraints constraints,
                                size_t most_bytes) {
    const Task *task = analysis_task(analysis);
    BreadthFirst *search = NEW(BreadthFirst);
    *search = (BreadthFirst){.task = task,
                             .successor_generator = analysis_successor_generator(analysis),
                             .goal = goal,
                             .most_bytes = most_bytes,
                             .node_words = state_words(task)};
    search->observer = observer_new(task, constraints);
    search->node_words += search->observer.width;
    search->scratch = NEW_ARRAY(Word, search->node_words);
    memcpy(search->scratch, task->initial_state, state_words(task) * sizeof(Word));
    if (observe(search, MOMENT_START, task->initial_state, NO_ID, search->scratch))
        keep_scratch(search);
    search->layer_end = intern_count(&search->nodes);
    return search;
}

void breadth_first_free(BreadthFirst *search) {
    if (!search)
        return;
    observer_free(&search->observer);
    VECTOR_FREE(search->applicable);
    free(search->scratch);
    intern_free(&search->nodes);
    free(search);
}

static bool may_end(BreadthFirst *search, const Word *node) {
    memcpy(search->scratch, node, search->node_words * sizeof(Word));
    return condition_holds(search->task, search->goal, node) &&
           observe(search, MOMENT_END, node, NO_ID, search->scratch);
}

static void expand(BreadthFirst *search, const Word *node) {
    const Task *task = search->task;
    applicable_operators(search->successor_generator, task, node, &search->applicable);
    search->work += 1 + task->fact_count / FACTS_PER_WORK;
    VECTOR_EACH (id, search->applicable) {
        search->work += WORK_OF_SUCCESSOR + search->node_words + task->rule_count +
                        task->operators[*id].effect_count;
        memcpy(search->scratch, node, search->node_words * sizeof(Word));
        if (observe(search, MOMENT_STEP, node, *id, search->scratch)) {
            state_apply(task, *id, node, search->scratch);
            keep_scratch(search);
        }
    }
}

bool breadth_first_run(BreadthFirst *search, size_t work, Budget *budget, Reach *reach,
                       Error *error) {
    const size_t most_nodes =
        search->most_bytes / (search->node_words * sizeof(Word) + BYTES_BESIDE_NODE);
    for (search->work = 0; search->next < intern_count(&search->nodes); search->next++) {
        if (search->next == search->layer_end) {
            search->depth++;
            search->layer_end = intern_count(&search->nodes);
            budget_report(budget, "visiting all states: step %u, %u states", search->depth,
                          search->layer_end);
        }
        if (reach->length < search->depth)
            reach->length = search->depth;
        if (search->work > work || intern_count(&search->nodes) > most_nodes)
            return true;
        if (!budget_poll(budget, error))
            return false;
        const Word *node = intern_key(&search->nodes, search->next);
        if (may_end(search, node)) {
            *reach = (Reach){REACH_FOUND, search->depth};
            return true;
        }
        expand(search, node);
    }
    reach->outcome = REACH_NEVER;
    return true;
}
