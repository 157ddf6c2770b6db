/* Puts candidates on trial, and keeps the best that pass. */
#include "explain/repair/search.h"

#include <math.h>

enum { MOST_DEAD_ACTIONS = 3 };
/* A trial first gets this many ticks, and SLICE_GROWTH times more at each return. */
static const double FIRST_SLICE = 5e7, SLICE_GROWTH = 3;
/* A place that is so much less plausible than another is not worth naming. */
static const double SUSPECT_RANGE = 4, REAL_BONUS = 2;

/* Under a time limit, the search also leaves time for its answer. */
Ticks search_ticks_until(RepairSearch *search, double share) {
    const Ticks spent = budget_spent(search->inquiry->budget) - search->spent_before;
    const Ticks left = (Ticks)(share * (double)search->effort.allowance) - spent;
    return budget_seconds_left(&search->effort) > 0 && search->inquiry->effort > 0 ? left : 0;
}

RepairCandidate *search_add(RepairSearch *search, RepairCandidate candidate) {
    candidate.number = (uint32_t)search->candidates.count;
    RepairCandidate *kept = arena_copy(search->arena, &candidate, 1, sizeof candidate);
    VECTOR_PUSH(search->candidates, kept);
    return kept;
}

EditSet search_keep_edits(RepairSearch *search, const Edit *edits, size_t count) {
    const Edit *kept = arena_copy(search->arena, edits, count, sizeof *edits);
    const Edit **items = ARENA_NEW(search->arena, const Edit *, count);
    for (size_t i = 0; i < count; i++)
        items[i] = &kept[i];
    return (EditSet){items, count};
}

const char *search_keep_text(RepairSearch *search, char *text) {
    const char *kept = arena_strdup(search->arena, text);
    free(text);
    return kept;
}

bool search_probe(RepairSearch *search, EditSet edits, double share, bool *passed, Strings *plan,
                  Error *error) {
    const Ticks left = search_ticks_until(search, share);
    Patch patch;
    Trial trial = {.outcome = left > 0 ? TRIAL_FAILED : TRIAL_OPEN};
    bool finished = true;
    if (left > 0 && patch_make(&search->patcher, edits, &patch)) {
        finished = trial_run(search->inquiry, search->demands, &patch,
                             (Ticks)fmin(FIRST_SLICE, (double)left), &trial, error);
        patch_free(&patch);
    }
    search->cut_short |= trial.outcome == TRIAL_OPEN;
    *passed = trial.outcome == TRIAL_PASSED;
    if (plan)
        *plan = trial.plan;
    else
        strings_free(&trial.plan);
    return finished;
}

static double weigh_trial(const RepairSearch *search, const Trial *trial) {
    Evidence evidence = {0};
    evidence.amounts[EVIDENCE_DEAD_ACTIONS] = fmin(trial->dead_actions, MOST_DEAD_ACTIONS);
    evidence.amounts[EVIDENCE_UNUSED_ACTIONS] =
        trial->unused_actions / fmax(1, search->inquiry->model->actions.count);
    evidence.amounts[EVIDENCE_EMPTY_PLAN] = trial->plan.count == 0;
    return evidence_weigh(&evidence);
}

static Place place_of(const Model *model, const RepairCandidate *candidate) {
    const Edit *edit = candidate->edits.items[0];
    if (candidate->stands_in)
        return candidate->site.part == EDIT_INIT ? model->init_place : (Place){0};
    if (edit->number && edit->number->old_value)
        return edit->number->place;
    if (edit_removes(edit) || edit->move)
        return edit_removed_place(edit);
    return edit->action != NO_ID     ? model->actions.items[edit->action].place
           : edit->part == EDIT_INIT ? model->init_place
                                     : model->goal.place;
}

static void write_move_meaning(const Model *model, const Edit *edit, Text *out) {
    static const char *const SPANS[] = {[TIMING_START] = "only when it starts",
                                        [TIMING_ALL] = "for as long as it runs",
                                        [TIMING_END] = "only when it ends"};
    const char *name = model->actions.items[edit->action].name;
    if (edit->part == EDIT_PRECONDITION)
        text_printf(out, "Then %s needs this %s.", name, SPANS[edit->move->to]);
    else
        text_printf(out, "Then other steps see this change %s %s %s.",
                    edit->move->to == TIMING_START ? "as soon as" : "only when", name,
                    edit->move->to == TIMING_START ? "starts" : "ends");
}

static void add_suspect(RepairSearch *search, const RepairCandidate *part, Repair *repair) {
    VECTOR_EACH (known, repair->suspects)
        if (sites_equal(known->site, part->site))
            return;
    Text reason = {0};
    if (part->reason) {
        text_append(&reason, part->reason);
    } else {
        const Evidence evidence =
            evidence_of(&search->stats, part->edits.items[0],
                        search->demands->plans.count ? &part->screened : NULL);
        evidence_write(&search->stats, &evidence, part->site, &reason);
        if (!reason.count && part->edits.items[0]->move)
            write_move_meaning(search->inquiry->model, part->edits.items[0], &reason);
    }
    VECTOR_PUSH(
        repair->suspects,
        (Suspect){part->site, {text_take(&reason), place_of(search->inquiry->model, part)}});
}

/* The repair that the candidate must beat to be kept at all, or NULL. */
static Repair *rival_of(const RepairSearch *search, const RepairCandidate *candidate) {
    VECTOR_EACH (repair, search->repairs->best)
        if (search->aim == SEEK_SUSPECTS &&
            sites_equal(repair->suspects.items[0].site, candidate->site))
            return repair;
    return NULL;
}

