/* The evidence on an edit to an action: its flaws before and after, and its likeness to others. */
#include "explain/repair/evidence.h"

#include "explain/model/mistimings.h"
#include "explain/model/shapes.h"

#include <limits.h>
#include <math.h>

/* One action, with or without the edit. Its flaws are counted with the sign. */
typedef struct {
    const ModelStatistics *stats;
    uint32_t action;
    const LiftedLiterals *literals;
    double sign;
    Evidence *evidence;
} FlawCounter;

static void count(const FlawCounter *counter, EvidenceKind kind, double amount) {
    counter->evidence->amounts[kind] += counter->sign * amount;
}

/* A variable that has the flaw on one side of the edit only is left in the subject. */
static void count_for(const FlawCounter *counter, EvidenceKind kind, uint32_t variable,
                      bool flawed) {
    count(counter, kind, flawed);
    counter->evidence->subjects[kind] ^= (unsigned)flawed
                                         << variable % (sizeof(unsigned) * CHAR_BIT);
}

static bool has(const FlawCounter *counter, Role role, const LiftedAtom *atom) {
    return lifted_literals_have(counter->literals, role, atom);
}

static bool exclude_each_other(const ModelStatistics *stats, const LiftedAtom *a,
                               const LiftedAtom *b) {
    VECTOR_EACH (group, stats->groups)
        if (group->unbalanced_action == NO_ID && group_same_key(group, a, b))
            return true;
    return false;
}

static bool is_value(const ModelStatistics *stats, uint32_t predicate) {
    VECTOR_EACH (group, stats->groups)
        if (group->balanced_actions > 0 && group_part(group, predicate))
            return true;
    return false;
}

/* Whether the other end of a durative action has the opposite effect. */
static bool has_other_end(const LiftedLiterals *literals, const LiftedLiteral *literal) {
    return literal->timing && role_is_effect(literal->role) &&
           lifted_literals_have_at(literals, role_opposite(literal->role), literal->atom,
                                   literal->timing == TIMING_START ? TIMING_END : TIMING_START);
}

static void count_literal_flaws(const FlawCounter *counter, const LiftedLiteral *literal) {
    const LiftedAtom *atom = literal->atom;
    const bool required = has(counter, ROLE_REQUIRES, atom);
    const bool is_undone = has_other_end(counter->literals, literal);
    if (literal->role == ROLE_DELETES && !required && !is_undone)
        count(counter,
              is_value(counter->stats, atom->predicate) ? EVIDENCE_UNREQUIRED_VALUE
                                                        : EVIDENCE_UNREQUIRED_DELETE,
              1);
    if (literal->role == ROLE_ADDS && literal->effect == 0)
        count(counter, EVIDENCE_IDLE_EFFECT,
              !is_undone && (required || has(counter, ROLE_DELETES, atom)));
    if (literal->role == ROLE_DELETES && literal->effect == 0)
        count(counter, EVIDENCE_IDLE_EFFECT,
              !is_undone && !required && has(counter, ROLE_FORBIDS, atom));
    if (literal->timing) {
        count(counter, EVIDENCE_EARLY_ARRIVAL, early_arrival(counter->literals, literal) != NULL);
        count(counter, EVIDENCE_TAKEN_LATE,
              literal->role == ROLE_DELETES && is_taken_late(counter->literals, literal));
        count(counter, EVIDENCE_SELF_DEFEAT, is_self_defeated(counter->literals, literal));
    }
    for (const LiftedLiteral *other = counter->literals->items; other != literal; other++)
        if (is_required_literal(literal) && is_required_literal(other) &&
            literal->timing == other->timing)
            count(counter, EVIDENCE_CONTRADICTION,
                  exclude_each_other(counter->stats, atom, other->atom));
    for (uint32_t b = 1; b < atom->arguments.count; b++)
        for (uint32_t a = 0; a < b; a++)
            count(counter, EVIDENCE_REPEATED_ARGUMENT,
                  same_term(&atom->arguments.items[a], &atom->arguments.items[b]));
}

