#include "search/time/timed_relaxation.h"

#include "base/ticks.h"
#include "task/state.h"

static const AtomLabel UNREACHED = {INSTANT_NEVER, 0, NO_ID};

static uint32_t atom_count(const TimedRelaxation *graph) {
    return graph->relaxed->atom_count + 2 * graph->task->fluent_count;
}

static uint32_t move_atom(const TimedRelaxation *graph, FluentId fluent, bool rises) {
    return graph->relaxed->atom_count + 2 * fluent + rises;
}

static uint32_t opposite_move(const TimedRelaxation *graph, uint32_t move) {
    return graph->relaxed->atom_count + ((move - graph->relaxed->atom_count) ^ 1);
}

/* The formula that the atom stands for, if that is a comparison. */
static const Formula *comparison_of(const TimedRelaxation *graph, uint32_t atom) {
    const FormulaId id = atom - formula_atom(graph->relaxed, 0);
    const Task *task = graph->task;
    return id < task->formula_count && task->formulas[id].comparison ? &task->formulas[id] : NULL;
}

/* The relaxed operators of rules and formulas count as whole. */
static EventKind kind_of(const TimedRelaxation *graph, OperatorId owner) {
    return owner < graph->task->operator_count ? operator_event(&graph->task->operators[owner])
                                               : EVENT_WHOLE;
}

static IdList atoms_added(const TimedRelaxation *graph, OperatorId op) {
    return graph->relaxed->operators.items[graph->relaxed->first_owned[op]].adds;
}

/* ---- What holds in every state ---- */

static void note_events(TimedRelaxation *graph) {
    const Task *task = graph->task;
    for (OperatorId id = 0; id < task->operator_count; id++) {
        const Operator *op = &task->operators[id];
        if (op->event->left->kind == QUANTITY_NUMBER)
            graph->durations[id] = instant_of(task, op->event->left->number);
        const OperatorId start =
            operator_event(op) == EVENT_END ? operator_partner(task, id) : NO_ID;
        if (start >= task->operator_count)
            continue;
        graph->partners[graph->partners[id] = start] = id;
        VECTOR_EACH (fact, op->deletes)
            if (fact_is_internal(task, *fact))
                graph->ends[graph->running[id] = graph->running[start] = *fact] = id;
    }
}

static bool may_move(const Quantity *value, FluentId fluent, bool rises) {
    if (value->kind == QUANTITY_IF)
        return may_move(value->left, fluent, rises) || may_move(value->right, fluent, rises);
    if (value->kind == QUANTITY_ARITHMETIC &&
        value->operation == (rises ? ARITHMETIC_SUBTRACT : ARITHMETIC_ADD))
        return may_move(value->left, fluent, rises);
    return value->kind != QUANTITY_FLUENT || value->fluent != fluent;
}

static void note_numbers(TimedRelaxation *graph) {
    const Task *task = graph->task;
    const RelaxedTask *relaxed = graph->relaxed;
    ArcVector moves = {0}, helped = {0};
    for (int rises = 0; rises < 2; rises++) {
        for (OperatorId id = 0; id < task->operator_count; id++)
            for (uint32_t i = 0; i < task->operators[id].update_count; i++) {
                const Update *update = &task->operators[id].updates[i];
                if (!fluent_is_internal(task, update->fluent) &&
                    may_move(update->value, update->fluent, rises))
                    VECTOR_PUSH(moves, (Arc){id, move_atom(graph, update->fluent, rises)});
            }
        for (uint32_t id = 0; id < relaxed->inequalities.count; id++)
            VECTOR_EACH (term, relaxed->inequalities.items[id].terms)
                if (!rational_compare(task->rationals, rises ? RELATION_AT_MOST : RELATION_AT_LEAST,
                                      term->weight, rational_of(0)))
                    VECTOR_PUSH(helped, (Arc){move_atom(graph, (FluentId)term->fluent, rises),
                                              relaxed->first_inequality + id});
    }
    graph->moves = digraph_take(task->operator_count + 1, &moves);
    graph->helped = digraph_take(atom_count(graph), &helped);
}

/* NO_ID if nothing reads it. */
static uint32_t opposite_of(const RelaxedTask *relaxed, uint32_t atom) {
    const size_t first_negation = (size_t)relaxed->goal + 1 + relaxed->task->formula_count;
    return atom < relaxed->task->fact_count ? relaxed->negation[atom]
           : atom >= first_negation && atom - first_negation < relaxed->negated.count
               ? relaxed->negated.items[atom - first_negation]
               : NO_ID;
}

