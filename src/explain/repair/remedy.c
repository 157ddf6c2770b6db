#include "explain/repair/remedy.h"

#include "explain/model/shapes.h"

/* Each trial grounds the task again. */
enum { MOST_OPERATORS = 5000, MOST_ACTIONS = 100, MOST_ONE_WAY = 12, MOST_EFFECT_TRIALS = 24 };

typedef struct {
    Inquiry *inquiry;
    Target target;
    Explanation *explanation;
    TrialOutcome unchanged; /* a change must do better than this */
    size_t effect_trials;
    bool found;
} RemedySearch;

/* `change` reads as "with ...". The search takes over `cause`. */
static void conclude(RemedySearch *search, TrialOutcome outcome, char *cause, const char *change) {
    Explanation *explanation = search->explanation;
    const Target *target = &search->target;
    explanation->place = VECTOR_LAST(explanation->chain).place;
    if (outcome == TRIAL_REACHES) {
        char *goals = goals_text(search->inquiry->task->goal_parts, &target->goals);
        remarks_add(&explanation->chain, (Place){0}, "with %s, %s can be reached%s", change,
                    target->query ? target->query->text : goals,
                    target->goals.count > 1 ? " together" : "");
        free(goals);
    }
    strings_free(&explanation->causes);
    VECTOR_PUSH(explanation->causes, cause);
    strings_free(&explanation->advice);
    search->found = true;
}

static char *mirror_text(const Model *model, const LiftedAtom *fact) {
    const Term terms[] = {fact->arguments.items[1], fact->arguments.items[0]};
    return lifted_text(model, NULL, &(LiftedAtom){fact->predicate, {terms, 2}, fact->place});
}

static void blame_one_way(RemedySearch *search, const AtomRefs *facts, TrialOutcome outcome) {
    const Model *model = search->inquiry->model;
    Strings given = {0}, missing = {0};
    VECTOR_EACH (fact, *facts) {
        VECTOR_PUSH(given, lifted_text(model, NULL, *fact));
        VECTOR_PUSH(missing, mirror_text(model, *fact));
        remarks_add(&search->explanation->chain, (*fact)->place,
                    "%s is not in :init, and no action adds it", VECTOR_LAST(missing));
    }
    Text change = {0}, list = {0};
    strings_write(&missing, &change);
    text_append(&change, " in :init");
    conclude(search, outcome, mem_strdup(missing.items[0]), text_string(&change));
    for (size_t i = 1; i < missing.count; i++)
        VECTOR_PUSH(search->explanation->causes, mem_strdup(missing.items[i]));
    strings_write(&given, &list);
    explanation_advise(search->explanation, "%s %s hold both ways?", text_string(&list),
                       given.count == 1 ? "is in :init. Should it" : "are in :init. Should they");
    text_free(&change);
    text_free(&list);
    strings_free(&given);
    strings_free(&missing);
}

/* The facts that hold one way only, of the static relations that mostly hold both ways. */
static AtomRefs one_way_facts(const FactIndex *index) {
    const Model *model = index->model;
    AtomRefs facts = {0};
    for (uint32_t id = 0; id < model->predicates.count; id++) {
        const Predicate *predicate = &model->predicates.items[id];
        const Scope *ends = &predicate->parameters;
        if (!predicate_is_static(predicate) || ends->count != 2 ||
            ends->items[0].type != ends->items[1].type || !mostly_symmetric(index, id, 0, 1))
            continue;
        VECTOR_EACH (fact, model->init)
            if (fact->predicate == id && !holds_both_ways(index, fact, 0, 1))
                VECTOR_PUSH(facts, fact);
    }
    return facts;
}

/* Mirrors all one-way facts, and then does without each that makes no difference. */
static bool try_connections(RemedySearch *search, Error *error) {
    ModelChange change = {.mirrored = one_way_facts(inquiry_index(search->inquiry))};
    AtomRefs *facts = &change.mirrored;
    TrialOutcome best = TRIAL_FAILS;
    bool finished = facts->count == 0 || facts->count > MOST_ONE_WAY ||
                    trial_run(search->inquiry, search->target, change, &best, error);
    const bool helps = finished && best > search->unchanged;
    for (size_t i = facts->count; helps && finished && facts->count > 1 && i-- > 0;) {
        const LiftedAtom *fact = facts->items[i];
        VECTOR_REMOVE(*facts, i);
        TrialOutcome outcome;
        finished = trial_run(search->inquiry, search->target, change, &outcome, error);
        if (finished && outcome >= best)
            best = outcome;
        else
            VECTOR_PUSH(*facts, fact);
    }
    if (helps && finished)
        blame_one_way(search, facts, best);
    VECTOR_FREE(*facts);
    return finished;
}

