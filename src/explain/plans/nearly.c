#include "explain/plans/nearly.h"

#include "base/work.h"
#include "explain/model/shapes.h"
#include "task/state.h"
#include "task/time/event.h"

enum { NEAR = 2, UNLIKELY = 3, FUEL = 6000000 };

typedef struct {
    uint32_t distance;
    uint32_t turn;  /* how many of its kind were found before it */
    bool is_odd;    /* it has an object twice */
    uint32_t found; /* how many of all were */
    uint32_t action;
    OperatorId op;    /* NO_ID if it was found in the model */
    size_t arguments; /* where they begin in the search's */
} NearCandidate;

/* Lists the candidates at one distance after another. */
typedef struct {
    Inquiry *inquiry;
    const Word *state;
    const AtomSet *pattern;
    size_t most, found;
    uint32_t distance;
    uint32_t further; /* the least that was seen beyond it, or NO_ID */
    VECTOR(NearCandidate) candidates;
    IdVector arguments;
    Interner kinds;
    IdVector turns; /* by kind */
    bool is_exhaustive;
    Work work;
} NearSearch;

/* `lacking` tells the kinds of one action apart. */
static void add_candidate(NearSearch *search, uint32_t symbol, uint64_t lacking, OperatorId op,
                          IdList arguments) {
    bool is_odd = false;
    for (uint32_t i = 0; i < arguments.count; i++)
        for (uint32_t j = 0; j < i; j++)
            is_odd |= arguments.items[i] == arguments.items[j];
    const uint64_t key[] = {symbol, lacking, search->distance, is_odd};
    const uint32_t kind = intern(&search->kinds, key, sizeof key);
    if (kind == search->turns.count)
        VECTOR_PUSH(search->turns, 0);
    const uint32_t turn = search->turns.items[kind]++, found = (uint32_t)search->found++;
    if (turn >= search->most)
        return;
    VECTOR_PUSH(search->candidates, (NearCandidate){search->distance, turn, is_odd, found, symbol,
                                                    op, search->arguments.count});
    VECTOR_APPEND(search->arguments, arguments);
}

static bool is_too_far(NearSearch *search, uint32_t distance) {
    if (distance > search->distance && distance < search->further)
        search->further = distance;
    return distance > search->distance;
}

/* The model has no ends or timed events to try. Unless they are asked for, only those that are
 * pending count. */
static bool is_worth_trying(const NearSearch *search, OperatorId id) {
    const Task *task = search->inquiry->task;
    if (operator_begins_action(&task->operators[id]))
        return !search->inquiry->model;
    if (search->pattern || id == next_timed_event(task, search->state))
        return true;
    const OperatorId start = operator_partner(task, id);
    return start != NO_ID && operator_runs(task, start, search->state);
}

static void try_operators(NearSearch *search) {
    const Task *task = search->inquiry->task;
    for (OperatorId id = 0; id < task->operator_count && work_spend(&search->work, 30); id++) {
        const Operator *op = &task->operators[id];
        if (!is_worth_trying(search, id))
            continue;
        uint32_t distance = !formula_holds(task, op->precondition.rest, search->state);
        VECTOR_EACH (fact, op->precondition.positive)
            distance += !bitset_has(search->state, *fact);
        VECTOR_EACH (fact, op->precondition.negative)
            distance += bitset_has(search->state, *fact);
        if ((!search->pattern || atom_set_holds(search->pattern, NULL, id)) &&
            !is_too_far(search, distance) && distance == search->distance)
            add_candidate(search, op->name.symbol, 0, id, op->name.arguments);
    }
}

/* ---- The instances of an action, by backtracking ---- */

typedef struct {
    NearSearch *search;
    uint32_t symbol;
    const Action *action;
    Frame frame;
    IdVector order; /* of the parameters */
    IdVector ready; /* for each conjunct, how many of those are bound once it can be decided */
} ActionInstances;

static uint32_t unbound_in(const ActionInstances *instances, const Expression *conjunct,
                           const Word *bound) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < instances->action->scope.parameter_count; i++)
        count += !bitset_has(bound, i) && expression_mentions(conjunct, i);
    return count;
}

