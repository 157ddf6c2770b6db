#include "explain/model/shapes.h"

char *lifted_text(const Model *model, const Scope *scope, const LiftedAtom *atom) {
    Text text = {0};
    model_write_atom(model, scope, atom, NULL, &text);
    return text_take(&text);
}

LiftedAtoms effect_atoms(const LiftedEffect *effect, bool adds) {
    return adds ? (LiftedAtoms){effect->adds.items, effect->adds.count}
                : (LiftedAtoms){effect->deletes.items, effect->deletes.count};
}

uint32_t sole_difference(const LiftedAtom *a, const LiftedAtom *b) {
    uint32_t position = NO_ID;
    for (uint32_t i = 0; a->predicate == b->predicate && i < a->arguments.count; i++)
        if (!same_term(&a->arguments.items[i], &b->arguments.items[i])) {
            if (position != NO_ID)
                return NO_ID;
            position = i;
        }
    return position;
}

bool is_required(const Action *action, const LiftedAtom *atom) {
    VECTOR_EACH (conjunct, action->precondition.children)
        if (conjunct->kind == EXPRESSION_ATOM && lifted_atoms_equal(&conjunct->atom, atom))
            return true;
    return false;
}

bool expression_is_static(const Model *model, const Expression *expression) {
    for (uint32_t i = 0; expression->comparison && i < expression->comparison->functions.count; i++)
        if (!predicate_is_static(
                &model->functions.items[expression->comparison->functions.items[i].predicate]))
            return false;
    if (expression->kind == EXPRESSION_ATOM)
        return predicate_is_static(&model->predicates.items[expression->atom.predicate]);
    VECTOR_EACH (child, expression->children)
        if (!expression_is_static(model, child))
            return false;
    return true;
}

bool atom_mentions(const LiftedAtom *atom, uint32_t variable) {
    VECTOR_EACH (term, atom->arguments)
        if (term->is_variable && term->index == variable)
            return true;
    return false;
}

bool expression_mentions(const Expression *expression, uint32_t variable) {
    for (uint32_t i = 0; expression->comparison && i < expression->comparison->functions.count; i++)
        if (atom_mentions(&expression->comparison->functions.items[i], variable))
            return true;
    VECTOR_EACH (child, expression->children)
        if (expression_mentions(child, variable))
            return true;
    return atom_mentions(&expression->atom, variable);
}

bool updates_mention(const LiftedEffect *effect, uint32_t variable) {
    VECTOR_EACH (update, effect->updates)
        VECTOR_EACH (term, update->functions)
            if (atom_mentions(term, variable))
                return true;
    return false;
}

static void add_terms(const LiftedQuantity *quantity, LiftedTerms *terms) {
    if (quantity->kind == LIFTED_FUNCTION)
        VECTOR_PUSH(*terms, &quantity->function);
    VECTOR_EACH (operand, quantity->operands)
        add_terms(operand, terms);
}

LiftedTerms duration_terms(const Durative *durative) {
    LiftedTerms terms = {0};
    VECTOR_EACH (bound, durative->bounds)
        add_terms(&bound->quantity, &terms);
    return terms;
}

bool duration_mentions(const Action *action, uint32_t variable) {
    LiftedTerms terms = action->durative ? duration_terms(action->durative) : (LiftedTerms){0};
    bool mentions = false;
    VECTOR_EACH (term, terms)
        mentions = mentions || atom_mentions(*term, variable);
    VECTOR_FREE(terms);
    return mentions;
}

bool type_within(const Model *model, uint32_t inner, uint32_t outer) {
    VECTOR_EACH (object, model->types.items[inner].members)
        if (!bitset_has(model->types.items[outer].objects, *object))
            return false;
    return true;
}

bool types_meet(const Model *model, uint32_t first, uint32_t second) {
    VECTOR_EACH (object, model->types.items[first].members)
        if (bitset_has(model->types.items[second].objects, *object))
            return true;
    return first == second;
}
