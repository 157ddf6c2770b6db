#include "explain/repair/statistics.h"

#include "explain/model/shapes.h"
#include "task/size_limits.h"

#include <math.h>

/* Generated domains have thousands of actions that say the same. */
enum { MOST_ANALOGIES = 40, MOST_PEERS = 2000 };
enum { PAIR_BYTES = 2 * sizeof(uint32_t) };

static void witness_pairs(ModelStatistics *stats, const IdVector *positions, uint32_t action) {
    VECTOR_EACH (first, *positions)
        VECTOR_EACH (second, *positions) {
            const uint32_t id = intern(&stats->pairs, (uint32_t[]){*first, *second}, PAIR_BYTES);
            if (id == stats->witnesses.count)
                VECTOR_PUSH(stats->witnesses, action);
            else if (stats->witnesses.items[id] != action)
                stats->witnesses.items[id] = NO_ID;
        }
}

bool positions_go_together(const ModelStatistics *stats, uint32_t first, uint32_t second,
                           uint32_t action) {
    if (stats->types.items[first] == stats->types.items[second] &&
        stats->types.items[first] != TYPE_OBJECT)
        return true;
    const uint32_t id = intern_find(&stats->pairs, (uint32_t[]){first, second}, PAIR_BYTES);
    return id != NO_ID && (action == NO_ID || stats->witnesses.items[id] != action);
}

static void learn_literals(ModelStatistics *stats, const Scope *scope,
                           const LiftedLiterals *literals, uint32_t action) {
    IdVector *filled = NEW_ARRAY(IdVector, scope->count);
    VECTOR_EACH (literal, *literals) {
        if (literal_predicate(literal) == NO_ID)
            continue;
        PredicateUse *use = &stats->predicates[literal->atom->predicate];
        use->uses[literal->role]++;
        use->timed += action != NO_ID && stats->model->actions.items[action].time;
        use->read_both_ways |= !role_is_effect(literal->role) && literal->effect != NO_ID;
        for (uint32_t i = 0; i < literal->atom->arguments.count; i++) {
            const Term *term = &literal->atom->arguments.items[i];
            IdVector *positions = term->is_variable ? &filled[term->index]
                                  : action == NO_ID ? &stats->profiles[term->index]
                                                    : NULL;
            if (positions)
                VECTOR_PUSH(*positions, use->first_position + i);
        }
    }
    for (uint32_t variable = 0; variable < scope->count; variable++) {
        ids_sort_unique(&filled[variable]);
        witness_pairs(stats, &filled[variable], action);
    }
    id_vectors_free(filled, scope->count);
}

bool is_in_init(const ModelStatistics *stats, const LiftedAtom *fact, bool reversed) {
    uint32_t key[LIMIT_VARIABLES + 1];
    const size_t length = atom_key(fact, NULL, key);
    const uint32_t *ends = stats->predicates[fact->predicate].ends;
    for (uint32_t i = 0; reversed && ends[0] != ends[1] && i < 2; i++)
        key[1 + ends[i]] = fact->arguments.items[ends[1 - i]].index;
    return intern_find(&stats->init, key, length) != NO_ID;
}

static bool changes(const LiftedLiterals *literals, uint32_t predicate, bool others) {
    VECTOR_EACH (literal, *literals)
        if (role_is_effect(literal->role) && (literal->atom->predicate != predicate) == others)
            return true;
    return false;
}

static bool is_read_unchanged(const ModelStatistics *stats, uint32_t predicate, uint32_t argument) {
    for (uint32_t id = 0; id < stats->model->actions.count; id++)
        VECTOR_EACH (literal, stats->actions[id])
            if (literal_predicate(literal) == predicate &&
                literal->atom->arguments.items[argument].is_variable &&
                !changes(&stats->actions[id], predicate, false))
                return true;
    return false;
}

/* Whether another effect is about the destination of a move. */
static bool marks(const LiftedLiterals *literals, const LiftedAtom *move, const Term *destination) {
    VECTOR_EACH (literal, *literals)
        if (role_is_effect(literal->role) && literal->atom != move &&
            term_position(literal->atom, destination) != NO_ID)
            return true;
    return false;
}

