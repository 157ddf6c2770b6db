/* The evidence on an edit to :init or the goal. */
#include "explain/repair/evidence.h"

#include "explain/model/shapes.h"
#include "task/size_limits.h"

#include <assert.h>

/* A key of a mutex group should have one fact at the start. */
static void weigh_values(const ModelStatistics *stats, const Edit *edit, Evidence *evidence) {
    const LiftedAtom *added = edit->added.atom, *removed = edit->removed.atom;
    for (size_t id = stats->groups.count; id-- > 0;) {
        const LiftedGroup *group = &stats->groups.items[id];
        if (!group_part(group, edit_literal(edit)->atom->predicate) ||
            !group_only_shrinks(stats, group) || group->balanced_actions == 0 ||
            (added && removed && group_same_key(group, added, removed)))
            continue;
        if (added)
            evidence_note_group(
                evidence,
                group_is_given(group, added) ? EVIDENCE_VALUE_DOUBLED : EVIDENCE_VALUE_GIVEN, id);
        if (removed)
            evidence_note_group(evidence, EVIDENCE_GROUP_BROKEN, id);
    }
}

static size_t count_filling(const Model *model, const LiftedAtom *like, uint32_t argument) {
    size_t count = 0;
    ticks_add(model->init.count);
    VECTOR_EACH (fact, model->init)
        count += fact->predicate == like->predicate &&
                 same_term(&fact->arguments.items[argument], &like->arguments.items[argument]);
    return count;
}

static void weigh_peers(ModelStatistics *stats, const LiftedAtom *fact, const LiftedAtom *replaced,
                        bool adds, Evidence *evidence) {
    const uint32_t given = stats->predicates[fact->predicate].given;
    const double sureness = given / (given + 1.0);
    for (uint32_t i = 0; i < fact->arguments.count; i++) {
        const uint32_t object = fact->arguments.items[i].index;
        const uint32_t position = argument_position(stats, fact, i);
        const IdVector *fillers = &stats->fillers[position];
        const bool once_each = fillers->count == given;
        if (replaced && replaced->arguments.items[i].index == object)
            continue;
        if (!adds && fillers->count + 1 == given && count_filling(stats->model, fact, i) > 1)
            evidence->amounts[EVIDENCE_SECOND_VALUE] -= sureness;
        if (adds && ids_find(fillers->items, fillers->count, object) != SIZE_MAX) {
            evidence->amounts[EVIDENCE_SECOND_VALUE] += once_each ? sureness : 0;
            continue;
        }
        if (adds && !object_suits_position(stats, object, position))
            evidence->amounts[EVIDENCE_ALIEN_ARGUMENT]++;
        /* Swapped objects trade their positions, so what they fill now says nothing. */
        if (replaced && sole_difference(fact, replaced) == NO_ID)
            continue;
        const double share = peer_share(stats, object, position);
        if (share < 0 || given == 0 || (!adds && !once_each))
            continue;
        evidence->amounts[EVIDENCE_LIKE_PEERS] += adds ? share * share * sureness : 0;
        evidence->amounts[EVIDENCE_UNLIKE_PEERS] += adds ? (1 - share) * (1 - share) : share;
    }
}

static void weigh_symmetry(const ModelStatistics *stats, const LiftedAtom *fact, bool adds,
                           Evidence *evidence) {
    assert(fact);
    const PredicateUse *use = &stats->predicates[fact->predicate];
    if (use->ends[0] == use->ends[1] || use->given == use->reflexive)
        return;
    if (same_term(&fact->arguments.items[use->ends[0]], &fact->arguments.items[use->ends[1]])) {
        evidence->amounts[EVIDENCE_REPEATED_ARGUMENT] += adds && use->reflexive == 0;
        return;
    }
    const bool symmetric = 2 * use->both_ways >= use->given - use->reflexive;
    const bool mirrored = is_in_init(stats, fact, true);
    if (adds && symmetric && mirrored)
        evidence->amounts[EVIDENCE_MIRRORED]++;
    else if (adds ? symmetric != mirrored : symmetric && mirrored)
        evidence->amounts[EVIDENCE_UNMIRRORED]++;
}

/* Whether :init has the atom, once `added` stands for the fact; -1 if that leaves it open. */
static int is_given_with(const ModelStatistics *stats, const LiftedAtom *atom,
                         const LiftedAtom *added, const LiftedAtom *fact) {
    Term terms[LIMIT_VARIABLES];
    for (uint32_t i = 0; i < atom->arguments.count; i++) {
        terms[i] = atom->arguments.items[i];
        for (uint32_t at = 0; terms[i].is_variable && at < added->arguments.count; at++)
            if (same_term(&terms[i], &added->arguments.items[at]))
                terms[i] = fact->arguments.items[at];
        if (terms[i].is_variable)
            return -1;
    }
    return is_in_init(stats, &(LiftedAtom){atom->predicate, {terms, atom->arguments.count}, {0}},
                      false);
}

/* The start often looks as if some action had led to it. Gives the best share of an action's other
 * adds that are in :init. */
static double share_accompanied(const ModelStatistics *stats, const LiftedAtom *fact) {
    double best = 0;
    ticks_add(5 * (size_t)stats->model->actions.count);
    VECTOR_EACH (action, stats->model->actions)
        VECTOR_EACH (added, action->effects.items[0].adds) {
            double all = 0, given = 0;
            if (added->predicate != fact->predicate)
                continue;
            VECTOR_EACH (other, action->effects.items[0].adds) {
                const int is_given = other == added ? -1 : is_given_with(stats, other, added, fact);
                all += is_given >= 0;
                given += is_given > 0;
            }
            best = all > 0 && given / all > best ? given / all : best;
        }
    return best;
}

