#include "explain/repair/find.h"

#include "explain/repair/search.h"

#include <math.h>

/* Shares of the effort: to see whether anything is wrong, and by when each stage ends. */
static const double SHARE_UNCHANGED = 0.3, SHARE_RANKING = 0.5, SHARE_LIKELY = 0.35,
                    SHARE_FACTS = 0.55, SHARE_NUMBERS = 0.65, SHARE_SINGLE = 0.75,
                    SHARE_STAND_INS = 0.85, SHARE_PAIRS = 0.92, SHARE_PAIRS_WITH_NUMBERS = 0.98;
/* In plausibility. Above the first, a change is tried before any set is sought; above the second no
 * set is, and above the third no combination. */
static const double LIKELY = -0.5, CONVINCING = 3, PLAUSIBLE = 0;
/* How much later an edit is tried that seems not to supply what an unreachable goal lacks. */
static const double DELAYS[] = {[RELEVANCE_NONE] = 12, [RELEVANCE_SOME] = 4, [RELEVANCE_FULL] = 0};
#define LEAST_CHECK MEGATICKS(50)

static void consider_edit(RepairSearch *search, const Edit *edit) {
    const size_t before = search->screening.flaws;
    Screened screened = {0};
    search->repairs->tried += search->screening.plans.count > 0;
    const bool is_numeric = edit_moves_numbers(edit);
    if (!is_numeric && !screening_passes(&search->screening, (EditSet){&edit, 1},
                                         before ? before - 1 : 0, &screened))
        return;
    const Evidence evidence =
        evidence_of(&search->stats, edit, search->demands->plans.count ? &screened : NULL);
    const Edit **alone = ARENA_NEW(search->arena, const Edit *, 1);
    *alone = edit;
    search_add(search, (RepairCandidate){
                           {alone, 1},
                           edit_site(search->inquiry->model, edit),
                           .plausibility = evidence_weigh(&evidence),
                           .delay = search->lacks ? DELAYS[edit_relevance(search->lacks, edit)] : 0,
                           .screened = screened,
                           .is_numeric = is_numeric,
                           .settled = screened.flaws > 0,
                           .halfway = screened.flaws > 0});
}

static bool add_single_edits(RepairSearch *search, Error *error) {
    EditList *list = &search->repairs->edits;
    Budget *budget = search->inquiry->budget;
    const Interner *facts =
        search->screening.unmet > 0 ? simulator_facts(search->screening.simulator) : NULL;
    if (!edits_list(&search->stats, facts, budget, list, error))
        return false;
    /* Actions come last in the list, and matter most. */
    size_t left = list->edits.count;
    for (; left > 0 && search_ticks_until(search, SHARE_RANKING) > 0; left--) {
        if (!budget_poll(budget, error))
            return false;
        consider_edit(search, &list->edits.items[left - 1]);
    }
    search->cut_short = list->cut_short || left > 0;
    return true;
}

/* Where nothing likelier has passed in time, the user should at least learn which goal to drop. */
static void hasten_goal_edits(RepairSearch *search) {
    VECTOR_EACH (candidate, search->candidates)
        if ((*candidate)->site.part == EDIT_GOAL && !edit_adds((*candidate)->edits.items[0]))
            (*candidate)->delay = -DELAYS[RELEVANCE_NONE];
}

/* Tries the model as it is. */
static bool check_need(RepairSearch *search, Error *error) {
    const Task *task = search->inquiry->task;
    for (uint32_t part = 0; part < task->goal_part_count; part++)
        if (task->goal_parts[part].condition.rest == FORMULA_FALSE && search->false_goals++ == 0 &&
            search->screening.flaws == 0)
            search->lacks = goal_regression_new(inquiry_index(search->inquiry), part);
    Trial trial = {.outcome = TRIAL_FAILED};
    const Ticks effort = search_ticks_until(search, SHARE_UNCHANGED);
    const bool finished = search->aim == SEEK_SUSPECTS || search->screening.unmet > 0 ||
                          trial_run(search->inquiry, search->demands, NULL,
                                    effort > LEAST_CHECK ? effort : LEAST_CHECK, &trial, error);
    search->repairs->needed = trial.outcome != TRIAL_PASSED;
    search->repairs->surely_needed = trial.outcome == TRIAL_FAILED;
    strings_free(&trial.plan);
    return finished;
}

static bool has_found(const RepairSearch *search, double plausibility) {
    const Repairs *repairs = search->repairs;
    return repairs->best.count > 0 && repairs->best.items[0].plausibility >= plausibility;
}

static bool run_search(RepairSearch *search, Error *error) {
    Inquiry *inquiry = search->inquiry;
    if (!statistics_gather(inquiry->model, inquiry->budget, &search->stats, error) ||
        !screening_init(&search->screening, inquiry, &search->stats, search->demands, error) ||
        !check_need(search, error))
        return false;
    if (!search->repairs->needed)
        return true;
    if (!patcher_init(&search->patcher, inquiry->model, inquiry->budget, error) ||
        !add_single_edits(search, error))
        return false;
    add_reverse_relations(search);
    add_missing_values(search);
    if (search->aim == SEEK_SUSPECTS)
        add_stand_ins(search);
    if (!search_try(search, LIKELY, SHARE_LIKELY, error) ||
        (!has_found(search, CONVINCING) &&
         ((!search->screening.flaws && !add_preferred_set(search, false, SHARE_FACTS, error)) ||
          !add_changed_numbers(search, (EditSet){0}, SHARE_NUMBERS, error))) ||
        !search_try(search, -INFINITY, SHARE_SINGLE, error))
        return false;
    if (search->repairs->best.count == 0)
        hasten_goal_edits(search);
    return (has_found(search, PLAUSIBLE) ||
            ((search->aim != SEEK_SUSPECTS ||
              add_preferred_set(search, true, SHARE_STAND_INS, error)) &&
             add_combinations(search, error) && search_try(search, -INFINITY, SHARE_PAIRS, error) &&
             add_numbers_to_combination(search, SHARE_PAIRS_WITH_NUMBERS, error))) &&
           search_try(search, -INFINITY, 1, error);
}

bool repairs_find(Inquiry *inquiry, const Demands *demands, RepairAim aim, size_t count,
                  Repairs *repairs, Error *error) {
    RepairSearch search = {inquiry,
                           demands,
                           aim,
                           count,
                           repairs,
                           &repairs->edits.arena,
                           .spent_before = budget_spent(inquiry->budget)};
    budget_extra(&search.effort, inquiry->budget, inquiry->effort);
    const bool finished = run_search(&search, error);
    repairs->finished = !search.cut_short && !search_next(&search);
    inquiry->effort -= budget_spent(inquiry->budget) - search.spent_before;
    VECTOR_FREE(search.candidates);
    goal_regression_free(search.lacks);
    patcher_free(&search.patcher);
    screening_free(&search.screening);
    statistics_free(&search.stats);
    return finished;
}