/* The action puts `added` in place of `deleted`. */
static void learn_move(ModelStatistics *stats, const LiftedLiterals *literals,
                       const LiftedAtom *deleted, const LiftedAtom *added) {
    const uint32_t moved = sole_difference(deleted, added);
    VECTOR_EACH (literal, *literals) {
        const uint32_t id = literal_predicate(literal);
        if (moved == NO_ID || id == NO_ID || !is_required_literal(literal) ||
            !predicate_is_static(&stats->model->predicates.items[id]))
            continue;
        const uint32_t from = term_position(literal->atom, &deleted->arguments.items[moved]),
                       to = term_position(literal->atom, &added->arguments.items[moved]);
        PredicateUse *use = &stats->predicates[id];
        if (from == NO_ID || to == NO_ID || use->path != PATH_NONE)
            continue;
        use->ends[0] = from;
        use->ends[1] = to;
        use->path = !changes(literals, added->predicate, true) ||
                            marks(literals, added, &added->arguments.items[moved]) ||
                            is_read_unchanged(stats, added->predicate, moved)
                        ? PATH_MAP
                        : PATH_COUNTER;
    }
}

static void learn_moves(ModelStatistics *stats, uint32_t action) {
    const LiftedEffect *effect = stats->model->actions.items[action].effects.items;
    VECTOR_EACH (deleted, effect->deletes)
        VECTOR_EACH (added, effect->adds)
            learn_move(stats, &stats->actions[action], deleted, added);
}

static void learn_init(ModelStatistics *stats) {
    uint32_t key[LIMIT_VARIABLES + 1];
    VECTOR_EACH (fact, stats->model->init)
        intern(&stats->init, key, atom_key(fact, NULL, key));
    VECTOR_EACH (fact, stats->model->init) {
        PredicateUse *use = &stats->predicates[fact->predicate];
        const Term *terms = fact->arguments.items;
        use->given++;
        const bool relates = use->ends[0] != use->ends[1];
        if (relates && terms[use->ends[0]].index == terms[use->ends[1]].index)
            use->reflexive++;
        else if (relates)
            use->both_ways += is_in_init(stats, fact, true);
        for (uint32_t i = 0; i < fact->arguments.count; i++) {
            VECTOR_PUSH(stats->profiles[terms[i].index], use->first_position + i);
            VECTOR_PUSH(stats->fillers[use->first_position + i], terms[i].index);
        }
    }
    for (uint32_t position = 0; position < stats->types.count; position++)
        ids_sort_unique(&stats->fillers[position]);
}

/* For a condition that no edit changes, and that a plan may need to be true or false. `head` may be
 * NULL; it is what the condition derives. */
static void learn_fixed(ModelStatistics *stats, const Scope *scope, const Expression *condition,
                        const LiftedAtom *head) {
    LiftedLiterals literals = condition_literals(condition);
    VECTOR_EACH (literal, literals)
        literal->effect = 0;
    if (head)
        VECTOR_PUSH(literals, (LiftedLiteral){ROLE_ADDS, head, .effect = 0});
    learn_literals(stats, scope, &literals, NO_ID);
    VECTOR_FREE(literals);
}

static void learn_conditions(ModelStatistics *stats) {
    const Model *model = stats->model;
    VECTOR_EACH (rule, model->rules)
        learn_fixed(stats, &rule->scope, &rule->body, &rule->head);
    VECTOR_EACH (constraint, model->constraints)
        for (size_t i = 0; i < COUNT_OF(constraint->conditions); i++)
            learn_fixed(stats, &constraint->scope, &constraint->conditions[i], NULL);
    VECTOR_EACH (action, model->actions)
        if (action->durative)
            learn_fixed(stats, &action->scope, &action->durative->end_condition, NULL);
    stats->goal = condition_literals(&model->goal);
    learn_literals(stats, &model->goal_scope, &stats->goal, NO_ID);
    VECTOR_EACH (literal, stats->goal)
        if (literal_predicate(literal) != NO_ID) {
            PredicateUse *use = &stats->predicates[literal->atom->predicate];
            ++*(literal->role == ROLE_REQUIRES ? &use->wanted : &use->unwanted);
        }
}

static bool has_key_within(const LiftedGroup *coarse, const GroupPart *part,
                           const LiftedGroup *fine) {
    const GroupPart *same = group_part(fine, part->predicate);
    uint32_t shared = 0;
    for (uint32_t a = 0; same && a < coarse->key_count; a++)
        for (uint32_t b = 0; b < fine->key_count; b++)
            shared += part->key[a] == same->key[b];
    return same && shared == coarse->key_count;
}