/* Counts the goals that this one excludes. */
static void count_conflicts(const ModelStatistics *stats, const Edit *edit,
                            const LiftedLiteral *goal, double sign, Evidence *evidence) {
    for (size_t id = 0; is_required_literal(goal) && id < stats->groups.count; id++)
        VECTOR_EACH (other, stats->goal)
            if (stats->groups.items[id].unbalanced_action == NO_ID && is_required_literal(other) &&
                other->atom != edit->removed.atom &&
                group_same_key(&stats->groups.items[id], goal->atom, other->atom)) {
                evidence->amounts[EVIDENCE_GOAL_CONFLICT] += sign;
                evidence->subjects[EVIDENCE_GOAL_CONFLICT] = (unsigned)id;
                return;
            }
}

static void weigh_goal(const ModelStatistics *stats, const Edit *edit, Evidence *evidence) {
    if (edit->removed.atom && !edit_adds(edit) &&
        lifted_literals_have(&stats->goal, role_opposite(edit->removed.role), edit->removed.atom))
        evidence->amounts[EVIDENCE_SELF_CONTRADICTION] = -1;
    count_conflicts(stats, edit, &edit->added, 1, evidence);
    count_conflicts(stats, edit, &edit->removed, -1, evidence);
    if (!edit_adds(edit))
        evidence->amounts[EVIDENCE_SHORTCUT] = 1.0 / stats->model->goal.children.count;
    else if (!edit_removes(edit))
        evidence->amounts[EVIDENCE_UNLIKE_PEERS] =
            stats->predicates[edit->added.atom->predicate].wanted == 0;
}

/* Whether the facts of :init lead from the fact's second end back to its first. */
static bool closes_cycle(const ModelStatistics *stats, const LiftedAtom *fact) {
    const uint32_t *ends = stats->predicates[fact->predicate].ends;
    const Model *model = stats->model;
    Word *reached = bitset_new(model->objects.count);
    bitset_add(reached, fact->arguments.items[ends[1]].index);
    for (bool grew = true; grew;) {
        grew = false;
        ticks_add(model->init.count);
        VECTOR_EACH (given, model->init)
            if (given->predicate == fact->predicate &&
                bitset_has(reached, given->arguments.items[ends[0]].index) &&
                !bitset_has(reached, given->arguments.items[ends[1]].index)) {
                bitset_add(reached, given->arguments.items[ends[1]].index);
                grew = true;
            }
    }
    const bool closes = bitset_has(reached, fact->arguments.items[ends[0]].index);
    free(reached);
    return closes;
}

static void weigh_new_fact(const ModelStatistics *stats, const LiftedAtom *fact,
                           Evidence *evidence) {
    const PredicateUse *use = &stats->predicates[fact->predicate];
    const Predicate *predicate = &stats->model->predicates.items[fact->predicate];
    double *amounts = evidence->amounts;
    const bool is_value = amounts[EVIDENCE_VALUE_GIVEN] > 0;
    /* :init gives the values of other keys by other predicates, or this is no value at all. */
    amounts[EVIDENCE_FIRST_FACT] =
        predicate->is_added && !use->given &&
        (!is_value ||
         intern_count(&stats->groups.items[evidence->subjects[EVIDENCE_VALUE_GIVEN]].given));
    amounts[EVIDENCE_NONE_GIVEN] = !predicate->is_added && !use->given;
    amounts[EVIDENCE_ACHIEVABLE] = predicate->is_added && use->given && !is_value;
    /* A static predicate is there to tell objects apart. */
    bool is_only_fact = predicate_is_static(predicate);
    VECTOR_EACH (parameter, predicate->parameters)
        is_only_fact =
            is_only_fact && stats->model->types.items[parameter->type].members.count == 1;
    amounts[EVIDENCE_TRUE_OF_ALL] = is_only_fact;
    amounts[EVIDENCE_CYCLE] =
        use->path == PATH_COUNTER && !use->both_ways && closes_cycle(stats, fact);
}

void weigh_problem_edit(ModelStatistics *stats, const Edit *edit, Evidence *evidence) {
    if (edit->part == EDIT_GOAL) {
        weigh_goal(stats, edit, evidence);
        return;
    }
    const LiftedAtom *added = edit->added.atom, *removed = edit->removed.atom;
    weigh_values(stats, edit, evidence);
    if (added) {
        weigh_peers(stats, added, removed, true, evidence);
        if (evidence->amounts[EVIDENCE_ALIEN_ARGUMENT] > 0)
            evidence->amounts[EVIDENCE_VALUE_GIVEN] = 0;
        evidence->amounts[EVIDENCE_ACCOMPANIED] = share_accompanied(stats, added);
        weigh_new_fact(stats, added, evidence);
        evidence->amounts[EVIDENCE_SHORTCUT] =
            lifted_literals_have(&stats->goal, ROLE_REQUIRES, added);
    }
    if (removed)
        weigh_peers(stats, removed, added, false, evidence);
    if (!added || !removed)
        weigh_symmetry(stats, edit_literal(edit)->atom, added != NULL, evidence);
}
