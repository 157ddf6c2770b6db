#include "explain/repair/plausibility.h"

#include "explain/model/shapes.h"

#include <math.h>

enum { MOST_REASONS = 2 };
/* What a point must weigh to be named. */
static const double LEAST_REASON = 0.6;

#define EVIDENCE_ROW(name, weight, reason) {weight, reason},
static const struct {
    double weight;
    const char *reason;
} KINDS[] = {EVIDENCE(EVIDENCE_ROW)};

static EvidenceKind kind_of(const Edit *edit) {
    const bool adds = edit_adds(edit), removes = edit_removes(edit);
    const Role role = edit_literal(edit)->role;
    if (edit->move)
        return edit->part == EDIT_EFFECT ? EVIDENCE_MOVES_EFFECT : EVIDENCE_MOVES_CONDITION;
    if (edit->part == EDIT_INIT && adds && removes &&
        sole_difference(edit->removed.atom, edit->added.atom) == NO_ID)
        return EVIDENCE_SWAPS_FACT;
    if (edit->part == EDIT_INIT)
        return !removes ? EVIDENCE_ADDS_FACT : adds ? EVIDENCE_CHANGES_FACT : EVIDENCE_REMOVES_FACT;
    if (edit->part == EDIT_GOAL)
        return !removes ? EVIDENCE_ADDS_GOAL : adds ? EVIDENCE_CHANGES_GOAL : EVIDENCE_REMOVES_GOAL;
    if (!adds)
        return role_is_effect(role) ? EVIDENCE_REMOVES_EFFECT : EVIDENCE_REMOVES_CONDITION;
    if (!removes)
        return role == ROLE_ADDS      ? EVIDENCE_ADDS_ADD
               : role == ROLE_DELETES ? EVIDENCE_ADDS_DELETE
                                      : EVIDENCE_ADDS_CONDITION;
    if (role != edit->removed.role)
        return EVIDENCE_CHANGES_SIGN;
    return sole_difference(edit->removed.atom, edit->added.atom) == NO_ID
               ? EVIDENCE_SWAPS_ARGUMENTS
               : EVIDENCE_CHANGES_ARGUMENT;
}

static void count_predicate_flaws(const PredicateUse *use, double sign, Evidence *evidence) {
    const uint32_t *uses = use->uses;
    const bool added = uses[ROLE_ADDS] > 0, ever_true = added || use->given > 0;
    evidence->amounts[EVIDENCE_NEVER_TRUE] += sign * (uses[ROLE_REQUIRES] > 0 && !ever_true);
    evidence->amounts[EVIDENCE_NEVER_READ] +=
        sign * (ever_true && uses[ROLE_REQUIRES] + uses[ROLE_FORBIDS] == 0);
    if (use->timed) /* a window need not open again */
        return;
    evidence->amounts[EVIDENCE_NEVER_RESTORED] += sign * (uses[ROLE_DELETES] > 0 && !added);
    evidence->amounts[EVIDENCE_STATIC_GOAL] += sign * (use->wanted > 0 && !added);
}

/* An action that adds a fact often checks first that it is false, which needs no delete. */
static bool is_never_false(const PredicateUse *use) {
    const uint32_t *uses = use->uses;
    return uses[ROLE_DELETES] == 0 && uses[ROLE_FORBIDS] > uses[ROLE_ADDS] &&
           (uses[ROLE_ADDS] > 0 || (use->given > 0 && use->unwanted > 0));
}

static void count_use(const Edit *edit, const LiftedLiteral *literal, uint32_t change,
                      PredicateUse *use) {
    if (!literal->atom)
        return;
    *(edit->part == EDIT_INIT ? &use->given : &use->uses[literal->role]) += change;
}