/* An action needs and deletes a fact. */
typedef struct {
    const Action *action;
    const LiftedAtom *fact;
} Consumption;

/* Tries `added`, which is the used fact in the terms of `giver`, as one more of its effects. */
static bool try_effect(RemedySearch *search, Consumption use, const Action *giver,
                       const LiftedAtom *added, Error *error) {
    const Model *model = search->inquiry->model;
    const bool ever_added = model->predicates.items[added->predicate].is_added;
    if (search->found || search->effect_trials++ >= MOST_EFFECT_TRIALS)
        return true;
    TrialOutcome outcome;
    if (!trial_run(search->inquiry, search->target, (ModelChange){.action = giver, .added = added},
                   &outcome, error))
        return false;
    if (outcome <= search->unchanged || (ever_added && outcome != TRIAL_REACHES))
        return true;
    const bool kept = giver == use.action;
    char *used = lifted_text(model, &use.action->scope, use.fact);
    char *given = lifted_text(model, &giver->scope, added);
    char *change = kept ? text_format("%s left true", used)
                        : text_format("%s in the effect of %s", given, giver->name);
    remarks_add(&search->explanation->chain, use.fact->place,
                "%s needs and deletes %s, and %s %s it", use.action->name, used,
                ever_added ? giver->name : "no action", ever_added ? "does not add" : "adds");
    conclude(search, outcome, used, change);
    if (kept)
        explanation_advise(search->explanation,
                           "Should some action add %s, or :init have more of its kind?", given);
    else
        explanation_advise(search->explanation, "Is %s missing from the effect of %s?", given,
                           giver->name);
    free(given);
    free(change);
    return true;
}

/* Writes the arguments of `fact` in the terms of another action, in which the atom `ours` is
 * `theirs`. False if that leaves one of them open. */
static bool translate(const LiftedAtom *fact, const LiftedAtom *ours, const LiftedAtom *theirs,
                      Term *terms) {
    for (uint32_t i = 0; i < fact->arguments.count; i++) {
        terms[i] = fact->arguments.items[i];
        if (!terms[i].is_variable)
            continue;
        uint32_t at = 0;
        while (at < ours->arguments.count && !same_term(&ours->arguments.items[at], &terms[i]))
            at++;
        if (at == ours->arguments.count)
            return false;
        terms[i] = theirs->arguments.items[at];
    }
    return true;
}

static bool may_add(const Action *action, const LiftedAtom *atom) {
    VECTOR_EACH (effect, action->effects)
        VECTOR_EACH (added, effect->adds)
            if (same_atom(added, atom))
                return true;
    return false;
}

/* An action that deletes what the use gained may be meant to give back what it cost. */
static bool try_giver(RemedySearch *search, Consumption use, const Action *giver, Error *error) {
    Term *terms = NEW_ARRAY(Term, use.fact->arguments.count);
    const LiftedAtom added = {
        use.fact->predicate, {terms, use.fact->arguments.count}, giver->place};
    bool finished = true;
    VECTOR_EACH (gained, use.action->effects.items[0].adds)
        VECTOR_EACH (lost, giver->effects.items[0].deletes)
            if (finished && gained->predicate == lost->predicate &&
                gained->predicate != added.predicate && translate(use.fact, gained, lost, terms) &&
                !may_add(giver, &added) && !is_required(giver, &added))
                finished = try_effect(search, use, giver, &added, error);
    free(terms);
    return finished;
}

static bool try_use(RemedySearch *search, Consumption use, bool ever_added, Error *error) {
    VECTOR_EACH (giver, search->inquiry->model->actions)
        if (giver != use.action && !try_giver(search, use, giver, error))
            return false;
    return ever_added || try_effect(search, use, use.action, use.fact, error);
}

static bool try_uses(RemedySearch *search, bool ever_added, Error *error) {
    const Model *model = search->inquiry->model;
    VECTOR_EACH (action, model->actions)
        VECTOR_EACH (fact, action->effects.items[0].deletes)
            if (!search->found && is_required(action, fact) && !may_add(action, fact) &&
                model->predicates.items[fact->predicate].is_added == ever_added &&
                !try_use(search, (Consumption){action, fact}, ever_added, error))
                return false;
    return true;
}

bool remedy_find(Inquiry *inquiry, Target target, Explanation *explanation, Error *error) {
    if (!inquiry->model || inquiry->task->operator_count > MOST_OPERATORS ||
        inquiry->model->actions.count > MOST_ACTIONS)
        return true;
    RemedySearch search = {inquiry, target, .explanation = explanation};
    return trial_run(inquiry, target, (ModelChange){0}, &search.unchanged, error) &&
           try_connections(&search, error) && try_uses(&search, false, error) &&
           try_uses(&search, true, error);
}
