/* Durative actions: their durations, their timed conditions, and their outline as one step. */
#include "read/pddl/parser.h"

Timing timing_of(const Node *node) {
    const uint32_t head = node_head(node);
    const Node *word = head == KEY_AT || head == KEY_OVER ? node->first->next : NULL;
    if (!word || !node_is_list(word->next))
        return TIMING_NONE;
    if (head == KEY_OVER)
        return word->word == KEY_ALL ? TIMING_ALL : TIMING_NONE;
    return word->word == KEY_START ? TIMING_START
           : word->word == KEY_END ? TIMING_END
                                   : TIMING_NONE;
}

static void parse_timed_forall(Parser *parser, const Node *node, Timing wanted,
                               Expressions *conjuncts) {
    const size_t visible = parser->visible.count;
    const IdList variables = declare_variables(parser, node->first->next, node);
    Expressions parts = {0};
    parse_timed_conjuncts(parser, node->first->next->next, wanted, &parts);
    hide_variables(parser, visible);
    use_feature(parser, FEATURE_FORALL, node->first->place);
    if (parts.count && variables.count) {
        const Expression body = conjunction_of(parser, &parts, node->place);
        const Expression *kept = arena_copy(&parser->model->arena, &body, 1, sizeof body);
        VECTOR_PUSH(*conjuncts,
                    (Expression){EXPRESSION_FORALL, node->place, .children = {kept, 1},
                                 .variables = variables, .is_invariant = wanted == TIMING_ALL});
    }
    VECTOR_APPEND(*conjuncts, parts);
    free(parts.items);
}

void parse_timed_conjuncts(Parser *parser, const Node *node, Timing wanted,
                           Expressions *conjuncts) {
    const uint32_t head = node_head(node);
    const Timing timing = timing_of(node);
    if (timing == wanted || head == KEY_AND) {
        const Node *first = timing ? node->first->next->next : node->first->next;
        const size_t known = conjuncts->count;
        for (const Node *part = first; part; part = part->next)
            if (timing)
                parse_conjuncts(parser, part, conjuncts);
            else
                parse_timed_conjuncts(parser, part, wanted, conjuncts);
        for (size_t i = known; head == KEY_OVER && i < conjuncts->count; i++)
            conjuncts->items[i].is_invariant = true;
    } else if (head == KEY_FORALL && node_count_from(node->first->next) == 2) {
        parse_timed_forall(parser, node, wanted, conjuncts);
    } else if (!timing && wanted == TIMING_START && (node_is_word(node) || node->first) &&
               (head == NO_ID || !refuse_unsupported(parser, IN_CONSTRAINT, node->first))) {
        report_error(parser->log, node->place,
                     "a condition of a durative action must say when it holds: put it into "
                     "'(at start ...)', '(over all ...)' or '(at end ...)'");
    }
}

static Expression parse_timed_condition(Parser *parser, ActionPart part, Timing first, Timing last,
                                        Place place) {
    Expressions conjuncts = {0};
    for (Timing timing = first; timing <= last; timing++)
        for (const Node *node = part.first; node != part.end; node = node->next)
            parse_timed_conjuncts(parser, node, timing, &conjuncts);
    return conjunction_of(parser, &conjuncts, part.first ? part.first->place : place);
}

typedef VECTOR(DurationBound) DurationBounds;

/* `late` gets the functions that bounds `at end` read. */
static void parse_bounds(Parser *parser, const Node *node, bool at_end, DurationBounds *bounds,
                         LiftedAtomVector *late) {
    const uint32_t head = node_head(node);
    const Node *first = head == NO_ID ? NULL : node->first->next;
    if (first && (head == KEY_AND || (head == KEY_AT && timing_of(node)))) {
        for (const Node *part = head == KEY_AND ? first : first->next; part; part = part->next)
            parse_bounds(parser, part, at_end || timing_of(node) == TIMING_END, bounds, late);
    } else if (head >= KEY_AT_MOST && head <= KEY_AT_LEAST && first &&
               node_count_from(first) == 2 && first->word == KEY_THE_DURATION) {
        LiftedAtomVector early = {0};
        const DurationBound bound = {head - KEY_LESS,
                                     parse_quantity(parser, first->next, at_end ? late : &early)};
        VECTOR_PUSH(*bounds, bound);
        free(early.items);
    } else {
        report_expected(parser, "a duration such as '(= ?duration 5)' or '(>= ?duration 1)'", node,
                        NULL);
    }
}

/* ---- The outline ---- */

static bool has_predicate(const LiftedAtom *atoms, uint32_t count, uint32_t predicate) {
    for (uint32_t i = 0; i < count; i++)
        if (atoms[i].predicate == predicate)
            return true;
    return false;
}

static bool effect_may_achieve(const Parser *parser, const LiftedEffect *effect,
                               const Expression *expression, bool positive) {
    const uint32_t predicate = expression->atom.predicate;
    if (expression->kind == EXPRESSION_ATOM)
        return predicate == NO_ID || parser->predicates.items[predicate].is_derived ||
               (positive ? has_predicate(effect->adds.items, effect->adds.count, predicate)
                         : has_predicate(effect->deletes.items, effect->deletes.count, predicate));
    if (expression->comparison)
        VECTOR_EACH (update, effect->updates)
            if (has_predicate(expression->comparison->functions.items,
                              expression->comparison->functions.count, update->target.predicate))
                return true;
    for (uint32_t i = 0; i < expression->children.count; i++)
        if (effect_may_achieve(parser, effect, &expression->children.items[i],
                               child_wanted(expression, i, positive)))
            return true;
    return false;
}