/* Both literals of an edit have the same predicate. */
static void weigh_predicate(const ModelStatistics *stats, const Edit *edit, Evidence *evidence) {
    const LiftedLiteral *literal = edit_literal(edit);
    if (literal_predicate(literal) == NO_ID || edit->move)
        return;
    const PredicateUse *before = &stats->predicates[literal->atom->predicate];
    PredicateUse after = *before;
    count_use(edit, &edit->added, 1, &after);
    count_use(edit, &edit->removed, UINT32_MAX, &after);
    if (edit->part != EDIT_GOAL) {
        count_predicate_flaws(before, -1, evidence);
        count_predicate_flaws(&after, 1, evidence);
    }
    evidence->amounts[EVIDENCE_NEVER_FALSE] =
        -(is_never_false(before) && after.uses[ROLE_DELETES] > 0);
    evidence->amounts[EVIDENCE_STATIC_CHANGED] =
        role_is_effect(literal->role) && edit->part == EDIT_EFFECT &&
        before->uses[ROLE_ADDS] + before->uses[ROLE_DELETES] == before->timed &&
        (before->timed || (before->given > 0 && !before->wanted));
    evidence->amounts[EVIDENCE_UNUSUAL_NEGATION] =
        after.uses[ROLE_FORBIDS] > 0 && before->uses[ROLE_FORBIDS] == 0;
    if (edit->part == EDIT_EFFECT && before->wanted > 0)
        evidence->amounts[EVIDENCE_SHORTCUT] =
            0.5 * (before->uses[ROLE_ADDS] > 0 && after.uses[ROLE_ADDS] > before->uses[ROLE_ADDS]);
}

/* People forget facts far more often than they mean an action to change a map. */
static void weigh_unasked(const Edit *edit, Evidence *evidence) {
    double *amounts = evidence->amounts;
    amounts[EVIDENCE_UNASKED_EFFECT] = amounts[EVIDENCE_ADDS_ADD] + amounts[EVIDENCE_ADDS_DELETE];
    amounts[EVIDENCE_UNASKED_UPHEAVAL] =
        (amounts[EVIDENCE_STATIC_CHANGED] > 0 && amounts[EVIDENCE_NO_PURPOSE] >= 0) ||
        amounts[EVIDENCE_GROUP_BROKEN] > 0 || amounts[EVIDENCE_VALUE_DOUBLED] > 0 ||
        (edit->part == EDIT_INIT && amounts[EVIDENCE_SHORTCUT] > 0);
}

Evidence evidence_of(ModelStatistics *stats, const Edit *edit, const Screened *screened) {
    Evidence evidence = {0};
    ticks_add(3 * (size_t)EVIDENCE_COUNT + 5 * stats->groups.count);
    evidence.amounts[kind_of(edit)] = 1;
    weigh_predicate(stats, edit, &evidence);
    if (edit->action == NO_ID)
        weigh_problem_edit(stats, edit, &evidence);
    else
        weigh_action_edit(stats, edit, &evidence);
    if (!screened) {
        weigh_unasked(edit, &evidence);
        return evidence;
    }
    evidence.amounts[EVIDENCE_BARS_EARLY] = screened->bars_early;
    if (!edit->move && (edit_adds(edit) || edit->part == EDIT_EFFECT))
        evidence.amounts[EVIDENCE_WASTED_EFFECTS] =
            copysign(log1p(fabs(screened->wasted)), screened->wasted);
    return evidence;
}

/* Whether one action could be about both. */
static bool share_objects(const ModelStatistics *stats, uint32_t first, uint32_t second) {
    const Scope *ours = &stats->model->predicates.items[first].parameters,
                *theirs = &stats->model->predicates.items[second].parameters;
    for (uint32_t a = 0; a < ours->count; a++)
        for (uint32_t b = 0; b < theirs->count; b++)
            if (ours->items[a].type == TYPE_OBJECT
                    ? positions_go_together(stats, stats->predicates[first].first_position + a,
                                            stats->predicates[second].first_position + b, NO_ID)
                    : types_meet(stats->model, ours->items[a].type, theirs->items[b].type))
                return true;
    return !ours->count || !theirs->count;
}

