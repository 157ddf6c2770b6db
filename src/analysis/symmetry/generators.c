/* Structural symmetries are the automorphisms of the problem description graph, which nauty finds.
 * A fact is two joined vertices, for true and for false. An action is two as well, joined to the
 * literals that it needs and to those that it brings about. */
#include "analysis/symmetry/generators.h"

#include "base/budget.h"

#include <nausparse.h>
#include <setjmp.h>

enum { MOST_LINKS = 4000000, MOST_GENERATORS = 512, NAUTY_BYTES_PER_VERTEX = 512 };
/* nauty is charged for each node of its search tree, and stopped after this much. */
static const Ticks MOST_TICKS = MEGATICKS(300);

typedef enum {
    COLOUR_TRUE,
    COLOUR_FALSE,
    COLOUR_GOAL,
    COLOUR_NEEDS,
    COLOUR_EFFECTS,
    COLOUR_PINNED
} Colour;

typedef struct {
    uint64_t colour;
    int vertex;
} ColouredVertex;

typedef struct {
    const Task *task;
    const uint32_t *point_of; /* by fact, or NO_ID */
    VECTOR(ColouredVertex) vertices;
    IdVector links;  /* pairs of vertices */
    Interner shapes; /* of actions; twins are one vertex, coloured by their number */
    IdVector shape;
} Graph;

/* nauty's callbacks take no context, and its stop flag is global. */
static pthread_mutex_t nauty_lock = PTHREAD_MUTEX_INITIALIZER;
static struct {
    Permutations found;
    uint32_t points;
    Ticks node_ticks, deadline;
    jmp_buf out_of_memory;
} current;

static uint64_t colour(Colour kind, uint64_t shade) {
    return (uint64_t)kind << 32 | shade;
}

static uint32_t add_vertex(Graph *graph, uint64_t paint) {
    VECTOR_PUSH(graph->vertices, (ColouredVertex){paint, (int)graph->vertices.count});
    return (uint32_t)graph->vertices.count - 1;
}

static void link_vertices(Graph *graph, uint32_t a, uint32_t b) {
    VECTOR_PUSH(graph->links, a);
    VECTOR_PUSH(graph->links, b);
}

static void push_literals(Graph *graph, IdList positive, IdList negative) {
    VECTOR_EACH (fact, positive)
        if (graph->point_of[*fact] != NO_ID)
            VECTOR_PUSH(graph->shape, 2 * graph->point_of[*fact]);
    VECTOR_EACH (fact, negative)
        if (graph->point_of[*fact] != NO_ID)
            VECTOR_PUSH(graph->shape, 2 * graph->point_of[*fact] + 1);
}

/* The graph does not encode formulas, derived facts and conditional effects. Whatever they touch
 * gets a colour of its own, so that no symmetry moves it. */
static void pin(Graph *graph, IdList facts) {
    VECTOR_EACH (fact, facts)
        if (graph->point_of[*fact] != NO_ID) {
            const uint32_t vertex = 2 * graph->point_of[*fact];
            graph->vertices.items[vertex].colour = colour(COLOUR_PINNED, vertex);
        }
}

static void pin_condition(Graph *graph, const Condition *condition) {
    pin(graph, condition->positive);
    pin(graph, condition->negative);
}

static void pin_definitions(Graph *graph) {
    const Task *task = graph->task;
    for (FormulaId id = 0; id < task->formula_count; id++)
        if (task->formulas[id].kind == FORMULA_FACT || task->formulas[id].kind == FORMULA_NOT_FACT)
            pin(graph, (IdList){&task->formulas[id].fact, 1});
    for (uint32_t i = 0; i < task->rule_count; i++)
        pin_condition(graph, &task->rules[i].body);
}

static bool reads_derived(const Task *task, IdList facts) {
    return facts.count && facts.items[facts.count - 1] >= task->basic_fact_count;
}

bool symmetry_may_move(const Task *task, OperatorId id) {
    const Operator *op = &task->operators[id];
    return !task->fluent_count && !op->effect_count && op->precondition.rest == FORMULA_TRUE &&
           !reads_derived(task, op->precondition.positive) &&
           !reads_derived(task, op->precondition.negative);
}