/* By atom: when timed literals make it false for good. */
static Instant *find_expiries(const TimedRelaxation *graph) {
    const RelaxedTask *relaxed = graph->relaxed;
    Instant *expiries = NEW_ARRAY(Instant, relaxed->atom_count);
    for (uint32_t atom = 0; atom < relaxed->atom_count; atom++)
        expiries[atom] = INSTANT_NEVER;
    VECTOR_EACH (id, graph->timed) {
        VECTOR_EACH (fact, graph->task->operators[*id].deletes)
            expiries[*fact] = graph->durations[*id] + 2; /* past its rounding */
        const IdList adds = atoms_added(graph, *id);
        VECTOR_EACH (atom, adds)
            expiries[*atom] = INSTANT_NEVER;
    }
    VECTOR_EACH (op, relaxed->operators)
        VECTOR_EACH (atom, op->adds)
            if (kind_of(graph, op->owner) != EVENT_TIMED)
                expiries[*atom] = INSTANT_NEVER;
    return expiries;
}

static bool is_ignored(const TimedRelaxation *graph, uint32_t atom) {
    const Formula *formula = comparison_of(graph, atom);
    const FactId negated = opposite_of(graph->relaxed, atom);
    return formula ? formula_is_timing(formula)
                   : negated < graph->task->fact_count && graph->ends[negated] != NO_ID;
}

static void note_needs(TimedRelaxation *graph) {
    const RelaxedTask *relaxed = graph->relaxed;
    Instant *expiries = find_expiries(graph);
    ArcVector needs = {0}, users = {0};
    for (uint32_t id = 0; id < relaxed->operators.count; id++) {
        const RelaxedOperator *op = &relaxed->operators.items[id];
        const uint32_t added = op->adds.count ? op->adds.items[0] : relaxed->always;
        const size_t before = needs.count;
        graph->deadlines[id] = INSTANT_NEVER;
        if (comparison_of(graph, added) && is_ignored(graph, added))
            continue;
        VECTOR_EACH (atom, op->needs) {
            if (is_ignored(graph, *atom))
                continue;
            if (added == relaxed->goal &&
                (*atom >= graph->task->fact_count || !fact_is_internal(graph->task, *atom)))
                VECTOR_PUSH(graph->goals, *atom);
            VECTOR_PUSH(needs, (Arc){id, *atom});
            VECTOR_PUSH(users, (Arc){*atom, id});
            if (expiries[*atom] < graph->deadlines[id])
                graph->deadlines[id] = expiries[*atom];
        }
        if (needs.count == before)
            VECTOR_PUSH(graph->unconditional, id);
    }
    graph->needs = digraph_take((uint32_t)relaxed->operators.count, &needs);
    graph->users = digraph_take(atom_count(graph), &users);
    free(expiries);
}

static void note_given(TimedRelaxation *graph, IdList atoms) {
    VECTOR_EACH (atom, atoms) {
        if (bitset_has(graph->comes_by_itself, *atom))
            continue;
        bitset_add(graph->comes_by_itself, *atom);
        const IdList users = arcs_from(&graph->users, *atom);
        VECTOR_EACH (id, users)
            if (graph->relaxed->operators.items[*id].owner == graph->task->operator_count)
                note_given(graph, graph->relaxed->operators.items[*id].adds);
    }
}

/* Whether anything needs the atom, apart from the ends of actions that make it true themselves. */
static bool is_borrowed(const TimedRelaxation *graph, uint32_t atom) {
    const IdList users = arcs_from(&graph->users, atom);
    VECTOR_EACH (id, users) {
        const OperatorId user = graph->relaxed->operators.items[*id].owner;
        if (kind_of(graph, user) != EVENT_END || graph->partners[user] == NO_ID ||
            !id_list_has(graph->task->operators[graph->partners[user]].adds, atom))
            return true;
    }
    return false;
}

static bool lends(const TimedRelaxation *graph, OperatorId start, OperatorId end) {
    const Operator *undoing = &graph->task->operators[end];
    const IdList adds = atoms_added(graph, start), moves = arcs_from(&graph->moves, start),
                 late_moves = arcs_from(&graph->moves, end);
    VECTOR_EACH (atom, adds)
        if ((id_list_has(undoing->deletes, *atom) ||
             id_list_has(undoing->adds, opposite_of(graph->relaxed, *atom))) &&
            is_borrowed(graph, *atom))
            return true;
    VECTOR_EACH (move, moves)
        VECTOR_EACH (late, late_moves)
            if (*late == opposite_move(graph, *move) && arcs_from(&graph->helped, *move).count)
                return true;
    return false;
}