/* The next parameter is the one that brings most conjuncts nearest to being decided. */
static void order_parameters(ActionInstances *instances) {
    const Expression *precondition = &instances->action->precondition;
    const uint32_t count = instances->action->scope.parameter_count;
    Word *bound = bitset_new(count + 1);
    VECTOR_EACH (conjunct, precondition->children)
        VECTOR_PUSH(instances->ready, 0);
    while (instances->order.count < count) {
        uint32_t best = NO_ID, most = 0;
        for (uint32_t i = 0; i < count; i++) {
            uint32_t score = !bitset_has(bound, i);
            VECTOR_EACH (conjunct, precondition->children)
                if (score && expression_mentions(conjunct, i))
                    score += 1024U >> 2 * ((unbound_in(instances, conjunct, bound) - 1) % 8);
            best = score > most ? i : best;
            most = score > most ? score : most;
        }
        bitset_add(bound, best);
        VECTOR_PUSH(instances->order, best);
        for (uint32_t i = 0; i < precondition->children.count; i++)
            if (expression_mentions(&precondition->children.items[i], best))
                instances->ready.items[i] = (uint32_t)instances->order.count;
    }
    free(bound);
}

static void weigh_part(void *distance, Frame *frame, const Expression *part, bool wanted) {
    const Term *first = part->atom.arguments.items;
    const bool is_type = part->kind == EXPRESSION_ATOM && wanted &&
                         part->atom.arguments.count == 1 && first->is_variable &&
                         frame->scope->items[first->index].type == TYPE_OBJECT &&
                         expression_is_static(frame->model, part);
    *(uint32_t *)distance += is_type || part->kind == EXPRESSION_EQUAL ? UNLIKELY : 1;
}

/* Of an instance whose precondition holds. It may still lack a value. */
static bool applies(const ActionInstances *instances) {
    const Task *task = instances->search->inquiry->task;
    char *name =
        model_step_name(instances->frame.model, instances->symbol, instances->frame.binding);
    const OperatorId id = task_find_operator(task, name);
    const bool is_idle = task_find_idle_operator(task, name) != NO_ID;
    free(name);
    return id == NO_ID
               ? is_idle
               : condition_holds(task, &task->operators[id].precondition, instances->search->state);
}

static void try_instance(const ActionInstances *instances, uint32_t distance, uint64_t lacking) {
    NearSearch *search = instances->search;
    const AtomSet *pattern = search->pattern;
    const IdList objects = {instances->frame.binding, (uint32_t)instances->order.count};
    bool matches = !pattern || pattern->symbol != NO_ID;
    VECTOR_EACH (object, objects)
        matches = matches || *object == pattern->arguments.items[0];
    if (matches &&
        (distance ? distance == search->distance : search->distance == 1 && !applies(instances)))
        add_candidate(search, instances->symbol, lacking, NO_ID, objects);
}

static void bind_from(ActionInstances *instances, uint32_t bound, uint32_t distance,
                      uint64_t lacking) {
    NearSearch *search = instances->search;
    Frame *frame = &instances->frame;
    for (uint32_t i = 0; i < instances->ready.count; i++) {
        const Expression *conjunct = &instances->action->precondition.children.items[i];
        if (instances->ready.items[i] != bound || frame_allows(frame, conjunct, true))
            continue;
        frame_blame(frame, conjunct, true, weigh_part, &distance);
        lacking |= (uint64_t)1 << i % 64;
        if (is_too_far(search, distance))
            return;
    }
    if (!frame_burn(frame) || !work_poll(&search->work))
        return;
    if (bound == instances->order.count) {
        try_instance(instances, distance, lacking);
        return;
    }
    const uint32_t parameter = instances->order.items[bound];
    const AtomSet *pattern = search->pattern;
    const uint32_t given =
        pattern && pattern->symbol != NO_ID ? pattern->arguments.items[parameter] : NO_ID;
    VECTOR_EACH (object, frame->model->types.items[frame->scope->items[parameter].type].members)
        if (*frame->fuel && (given == NO_ID || given == *object)) {
            frame->binding[parameter] = *object;
            bind_from(instances, bound + 1, distance, lacking);
        }
    frame->binding[parameter] = NO_ID;
}