/* Compares each position of a variable with its others, if the rest of the model fills both. */
static void count_odd_positions(const FlawCounter *counter, IdVector *positions) {
    ids_sort_unique(positions);
    double odd_sum = 0;
    VECTOR_EACH (position, *positions) {
        double others = 0, odd = 0;
        if (!positions_go_together(counter->stats, *position, *position, counter->action))
            continue;
        VECTOR_EACH (other, *positions)
            if (other != position &&
                positions_go_together(counter->stats, *other, *other, counter->action)) {
                others++;
                odd += !positions_go_together(counter->stats, *position, *other, counter->action);
            }
        odd_sum += others > 0 ? odd / others : 0;
        count(counter, EVIDENCE_ALIEN_ARGUMENT, odd > 0 && odd == others);
    }
    count(counter, EVIDENCE_ODD_ARGUMENT, odd_sum);
}

/* Untyped models give a parameter its kind by a static fact. */
static bool is_kind(const Model *model, const LiftedLiteral *literal) {
    return literal->role == ROLE_REQUIRES && literal_predicate(literal) != NO_ID &&
           literal->atom->arguments.count == 1 &&
           predicate_is_static(&model->predicates.items[literal->atom->predicate]);
}

/* Whether it is an add, or a delete that some condition needs. */
static bool is_wanted(const ModelStatistics *stats, const LiftedLiteral *literal) {
    if (literal->role != ROLE_DELETES || !literal->atom)
        return literal->role == ROLE_ADDS;
    const PredicateUse *use = &stats->predicates[literal->atom->predicate];
    return use->uses[ROLE_FORBIDS] > 0 || use->read_both_ways;
}

static bool is_moved(const FlawCounter *counter, const LiftedAtom *deleted) {
    VECTOR_EACH (literal, *counter->literals)
        if (literal->role == ROLE_ADDS && literal->atom->predicate == deleted->predicate)
            return true;
    return false;
}

static bool gains_number(const Model *model, uint32_t action) {
    VECTOR_EACH (effect, model->actions.items[action].effects)
        VECTOR_EACH (update, effect->updates)
            if (update->kind != UPDATE_DECREASE &&
                model->functions.items[update->target.predicate].is_read)
                return true;
    return false;
}

/* Returns whether the variable is given a kind. */
static bool count_variable_flaws(const FlawCounter *counter, uint32_t variable) {
    const Model *model = counter->stats->model;
    IdVector positions = {0};
    size_t kinds = 0, conditions = 0, effects = 0, adds = 0, losses = 0;
    VECTOR_EACH (literal, *counter->literals) {
        if (!literal->atom || !atom_mentions(literal->atom, variable))
            continue;
        ++*(is_kind(model, literal)         ? &kinds
            : role_is_effect(literal->role) ? &effects
                                            : &conditions);
        adds += literal->role == ROLE_ADDS;
        losses += literal->role == ROLE_DELETES && !is_wanted(counter->stats, literal) &&
                  !is_moved(counter, literal->atom);
        for (uint32_t i = 0;
             literal_predicate(literal) != NO_ID && i < literal->atom->arguments.count; i++)
            if (same_term(&literal->atom->arguments.items[i], &(Term){true, variable, {0}}))
                VECTOR_PUSH(positions, argument_position(counter->stats, literal->atom, i));
    }
    count_odd_positions(counter, &positions);
    VECTOR_FREE(positions);
    count_for(counter, EVIDENCE_UNUSED_PARAMETER, variable, conditions + effects == 0);
    count_for(counter, EVIDENCE_LOOSE_PARAMETER, variable, conditions + effects <= 1);
    count_for(counter, EVIDENCE_FREE_PARAMETER, variable, conditions == 0);
    count_for(counter, EVIDENCE_VANISHING_PARAMETER, variable, losses > 0 && adds == 0);
    return kinds > 0;
}

