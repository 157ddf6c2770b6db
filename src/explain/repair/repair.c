#include "explain/repair/repair.h"

#include "explain/repair/plausibility.h"
#include "explain/repair/screening.h"
#include "explain/why/chain.h"

#include <math.h>

/* Pairs are made of this many edits, where plans sift them and where none do. */
enum { MOST_PAIRED_BY_PLANS = 300, MOST_PAIRED = 40, MOST_DEAD_ACTIONS = 3 };

/* Shares of the effort: to see whether anything is wrong, to rank, and before pairs are tried. */
static const double SHARE_UNCHANGED = 0.3, SHARE_RANKING = 0.5, SHARE_SINGLE = 0.6;
/* A trial first gets this many ticks, and SLICE_GROWTH times more at each return. */
static const double FIRST_SLICE = 5e7, SLICE_GROWTH = 3;
/* In plausibility: what a second edit costs, and what an edit earns as half of a pair by
 * bringing goals within reach. */
static const double PAIR_PENALTY = 3, PROGRESS_BONUS = 4;
/* How much later an edit is tried that seems not to supply what an unreachable goal lacks. */
static const double DELAYS[] = {[RELEVANCE_NONE] = 12, [RELEVANCE_SOME] = 4, [RELEVANCE_FULL] = 0};

typedef struct {
    EditSet edits;
    double plausibility; /* before its trial, which can only lower it */
    double delay, wasted;
    unsigned trials;
    bool settled; /* it has passed or failed, or is only of use in a pair */
    bool halfway; /* it failed, but left less undone than no edit does */
    bool passed;
} RepairCandidate;

typedef struct {
    Inquiry *inquiry;
    const Demands *demands;
    size_t wanted;
    Repairs *repairs;
    ModelStatistics stats;
    Screening screening;
    Patcher patcher;
    VECTOR(RepairCandidate) candidates;
    uint32_t false_goals;  /* without edits */
    GoalRegression *lacks; /* of the first of them; or NULL */
    Budget effort; /* only its limits are read: the work is charged to the inquiry's budget */
    Ticks spent_before;
    bool cut_short;
} RepairSearch;

static Ticks ticks_spent(const RepairSearch *search) {
    return budget_spent(search->inquiry->budget) - search->spent_before;
}

/* Under a time limit, the search also leaves time for its answer. */
static Ticks ticks_until(RepairSearch *search, double share) {
    const Ticks left = (Ticks)(share * (double)search->effort.allowance) - ticks_spent(search);
    return budget_seconds_left(&search->effort) > 0 && search->inquiry->effort > 0 ? left : 0;
}

static Evidence gather_evidence(RepairSearch *search, const Edit *edit, double wasted) {
    Evidence evidence = evidence_of(&search->stats, edit);
    if (edit_adds(edit) || edit->part == EDIT_EFFECT)
        evidence.amounts[EVIDENCE_WASTED_EFFECTS] = copysign(log1p(fabs(wasted)), wasted);
    return evidence;
}

static void consider_edit(RepairSearch *search, const Edit *edit) {
    RepairCandidate candidate = {.edits = {{edit}, 1}};
    const size_t before = search->screening.flaws;
    size_t flaws;
    search->repairs->tried += search->screening.plans.count > 0;
    if (!screening_passes(&search->screening, candidate.edits, before ? before - 1 : 0, &flaws,
                          &candidate.wasted))
        return;
    const Evidence evidence = gather_evidence(search, edit, candidate.wasted);
    candidate.plausibility = evidence_weigh(&evidence);
    candidate.delay = search->lacks ? DELAYS[edit_relevance(search->lacks, edit)] : 0;
    candidate.settled = candidate.halfway = flaws > 0;
    VECTOR_PUSH(search->candidates, candidate);
}

static bool rank_edits(RepairSearch *search, Error *error) {
    EditList *list = &search->repairs->edits;
    Budget *budget = search->inquiry->budget;
    const Interner *facts =
        search->screening.unmet > 0 ? simulator_facts(search->screening.simulator) : NULL;
    if (!edits_list(&search->stats, facts, budget, list, error))
        return false;
    /* Actions come last in the list, and matter most. */
    size_t left = list->edits.count;
    for (; left > 0 && ticks_until(search, SHARE_RANKING) > 0; left--) {
        if (!budget_poll(budget, error))
            return false;
        consider_edit(search, &list->edits.items[left - 1]);
    }
    search->cut_short = list->cut_short || left > 0;
    return true;
}

