/* Signs that a model needs actions to overlap: facts that have a value only while an action runs,
 * and that something needs (Cushing and others, "When is temporal planning really temporal?",
 * IJCAI 2007). */
#include "read/pddl/parser.h"

static const Expression *find_need(const Expression *expression, uint32_t predicate,
                                   bool positive) {
    if (expression->kind == EXPRESSION_ATOM && positive && expression->atom.predicate == predicate)
        return expression;
    const Expression *found = NULL;
    for (uint32_t i = 0; !found && i < expression->children.count; i++)
        found = find_need(&expression->children.items[i], predicate,
                          child_wanted(expression, i, positive));
    return found;
}

static const Expression *action_need(const Action *action, uint32_t predicate, bool holds) {
    const Expression *need = find_need(&action->precondition, predicate, holds);
    if (!need && action->durative)
        need = find_need(&action->durative->end_condition, predicate, holds);
    const LiftedEffects effects = action_effects(action);
    VECTOR_EACH (effect, effects) {
        need = need ? need : find_need(&effect->condition, predicate, holds);
        need = need ? need : find_need(&effect->end_condition, predicate, holds);
    }
    return need;
}

static void warn_if_needed(Parser *parser, const Action *holder, const LiftedAtom *atom) {
    VECTOR_EACH (action, parser->actions) {
        const Expression *need = action_need(action, atom->predicate, true);
        /* An action that also holds the fact itself only uses it as a mark. */
        const LiftedEffect *start = action_effects(action).items;
        if (!need || has_predicate(start->adds.items, start->adds.count, atom->predicate))
            continue;
        report_warning(parser->log, need->place,
                       "'%s' needs '%s', which '%s' holds only while it runs; the model seems to "
                       "need overlapping actions, and such plans are not in this space",
                       action->name, parser->predicates.items[atom->predicate].name, holder->name);
        report_note(parser->log, atom->place, "it is added here, and deleted at the end");
        return;
    }
}

/* Whether the end may take back this value, which the start gives, and something reads it. */
static bool is_fleeting_need(const Parser *parser, const Durative *durative, uint32_t predicate,
                             bool holds) {
    bool fleeting = false, needed = false;
    VECTOR_EACH (effect, durative->effects)
        fleeting |= effect->at_end &&
                    (holds ? has_predicate(effect->deletes.items, effect->deletes.count, predicate)
                           : has_predicate(effect->adds.items, effect->adds.count, predicate));
    for (size_t i = 0; fleeting && !needed && i < parser->actions.count; i++)
        needed = action_need(&parser->actions.items[i], predicate, holds);
    for (size_t i = 0; fleeting && !needed && i < parser->rules.count; i++)
        needed = find_need(&parser->rules.items[i].body, predicate, true) ||
                 find_need(&parser->rules.items[i].body, predicate, false);
    return needed;
}

static void check_start(Parser *parser, const Action *action, const LiftedEffect *effect) {
    bool *reaches_more = &parser->model->overlap_may_reach_more;
    VECTOR_EACH (atom, effect->adds) {
        if (!diagnostics_going(parser->log))
            return;
        if (is_taken_back(action->durative, effect, atom))
            warn_if_needed(parser, action, atom);
        *reaches_more |= is_fleeting_need(parser, action->durative, atom->predicate, true);
    }
    VECTOR_EACH (atom, effect->deletes)
        *reaches_more |= diagnostics_going(parser->log) &&
                         is_fleeting_need(parser, action->durative, atom->predicate, false);
}

void check_overlap(Parser *parser) {
    VECTOR_EACH (action, parser->actions)
        for (uint32_t i = 0; action->durative && i < action->durative->effects.count; i++) {
            const LiftedEffect *effect = &action->durative->effects.items[i];
            parser->model->overlap_may_reach_more |= effect->end_condition.children.count > 0;
            if (!effect->at_end)
                check_start(parser, action, effect);
        }
}