/* If each van is in one place, then that there is one van in all is an accident of :init. */
static bool refines(const ModelStatistics *stats, const LiftedGroup *fine,
                    const LiftedGroup *coarse) {
    bool covers =
        fine->key_count > coarse->key_count && fine->unbalanced_action == coarse->unbalanced_action;
    for (const GroupPart *part = coarse->parts; covers && part < coarse->parts + coarse->part_count;
         part++)
        covers = has_key_within(coarse, part, fine) ||
                 (intern_count(&coarse->given) && !stats->predicates[part->predicate].given);
    return covers;
}

/* It has one fact for each key; or it is only ever used up, and :init does not show it key by key.
 */
static bool says_nothing(const ModelStatistics *stats, const LiftedGroup *group) {
    const Predicate *predicates = stats->model->predicates.items;
    bool is_renewed = false;
    for (uint32_t i = 0; i < group->part_count; i++)
        is_renewed |= predicates[group->parts[i].predicate].is_added &&
                      predicates[group->parts[i].predicate].is_deleted;
    return (group->part_count == 1 &&
            group->key_count == predicates[group->parts[0].predicate].parameters.count) ||
           (group->unbalanced_action == NO_ID && !is_renewed &&
            (!group->key_count || !intern_count(&group->given)));
}

static void drop_accidental_groups(ModelStatistics *stats) {
    LiftedGroups *groups = &stats->groups;
    ticks_add(groups->count * groups->count);
    for (size_t i = groups->count; i-- > 0;) {
        bool is_accidental = says_nothing(stats, &groups->items[i]);
        VECTOR_EACH (other, *groups)
            is_accidental = is_accidental || (refines(stats, other, &groups->items[i]) &&
                                              !says_nothing(stats, other));
        if (is_accidental) {
            intern_free(&groups->items[i].given);
            VECTOR_REMOVE(*groups, i);
        }
    }
}

bool group_only_shrinks(const ModelStatistics *stats, const LiftedGroup *group) {
    return group->unbalanced_action == NO_ID ||
           group_imbalance(group, &stats->actions[group->unbalanced_action])->role == ROLE_DELETES;
}

bool statistics_gather(const Model *model, Budget *budget, ModelStatistics *stats, Error *error) {
    *stats = (ModelStatistics){.model = model,
                               .actions = model_literals(model),
                               .predicates = NEW_ARRAY(PredicateUse, model->predicates.count),
                               .profiles = NEW_ARRAY(IdVector, model->objects.count)};
    for (uint32_t id = 0; id < model->predicates.count; id++) {
        stats->predicates[id].first_position = (uint32_t)stats->types.count;
        stats->predicates[id].ends[1] = model->predicates.items[id].parameters.count == 2;
        VECTOR_EACH (parameter, model->predicates.items[id].parameters)
            VECTOR_PUSH(stats->types, parameter->type);
    }
    stats->fillers = NEW_ARRAY(IdVector, stats->types.count);
    learn_conditions(stats);
    for (uint32_t id = 0; id < model->actions.count; id++) {
        if (!budget_poll(budget, error))
            return false;
        learn_literals(stats, &model->actions.items[id].scope, &stats->actions[id], id);
        learn_moves(stats, id);
    }
    learn_init(stats);
    for (uint32_t object = 0; object < model->objects.count; object++) {
        if (!budget_poll(budget, error))
            return false;
        ids_sort_unique(&stats->profiles[object]);
        witness_pairs(stats, &stats->profiles[object], NO_ID);
    }
    const bool found = lifted_groups_find(model, stats->actions, budget, &stats->groups, error);
    drop_accidental_groups(stats);
    return found;
}

void statistics_free(ModelStatistics *stats) {
    if (!stats->model)
        return;
    model_literals_free(stats->model, stats->actions);
    VECTOR_FREE(stats->goal);
    free(stats->predicates);
    lifted_groups_free(&stats->groups);
    intern_free(&stats->init);
    id_vectors_free(stats->profiles, stats->model->objects.count);
    id_vectors_free(stats->fillers, stats->types.count);
    VECTOR_FREE(stats->types);
    intern_free(&stats->pairs);
    VECTOR_FREE(stats->witnesses);
    intern_free(&stats->peer_keys);
    VECTOR_FREE(stats->peer_shares);
}