static void note_refills(TimedRelaxation *graph) {
    const Operator *operators = graph->task->operators;
    ArcVector arcs = {0};
    for (OperatorId id = 0; id < graph->task->operator_count; id++) {
        const OperatorId start = kind_of(graph, id) == EVENT_END ? graph->partners[id] : id;
        if (start == NO_ID || kind_of(graph, id) == EVENT_TIMED)
            continue;
        const OperatorId end = graph->partners[start] == NO_ID ? start : graph->partners[start];
        bool gives = false;
        VECTOR_EACH (fact, operators[end].adds)
            gives |= !id_list_has(operators[start].precondition.positive, *fact);
        const IdList moves = arcs_from(&graph->moves, id);
        VECTOR_EACH (move, moves)
            if (!gives && arcs_from(&graph->helped, *move).count)
                VECTOR_PUSH(arcs, (Arc){opposite_move(graph, *move), start});
    }
    graph->refills = digraph_take(atom_count(graph), &arcs);
}

TimedRelaxation *timed_relaxation_new(const RelaxedTask *relaxed) {
    const Task *task = relaxed->task;
    TimedRelaxation *graph = NEW(TimedRelaxation);
    *graph = (TimedRelaxation){.task = task,
                               .relaxed = relaxed,
                               .partners = ids_new_unset(task->operator_count),
                               .running = ids_new_unset(task->operator_count),
                               .ends = ids_new_unset(task->fact_count),
                               .lends = bitset_new(task->operator_count),
                               .durations = NEW_ARRAY(Instant, task->operator_count),
                               .changed = NEW_ARRAY(Instant, task->fact_count),
                               .used = NEW_ARRAY(Instant, task->fact_count),
                               .deadlines = NEW_ARRAY(Instant, relaxed->operators.count),
                               .comes_by_itself = bitset_new(relaxed->atom_count),
                               .unmet = NEW_ARRAY(uint32_t, relaxed->operators.count),
                               .is_used = bitset_new(task->operator_count)};
    graph->labels = NEW_ARRAY(AtomLabel, atom_count(graph));
    graph->is_needed = bitset_new(atom_count(graph));
    graph->timed = timed_events(task);
    note_events(graph);
    note_needs(graph);
    note_numbers(graph);
    note_refills(graph);
    VECTOR_EACH (id, graph->timed)
        note_given(graph, atoms_added(graph, *id));
    for (OperatorId id = 0; id < task->operator_count; id++)
        if (kind_of(graph, id) == EVENT_START && graph->partners[id] != NO_ID &&
            lends(graph, id, graph->partners[id]))
            bitset_add(graph->lends, id);
    ticks_add(300 * relaxed->operators.count);
    return graph;
}

void timed_relaxation_free(TimedRelaxation *graph) {
    if (!graph)
        return;
    Digraph *digraphs[] = {&graph->needs, &graph->users, &graph->moves, &graph->helped,
                           &graph->refills};
    for (size_t i = 0; i < COUNT_OF(digraphs); i++)
        digraph_free(digraphs[i]);
    void *blocks[] = {graph->partners,
                      graph->running,
                      graph->ends,
                      graph->lends,
                      graph->timed.items,
                      graph->durations,
                      graph->changed,
                      graph->used,
                      graph->steps.items,
                      graph->deadlines,
                      graph->unconditional.items,
                      graph->goals.items,
                      graph->comes_by_itself,
                      graph->unmet,
                      graph->labels,
                      graph->is_needed,
                      graph->is_used,
                      graph->queue.items,
                      graph->pending.items,
                      graph};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
}

/* ---- Exploring ---- */

static Instant plus(Instant a, Instant b) {
    return a + b < INSTANT_NEVER / 2 - 1 ? a + b : INSTANT_NEVER / 2 - 1;
}

static Instant rank_of(AtomLabel label) {
    return label.time + label.effort;
}

static void reach(TimedRelaxation *graph, uint32_t atom, AtomLabel label) {
    const AtomLabel known = graph->labels[atom];
    /* A new step would have to wait for the one that made it true. */
    if (rank_of(label) >= rank_of(known) ||
        (known.supporter == NO_ID && known.time < INSTANT_NEVER))
        return;
    graph->labels[atom] = label;
    if (arcs_from(&graph->users, atom).count) {
        heap_push(&graph->queue, (HeapEntry){rank_of(label), 0, atom});
        ticks_add(40);
    }
}

