/* `show`: an operator or a fact, as grounding left it. */
#include "command/commands.h"
#include "command/inspect.h"
#include "query/syntax/formula_text.h"
#include "task/state.h"
#include "task/time/event.h"

#include <string.h>

static json_t *json_quantity(const Task *task, const Quantity *quantity) {
    Text text = {0};
    quantity_write(task, quantity, &text);
    return json_taken(&text);
}

static json_t *json_own_facts(const Task *task, IdList facts) {
    json_t *names = json_array();
    VECTOR_EACH (fact, facts)
        if (!fact_is_internal(task, *fact))
            json_array_append_new(names, json_name(task, true, *fact));
    return names;
}

/* The greatest duration of a start. Where that is 0 it is its own end, which is not shown. */
static const Quantity *lasting(const Operator *op) {
    return operator_event(op) == EVENT_START ? op->event->right : NULL;
}

static json_t *json_condition(const Task *task, const Condition *condition,
                              const Quantity *nonzero) {
    json_t *parts = json_own_facts(task, condition->positive);
    VECTOR_EACH (fact, condition->negative) {
        if (fact_is_internal(task, *fact))
            continue;
        Text text = {0};
        text_append(&text, "!");
        atom_name_write(task, true, *fact, &text);
        json_array_append_new(parts, json_taken(&text));
    }
    const Formula *rest = &task->formulas[condition->rest];
    const IdList others = rest->kind == FORMULA_AND && !rest->comparison
                              ? rest->children
                              : (IdList){&condition->rest, 1};
    VECTOR_EACH (other, others) {
        const FormulaId id = formula_given(task, *other, nonzero);
        const Formula *part = &task->formulas[id];
        const bool is_literal = part->kind == FORMULA_FACT || part->kind == FORMULA_NOT_FACT;
        if (id == FORMULA_TRUE || formula_is_timing(part) ||
            (is_literal &&
             (fact_is_internal(task, part->fact) ||
              id_list_has(part->kind == FORMULA_FACT ? condition->positive : condition->negative,
                          part->fact))))
            continue;
        Text text = {0};
        formula_write_given(task, id, nonzero, &text);
        json_array_append_new(parts, json_taken(&text));
    }
    return parts;
}

static json_t *json_changes(const Task *task, const Effect *effect, const char *condition_key,
                            const Quantity *nonzero) {
    json_t *object = json_pack(
        "{sososo}", condition_key, json_condition(task, &effect->condition, nonzero), "adds",
        json_own_facts(task, effect->adds), "deletes", json_own_facts(task, effect->deletes));
    if (task->has_costs)
        json_object_set_new(object, "cost", json_cost(task, cost_value(task, effect->cost)));
    return object;
}

static json_t *json_duration(const Task *task, const Quantity *event) {
    Text text = {0};
    quantity_write(task, event->left, &text);
    if (event->right->kind == QUANTITY_NUMBER && !event->right->number) {
        text_append(&text, " or more");
    } else if (event->right != event->left) {
        text_append(&text, " to ");
        quantity_write(task, event->right, &text);
    }
    return json_taken(&text);
}

/* The other actions whose over-all conditions it would break. */
static json_t *json_not_during(const Task *task, OperatorId id) {
    json_t *names = json_array();
    VECTOR_EACH (fact, task->operators[id].precondition.negative) {
        const OperatorId running = running_operator(task, *fact);
        if (running != NO_ID && running != id)
            json_array_append_new(names, json_name(task, false, running));
    }
    return names;
}

static void set_numbers(const Task *task, const Operator *op, json_t *result) {
    json_t *updates = task_own_fluent_count(task) ? json_array() : NULL;
    for (uint32_t i = 0; i < op->update_count; i++) {
        const Update *update = &op->updates[i];
        const Quantity *value = quantity_given(task, update->value, lasting(op));
        if (fluent_is_internal(task, update->fluent) ||
            (value != update->value && value->kind == QUANTITY_FLUENT &&
             value->fluent == update->fluent))
            continue;
        Text text = {0};
        update_write(task, update, lasting(op), &text);
        json_array_append_new(updates, json_taken(&text));
    }
    if (updates)
        json_object_set_new(result, "updates", updates);
    if (op->duration)
        json_object_set_new(result, "duration", json_duration(task, op->event));
    if (op->varying_cost)
        json_object_set_new(result, "varying_cost", json_quantity(task, op->varying_cost));
}

json_t *inspect_operator(const Task *task, OperatorId id) {
    const Operator *op = &task->operators[id];
    const Effect always = {op->precondition, op->adds, op->deletes, op->cost};
    json_t *result = json_pack("{so}", "atom", json_name(task, false, id)), *effects = json_array();
    json_object_update_new(result, json_changes(task, &always, "preconditions", lasting(op)));
    for (uint32_t i = 0; i < op->effect_count; i++) {
        if (formula_given(task, op->effects[i].condition.rest, lasting(op)) == FORMULA_FALSE)
            continue;
        json_t *effect = json_changes(task, &op->effects[i], "when", lasting(op));
        if (length_at(effect, "adds") || length_at(effect, "deletes") || op->effects[i].cost)
            json_array_append(effects, effect);
        json_decref(effect);
    }
    json_object_set_new(result, "effects", effects);
    if (task_has_events(task))
        json_object_set_new(result, "not_during", json_not_during(task, id));
    const OperatorId end = operator_event(op) == EVENT_START ? operator_partner(task, id) : NO_ID;
    if (end != NO_ID)
        json_object_set_new(result, "end", inspect_operator(task, end));
    set_numbers(task, op, result);
    return result;
}