static void add_action(Graph *graph, OperatorId id, uint32_t first_vertex) {
    const Operator *op = &graph->task->operators[id];
    const bool pinned = !symmetry_may_move(graph->task, id);
    for (uint32_t i = 0; i < op->effect_count; i++) {
        pin_condition(graph, &op->effects[i].condition);
        pin(graph, op->effects[i].adds);
        pin(graph, op->effects[i].deletes);
    }
    graph->shape.count = 0;
    push_literals(graph, op->precondition.positive, op->precondition.negative);
    const size_t needs = graph->shape.count;
    push_literals(graph, op->adds, op->deletes);
    const size_t literals = graph->shape.count;
    VECTOR_PUSH(graph->shape, (uint32_t)needs);
    VECTOR_PUSH(graph->shape, pinned ? id : NO_ID);

    const uint32_t vertex = first_vertex + 2 * intern(&graph->shapes, graph->shape.items,
                                                      graph->shape.count * sizeof(uint32_t));
    if (vertex < graph->vertices.count) {
        graph->vertices.items[vertex].colour++;
        return;
    }
    add_vertex(graph, pinned ? colour(COLOUR_PINNED, vertex) : colour(COLOUR_NEEDS, 0));
    link_vertices(graph, vertex, add_vertex(graph, colour(COLOUR_EFFECTS, 0)));
    for (size_t i = 0; i < literals; i++)
        link_vertices(graph, i < needs ? vertex : vertex + 1, graph->shape.items[i]);
}

static void draw(Graph *graph, const Word *operators, uint32_t point_count) {
    const Task *task = graph->task;
    for (uint32_t point = 0; point < point_count; point++) {
        add_vertex(graph, colour(COLOUR_TRUE, 0));
        link_vertices(graph, 2 * point, add_vertex(graph, colour(COLOUR_FALSE, 0)));
    }
    const uint32_t goal = add_vertex(graph, colour(COLOUR_GOAL, 0));
    push_literals(graph, task->goal.positive, task->goal.negative);
    VECTOR_EACH (literal, graph->shape)
        link_vertices(graph, goal, *literal);
    pin_definitions(graph);
    BITSET_EACH (id, operators, bitset_words(task->operator_count))
        if (graph->links.count <= MOST_LINKS)
            add_action(graph, (OperatorId)id, goal + 1);
}

static sparsegraph to_nauty(const Graph *graph) {
    const size_t count = graph->vertices.count;
    sparsegraph sparse = {.nv = (int)count,
                          .nde = graph->links.count,
                          .v = NEW_ARRAY(size_t, count),
                          .d = NEW_ARRAY(int, count),
                          .e = NEW_ARRAY(int, graph->links.count),
                          .vlen = count,
                          .dlen = count,
                          .elen = graph->links.count};
    VECTOR_EACH (vertex, graph->links)
        if (*vertex + 1 < count)
            sparse.v[*vertex + 1]++;
    for (size_t vertex = 1; vertex < count; vertex++)
        sparse.v[vertex] += sparse.v[vertex - 1];
    for (size_t i = 0; i < graph->links.count; i++) {
        const uint32_t from = graph->links.items[i];
        sparse.e[sparse.v[from] + (size_t)sparse.d[from]++] = (int)graph->links.items[i ^ 1];
    }
    return sparse;
}

static int compare_colours(const void *left, const void *right) {
    const ColouredVertex *a = left, *b = right;
    return a->colour != b->colour ? (a->colour > b->colour) - (a->colour < b->colour)
                                  : a->vertex - b->vertex;
}

// NOLINTBEGIN(readability-non-const-parameter, misc-unused-parameters): nauty fixes the signatures
#define UNUSED __attribute__((unused))
static void on_generator(UNUSED int count, int *images, UNUSED int *orbits, UNUSED int orbit_count,
                         UNUSED int fixed, UNUSED int vertices) {
    uint32_t *permutation = NEW_ARRAY(uint32_t, current.points);
    for (size_t point = 0; point < current.points; point++)
        permutation[point] = (uint32_t)images[2 * point] / 2;
    VECTOR_PUSH(current.found, permutation);
}