/* A real repair tells more than a stand-in, unless it is far-fetched. */
static bool displaces(double plausibility, bool stands_in, const Repair *rival) {
    return plausibility + (rival->stands_in - stands_in) * REAL_BONUS > rival->plausibility;
}

/* Whether it adds a fact that is no likelier than another of the same predicate. */
static bool has_equal_choice(const RepairSearch *search, const RepairCandidate *candidate) {
    const size_t count = candidate->part_count;
    const RepairCandidate *const *parts =
        count ? (const RepairCandidate *const *)candidate->parts : &candidate;
    ticks_add(search->candidates.count * (1 + count));
    VECTOR_EACH (each, search->candidates) {
        const RepairCandidate *other = *each;
        bool is_part = false, is_equal = false;
        for (size_t i = 0; i < count + !count; i++) {
            is_part |= parts[i] == other;
            is_equal |= !parts[i]->reason && sites_equal(parts[i]->site, other->site) &&
                        parts[i]->plausibility == other->plausibility;
        }
        if (is_equal && !is_part && other->site.part == EDIT_INIT &&
            (count || !other->settled || other->passed))
            return true;
    }
    return false;
}

/* Takes over the patch and the plan. */
static void keep(RepairSearch *search, const RepairCandidate *candidate, Patch patch,
                 const Trial *trial) {
    Repair repair = {candidate->edits,
                     candidate->plausibility + weigh_trial(search, trial),
                     candidate->plausibility,
                     .is_made_up = candidate->is_made_up,
                     candidate->stands_in,
                     patch,
                     trial->plan};
    for (size_t i = 0; i < candidate->part_count; i++)
        add_suspect(search, candidate->parts[i], &repair);
    if (!candidate->part_count)
        add_suspect(search, candidate, &repair);
    repair.is_made_up |= has_equal_choice(search, candidate);
    Repairs *repairs = search->repairs;
    Repair *rival = rival_of(search, candidate);
    if (rival && !displaces(repair.plausibility, repair.stands_in, rival)) {
        repair_free(&repair);
        return;
    }
    if (rival) {
        repair.plausibility = fmax(repair.plausibility, rival->plausibility);
        repair_free(rival);
        VECTOR_REMOVE(repairs->best, (size_t)(rival - repairs->best.items));
    }
    VECTOR_PUSH(repairs->best, repair);
    for (Repair *at = &VECTOR_LAST(repairs->best);
         at > repairs->best.items && at[-1].plausibility < repair.plausibility; at--) {
        *at = at[-1];
        at[-1] = repair;
    }
    while (
        repairs->best.count > search->wanted ||
        (search->aim == SEEK_SUSPECTS && VECTOR_LAST(repairs->best).plausibility <
                                             repairs->best.items[0].plausibility - SUSPECT_RANGE))
        repair_free(&VECTOR_POP(repairs->best));
}

static bool try_candidate(RepairSearch *search, RepairCandidate *candidate, Ticks ticks_left,
                          Error *error) {
    Patch patch;
    candidate->settled = !patch_make(&search->patcher, candidate->edits, &patch);
    if (candidate->settled)
        return true;
    search->repairs->tried += candidate->trials == 0 && search->screening.plans.count == 0;
    const double slice = FIRST_SLICE * pow(SLICE_GROWTH, candidate->trials++);
    Trial trial;
    const bool finished = trial_run(search->inquiry, search->demands, &patch,
                                    (Ticks)fmin(slice, (double)ticks_left), &trial, error);
    candidate->settled = trial.outcome != TRIAL_OPEN;
    candidate->passed = trial.outcome == TRIAL_PASSED;
    candidate->halfway = trial.grounded && trial.false_goals < search->false_goals;
    if (candidate->passed)
        keep(search, candidate, patch, &trial);
    else
        patch_free(&patch);
    return finished;
}

static double urgency(const RepairCandidate *candidate) {
    return candidate->plausibility - candidate->delay - candidate->trials * log(SLICE_GROWTH);
}

RepairCandidate *search_next(const RepairSearch *search) {
    double least = -INFINITY;
    const Repairs *repairs = search->repairs;
    if (repairs->best.count == search->wanted)
        least = VECTOR_LAST(repairs->best).plausibility;
    if (repairs->best.count && search->aim == SEEK_SUSPECTS)
        least = fmax(least, repairs->best.items[0].plausibility - SUSPECT_RANGE);
    RepairCandidate *next = NULL;
    ticks_add(2 * search->candidates.count);
    VECTOR_EACH (each, search->candidates) {
        RepairCandidate *candidate = *each;
        if (candidate->settled || candidate->plausibility <= least ||
            (next && urgency(candidate) < urgency(next)))
            continue;
        const Repair *rival = rival_of(search, candidate);
        if (!rival || displaces(candidate->plausibility, candidate->stands_in, rival))
            next = candidate;
    }
    return next;
}

bool search_try(RepairSearch *search, double least, double share, Error *error) {
    for (RepairCandidate *next; (next = search_next(search)) && urgency(next) > least &&
                                search_ticks_until(search, share) > 0;) {
        budget_report(search->inquiry->budget, "trying repairs: %zu tried, %zu found",
                      search->repairs->tried, search->repairs->best.count);
        if (!try_candidate(search, next, search_ticks_until(search, share), error))
            return false;
    }
    return true;
}
