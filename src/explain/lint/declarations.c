#include "explain/lint/rules.h"

#include "explain/model/shapes.h"

/* What the text of the model and the ground task refer to. */
typedef struct {
    const Model *model;
    Word *read, *needed, *given; /* predicates: in a condition, positively so, in :init */
    Word *objects, *types;
} Uses;

static void note_atom(Uses *uses, const LiftedAtom *atom) {
    VECTOR_EACH (term, atom->arguments)
        if (!term->is_variable)
            bitset_add(uses->objects, term->index);
}

static void note_type(Uses *uses, uint32_t type) {
    if (bitset_has(uses->types, type))
        return;
    bitset_add(uses->types, type);
    VECTOR_EACH (parent, uses->model->types.items[type].parents)
        note_type(uses, *parent);
    VECTOR_EACH (alternative, uses->model->types.items[type].alternatives)
        note_type(uses, *alternative);
}

static void note_scope(Uses *uses, const Scope *scope) {
    VECTOR_EACH (variable, *scope)
        note_type(uses, variable->type);
}

static void note_quantified(Uses *uses, const Scope *scope, IdList variables) {
    VECTOR_EACH (variable, variables)
        VECTOR_EACH (object, uses->model->types.items[scope->items[*variable].type].members)
            bitset_add(uses->objects, *object);
}

static void note_condition(Uses *uses, const Scope *scope, const Expression *expression,
                           bool positive) {
    note_atom(uses, &expression->atom);
    note_quantified(uses, scope, expression->variables);
    if (expression->kind == EXPRESSION_ATOM) {
        bitset_add(uses->read, expression->atom.predicate);
        if (positive)
            bitset_add(uses->needed, expression->atom.predicate);
    }
    for (uint32_t i = 0; i < expression->children.count; i++)
        note_condition(uses, scope, &expression->children.items[i],
                       child_wanted(expression, i, positive));
}

static void note_action(Uses *uses, const Action *action) {
    note_scope(uses, &action->scope);
    note_condition(uses, &action->scope, &action->precondition, true);
    if (action->durative)
        note_condition(uses, &action->scope, &action->durative->end_condition, true);
    const LiftedEffects effects = action_effects(action);
    VECTOR_EACH (effect, effects) {
        if (action->durative)
            note_condition(uses, &action->scope, &effect->end_condition, true);
        note_condition(uses, &action->scope, &effect->condition, true);
        note_quantified(uses, &action->scope, effect->variables);
        VECTOR_EACH (atom, effect->adds)
            note_atom(uses, atom);
        VECTOR_EACH (atom, effect->deletes)
            note_atom(uses, atom);
    }
}

static void note_model(Uses *uses, const Task *task) {
    const Model *model = uses->model;
    VECTOR_EACH (action, model->actions)
        note_action(uses, action);
    VECTOR_EACH (rule, model->rules) {
        note_scope(uses, &rule->scope);
        note_condition(uses, &rule->scope, &rule->body, true);
    }
    VECTOR_EACH (constraint, model->constraints) {
        note_scope(uses, &constraint->scope);
        note_quantified(uses, &constraint->scope, constraint->variables);
        for (size_t i = 0; i < COUNT_OF(constraint->conditions); i++)
            note_condition(uses, &constraint->scope, &constraint->conditions[i], true);
    }
    note_scope(uses, &model->goal_scope);
    note_condition(uses, &model->goal_scope, &model->goal, true);
    VECTOR_EACH (atom, model->init) {
        bitset_add(uses->given, atom->predicate);
        note_atom(uses, atom);
    }
    VECTOR_EACH (value, model->values)
        note_atom(uses, &value->term);
    VECTOR_EACH (predicate, model->predicates)
        note_scope(uses, &predicate->parameters);
    VECTOR_EACH (function, model->functions)
        note_scope(uses, &function->parameters);
    VECTOR_EACH (object, model->objects)
        VECTOR_EACH (type, object->types)
            note_type(uses, *type);
    for (OperatorId id = 0; id < task->operator_count; id++)
        VECTOR_EACH (object, task->operators[id].name.arguments)
            bitset_add(uses->objects, *object);
}