static bool contains(const IdVector *sorted, uint32_t id) {
    return ids_find(sorted->items, sorted->count, id) != SIZE_MAX;
}

bool object_suits_position(const ModelStatistics *stats, uint32_t object, uint32_t position) {
    VECTOR_EACH (filled, stats->profiles[object])
        if (positions_go_together(stats, *filled, position, NO_ID))
            return true;
    return stats->profiles[object].count == 0;
}

static size_t count_common(const IdVector *a, const IdVector *b) {
    size_t common = 0;
    VECTOR_EACH (id, *a)
        common += contains(b, *id);
    return common;
}

/* Each position in which a peer differs divides its vote by e squared. */
static double find_peer_share(const ModelStatistics *stats, uint32_t object, uint32_t position) {
    const Model *model = stats->model;
    const IdVector *own = &stats->profiles[object];
    const IdList peers = model->types.items[model->objects.items[object].types.items[0]].members;
    double all = 0, filling = 0;
    for (uint32_t i = 0; i < peers.count; i += 1 + peers.count / MOST_PEERS) {
        const IdVector *other = &stats->profiles[peers.items[i]];
        const size_t common = count_common(own, other);
        ticks_add(20 + 5 * own->count);
        if (peers.items[i] == object || (common == 0 && own->count > 0))
            continue;
        const size_t distance = own->count + other->count - 2 * common -
                                (contains(own, position) != contains(other, position));
        const double vote = exp(-2 * (double)distance);
        all += vote;
        filling += contains(&stats->fillers[position], peers.items[i]) ? vote : 0;
    }
    return all > 0 ? filling / all : -1;
}

double peer_share(ModelStatistics *stats, uint32_t object, uint32_t position) {
    const uint32_t id = intern(&stats->peer_keys, (uint32_t[]){object, position}, PAIR_BYTES);
    if (id == stats->peer_shares.count)
        VECTOR_PUSH(stats->peer_shares, find_peer_share(stats, object, position));
    return stats->peer_shares.items[id];
}

/* A hash for each other literal that shares a term with this one, or has none to share: of its
 * role, its predicate, and which arguments are the same. */
static void find_context(const LiftedLiterals *literals, const LiftedAtom *atom, bool effects_only,
                         bool inverted, IdVector *context) {
    context->count = 0;
    ticks_add(15 * literals->count);
    VECTOR_EACH (other, *literals) {
        if (!other->atom || other->atom == atom || (effects_only && !role_is_effect(other->role)))
            continue;
        const Role role = inverted ? role_opposite(other->role) : other->role;
        uint32_t hash = other->atom->predicate * ROLE_COUNT + role;
        bool related = atom->arguments.count == 0 || other->atom->arguments.count == 0;
        VECTOR_EACH (ours, atom->arguments)
            VECTOR_EACH (theirs, other->atom->arguments) {
                const bool same = same_term(ours, theirs);
                hash = hash * 2654435761U + same;
                related = related || same;
            }
        if (related)
            VECTOR_PUSH(*context, hash);
    }
    ids_sort_unique(context);
}

Analogy find_analogy(const ModelStatistics *stats, uint32_t action, const LiftedLiterals *literals,
                     const LiftedLiteral *literal, bool inverse) {
    Analogy best = {NO_ID, 0};
    if (!literal->atom || (inverse && !role_is_effect(literal->role)))
        return best;
    const Role role = inverse ? role_opposite(literal->role) : literal->role;
    IdVector ours = {0}, theirs = {0};
    find_context(literals, literal->atom, inverse, inverse, &ours);
    const uint32_t actions = stats->model->actions.count;
    const uint32_t first = action > MOST_ANALOGIES ? action - MOST_ANALOGIES : 0;
    for (uint32_t id = first; id < actions && id <= action + MOST_ANALOGIES; id++)
        VECTOR_EACH (other, stats->actions[id]) {
            if (id == action || stats->model->actions.items[id].time || other->role != role ||
                !other->atom || other->atom->predicate != literal->atom->predicate)
                continue;
            find_context(&stats->actions[id], other->atom, inverse, false, &theirs);
            const size_t common = count_common(&ours, &theirs);
            const double likeness =
                common ? (double)common / (double)(ours.count + theirs.count - common) : 0;
            if (likeness > best.likeness)
                best = (Analogy){id, likeness};
        }
    VECTOR_FREE(ours);
    VECTOR_FREE(theirs);
    return best;
}