/* When the relaxed operator can fire, and the effort up to there. */
static AtomLabel label_of_needs(const TimedRelaxation *graph, uint32_t id) {
    AtomLabel label = {graph->now, 0, id};
    const IdList needs = arcs_from(&graph->needs, id);
    VECTOR_EACH (atom, needs) {
        label.time = later_of(label.time, graph->labels[*atom].time);
        label.effort = plus(label.effort, graph->labels[*atom].effort);
    }
    return label;
}

static Instant duration_of(const TimedRelaxation *graph, OperatorId id) {
    const Quantity *least = graph->task->operators[id].event->left;
    if (!graph->weights || least->kind == QUANTITY_NUMBER)
        return graph->durations[id];
    const Rational duration = quantity_value(graph->task, least, graph->state);
    return duration ? instant_of(graph->task, duration) : 0;
}

static void fire(TimedRelaxation *graph, uint32_t id) {
    const RelaxedOperator *op = &graph->relaxed->operators.items[id];
    const bool is_free = op->owner == graph->task->operator_count;
    const EventKind kind = kind_of(graph, op->owner);
    AtomLabel label = label_of_needs(graph, id);
    ticks_add(25 + 3 * (size_t)op->adds.count);
    if (label.time > graph->deadlines[id] || (!is_free && bitset_has(graph->banned, op->owner)))
        return;
    const Instant duration = is_free ? 0 : duration_of(graph, op->owner);
    if (!is_free && graph->weights) {
        label.effort = plus(label.effort, graph->weights[op->owner]);
        VECTOR_EACH (fact, graph->task->operators[op->owner].deletes)
            label.time = later_of(label.time, graph->used[*fact]);
    }
    const AtomLabel ended = {plus(label.time, duration), label.effort, id};
    label.time = kind == EVENT_TIMED   ? later_of(label.time, duration)
                 : kind == EVENT_WHOLE ? ended.time
                                       : label.time;
    VECTOR_EACH (atom, op->adds)
        reach(graph, *atom,
              kind == EVENT_START && *atom == graph->running[op->owner] ? ended : label);
    const IdList moves = arcs_from(&graph->moves, op->owner);
    VECTOR_EACH (atom, moves)
        reach(graph, *atom, label);
}

void timed_explore(TimedRelaxation *graph, const Word *state, Instant now, const Word *banned,
                   const Instant *weights) {
    const RelaxedTask *relaxed = graph->relaxed;
    graph->state = state;
    graph->banned = banned;
    graph->weights = weights;
    graph->now = now;
    graph->queue.count = graph->steps.count = 0;
    memset(graph->is_needed, 0, bitset_words(atom_count(graph)) * sizeof(Word));
    memset(graph->is_used, 0, bitset_words(graph->task->operator_count) * sizeof(Word));
    for (uint32_t atom = 0; atom < atom_count(graph); atom++)
        graph->labels[atom] = UNREACHED;
    for (uint32_t id = 0; id < relaxed->operators.count; id++)
        graph->unmet[id] = arcs_from(&graph->needs, id).count;
    ticks_add(200 + 3 * (size_t)atom_count(graph) + relaxed->operators.count);
    relaxed_atoms_of(relaxed, state, &graph->pending);
    VECTOR_EACH (atom, graph->pending) {
        const FactId fact = *atom < graph->task->fact_count ? *atom : opposite_of(relaxed, *atom);
        reach(graph, *atom, (AtomLabel){fact == NO_ID ? now : graph->changed[fact], 0, NO_ID});
    }
    VECTOR_EACH (id, graph->unconditional)
        fire(graph, *id);
}

/* Explores until the atom's label is final. */
static AtomLabel settle(TimedRelaxation *graph, uint32_t atom) {
    while (graph->queue.count && graph->queue.items[0].key < rank_of(graph->labels[atom])) {
        const HeapEntry next = heap_pop(&graph->queue);
        if (next.key != rank_of(graph->labels[next.id]))
            continue;
        const IdList users = arcs_from(&graph->users, next.id);
        ticks_add(3 * (size_t)users.count);
        VECTOR_EACH (id, users)
            if (!--graph->unmet[*id])
                fire(graph, *id);
    }
    return graph->labels[atom];
}