json_t *inspect_fact(const Task *task, FactId fact) {
    json_t *adding = json_array(), *deleting = json_array(), *needing = json_array();
    for (OperatorId id = 0; id < task->operator_count; id++) {
        const Operator *op = &task->operators[id];
        bool adds = id_list_has(op->adds, fact), deletes = id_list_has(op->deletes, fact);
        for (uint32_t i = 0; i < op->effect_count; i++) {
            adds |= id_list_has(op->effects[i].adds, fact);
            deletes |= id_list_has(op->effects[i].deletes, fact);
        }
        if (adds)
            json_array_append_new(adding, json_name(task, false, id));
        if (deletes)
            json_array_append_new(deleting, json_name(task, false, id));
        if (id_list_has(op->precondition.positive, fact))
            json_array_append_new(needing, json_name(task, false, id));
    }
    json_t *result = json_pack("{sosbsososo}", "atom", json_name(task, true, fact), "initially",
                               bitset_has(task->initial_state, fact), "added_by", adding,
                               "deleted_by", deleting, "needed_by", needing);
    for (uint32_t i = 0; i < task->rule_count; i++)
        if (task->rules[i].head == fact)
            json_object_set_new(result, "derived_from",
                                json_condition(task, &task->rules[i].body, NULL));
    return result;
}

static bool run_show(Call *call, Error *error) {
    Query *query;
    if (!query_parse_atom(call->task, call->argument, &query, error))
        return false;
    const AtomSet *atoms = &query->atoms;
    const bool single = atoms->ids.count == 1;
    if (single)
        json_object_update_new(call->result, (atoms->facts ? inspect_fact : inspect_operator)(
                                                 call->task, atoms->ids.items[0]));
    else if (atoms->test)
        error_set(error, ERROR_INPUT, "show takes an operator or a fact; `state` gives the values");
    else if (atoms->ids.count)
        error_set(error, ERROR_INPUT, "%s matches %zu atoms, and show takes one", query->text,
                  atoms->ids.count);
    else if (atoms->always_true)
        error_set(error, ERROR_INPUT, "%s is true in every state, so grounding removed it",
                  query->text);
    else
        error_set(error, ERROR_INPUT, "grounding removed %s; `why %s` explains", query->text,
                  query->text);
    query_free(query);
    return single;
}

static void render_changes(const json_t *changes, Page *page) {
    page_run(page, "adds:", json_object_get(changes, "adds"));
    page_run(page, "deletes:", json_object_get(changes, "deletes"));
    page_run(page, "changes:", json_object_get(changes, "updates"));
    if (json_object_get(changes, "duration"))
        page_line(page, "  lasts: %s", string_at(changes, "duration"));
    if (json_object_get(changes, "varying_cost")) {
        const bool more = strcmp(string_at(changes, "cost"), "0") != 0;
        page_line(page, "  costs: %s%s%s", more ? string_at(changes, "cost") : "",
                  more ? " + " : "", string_at(changes, "varying_cost"));
    } else if (json_object_get(changes, "cost") &&
               (!json_object_get(changes, "when") || strcmp(string_at(changes, "cost"), "0") != 0))
        page_line(page, "  costs: %s", string_at(changes, "cost"));
}

static void render_operator(const json_t *shown, Page *page) {
    const json_t *effects = json_object_get(shown, "effects");
    page_run(page, "needs:", json_object_get(shown, "preconditions"));
    page_run(page, "not during:", json_object_get(shown, "not_during"));
    render_changes(shown, page);
    for (size_t i = 0; i < json_array_size(effects); i++) {
        page_line(page, "Conditional effect %zu", i + 1);
        page_run(page, "when:", json_object_get(json_array_get(effects, i), "when"));
        render_changes(json_array_get(effects, i), page);
    }
}

static void render_show(const json_t *result, Page *page) {
    const json_t *effects = json_object_get(result, "effects");
    page_write(page, TONE_STRONG, "%s", string_at(result, "atom"));
    if (!effects) {
        page_line(page, " is a fact, %s at the start.",
                  true_at(result, "initially") ? "true" : "false");
        page_run(page, "derived from:", json_object_get(result, "derived_from"));
        page_run(page, "added by:", json_object_get(result, "added_by"));
        page_run(page, "deleted by:", json_object_get(result, "deleted_by"));
        page_run(page, "needed by:", json_object_get(result, "needed_by"));
        return;
    }
    page_line(page,
              json_object_get(result, "end") ? " is the start of an action." : " is an operator.");
    render_operator(result, page);
    if (json_object_get(result, "end")) {
        page_line(page, "Its end, with what must hold over all:");
        render_operator(json_object_get(result, "end"), page);
    }
}

const Command SHOW_COMMAND = {
    .name = "show",
    .usage = "ATOM",
    .summary = "show what an operator does, or what touches a fact",
    .help = "Conditions on facts that never change were settled by grounding, and are left out.",
    .example = "show (go-to-aaai)\nshow (at-home)",
    .argument = ARGUMENT_QUERY,
    .run = run_show,
    .render = render_show,
};
