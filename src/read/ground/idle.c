/* An operator is idle if every atom that it adds is in its precondition, and every atom that it
 * deletes is negated there or added again. This is judged on the text, with quantifiers written
 * out: what is known of static atoms plays no part, so the condition of an effect never excuses it.
 * Nor is an operator idle that counts towards a metric which is no cost. */
#include "read/ground/grounder.h"

typedef struct {
    Grounder *grounder;
    const Model *model;
    const Action *action;
    uint32_t *binding;
} Inspection;

static const ModelType *type_of(const Inspection *inspection, uint32_t variable) {
    return &inspection->model->types.items[inspection->action->scope.items[variable].type];
}

static bool has_instances(const Inspection *inspection, IdList variables) {
    VECTOR_EACH (variable, variables)
        if (!type_of(inspection, *variable)->members.count)
            return false;
    return true;
}

/* Whether some values of the pattern's quantified variables make it the same as the bound atom. */
static bool covers(const Inspection *inspection, const LiftedAtom *pattern,
                   const LiftedAtom *atom) {
    if (pattern->predicate != atom->predicate)
        return false;
    const Term *terms = pattern->arguments.items;
    for (uint32_t i = 0; i < atom->arguments.count; i++) {
        const uint32_t object = term_object(&atom->arguments.items[i], inspection->binding);
        if (!terms[i].is_variable || terms[i].index < inspection->action->scope.parameter_count) {
            if (term_object(&terms[i], inspection->binding) != object)
                return false;
            continue;
        }
        if (!bitset_has(type_of(inspection, terms[i].index)->objects, object))
            return false;
        for (uint32_t j = 0; j < i; j++)
            if (terms[j].is_variable && terms[j].index == terms[i].index &&
                term_object(&atom->arguments.items[j], inspection->binding) != object)
                return false;
    }
    return true;
}

static bool has_conjunct(const Inspection *inspection, Signed formula, const LiftedAtom *atom,
                         bool holds) {
    const ExpressionKind kind = signed_kind(formula);
    if (kind == EXPRESSION_ATOM)
        return formula.positive == holds && covers(inspection, &formula.expression->atom, atom);
    if ((kind != EXPRESSION_AND && kind != EXPRESSION_FORALL) ||
        !has_instances(inspection, formula.expression->variables))
        return false;
    for (uint32_t i = 0; i < formula.expression->children.count; i++)
        if (has_conjunct(inspection, signed_child(formula, i), atom, holds))
            return true;
    return false;
}

static bool is_required(const Inspection *inspection, const LiftedAtom *atom, bool holds) {
    return has_conjunct(inspection, signed_of(&inspection->action->precondition, true), atom,
                        holds);
}

static bool same_atom(const Inspection *inspection, const LiftedAtom *a, const LiftedAtom *b) {
    for (uint32_t i = 0; a->predicate == b->predicate && i < a->arguments.count; i++)
        if (term_object(&a->arguments.items[i], inspection->binding) !=
            term_object(&b->arguments.items[i], inspection->binding))
            return false;
    return a->predicate == b->predicate;
}

/* Whether the atom is sure to be added, or else deleted, by another effect that is late enough. */
static bool is_overridden(const Inspection *inspection, const LiftedAtom *atom, bool by_add,
                          bool only_at_end) {
    const LiftedEffects effects = action_effects(inspection->action);
    VECTOR_EACH (other, effects) {
        if (other->condition.children.count || other->end_condition.children.count ||
            (only_at_end && !other->at_end) || !has_instances(inspection, other->variables))
            continue;
        const LiftedAtom *atoms = by_add ? other->adds.items : other->deletes.items;
        for (uint32_t i = 0; i < (by_add ? other->adds.count : other->deletes.count); i++)
            if (covers(inspection, &atoms[i], atom))
                return true;
    }
    return false;
}

/* Only an add that happens whenever the delete does, and no earlier, will do. */
static bool is_added_again(const Inspection *inspection, const LiftedEffect *effect,
                           const LiftedAtom *atom) {
    VECTOR_EACH (add, effect->adds)
        if (same_atom(inspection, add, atom))
            return true;
    return is_overridden(inspection, atom, true, effect->at_end);
}

static bool instance_changes_nothing(const Inspection *inspection, const LiftedEffect *effect) {
    Diagnostics *log = inspection->grounder->log;
    VECTOR_EACH (add, effect->adds)
        if ((!is_required(inspection, add, true) &&
             (effect->at_end || !is_overridden(inspection, add, false, true))) ||
            !diagnostics_going(log))
            return false;
    VECTOR_EACH (deleted, effect->deletes)
        if ((!is_required(inspection, deleted, false) &&
             !is_added_again(inspection, effect, deleted)) ||
            !diagnostics_going(log))
            return false;
    return true;
}

static bool changes_nothing(const Inspection *inspection, const LiftedEffect *effect) {
    const Action *action = inspection->action;
    Bindings instances = {inspection->model, &action->scope, effect->variables,
                          .binding = inspection->binding};
    bool is_idle = true;
    while (bindings_next(&instances, is_idle))
        is_idle = (!effect->variables.count ||
                   count_instance(inspection->grounder, NULL, action->name, effect->place)) &&
                  instance_changes_nothing(inspection, effect);
    return is_idle;
}

static bool changes_metric(const Inspection *inspection, const LiftedEffect *effect) {
    VECTOR_EACH (update, effect->updates)
        if (inspection->model->functions.items[update->target.predicate].is_in_metric)
            return true;
    return false;
}

bool operator_is_idle(Grounder *grounder, const Action *action) {
    const Inspection inspection = {grounder, grounder->model, action,
                                   grounder->joiner.binding.items};
    const LiftedEffects effects = action_effects(action);
    VECTOR_EACH (effect, effects)
        if (has_instances(&inspection, effect->variables) &&
            ((grounder->costs.metric_is_ignored && changes_metric(&inspection, effect)) ||
             ((effect->adds.count || effect->deletes.count) &&
              !changes_nothing(&inspection, effect))))
            return false;
    return true;
}