static void repair_free(Repair *repair) {
    free(repair->reason);
    patch_free(&repair->patch);
    strings_free(&repair->plan);
}

/* What a candidate must exceed to be among the best. */
static double threshold(const RepairSearch *search) {
    const Repairs *repairs = search->repairs;
    return repairs->best.count < search->wanted ? -INFINITY
                                                : VECTOR_LAST(repairs->best).plausibility;
}

static double weigh_trial(const RepairSearch *search, const Trial *trial) {
    Evidence evidence = {0};
    evidence.amounts[EVIDENCE_DEAD_ACTIONS] = fmin(trial->dead_actions, MOST_DEAD_ACTIONS);
    evidence.amounts[EVIDENCE_UNUSED_ACTIONS] =
        trial->unused_actions / fmax(1, search->inquiry->model->actions.count);
    evidence.amounts[EVIDENCE_EMPTY_PLAN] = trial->plan.count == 0;
    return evidence_weigh(&evidence);
}

/* Takes over the patch and the plan. */
static void keep(RepairSearch *search, const RepairCandidate *candidate, Patch patch,
                 Trial *trial) {
    Text reason = {0};
    for (size_t i = 0; i < candidate->edits.count; i++) {
        const Evidence evidence = gather_evidence(
            search, candidate->edits.items[i], candidate->edits.count == 1 ? candidate->wasted : 0);
        text_append(&reason, i > 0 ? " " : "");
        evidence_write(&search->stats, &evidence, &reason);
    }
    const Repair repair = {candidate->edits, candidate->plausibility + weigh_trial(search, trial),
                           text_take(&reason), patch, trial->plan};
    Repairs *repairs = search->repairs;
    VECTOR_PUSH(repairs->best, repair);
    for (Repair *at = &VECTOR_LAST(repairs->best);
         at > repairs->best.items && at[-1].plausibility < repair.plausibility; at--) {
        *at = at[-1];
        at[-1] = repair;
    }
    if (repairs->best.count > search->wanted)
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

/* The unsettled candidate to try next, or NULL if none could be among the best. */
static RepairCandidate *next_candidate(const RepairSearch *search) {
    const double least = threshold(search);
    RepairCandidate *next = NULL;
    VECTOR_EACH (candidate, search->candidates)
        if (!candidate->settled && candidate->plausibility > least &&
            (!next || urgency(candidate) >= urgency(next)))
            next = candidate;
    return next;
}

static bool try_candidates(RepairSearch *search, double share, Error *error) {
    for (RepairCandidate *next;
         (next = next_candidate(search)) && ticks_until(search, share) > 0;) {
        budget_report(search->inquiry->budget, "trying repairs: %zu tried, %zu found",
                      search->repairs->tried, search->repairs->best.count);
        if (!try_candidate(search, next, ticks_until(search, share), error))
            return false;
    }
    return true;
}

static double promise(const RepairCandidate *candidate) {
    return candidate->plausibility + candidate->halfway * PROGRESS_BONUS;
}

static int most_promising_first(const void *left, const void *right) {
    const RepairCandidate *a = left, *b = right;
    if (promise(a) != promise(b))
        return promise(a) > promise(b) ? -1 : 1;
    return (a->edits.items[0] > b->edits.items[0]) - (a->edits.items[0] < b->edits.items[0]);
}

/* Pairs the most promising edits that have failed alone. */
static bool add_pairs(RepairSearch *search, Error *error) {
    if (search->candidates.count > 1)
        qsort(search->candidates.items, search->candidates.count, sizeof(RepairCandidate),
              most_promising_first);
    const size_t most = search->screening.flaws > 0 ? MOST_PAIRED_BY_PLANS : MOST_PAIRED;
    VECTOR(RepairCandidate) halves = {0};
    VECTOR_EACH (candidate, search->candidates)
        if (candidate->settled && !candidate->passed) {
            if (halves.count < most)
                VECTOR_PUSH(halves, *candidate);
            else if (search->repairs->best.count == 0)
                search->cut_short = true;
        }
    bool finished = true;
    for (size_t b = 1; finished && b < halves.count; b++) {
        for (const RepairCandidate *first = halves.items; first < &halves.items[b]; first++) {
            const RepairCandidate *second = &halves.items[b];
            RepairCandidate pair = {.edits = {{first->edits.items[0], second->edits.items[0]}, 2}};
            size_t flaws;
            pair.plausibility = fmin(first->plausibility, second->plausibility) +
                                fabs(first->plausibility - second->plausibility) / 4 - PAIR_PENALTY;
            if (!edits_collide(pair.edits.items[0], pair.edits.items[1]) &&
                screening_passes(&search->screening, pair.edits, 0, &flaws, &pair.wasted))
                VECTOR_PUSH(search->candidates, pair);
        }
        finished = budget_poll(search->inquiry->budget, error);
        if (ticks_until(search, 1) <= 0) {
            search->cut_short = true;
            break;
        }
    }
    VECTOR_FREE(halves);
    return finished;
}

/* Where nothing likelier has passed in time, the user should at least learn which goal to drop. */
static void hasten_goal_edits(RepairSearch *search) {
    VECTOR_EACH (candidate, search->candidates)
        if (candidate->edits.items[0]->part == EDIT_GOAL && !edit_adds(candidate->edits.items[0]))
            candidate->delay = -DELAYS[RELEVANCE_NONE];
}

/* Tries the model as it is. */
static bool check_need(RepairSearch *search, bool unmet, Error *error) {
    const Task *task = search->inquiry->task;
    for (uint32_t part = 0; part < task->goal_part_count; part++)
        if (task->goal_parts[part].condition.rest == FORMULA_FALSE && search->false_goals++ == 0 &&
            search->screening.flaws == 0)
            search->lacks = goal_regression_new(inquiry_index(search->inquiry), part);
    Trial trial = {.outcome = TRIAL_FAILED};
    const bool finished =
        unmet || search->screening.unmet > 0 ||
        trial_run(search->inquiry, search->demands, NULL,
                  (Ticks)fmax(FIRST_SLICE, (double)ticks_until(search, SHARE_UNCHANGED)), &trial,
                  error);
    search->repairs->needed = trial.outcome != TRIAL_PASSED;
    search->repairs->surely_needed = trial.outcome == TRIAL_FAILED;
    strings_free(&trial.plan);
    return finished;
}

static bool run_search(RepairSearch *search, bool unmet, Error *error) {
    Inquiry *inquiry = search->inquiry;
    Repairs *repairs = search->repairs;
    if (!statistics_gather(inquiry->model, inquiry->budget, &search->stats, error) ||
        !screening_init(&search->screening, inquiry, &search->stats, search->demands, error) ||
        !check_need(search, unmet, error))
        return false;
    if (!repairs->needed)
        return true;
    if (!patcher_init(&search->patcher, inquiry->model, inquiry->budget, error) ||
        !rank_edits(search, error) || !try_candidates(search, SHARE_SINGLE, error))
        return false;
    if (repairs->best.count == 0)
        hasten_goal_edits(search);
    const bool content =
        repairs->best.count > 0 && repairs->best.items[0].plausibility >= PLAUSIBLE;
    return (content || add_pairs(search, error)) && try_candidates(search, 1, error);
}

bool repairs_find(Inquiry *inquiry, const Demands *demands, bool unmet, size_t count,
                  Repairs *repairs, Error *error) {
    RepairSearch search = {inquiry, demands, count, .repairs = repairs,
                           .spent_before = budget_spent(inquiry->budget)};
    budget_extra(&search.effort, inquiry->budget, inquiry->effort);
    const bool finished = run_search(&search, unmet, error);
    repairs->finished = !search.cut_short && !next_candidate(&search);
    inquiry->effort -= ticks_spent(&search);
    VECTOR_FREE(search.candidates);
    goal_regression_free(search.lacks);
    patcher_free(&search.patcher);
    screening_free(&search.screening);
    statistics_free(&search.stats);
    return finished;
}

void repairs_free(Repairs *repairs) {
    VECTOR_EACH (repair, repairs->best)
        repair_free(repair);
    VECTOR_FREE(repairs->best);
    edit_list_free(&repairs->edits);
}
