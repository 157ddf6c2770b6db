#include "search/improve/elimination.h"

static bool keeps(const Plan *plan, OperatorId kept) {
    VECTOR_EACH (op, *plan)
        if (*op == kept)
            return true;
    return kept == NO_ID;
}

bool eliminate_steps(BasePlan *base, Elimination *progress, size_t enough, Budget *budget,
                     Error *error) {
    Walk walk = walk_new(base->walk.problem);
    Plan shorter = {0};
    bool ok = true;
    walk_branch(&walk, &base->walk, progress->step);
    while (progress->step < base->plan.count && base->plan.count > enough &&
           (ok = budget_poll(budget, error))) {
        const bool drops =
            base_follow(base, &walk, progress->step + 1, progress->substitutes, &shorter) &&
            keeps(&shorter, progress->kept);
        walk.steps.count = progress->step;
        if (drops)
            base_set(base, steps_of(&shorter));
        else
            walk_take(&walk, base->plan.items[progress->step++]);
    }
    if (ok) {
        progress->finished = progress->substitutes || base->plan.count <= enough;
        progress->substitutes = true;
        progress->step = 0;
    }
    walk_free(&walk);
    VECTOR_FREE(shorter);
    return ok;
}
