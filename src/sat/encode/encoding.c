#include "sat/encode/encoding.h"

#include "sat/encode/updates.h"
#include "task/state.h"

enum { MOST_PAIRWISE_NODES = 8 };

/* One of the reasons why a fact may change at a step. */
typedef struct {
    Lit fires;
    uint32_t next; /* 1 + the index of the next in its list, or 0 */
} Cause;

typedef enum { CAUSE_ADDS, CAUSE_ADDS_IF, CAUSE_DELETES, CAUSE_KINDS } CauseKind;

/* What is gathered while one step is encoded. */
typedef struct {
    Encoding *encoding;
    const Lit *before;
    Lit *operators;
    uint32_t spare_steps; /* beyond one for each landmark */
    VECTOR(Cause) causes;
    uint32_t (*first_causes)[CAUSE_KINDS]; /* for each fact, as in Cause.next */
} EncodedStep;

Encoding *encoding_new(const EncodingTask *encoding_task, uint32_t horizon, Budget *budget,
                       Error *error) {
    const Task *task = encoding_task->task;
    const size_t operator_lits = (size_t)horizon * task->operator_count;
    const size_t fact_lits = ((size_t)horizon + 1) * task->fact_count;
    Lit *table = budget_alloc(budget, operator_lits + fact_lits + horizon + 1, sizeof(Lit), error);
    ValueCases *fluents = table ? budget_alloc(budget, ((size_t)horizon + 1) * task->fluent_count,
                                               sizeof *fluents, error)
                                : NULL;
    if (!fluents) {
        free(table);
        return NULL;
    }
    Encoding *encoding = NEW(Encoding);
    *encoding = (Encoding){.task = task,
                           .encoding_task = encoding_task,
                           .horizon = horizon,
                           .operators = table,
                           .facts = table + operator_lits,
                           .taken = table + operator_lits + fact_lits,
                           .fluents = fluents};
    cnf_init(&encoding->cnf);
    conditions_init(&encoding->conditions, task, &encoding->cnf);
    encoding->strata = strata_new(&encoding->conditions);
    landmark_counter_init(&encoding->counter, encoding_task->landmarks, horizon);
    return encoding;
}

void encoding_free(Encoding *encoding) {
    if (!encoding)
        return;
    cnf_free(&encoding->cnf);
    free(encoding->operators);
    for (size_t i = 0; i < (size_t)encoding->state_count * encoding->task->fluent_count; i++)
        VECTOR_FREE(encoding->fluents[i]);
    free(encoding->fluents);
    VECTOR_FREE(encoding->surcharges);
    conditions_free(&encoding->conditions);
    strata_free(&encoding->strata);
    landmark_counter_free(&encoding->counter);
    free(encoding);
}

static void add_cause(EncodedStep *step, FactId fact, CauseKind kind, Lit fires) {
    VECTOR_PUSH(step->causes, (Cause){fires, step->first_causes[fact][kind]});
    step->first_causes[fact][kind] = (uint32_t)step->causes.count;
}

static void encode_effect(EncodedStep *step, const Operator *op, const Effect *effect, Lit chosen) {
    Encoding *encoding = step->encoding;
    const size_t mark = cnf_mark(&encoding->cnf);
    cnf_push(&encoding->cnf, chosen);
    conditions_push(&encoding->conditions, &effect->condition);
    const Lit fires = cnf_close_and(&encoding->cnf, mark);
    if (fires == LIT_FALSE)
        return;
    VECTOR_EACH (fact, effect->adds)
        add_cause(step, *fact, CAUSE_ADDS_IF, fires);
    VECTOR_EACH (fact, effect->deletes)
        if (ids_find(op->adds.items, op->adds.count, *fact) == SIZE_MAX)
            add_cause(step, *fact, CAUSE_DELETES, fires);
    if (effect->cost)
        VECTOR_PUSH(encoding->surcharges, (Surcharge){fires, effect->cost});
}

/* All of an operator but its features. */
static Lit encode_operator(EncodedStep *step, OperatorId id) {
    Encoding *encoding = step->encoding;
    const Operator *op = &encoding->task->operators[id];
    if (encoding->encoding_task->landmarks->detours[id] > step->spare_steps)
        return LIT_FALSE;
    const Lit rest = conditions_formula(&encoding->conditions, op->precondition.rest);
    if (rest == LIT_FALSE)
        return LIT_FALSE;
    const Lit variable = cnf_variable(&encoding->cnf);
    const Lit chosen = step->operators[id] =
        encoding->negates_operators ? lit_not(variable) : variable;
    CLAUSE(&encoding->cnf, lit_not(chosen), rest);
    for (uint32_t i = 0; i < op->effect_count; i++)
        encode_effect(step, op, &op->effects[i], chosen);
    return chosen;
}

/* What a feature asks of the state before the step. */
static Lit requirement(const EncodedStep *step, TreeFeature feature) {
    const Lit fact = step->before[feature_fact(feature)];
    const FeatureKind kind = feature_kind(feature);
    return kind == FEATURE_NEEDS ? fact : kind == FEATURE_NEEDS_NOT ? lit_not(fact) : LIT_TRUE;
}