static void on_node(UNUSED graph *g, UNUSED int *lab, UNUSED int *ptn, UNUSED int level,
                    UNUSED int cells, UNUSED int target, UNUSED int code, UNUSED int m,
                    UNUSED int n) {
    ticks_add((size_t)current.node_ticks);
    if (ticks_now() > current.deadline || current.found.count >= MOST_GENERATORS)
        nauty_kill_request = 1;
}
// NOLINTEND(readability-non-const-parameter, misc-unused-parameters)

/* When memory runs out nauty calls this function, and its own ends the process. The dynamic linker
 * prefers ours, which leaves the search with the generators that it has found. */
__attribute__((weak)) void alloc_error(UNUSED const char *what) {
    longjmp(current.out_of_memory, 1);
}

/* For systems whose linker keeps nauty's own alloc_error. */
static bool has_room_for_nauty(size_t vertices) {
    void *volatile room = malloc((vertices + 1) * NAUTY_BYTES_PER_VERTEX);
    const bool has_room = room != NULL;
    free(room);
    return has_room;
}

static void call_nauty(sparsegraph *sparse, int *order, int *cell_goes_on, int *orbits) {
    DEFAULTOPTIONS_SPARSEGRAPH(options);
    options.defaultptn = FALSE;
    options.tc_level = 0;
    options.userautomproc = on_generator;
    options.usernodeproc = on_node;
    statsblk statistics;
    nauty_kill_request = 0;
    if (setjmp(current.out_of_memory) == 0)
        sparsenauty(sparse, order, cell_goes_on, orbits, &options, &statistics, NULL);
    nauty_freedyn();
    nautil_freedyn();
    nausparse_freedyn();
}

static Permutations run_nauty(Graph *drawn, uint32_t points) {
    const size_t count = drawn->vertices.count;
    sparsegraph sparse = to_nauty(drawn);
    int *order = NEW_ARRAY(int, count), *cell_goes_on = NEW_ARRAY(int, count),
        *orbits = NEW_ARRAY(int, count);
    const ColouredVertex *coloured = drawn->vertices.items;
    qsort(drawn->vertices.items, count, sizeof(ColouredVertex), compare_colours);
    for (size_t i = 0; i < count; i++) {
        order[i] = coloured[i].vertex;
        cell_goes_on[i] = i + 1 < count && coloured[i].colour == coloured[i + 1].colour;
    }

    ticks_add(200 * count + 30 * drawn->links.count);
    pthread_mutex_lock(&nauty_lock);
    current.found = (Permutations){0};
    current.points = points;
    current.node_ticks = (Ticks)(1000 + count + drawn->links.count / 2);
    current.deadline = ticks_now() + MOST_TICKS;
    if (has_room_for_nauty(count))
        call_nauty(&sparse, order, cell_goes_on, orbits);
    const Permutations found = current.found;
    pthread_mutex_unlock(&nauty_lock);
    free(sparse.v);
    free(sparse.d);
    free(sparse.e);
    free(order);
    free(cell_goes_on);
    free(orbits);
    return found;
}

Permutations symmetry_find(const Task *task, const Word *operators, const uint32_t *point_of,
                           uint32_t point_count) {
    if (task->fluent_count)
        return (Permutations){0};
    Graph drawn = {.task = task, .point_of = point_of};
    draw(&drawn, operators, point_count);
    const Permutations found =
        drawn.links.count <= MOST_LINKS ? run_nauty(&drawn, point_count) : (Permutations){0};
    VECTOR_FREE(drawn.vertices);
    VECTOR_FREE(drawn.links);
    VECTOR_FREE(drawn.shape);
    intern_free(&drawn.shapes);
    return found;
}

void permutations_free(Permutations *permutations) {
    VECTOR_EACH (permutation, *permutations)
        free(*permutation);
    VECTOR_FREE(*permutations);
}
