/* Stand-ins for the cures that no edit can write, such as a missing action. If the model has a plan
 * once it neglects a predicate, the mistake may be in whatever should supply that (Sreedharan and
 * others, "Why Can't You Do That HAL?", IJCAI 2019). */
#include "explain/repair/search.h"

#include <math.h>

enum { RULE_DEPTH = 2 };
/* In plausibility: that facts or values of :init are at fault in a way that no edit has found, more
 * so where it has none; and that an action which changes a function is missing. */
static const double WRONG_INIT = -4, EMPTY_INIT = -0.25, NO_UPDATE = -3;

typedef struct {
    uint32_t symbol;
    bool is_function;
    bool wanted; /* for a predicate, the value that conditions need */
    bool spares_goal;
} Neglected;

/* Looks through `depth` levels of derived predicates. */
static bool needs(const Model *model, const Expression *formula, bool wanted, Neglected what,
                  unsigned depth) {
    bool found = !what.is_function && formula->kind == EXPRESSION_ATOM &&
                 formula->atom.predicate == what.symbol && wanted == what.wanted;
    if (what.is_function && formula->comparison)
        VECTOR_EACH (term, formula->comparison->functions)
            found = found || term->predicate == what.symbol;
    for (uint32_t i = 0; i < formula->children.count; i++)
        found = found || needs(model, &formula->children.items[i], child_wanted(formula, i, wanted),
                               what, depth);
    if (formula->kind == EXPRESSION_ATOM && depth)
        VECTOR_EACH (rule, model->rules)
            found = found || (rule->head.predicate == formula->atom.predicate &&
                              needs(model, &rule->body, wanted, what, depth - 1));
    return found;
}

/* Removes every conjunct of a precondition or the goal that needs it. */
static EditSet neglect(RepairSearch *search, Neglected what) {
    const ModelStatistics *stats = &search->stats;
    VECTOR(Edit) edits = {0};
    for (uint32_t id = 0; id < stats->model->actions.count + !what.spares_goal; id++) {
        const bool is_goal = id == stats->model->actions.count;
        const LiftedLiterals *literals = is_goal ? &stats->goal : &stats->actions[id];
        ticks_add(5 * literals->count);
        VECTOR_EACH (literal, *literals)
            if (literal->effect == NO_ID && literal->conjunct &&
                needs(stats->model, literal->conjunct, true, what, RULE_DEPTH))
                VECTOR_PUSH(edits, (Edit){is_goal ? EDIT_GOAL : EDIT_PRECONDITION,
                                          is_goal ? NO_ID : id, .removed = *literal});
    }
    const EditSet set = search_keep_edits(search, edits.items, edits.count);
    VECTOR_FREE(edits);
    return set;
}

/* Takes over the reason. */
static void add_stand_in(RepairSearch *search, Neglected what, Site site, double plausibility,
                         Text *reason) {
    if (!reason->count)
        text_printf(reason, "There would be a plan if no condition %s %s%s.",
                    what.is_function ? "read" : "needed", site.name,
                    what.wanted ? "" : " to be false");
    const EditSet edits = neglect(search, what);
    if (edits.count)
        search_add(search,
                   (RepairCandidate){edits, site, arena_strdup(search->arena, reason->items),
                                     .plausibility = plausibility, .stands_in = true,
                                     .is_numeric = what.is_function});
    text_free(reason);
}

static void add_for_predicate(RepairSearch *search, uint32_t id, bool wanted) {
    const Predicate *predicate = &search->stats.model->predicates.items[id];
    const PredicateUse *use = &search->stats.predicates[id];
    Neglected what = {id, .wanted = wanted};
    const bool is_in_goal = (wanted ? use->wanted : use->unwanted) > 0;
    const Site site = {EDIT_ACTION, NO_ID, predicate->name};
    const Evidence evidence =
        evidence_of_missing_action(&search->stats, id, wanted ? ROLE_ADDS : ROLE_DELETES);
    Text reason = {0};
    /* One predicate may place both the vehicle and the cargo that the goal is about. */
    for (int variants = 1 + is_in_goal; variants-- > 0;) {
        what.spares_goal = variants;
        evidence_write(&search->stats, &evidence, site, &reason);
        add_stand_in(search, what, site, evidence_weigh(&evidence), &reason);
    }
    if (!is_in_goal && (wanted ? !predicate->is_added : use->given && !predicate->is_deleted)) {
        if (!use->given)
            text_printf(&reason,
                        "The model needs %s, but neither :init nor any action makes it true.",
                        predicate->name);
        add_stand_in(search, what, (Site){EDIT_INIT, NO_ID, predicate->name},
                     use->given ? WRONG_INIT : EMPTY_INIT, &reason);
    }
}

void add_stand_ins(RepairSearch *search) {
    const Model *model = search->stats.model;
    for (uint32_t id = 0; id < model->predicates.count && search_ticks_until(search, 1) > 0; id++)
        if (!model->predicates.items[id].is_derived) {
            add_for_predicate(search, id, true);
            add_for_predicate(search, id, false);
        }
    for (uint32_t id = 0; id < model->functions.count; id++) {
        const Predicate *function = &model->functions.items[id];
        add_stand_in(search, (Neglected){id, true, .wanted = true},
                     (Site){function->updates ? EDIT_ACTION : EDIT_INIT, NO_ID, function->name},
                     function->updates ? NO_UPDATE : WRONG_INIT, &(Text){0});
    }
}