/* Whether the other action has the same parameters and literals. */
static bool is_twin(const FlawCounter *counter, uint32_t other) {
    const Action *actions = counter->stats->model->actions.items;
    const Scope *ours = &actions[counter->action].scope, *theirs = &actions[other].scope;
    const LiftedLiterals *literals = &counter->stats->actions[other];
    bool same = other != counter->action && ours->count == theirs->count &&
                literals->count == counter->literals->count;
    for (uint32_t i = 0; same && i < ours->count; i++)
        same = ours->items[i].type == theirs->items[i].type;
    for (size_t i = 0; same && i < literals->count; i++)
        same = !literals->items[i].atom ||
               has(counter, literals->items[i].role, literals->items[i].atom);
    return same;
}

static void count_flaws(const FlawCounter *counter) {
    const Scope *scope = &counter->stats->model->actions.items[counter->action].scope;
    bool has_purpose = gains_number(counter->stats->model, counter->action);
    ticks_add(counter->literals->count * (4 * counter->literals->count + 10 * (size_t)scope->count +
                                          counter->stats->groups.count) +
              3 * (size_t)counter->stats->model->actions.count);
    VECTOR_EACH (literal, *counter->literals) {
        if (literal->atom)
            count_literal_flaws(counter, literal);
        has_purpose = has_purpose || is_wanted(counter->stats, literal);
    }
    count(counter, EVIDENCE_NO_PURPOSE, !has_purpose);
    bool twin = false;
    for (uint32_t other = 0; !twin && other < counter->stats->model->actions.count; other++)
        twin = is_twin(counter, other);
    count(counter, EVIDENCE_TWIN_ACTION, twin);
    for (uint32_t variable = 0; variable < scope->count; variable++) {
        const bool has_kind = count_variable_flaws(counter, variable);
        count_for(counter, EVIDENCE_UNTYPED_PARAMETER, variable,
                  !has_kind && scope->items[variable].type == TYPE_OBJECT);
    }
}

static void weigh_groups(const ModelStatistics *stats, const Edit *edit,
                         const LiftedLiterals *edited, Evidence *evidence) {
    for (size_t id = 0; id < stats->groups.count; id++) {
        const LiftedGroup *group = &stats->groups.items[id];
        if (!group_part(group, literal_predicate(edit_literal(edit))))
            continue;
        const bool balanced = !group_imbalance(group, edited);
        const bool given = intern_count(&group->given) > 0;
        if (balanced && group->unbalanced_action == edit->action &&
            (edit_adds(edit) || group->balanced_actions > 0) &&
            (given || group->balanced_actions > 0))
            evidence_note_group(evidence,
                                given && group->balanced_actions > 0 ? EVIDENCE_GROUP_MENDED
                                                                     : EVIDENCE_GROUP_GUESSED,
                                id);
        if (!balanced && group->unbalanced_action == NO_ID)
            evidence_note_group(evidence, EVIDENCE_GROUP_BROKEN, id);
    }
}

static void weigh_analogy(const FlawCounter *counter, const LiftedLiteral *literal, bool inverse,
                          EvidenceKind kind) {
    const Analogy analogy =
        find_analogy(counter->stats, counter->action, counter->literals, literal, inverse);
    counter->evidence->amounts[kind] = analogy.likeness;
    counter->evidence->subjects[kind] = analogy.action;
}

static double count_constants(const LiftedAtom *atom) {
    double constants = 0;
    for (uint32_t i = 0; atom && i < atom->arguments.count; i++)
        constants += !atom->arguments.items[i].is_variable;
    return constants;
}

/* Things are taken at the start and given at the end, and what is only read must last. */
static Timing usual_timing(const Model *model, const LiftedLiterals *literals,
                           const LiftedLiteral *literal) {
    if (role_is_effect(literal->role) && has_other_end(literals, literal))
        return literal->timing;
    if (role_is_effect(literal->role))
        return literal->role == ROLE_ADDS ? TIMING_END : TIMING_START;
    const Role undoes = literal->role == ROLE_REQUIRES ? ROLE_DELETES : ROLE_ADDS;
    return literal_is_static(model, literal) ||
                   lifted_literals_have(literals, undoes, literal->atom)
               ? TIMING_START
               : TIMING_ALL;
}