static bool can_change(const Parser *parser, const Expression *expression) {
    const uint32_t predicate = expression->atom.predicate;
    if (expression->kind == EXPRESSION_ATOM)
        return predicate == NO_ID || !predicate_is_static(&parser->predicates.items[predicate]);
    VECTOR_EACH (child, expression->children)
        if (can_change(parser, child))
            return true;
    return expression->comparison != NULL;
}

/* Adds to a start condition the later conjuncts that nothing can make true in time: over all, only
 * the start effects could, and at the end any other step too. */
static Expression with_early_parts(Parser *parser, const Durative *durative,
                                   const Expression *start, const Expression *end) {
    Expressions conjuncts = {0};
    VECTOR_APPEND(conjuncts, start->children);
    VECTOR_EACH (conjunct, end->children) {
        bool early = diagnostics_going(parser->log) &&
                     (conjunct->is_invariant || !can_change(parser, conjunct));
        VECTOR_EACH (effect, durative->effects)
            early =
                early && (effect->at_end || !effect_may_achieve(parser, effect, conjunct, true));
        if (early)
            VECTOR_PUSH(conjuncts, *conjunct);
    }
    return conjunction_of(parser, &conjuncts, start->place);
}

/* Whether the end always deletes what the effect adds at the start. */
static bool is_taken_back(const Durative *durative, const LiftedEffect *adding,
                          const LiftedAtom *atom) {
    VECTOR_EACH (effect, durative->effects)
        if (effect->at_end && !adding->at_end && effect_is_unconditional(effect))
            VECTOR_EACH (deleted, effect->deletes)
                if (lifted_atoms_equal(atom, deleted))
                    return true;
    return false;
}

static LiftedEffects outline_effects(Parser *parser, const Durative *durative) {
    LiftedEffect *effects = ARENA_NEW(&parser->model->arena, LiftedEffect, durative->effects.count);
    uint32_t count = 1;
    EffectGroup always = {0};
    VECTOR_EACH (effect, durative->effects) {
        EffectGroup own = {0}, *group = effect_is_unconditional(effect) ? &always : &own;
        VECTOR_EACH (atom, effect->adds)
            if (!is_taken_back(durative, effect, atom))
                VECTOR_PUSH(group->adds, *atom);
        VECTOR_APPEND(group->deletes, effect->deletes);
        VECTOR_APPEND(group->updates, effect->updates);
        if (group == &always)
            continue;
        effects[count] = *effect;
        effects[count].condition =
            with_early_parts(parser, durative, &effect->condition, &effect->end_condition);
        take_group(parser, &own, &effects[count++]);
    }
    effects[0] = durative->effects.items[0];
    take_group(parser, &always, effects);
    return (LiftedEffects){effects, count};
}

/* One action at a time, a bound is the same at both ends unless the start itself changes it. */
static void check_late_bounds(Parser *parser, const Durative *durative,
                              const LiftedAtomVector *late) {
    VECTOR_EACH (effect, durative->effects)
        VECTOR_EACH (update, effect->updates)
            if (!effect->at_end &&
                has_predicate(late->items, (uint32_t)late->count, update->target.predicate)) {
                report_error(parser->log, update->place,
                             "a duration's bound 'at end' is not supported where the action's own "
                             "start changes what it reads, as this changes '%s'",
                             parser->functions.items[update->target.predicate].name);
                return;
            }
}

void parse_durative(Parser *parser, ActionPart duration, ActionPart condition, ActionPart effect,
                    Action *action) {
    Durative *durative = ARENA_NEW(&parser->model->arena, Durative, 1);
    DurationBounds bounds = {0};
    LiftedAtomVector late = {0};
    const size_t errors = parser->log->errors.count;
    for (const Node *node = duration.first; node != duration.end; node = node->next)
        parse_bounds(parser, node, false, &bounds, &late);
    if (!bounds.count && parser->log->errors.count == errors)
        report_error(parser->log, action->place,
                     "'%s' has no duration; give it one, as in ':duration (= ?duration 5)'",
                     action->name);
    KEEP_LIST(parser, durative->bounds, bounds);

    parser->knows_duration = true;
    parser->duration_use = (Place){0};
    durative->start_condition =
        parse_timed_condition(parser, condition, TIMING_START, TIMING_START, action->place);
    durative->end_condition =
        parse_timed_condition(parser, condition, TIMING_ALL, TIMING_END, action->place);
    durative->effects = parse_effects(parser, effect, true, action->place);
    parser->knows_duration = false;
    check_late_bounds(parser, durative, &late);
    KEEP_LIST(parser, durative->read_late, late);
    durative->reads_duration = parser->duration_use.source != NULL;
    bool fixed = !durative->bounds.count;
    VECTOR_EACH (bound, durative->bounds)
        fixed |= bound->relation == RELATION_EQUAL;
    if (!fixed && durative->reads_duration)
        report_error(parser->log, parser->duration_use,
                     "freely chosen durations are not supported where a condition or an effect "
                     "reads them: give '%s' a duration with '='",
                     action->name);
    action->durative = durative;
}

void outline_durative_actions(Parser *parser) {
    VECTOR_EACH (action, parser->actions) {
        const Durative *durative = action->durative;
        if (!durative)
            continue;
        action->precondition = with_early_parts(parser, durative, &durative->start_condition,
                                                &durative->end_condition);
        action->effects = outline_effects(parser, durative);
    }
}
