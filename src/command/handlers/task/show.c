/* `show`: an operator or a fact as grounding left it, or an action as it is written. */
#include "base/system/file.h"
#include "base/text/unicode.h"
#include "command/commands.h"
#include "command/handlers/explain/results.h"
#include "command/inspect.h"
#include "explain/model/shapes.h"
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

/* Whether grounding settled the conjunct, for all states. */
static bool is_settled(const Model *model, const Task *task, const Scope *scope,
                       const Expression *conjunct, const uint32_t *binding) {
    const Expression *atom = conjunct->kind == EXPRESSION_NOT ? conjunct->children.items : conjunct;
    if (atom->kind != EXPRESSION_ATOM)
        return expression_is_static(model, conjunct);
    Text text = {0};
    model_write_atom(model, scope, &atom->atom, binding, &text);
    const bool is_constant = task_find_fact(task, text_string(&text)) == NO_ID;
    text_free(&text);
    return is_constant;
}

static json_t *json_static_preconditions(const Model *model, const Task *task, const Operator *op) {
    const Action *action = &model->actions.items[op->name.symbol];
    const Expression *conditions[] = {action->durative ? &action->durative->start_condition
                                                       : &action->precondition,
                                      action->durative ? &action->durative->end_condition : NULL};
    uint32_t *binding = ids_new_unset(action->scope.count);
    for (uint32_t i = 0; i < op->name.arguments.count; i++)
        binding[i] = op->name.arguments.items[i];
    json_t *texts = json_array();
    for (size_t i = 0; i < COUNT_OF(conditions) && conditions[i]; i++)
        VECTOR_EACH (conjunct, conditions[i]->children) {
            if (!is_settled(model, task, &action->scope, conjunct, binding))
                continue;
            Text text = {0};
            model_write_expression(model, &action->scope, conjunct, binding, &text);
            json_array_append_new(texts, json_taken(&text));
        }
    free(binding);
    return texts;
}

/* Its lines, less the indentation of the first. */
static json_t *json_definition(Place place) {
    const size_t margin = place_column(place) - 1;
    const char *at = place.source->text + place.offset, *end = at + place.length;
    json_t *lines = json_array();
    while (at < end) {
        const char *stop = line_end(at) < end ? line_end(at) : end;
        json_array_append_new(lines, json_stringn(at, (size_t)(stop - at)));
        at = stop + (stop < end);
        at += strspn(at, " ") < margin ? strspn(at, " ") : margin;
    }
    return lines;
}

/* False unless the argument is the name of one of the domain's actions. */
static bool set_schema(Call *call, const Model *model) {
    char *name = unicode_fold(call->argument, strlen(call->argument));
    const char *bare = name + (strncmp(name, "op:", 3) == 0 ? 3 : 0);
    uint32_t index = 0;
    while (index < model->actions.count && strcmp(model->actions.items[index].name, bare) != 0)
        index++;
    free(name);
    if (index == model->actions.count || model->actions.items[index].time)
        return false;
    const Action *action = &model->actions.items[index];
    size_t operators = 0;
    for (OperatorId id = 0; id < call->task->operator_count; id++)
        operators += call->task->operators[id].name.symbol == index &&
                     operator_begins_action(&call->task->operators[id]);
    call_set(call, "action", json_text(action->name));
    call_set(call, "schema", json_definition(action->definition));
    call_set(call, "operators", json_size(operators));
    set_place(call->result, action->place);
    return true;
}

static bool run_show(Call *call, Error *error) {
    const Model *model = space_loaded(call->space)->model;
    const bool is_action = model && set_schema(call, model);
    if (is_action && number_at(call->result, "operators") != 1)
        return true;
    Query *query;
    char *atom = is_action ? text_format("op:%s", string_at(call->result, "action"))
                           : mem_strdup(call->argument);
    const bool parsed = query_parse_atom(call->task, atom, &query, error);
    free(atom);
    if (!parsed)
        return false;
    const AtomSet *atoms = &query->atoms;
    const bool single = atoms->ids.count == 1;
    if (single && model && !atoms->facts)
        call_set(call, "static_preconditions",
                 json_static_preconditions(model, call->task,
                                           &call->task->operators[atoms->ids.items[0]]));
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
    page_run(page, "static:", json_object_get(shown, "static_preconditions"));
    page_run(page, "not during:", json_object_get(shown, "not_during"));
    render_changes(shown, page);
    for (size_t i = 0; i < json_array_size(effects); i++) {
        page_line(page, "Conditional effect %zu", i + 1);
        page_run(page, "when:", json_object_get(json_array_get(effects, i), "when"));
        render_changes(json_array_get(effects, i), page);
    }
}

static void render_schema(const json_t *result, Page *page) {
    const size_t operators = number_at(result, "operators");
    page_write(page, TONE_STRONG, "%s", string_at(result, "action"));
    page_line(page, " is an action with %s operator%s, at %s:%zu:", figure_size(operators).text,
              plural(operators), path_name(string_at(result, "file")), number_at(result, "line"));
    page_list(page, array_at(result, "schema"));
    if (!operators)
        page_line(page, "`why %s` says why it has none.", string_at(result, "action"));
}

static void render_show(const json_t *result, Page *page) {
    if (json_object_get(result, "schema"))
        render_schema(result, page);
    if (!json_object_get(result, "atom"))
        return;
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
    .usage = "ATOM|ACTION",
    .summary = "show an operator, a fact, or an action's schema",
    .help = "An operator's static preconditions are those that no step changes, which grounding "
            "has settled. A fact comes with the operators that touch it, and an action as the "
            "domain has it.",
    .example = "show (go-to-aaai)\nshow (at-home)\nshow give-talk",
    .argument = ARGUMENT_QUERY,
    .run = run_show,
    .render = render_show,
};