static void weigh_timing(const Model *model, const Edit *edit, const LiftedLiterals *edited,
                         Evidence *evidence) {
    LiftedLiteral literal = *edit_literal(edit);
    literal.timing = edit->move           ? edit->move->to
                     : edit_removes(edit) ? TIMING_NONE
                                          : literal.timing;
    if (!literal.timing)
        return;
    evidence->amounts[EVIDENCE_UNUSUAL_TIMING] =
        literal.atom ? literal.timing != usual_timing(model, edited, &literal)
                     : literal.timing == TIMING_END;
    /* To ask at the start alone is common enough, and at the end alone is not. */
    if (literal.conjunct && literal.timing == TIMING_START)
        evidence->amounts[EVIDENCE_UNUSUAL_TIMING] /= 3;
    evidence->amounts[EVIDENCE_NOT_GIVEN_BACK] = !edit->move && literal.role == ROLE_ADDS &&
                                                 literal.timing == TIMING_END &&
                                                 has_other_end(edited, &literal);
}

void weigh_action_edit(const ModelStatistics *stats, const Edit *edit, Evidence *evidence) {
    LiftedLiterals edited = {0};
    edit_apply(edit, &stats->actions[edit->action], &edited);
    const FlawCounter before = {stats, edit->action, &stats->actions[edit->action], -1, evidence};
    const FlawCounter after = {stats, edit->action, &edited, 1, evidence};
    count_flaws(&before);
    count_flaws(&after);
    weigh_timing(stats->model, edit, &edited, evidence);
    if (edit->move) {
        VECTOR_FREE(edited);
        return;
    }
    /* To drop the literal is no cure for its timing. */
    for (EvidenceKind kind = EVIDENCE_EARLY_ARRIVAL; kind <= EVIDENCE_SELF_DEFEAT; kind++)
        evidence->amounts[kind] = fmax(0, evidence->amounts[kind]);
    /* To stop using something up is no cure for what it should have turned into. */
    evidence->amounts[EVIDENCE_VANISHING_PARAMETER] =
        -(!edit_removes(edit) && evidence->amounts[EVIDENCE_VANISHING_PARAMETER] < 0);
    /* Fewer arguments always have less to disagree about, and little is known of those of a
     * predicate that was never true. */
    if (!edit_adds(edit) || evidence->amounts[EVIDENCE_NEVER_TRUE] < 0)
        evidence->amounts[EVIDENCE_ODD_ARGUMENT] = evidence->amounts[EVIDENCE_ALIEN_ARGUMENT] = 0;
    weigh_groups(stats, edit, &edited, evidence);
    weigh_analogy(&after, &edit->added, false, EVIDENCE_LIKE_SIBLING);
    weigh_analogy(&after, &edit->added, true, EVIDENCE_LIKE_INVERSE);
    weigh_analogy(&before, &edit->removed, false, EVIDENCE_UNLIKE_SIBLING);
    weigh_analogy(&before, &edit->removed, true, EVIDENCE_UNLIKE_INVERSE);
    const uint32_t effect = edit_literal(edit)->effect;
    evidence->amounts[EVIDENCE_GUARDED] = edit->added.role == ROLE_ADDS &&
                                          (evidence->amounts[EVIDENCE_NO_PURPOSE] < 0 ||
                                           evidence->amounts[EVIDENCE_NEVER_TRUE] < 0) &&
                                          has(&before, ROLE_FORBIDS, edit->added.atom);
    evidence->amounts[EVIDENCE_CONDITIONAL] = effect != NO_ID && effect > 0;
    evidence->amounts[EVIDENCE_UNUSUAL_CONSTANT] =
        fmax(0, count_constants(edit->added.atom) - count_constants(edit->removed.atom));
    VECTOR_FREE(edited);
}