/* That the step is one of the operators below this node. */
static Lit encode_node(EncodedStep *step, const TreeNode *node) {
    Cnf *cnf = &step->encoding->cnf;
    const OperatorTree *tree = &step->encoding->encoding_task->tree;
    const IdList features = tree_features(tree, node);
    VECTOR_EACH (feature, features)
        if (requirement(step, *feature) == LIT_FALSE)
            return LIT_FALSE;

    const size_t mark = cnf_mark(cnf);
    if (node->op != NO_ID)
        cnf_push(cnf, encode_operator(step, node->op));
    for (uint32_t i = 0; i < node->child_count; i++)
        cnf_push(cnf, encode_node(step, &tree->nodes.items[node->first_child + i]));
    cnf_at_most_one(cnf, mark, MOST_PAIRWISE_NODES);
    const Lit chosen = cnf_close_or(cnf, mark);
    if (chosen == LIT_FALSE)
        return LIT_FALSE;

    VECTOR_EACH (feature, features) {
        const FeatureKind kind = feature_kind(*feature);
        if (kind == FEATURE_ADDS || kind == FEATURE_DELETES)
            add_cause(step, feature_fact(*feature),
                      kind == FEATURE_ADDS ? CAUSE_ADDS : CAUSE_DELETES, chosen);
        else
            CLAUSE(cnf, lit_not(chosen), requirement(step, *feature));
    }
    return chosen;
}

static void push_causes(EncodedStep *step, uint32_t first) {
    for (uint32_t at = first; at; at = step->causes.items[at - 1].next)
        cnf_push(&step->encoding->cnf, step->causes.items[at - 1].fires);
}

/* The fact after the step: it changes if and only if something changes it. */
static Lit encode_fact(EncodedStep *step, FactId fact) {
    Cnf *cnf = &step->encoding->cnf;
    const uint32_t *first = step->first_causes[fact];
    const Lit before = step->before[fact];
    const bool may_rise = before != LIT_TRUE && (first[CAUSE_ADDS] || first[CAUSE_ADDS_IF]);
    const bool may_fall = before != LIT_FALSE && first[CAUSE_DELETES];
    if (!may_rise && !may_fall)
        return before;
    const Lit after = cnf_variable(cnf);
    const size_t mark = cnf_mark(cnf);
    push_causes(step, first[CAUSE_ADDS_IF]);
    const Lit added_if = cnf_close_or(cnf, mark);

    push_causes(step, first[CAUSE_ADDS]);
    cnf_push(cnf, added_if);
    for (size_t i = mark; i < cnf_mark(cnf); i++)
        CLAUSE(cnf, lit_not(cnf->stack.items[i]), after);
    cnf_push(cnf, before);
    cnf_push(cnf, lit_not(after));
    cnf_close_clause(cnf, mark);

    /* An add wins, and only a conditional one can meet a delete. */
    push_causes(step, first[CAUSE_DELETES]);
    for (size_t i = mark; i < cnf_mark(cnf); i++)
        CLAUSE(cnf, lit_not(cnf->stack.items[i]), lit_not(after), added_if);
    cnf_push(cnf, lit_not(before));
    cnf_push(cnf, after);
    cnf_close_clause(cnf, mark);
    return after;
}

static void encode_step(Encoding *encoding, uint32_t number) {
    const Task *task = encoding->task;
    const EncodingTask *encoding_task = encoding->encoding_task;
    EncodedStep step = {
        .encoding = encoding,
        .before = encoding_facts(encoding, number - 1),
        .operators = encoding_operators(encoding, number),
        .spare_steps = encoding->horizon - (uint32_t)encoding_task->landmarks->sets.count,
        .first_causes = mem_alloc(task->fact_count, sizeof *step.first_causes),
    };
    VECTOR_RESERVE(step.causes, task->fact_count);
    const Lit taken = encoding->taken[number] = encode_node(&step, encoding_task->tree.nodes.items);
    CLAUSE(&encoding->cnf, lit_not(taken), encoding_taken(encoding, number - 1));
    if (number <= encoding_task->landmarks->least_length)
        CLAUSE(&encoding->cnf, taken);

    Lit *after = encoding_facts(encoding, number);
    for (FactId fact = 0; fact < task->basic_fact_count; fact++)
        after[fact] = encode_fact(&step, fact);
    if (task->fluent_count)
        updates_encode(&encoding->conditions, encoding_task->invariants->domains, step.operators,
                       encoding_fluents(encoding, number));
    encoding_enter(encoding, number);
    strata_derive(&encoding->strata, &encoding->conditions);

    imply_mutexes(&encoding->cnf, encoding_task, after);
    landmark_counter_step(&encoding->counter, &encoding->cnf, step.operators);
    VECTOR_FREE(step.causes);
    free(step.first_causes);
}

static void encode_initial_state(Encoding *encoding) {
    const Task *task = encoding->task;
    BITSET_EACH (fact, task->initial_state, bitset_words(task->fact_count))
        encoding_facts(encoding, 0)[fact] = LIT_TRUE;
    for (FluentId fluent = 0; fluent < task->fluent_count; fluent++)
        VECTOR_PUSH(encoding->fluents[fluent],
                    (ValueCase){task->initial_state[fact_words(task) + fluent], LIT_TRUE});
    encoding_enter(encoding, 0);
}

void encoding_extend(Encoding *encoding) {
    if (encoding->state_count == 0)
        encode_initial_state(encoding);
    else
        encode_step(encoding, encoding->state_count);
    encoding->state_count++;
    if (encoding->horizon < encoding->encoding_task->landmarks->least_length) {
        /* There is no plan, so the other states may as well stay false. */
        encoding->state_count = encoding->horizon + 1;
        CLAUSE(&encoding->cnf, LIT_FALSE);
    } else if (encoding_complete(encoding)) {
        const Lit goal = conditions_literal(&encoding->conditions, &encoding->task->goal);
        CLAUSE(&encoding->cnf, goal);
    }
}