Evidence evidence_of_missing_action(const ModelStatistics *stats, uint32_t predicate, Role effect) {
    Evidence evidence = {.amounts[EVIDENCE_ADDS_ACTION] = 1};
    const PredicateUse *before = &stats->predicates[predicate];
    PredicateUse after = *before;
    after.uses[effect]++;
    count_predicate_flaws(before, -1, &evidence);
    count_predicate_flaws(&after, 1, &evidence);
    evidence.amounts[EVIDENCE_NEVER_FALSE] = -(is_never_false(before) && effect == ROLE_DELETES);
    /* What is only used up is usually given in :init. */
    evidence.amounts[EVIDENCE_NEVER_RESTORED] = 0;
    const bool is_static = predicate_is_static(&stats->model->predicates.items[predicate]);
    evidence.amounts[EVIDENCE_STATIC_CHANGED] =
        is_static && before->given && before->wanted + before->unwanted == 0;
    for (uint32_t id = 0; id < stats->model->predicates.count; id++) {
        const PredicateUse *other = &stats->predicates[id];
        /* People leave unused predicates behind, but they seldom draw a map for nothing. */
        const double amount = other->both_ways && before->given   ? 2
                              : is_static || before->uses[effect] ? 0.6
                                                                  : 1;
        if (other->uses[ROLE_REQUIRES] + other->uses[ROLE_FORBIDS] == 0 &&
            other->given + other->uses[ROLE_ADDS] > 0 &&
            amount > evidence.amounts[EVIDENCE_LEFTOVER] && share_objects(stats, predicate, id)) {
            evidence.amounts[EVIDENCE_LEFTOVER] = amount;
            evidence.subjects[EVIDENCE_LEFTOVER] = id;
        }
    }
    return evidence;
}

double evidence_weigh(const Evidence *evidence) {
    double sum = 0;
    for (size_t kind = 0; kind < EVIDENCE_COUNT; kind++)
        sum += KINDS[kind].weight * evidence->amounts[kind];
    return sum;
}

static void write_subject(const ModelStatistics *stats, Site site, char letter, size_t kind,
                          unsigned subject, Text *out) {
    const Model *model = stats->model;
    if (letter == 'g') {
        char *group = group_text(model, &stats->groups.items[subject]);
        text_append(out, group);
        free(group);
    } else if (letter == 'o') {
        text_append(out, kind == EVIDENCE_LEFTOVER ? model->predicates.items[subject].name
                                                   : model->actions.items[subject].name);
    } else if (letter == 'p') {
        text_append(out, site.name);
    } else {
        const Action *action = &model->actions.items[site.action];
        text_append(out, letter == 'a' ? action->name
                                       : action->scope.items[__builtin_ctz(subject)].name);
    }
}

static bool can_tell(const char *reason, Site site, unsigned subject) {
    return reason && (site.action != NO_ID || !strstr(reason, "%a")) &&
           (subject || !strstr(reason, "%v"));
}

void evidence_write(const ModelStatistics *stats, const Evidence *evidence, Site site, Text *out) {
    bool named[EVIDENCE_COUNT] = {false};
    for (size_t turn = 0; turn < MOST_REASONS; turn++) {
        size_t best = EVIDENCE_COUNT;
        double most = LEAST_REASON;
        for (size_t kind = 0; kind < EVIDENCE_COUNT; kind++)
            if (!named[kind] && KINDS[kind].weight * evidence->amounts[kind] > most &&
                can_tell(KINDS[kind].reason, site, evidence->subjects[kind])) {
                best = kind;
                most = KINDS[kind].weight * evidence->amounts[kind];
            }
        if (best == EVIDENCE_COUNT)
            return;
        named[best] = true;
        /* These say less than one that is already told. */
        named[EVIDENCE_LOOSE_PARAMETER] |= best == EVIDENCE_UNUSED_PARAMETER;
        named[EVIDENCE_FREE_PARAMETER] |= best == EVIDENCE_UNUSED_PARAMETER;
        named[EVIDENCE_NEVER_TRUE] |= best == EVIDENCE_STATIC_GOAL;
        named[EVIDENCE_NEVER_RESTORED] |=
            best == EVIDENCE_STATIC_GOAL || best == EVIDENCE_NEVER_TRUE;
        text_append(out, out->count ? " " : "");
        for (const char *at = KINDS[best].reason; *at; at++)
            if (*at == '%')
                write_subject(stats, site, *++at, best, evidence->subjects[best], out);
            else
                text_append_bytes(out, at, 1);
    }
}
