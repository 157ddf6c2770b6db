#include "explain/repair/plausibility.h"

#include "explain/model/shapes.h"

#include <ctype.h>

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
    evidence->amounts[EVIDENCE_NEVER_RESTORED] += sign * (uses[ROLE_DELETES] > 0 && !added);
    evidence->amounts[EVIDENCE_STATIC_GOAL] += sign * (use->wanted > 0 && !added);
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
    if (literal_predicate(literal) == NO_ID)
        return;
    const PredicateUse *before = &stats->predicates[literal->atom->predicate];
    PredicateUse after = *before;
    count_use(edit, &edit->added, 1, &after);
    count_use(edit, &edit->removed, UINT32_MAX, &after);
    if (edit->part != EDIT_GOAL) {
        count_predicate_flaws(before, -1, evidence);
        count_predicate_flaws(&after, 1, evidence);
    }
    evidence->amounts[EVIDENCE_STATIC_CHANGED] =
        role_is_effect(literal->role) && edit->part == EDIT_EFFECT && before->given > 0 &&
        before->uses[ROLE_ADDS] + before->uses[ROLE_DELETES] + before->wanted == 0;
    evidence->amounts[EVIDENCE_UNUSUAL_NEGATION] =
        after.uses[ROLE_FORBIDS] > 0 && before->uses[ROLE_FORBIDS] == 0;
    if (edit->part == EDIT_EFFECT && before->wanted > 0)
        evidence->amounts[EVIDENCE_SHORTCUT] =
            0.5 * (before->uses[ROLE_ADDS] > 0 && after.uses[ROLE_ADDS] > before->uses[ROLE_ADDS]);
}

Evidence evidence_of(ModelStatistics *stats, const Edit *edit) {
    Evidence evidence = {0};
    ticks_add(3 * (size_t)EVIDENCE_COUNT + 5 * stats->groups.count);
    evidence.amounts[kind_of(edit)] = 1;
    weigh_predicate(stats, edit, &evidence);
    if (edit->action == NO_ID)
        weigh_problem_edit(stats, edit, &evidence);
    else
        weigh_action_edit(stats, edit, &evidence);
    return evidence;
}

double evidence_weigh(const Evidence *evidence) {
    double sum = 0;
    for (size_t kind = 0; kind < EVIDENCE_COUNT; kind++)
        sum += KINDS[kind].weight * evidence->amounts[kind];
    return sum;
}

static void write_reason(const ModelStatistics *stats, size_t kind, unsigned subject, Text *out) {
    const char *reason = KINDS[kind].reason, *gap = strstr(reason, "%s");
    if (!gap) {
        text_append(out, reason);
        return;
    }
    char *name = kind == EVIDENCE_LIKE_SIBLING || kind == EVIDENCE_LIKE_INVERSE
                     ? mem_strdup(stats->model->actions.items[subject].name)
                     : group_text(stats->model, &stats->groups.items[subject]);
    text_printf(out, "%.*s%s%s", (int)(gap - reason), reason, name, gap + strlen("%s"));
    free(name);
}

void evidence_write(const ModelStatistics *stats, const Evidence *evidence, Text *out) {
    const size_t start = out->count;
    bool named[EVIDENCE_COUNT] = {false};
    for (size_t turn = 0; turn < MOST_REASONS; turn++) {
        size_t best = EVIDENCE_COUNT;
        double most = LEAST_REASON;
        for (size_t kind = 0; kind < EVIDENCE_COUNT; kind++)
            if (KINDS[kind].reason && !named[kind] &&
                KINDS[kind].weight * evidence->amounts[kind] > most) {
                best = kind;
                most = KINDS[kind].weight * evidence->amounts[kind];
            }
        if (best == EVIDENCE_COUNT)
            break;
        named[best] = true;
        text_append(out, turn > 0 ? "; " : "");
        write_reason(stats, best, evidence->subjects[best], out);
    }
    if (out->count == start)
        text_append(out, "it works, though nothing else in the model points to it");
    out->items[start] = (char)toupper((unsigned char)out->items[start]);
    text_append(out, ".");
}