static Instant operator_rank(TimedRelaxation *graph, OperatorId op) {
    const uint32_t id = graph->relaxed->first_owned[op];
    const IdList needs = arcs_from(&graph->needs, id);
    VECTOR_EACH (atom, needs)
        settle(graph, *atom);
    return bitset_has(graph->banned, op) ? INSTANT_NEVER : rank_of(label_of_needs(graph, id));
}

Instant timed_goal_time(TimedRelaxation *graph) {
    Instant latest = 0;
    VECTOR_EACH (atom, graph->goals) {
        const Instant time = settle(graph, *atom).time;
        if (time == INSTANT_NEVER ||
            (time > graph->now && !bitset_has(graph->comes_by_itself, *atom)))
            latest = later_of(latest, time);
    }
    return latest;
}

/* ---- Relaxed plans ---- */

static void need(TimedRelaxation *graph, IdList atoms) {
    VECTOR_EACH (atom, atoms)
        if (!bitset_has(graph->is_needed, *atom)) {
            bitset_add(graph->is_needed, *atom);
            VECTOR_PUSH(graph->pending, *atom);
        }
}

/* What is started must end too. */
static void use(TimedRelaxation *graph, OperatorId op, uint32_t atom) {
    if (bitset_has(graph->is_used, op))
        return;
    bitset_add(graph->is_used, op);
    need(graph, arcs_from(&graph->needs, graph->relaxed->first_owned[op]));
    const OperatorId step = timed_step_of(graph, op, graph->state), end = graph->partners[op];
    if (step == op)
        VECTOR_PUSH(graph->steps, (TimedStep){op, atom, operator_rank(graph, op)});
    else
        use(graph, step, atom);
    if (kind_of(graph, op) == EVENT_START && end != NO_ID)
        use(graph, end, NO_ID);
    ticks_add(60);
}

static void support_pending(TimedRelaxation *graph) {
    for (size_t i = 0; i < graph->pending.count; i++) {
        const uint32_t atom = graph->pending.items[i], id = settle(graph, atom).supporter;
        if (id == NO_ID)
            continue;
        need(graph, arcs_from(&graph->needs, id));
        if (graph->relaxed->operators.items[id].owner < graph->task->operator_count)
            use(graph, graph->relaxed->operators.items[id].owner, atom);
    }
}

void timed_plan_goal(TimedRelaxation *graph) {
    graph->pending.count = 0;
    need(graph, steps_of(&graph->goals));
    support_pending(graph);
}

bool timed_plan_one_of(TimedRelaxation *graph, Disjunction members) {
    Instant least = INSTANT_NEVER;
    uint32_t nearest = NO_ID;
    for (uint32_t i = 0, facts = members.facts.count; i < facts + members.operators.count; i++) {
        const Instant rank = i < facts ? rank_of(settle(graph, members.facts.items[i]))
                                       : operator_rank(graph, members.operators.items[i - facts]);
        nearest = rank < least ? i : nearest;
        least = rank < least ? rank : least;
    }
    if (nearest == NO_ID)
        return false;
    graph->pending.count = 0;
    if (nearest < members.facts.count)
        need(graph, (IdList){members.facts.items + nearest, 1});
    else
        use(graph, members.operators.items[nearest - members.facts.count], NO_ID);
    support_pending(graph);
    return true;
}

void timed_plan_refills(TimedRelaxation *graph) {
    const Task *task = graph->task;
    if (!graph->relaxed->inequalities.count)
        return;
    Word *spent = state_copy(task, graph->state);
    BITSET_EACH (id, graph->is_used, bitset_words(task->operator_count))
        for (uint32_t i = 0; i < task->operators[id].update_count; i++) {
            const Update *update = &task->operators[id].updates[i];
            if (!fluent_is_internal(task, update->fluent))
                spent[fact_words(task) + update->fluent] =
                    quantity_value(task, update->value, spent);
        }
    graph->pending.count = 0;
    for (uint32_t move = move_atom(graph, 0, false); move < atom_count(graph); move++) {
        const IdList helped = arcs_from(&graph->helped, move);
        VECTOR_EACH (atom, helped) {
            const Inequality *inequality = atom_inequality(graph->relaxed, *atom);
            if (bitset_has(graph->is_needed, *atom) &&
                !inequality_holds(task, inequality, inequality_slack(task, inequality, spent)))
                need(graph, (IdList){&move, 1});
        }
    }
    ticks_add(60 * graph->steps.count + 3 * graph->relaxed->inequalities.count);
    support_pending(graph);
    free(spent);
}