static void try_actions(NearSearch *search) {
    const Model *model = search->inquiry->model;
    const uint32_t only = search->pattern ? search->pattern->symbol : NO_ID;
    for (uint32_t symbol = 0; symbol < model->actions.count && !search->work.failed; symbol++) {
        const Action *action = &model->actions.items[symbol];
        if ((only != NO_ID && symbol != only) || action->time)
            continue;
        size_t fuel = only != NO_ID ? FUEL : 1000 + FUEL / model->actions.count;
        ActionInstances instances = {
            search, symbol, action,
            .frame = frame_new(inquiry_index(search->inquiry), &action->scope, &fuel)};
        instances.frame.state = search->state;
        order_parameters(&instances);
        bind_from(&instances, 0, 0, 0);
        search->is_exhaustive &= fuel > 0;
        frame_free(&instances.frame);
        VECTOR_FREE(instances.order);
        VECTOR_FREE(instances.ready);
    }
}

/* ---- Choosing among them ---- */

/* With a context, as they are chosen; without, as they are shown. */
static int compare_candidates(const void *left, const void *right, void *by_turn) {
    const NearCandidate *a = left, *b = right;
    if (a->distance != b->distance)
        return a->distance < b->distance ? -1 : 1;
    if (a->is_odd != b->is_odd)
        return a->is_odd ? 1 : -1;
    if (by_turn && a->turn != b->turn)
        return a->turn < b->turn ? -1 : 1;
    return a->found < b->found ? -1 : 1;
}

static bool add_step(NearSearch *search, const Plan *steps, const NearCandidate *candidate,
                     NearSteps *near) {
    Inquiry *inquiry = search->inquiry;
    AtomSet op = {.symbol = candidate->action};
    NearStep step = {0};
    op.arguments.items = search->arguments.items + candidate->arguments;
    if (candidate->op == NO_ID) {
        step.name = model_step_name(inquiry->model, candidate->action, op.arguments.items);
    } else {
        step.name = mem_strdup(inquiry->task->operators[candidate->op].name.text);
        op.ends = operator_event(&inquiry->task->operators[candidate->op]) == EVENT_END;
    }
    OperatorId id = task_find_operator(inquiry->task, step.name);
    op.ids = (IdVector){&id, id != NO_ID, 1};
    const bool done = missing_preconditions(inquiry, steps, &op, &step.missing, search->work.error);
    VECTOR_PUSH(near->steps, step);
    return done && work_poll(&search->work);
}

bool near_steps_find(Inquiry *inquiry, const Plan *steps, const AtomSet *pattern, size_t most,
                     NearSteps *near, Error *error) {
    Word *states = plan_states(inquiry->task, steps);
    NearSearch search = {inquiry,
                         states + steps->count * state_words(inquiry->task),
                         pattern,
                         most,
                         .further = 1,
                         .is_exhaustive = true,
                         .work = {.budget = inquiry->budget, .error = error}};
    VECTOR_RESERVE(search.arguments, 1);
    while (search.further != NO_ID && search.found <= most && !search.work.failed &&
           (search.further <= NEAR || (!search.found && search.is_exhaustive))) {
        search.distance = search.further;
        search.further = NO_ID;
        if (!inquiry->model || task_has_time(inquiry->task))
            try_operators(&search);
        if (inquiry->model && !(pattern && pattern->ends))
            try_actions(&search);
    }
    const size_t count = search.candidates.count < most ? search.candidates.count : most;
    sort_with(search.candidates.items, search.candidates.count, sizeof(NearCandidate),
              compare_candidates, &search);
    sort_with(search.candidates.items, count, sizeof(NearCandidate), compare_candidates, NULL);
    *near = (NearSteps){.left_out = search.found - count,
                        .has_further = search.further != NO_ID,
                        .is_exhaustive = search.is_exhaustive};
    bool done = !search.work.failed;
    for (size_t i = 0; done && i < count; i++)
        done = add_step(&search, steps, &search.candidates.items[i], near);
    VECTOR_FREE(search.candidates);
    VECTOR_FREE(search.arguments);
    VECTOR_FREE(search.turns);
    intern_free(&search.kinds);
    free(states);
    return done;
}

void near_steps_free(NearSteps *near) {
    VECTOR_EACH (step, near->steps) {
        free(step->name);
        missing_free(&step->missing);
    }
    VECTOR_FREE(near->steps);
}
