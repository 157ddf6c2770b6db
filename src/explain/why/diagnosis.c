#include "explain/why/diagnosis.h"

#include "explain/repair/find.h"

enum { MOST_SUSPECTS = 3, MOST_MISSING = 3 };
/* In plausibility: the least support of a clear repair, and by how much it leads those elsewhere.
 */
static const double CLEAR = 0, CLEAR_LEAD = 1;

static bool has_site(const Repair *repair, Site site) {
    VECTOR_EACH (suspect, repair->suspects)
        if (sites_equal(suspect->site, site))
            return true;
    return false;
}

static bool stands_out(const Repairs *repairs) {
    const Repair *best = repairs->best.items;
    bool leads = !best->stands_in && best->support > CLEAR;
    VECTOR_EACH (other, repairs->best)
        leads = leads && (has_site(best, other->suspects.items[0].site) ||
                          (best->plausibility >= other->plausibility + CLEAR_LEAD &&
                           (!other->stands_in || best->support > other->support)));
    return leads;
}

static void name_suspects(Diagnosis *diagnosis) {
    VECTOR_EACH (repair, diagnosis->repairs.best)
        VECTOR_EACH (suspect, repair->suspects) {
            bool is_wanted = diagnosis->suspects.count < MOST_SUSPECTS;
            VECTOR_EACH (named, diagnosis->suspects)
                is_wanted = is_wanted && !sites_equal((*named)->site, suspect->site);
            if (is_wanted)
                VECTOR_PUSH(diagnosis->suspects, suspect);
        }
}

static bool replay_miss(Inquiry *inquiry, const Strings *steps, Replay *miss, Error *error) {
    PlanFile file;
    if (!trial_plan_file(inquiry->task, steps, &file, error))
        return false;
    Replay replay;
    const bool replayed = replay_file(inquiry, &file, &replay, error);
    plan_file_free(&file);
    if (replayed)
        *miss = replay;
    return replayed;
}

bool diagnose(Inquiry *inquiry, const Query *query, Diagnosis *diagnosis, Error *error) {
    const Demands demands = {.query = query ? query->text : NULL};
    Repairs *repairs = &diagnosis->repairs;
    if (!repairs_find(inquiry, &demands, SEEK_SUSPECTS, MOST_SUSPECTS, repairs, error))
        return false;
    if (!repairs->best.count)
        return true;
    const Repair *best = repairs->best.items;
    diagnosis->has_miss = true;
    VECTOR_EACH (edit, best->edits)
        diagnosis->has_miss &= (*edit)->part != EDIT_TIMED_LITERAL;
    if (diagnosis->has_miss && !replay_miss(inquiry, &best->plan, &diagnosis->miss, error))
        return false;
    /* Where no plan was known, this one may work as it is. */
    if (!query && diagnosis->has_miss && replay_valid(&diagnosis->miss))
        return true;
    name_suspects(diagnosis);
    diagnosis->is_clear = stands_out(repairs);
    return true;
}

void diagnosis_free(Diagnosis *diagnosis) {
    repairs_free(&diagnosis->repairs);
    VECTOR_FREE(diagnosis->suspects);
    replay_free(&diagnosis->miss);
    *diagnosis = (Diagnosis){0};
}

char *diagnosis_miss_text(const Task *task, const Diagnosis *diagnosis) {
    const Replay *miss = &diagnosis->miss;
    const Strings *plan = &diagnosis->repairs.best.items[0].plan;
    Text text = {0};
    text_printf(&text, "The nearest miss is a plan of %zu step%s, but ", plan->count,
                plural(plan->count));
    if (miss->failed_step)
        text_printf(&text, "step %u, %s, cannot be taken", miss->failed_step,
                    plan->items[miss->failed_step - 1]);
    else
        text_append(&text, "it does not reach the goal");
    for (size_t i = 0; i < miss->missing.count && i < MOST_MISSING; i++) {
        char *sentence = missing_sentence(task, &miss->missing.items[i]);
        text_printf(&text, "%s%s", i ? "; " : ": ", sentence);
        free(sentence);
    }
    if (miss->missing.count > MOST_MISSING)
        text_printf(&text, "; and %zu more", miss->missing.count - MOST_MISSING);
    text_append(&text, ".");
    return text_take(&text);
}

char *site_text(const Model *model, Site site) {
    if (site.part == EDIT_ACTION)
        return text_format("a missing action that changes %s", site.name);
    if (site.part == EDIT_DURATION)
        return text_format("the duration of %s", model->actions.items[site.action].name);
    if (site.part == EDIT_TIMED_LITERAL)
        return text_format("the time of %s in :init", site.name);
    if (site.action == NO_ID)
        return text_format("%s in %s", site.name, site.part == EDIT_INIT ? ":init" : "the goal");
    const Action *action = &model->actions.items[site.action];
    return text_format("%s in the %s of %s", site.name,
                       action->durative && site.part == EDIT_PRECONDITION
                           ? "condition"
                           : edit_part_name(site.part),
                       action->name);
}
