/* The graph of a set of plans, for Graphviz. */
#include "ddnnf/reason/symmetry/views.h"
#include "task/rational.h"
#include "task/state.h"
#include "task/time/event.h"

/* Past these a drawing teaches nothing, and Graphviz takes minutes to lay it out. */
enum { MOST_DRAWN_NODES = 500, MOST_DRAWN_EDGES = 2000 };

/* Inside quotes Graphviz reads backslash escapes and HTML entities. */
static void write_escaped(const char *text, FILE *out) {
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            fputc('\\', out);
        fputc(*text, out);
        if (*text == '&')
            fputs("amp;", out);
    }
}

/* `constant` are the facts of all states, which tell none apart. */
static void write_node(const Circuit *graph, NodeId node, const Word *constant, FILE *out) {
    const Task *task = graph->task;
    Word *state = NEW_ARRAY(Word, state_words(task));
    circuit_state(graph, node, state);
    bitset_subtract(state, constant, fact_words(task));
    VECTOR_EACH (fact, task->at_rest.positive) /* the edges show which timed events are past */
        bitset_remove(state, *fact);
    fprintf(out, "  n%u [label=\"", node);
    BITSET_EACH (fact, state, fact_words(task)) {
        write_escaped(task->facts[fact].text, out);
        fputs("\\l", out);
    }
    for (FluentId fluent = 0; fluent < task->fluent_count; fluent++) {
        if (fluent_is_internal(task, fluent))
            continue;
        Text value = {0};
        text_printf(&value, "%s = ", task->fluents[fluent].text);
        rational_write(task->rationals, state[fact_words(task) + fluent], &value);
        char *line = text_take(&value);
        write_escaped(line, out);
        fputs("\\l", out);
        free(line);
    }
    fprintf(out, "\"%s%s];\n", node == 0 ? ", style=\"rounded,bold\"" : "",
            circuit_is_goal(graph, node) ? ", peripheries=2" : "");
    EDGES_EACH (edge, graph, node) {
        fprintf(out, "  n%u -> n%u [label=\"", node, edge->target);
        write_escaped(task->operators[edge->label].name.text, out);
        fputs("\"];\n", out);
    }
    free(state);
}

bool planset_export_dot(PlanSet *set, Budget *budget, FILE *out, Error *error) {
    Work work = {.budget = budget, .error = error};
    const PlanSet *whole = planset_unfolded(set, true, MOST_DRAWN_EDGES, &work);
    if (work.failed)
        return false;
    const Circuit *graph = (whole ? whole : set)->graph;
    const Task *task = graph->task;
    if (!whole || graph->state_count > MOST_DRAWN_NODES || graph->edge_count > MOST_DRAWN_EDGES)
        return FAIL(
            error, ERROR_SIZE,
            "the graph is too large to draw: it has %s%u states and %zu edges, and the limit "
            "is %d states and %d edges; shorten the horizon or narrow the route",
            whole ? "" : "more than ", graph->state_count, graph->edge_count, MOST_DRAWN_NODES,
            MOST_DRAWN_EDGES);
    if (!budget_poll(budget, error))
        return false;
    Word *constant = state_copy(task, task->initial_state), *state = state_copy(task, constant);
    for (NodeId node = 0; node < graph->state_count; node++) {
        circuit_state(graph, node, state);
        bitset_intersect(constant, state, fact_words(task));
    }
    fputs("digraph plans {\n  label=\"", out);
    write_escaped(task->problem_name, out);
    if (planset_is_empty(set))
        fputs(": no plan", out);
    else
        fprintf(out, ": a plan is a walk of at most %u step%s from the bold box to a double one",
                graph->limit, plural(graph->limit));
    fputs("\";\n  node [shape=box, style=rounded];\n", out);
    for (NodeId node = 0; node < graph->state_count; node++)
        write_node(graph, node, constant, out);
    fputs("}\n", out);
    free(state);
    free(constant);
    return true;
}