static void check_predicate(const Uses *uses, uint32_t id, bool unsolvable, Findings *findings) {
    const Predicate *predicate = &uses->model->predicates.items[id];
    const char *name = predicate->name;
    const bool made_true =
        predicate->is_derived || predicate->is_added || bitset_has(uses->given, id);
    if (!bitset_has(uses->read, id))
        findings_add(findings, SEVERITY_NOTE, "never_read", name, predicate->place,
                     "the predicate %s is never read: no condition or goal mentions it", name);
    else if (!made_true)
        /* A problem that has plans may just have no use for it. */
        findings_add(
            findings,
            unsolvable && predicate->is_deleted && bitset_has(uses->needed, id) ? SEVERITY_WARNING
                                                                                : SEVERITY_NOTE,
            "never_true", name, predicate->place,
            "the predicate %s is never made true: it is not in :init, and no action adds it", name);
}

static bool effect_mentions(const LiftedEffect *effect, uint32_t variable) {
    bool mentions =
        expression_mentions(&effect->condition, variable) || updates_mention(effect, variable);
    VECTOR_EACH (atom, effect->adds)
        mentions = mentions || atom_mentions(atom, variable);
    VECTOR_EACH (atom, effect->deletes)
        mentions = mentions || atom_mentions(atom, variable);
    return mentions;
}

static bool durative_mentions(const Durative *durative, uint32_t variable) {
    bool mentions = expression_mentions(&durative->end_condition, variable);
    VECTOR_EACH (effect, durative->effects)
        mentions = mentions || effect_mentions(effect, variable) ||
                   expression_mentions(&effect->end_condition, variable);
    return mentions;
}

static void check_parameters(const Model *model, const Action *action, Findings *findings) {
    for (uint32_t i = 0; i < action->scope.parameter_count; i++) {
        bool used = expression_mentions(&action->precondition, i) || duration_mentions(action, i) ||
                    (action->durative && durative_mentions(action->durative, i));
        VECTOR_EACH (effect, action->effects)
            used = used || effect_mentions(effect, i);
        if (used)
            continue;
        const Variable *parameter = &action->scope.items[i];
        const uint32_t copies = model->types.items[parameter->type].members.count;
        Finding *finding =
            findings_add(findings, copies > 1 ? SEVERITY_WARNING : SEVERITY_NOTE,
                         "unused_parameter", action->name, parameter->place,
                         "%s does not use its parameter %s", action->name, parameter->name);
        if (copies > 1)
            finding->advice = text_format("Each of its steps is counted %u times over. Is a "
                                          "precondition missing?",
                                          copies);
    }
}

void lint_parameters(const Model *model, Findings *findings) {
    VECTOR_EACH (action, model->actions)
        check_parameters(model, action, findings);
}

void lint_declarations(const Model *model, const Task *task, bool unsolvable, Findings *findings) {
    const uint32_t predicates = model->predicates.count;
    Uses uses = {model,
                 bitset_new(predicates),
                 bitset_new(predicates),
                 bitset_new(predicates),
                 bitset_new(model->objects.count),
                 bitset_new(model->types.count)};
    note_model(&uses, task);
    for (uint32_t id = 0; id < predicates; id++)
        check_predicate(&uses, id, unsolvable, findings);
    lint_parameters(model, findings);
    for (uint32_t id = 0; id < model->objects.count; id++) {
        const ModelObject *object = &model->objects.items[id];
        if (!bitset_has(uses.objects, id))
            findings_add(findings, SEVERITY_NOTE, "unused_object", object->name, object->place,
                         "the object %s is in no initial fact, goal or operator", object->name);
    }
    for (uint32_t id = TYPE_OBJECT + 1; id < model->types.count; id++) {
        const ModelType *type = &model->types.items[id];
        if (!bitset_has(uses.types, id))
            findings_add(findings, SEVERITY_NOTE, "unused_type", type->name, type->place,
                         "the type %s is never used", type->name);
    }
    free(uses.read);
    free(uses.needed);
    free(uses.given);
    free(uses.objects);
    free(uses.types);
}
