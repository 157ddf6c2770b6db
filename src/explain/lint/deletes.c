/* An action needs one fact and adds another. A delete seems forgotten if the rest of the model
 * treats the two as values of one variable, such as the positions of one parcel: the problem gives
 * the variable one value at most, and the other actions give up a fact whenever they set it. */
#include "explain/lint/rules.h"

#include "explain/model/shapes.h"

/* What this many actions do alike is taken for the design, and gets one note. */
enum { LEAST_FOR_DESIGN = 3 };
enum { MOST_REVERSES = 8 };

/* A pair of arguments, one of each predicate, that names the variable. */
typedef struct {
    uint32_t of_kept, of_added;
} Link;

typedef struct {
    const Action *items[MOST_REVERSES];
    size_t count;
} ActionList;

/* The first few reverse actions for each pair of predicates and key. Generated domains ask for the
 * same ones thousands of times. */
typedef struct {
    Interner shapes;
    VECTOR(ActionList) lists;
} Reverses;

typedef struct {
    const Model *model;
    const Action *action;
    Reverses *reverses;
    const LiftedAtom *kept, *added;
    VECTOR(Link) key;
} Suspicion;

static void find_key(Suspicion *suspicion) {
    const LiftedAtom *kept = suspicion->kept, *added = suspicion->added;
    for (uint32_t k = 0; k < kept->arguments.count; k++)
        for (uint32_t a = 0; a < added->arguments.count; a++)
            if (same_term(&kept->arguments.items[k], &added->arguments.items[a]))
                VECTOR_PUSH(suspicion->key, (Link){k, a});
}

static bool is_value(const Suspicion *suspicion, const LiftedAtom *atom) {
    return atom->predicate == suspicion->kept->predicate ||
           atom->predicate == suspicion->added->predicate;
}

static const Term *key_term(const Suspicion *suspicion, const LiftedAtom *value, const Link *link) {
    const bool like_kept = value->predicate == suspicion->kept->predicate;
    return &value->arguments.items[like_kept ? link->of_kept : link->of_added];
}

static bool same_variable(const Suspicion *suspicion, const LiftedAtom *a, const LiftedAtom *b) {
    VECTOR_EACH (link, suspicion->key)
        if (!same_term(key_term(suspicion, a, link), key_term(suspicion, b, link)))
            return false;
    return true;
}

/* Notes the variable that a ground atom sets, and tells whether it was not set before. */
static bool sets_anew(const Suspicion *suspicion, const LiftedAtom *atom, Interner *set) {
    if (!is_value(suspicion, atom))
        return true;
    IdVector objects = {0};
    VECTOR_EACH (link, suspicion->key)
        VECTOR_PUSH(objects, key_term(suspicion, atom, link)->index);
    const uint32_t known = intern_count(set);
    const bool anew = intern(set, objects.items, objects.count * sizeof *objects.items) == known;
    VECTOR_FREE(objects);
    return anew;
}

static bool problem_agrees(const Suspicion *suspicion) {
    Interner initial = {0}, wanted = {0};
    bool agrees = true;
    VECTOR_EACH (atom, suspicion->model->init)
        agrees = agrees && sets_anew(suspicion, atom, &initial);
    VECTOR_EACH (goal, suspicion->model->goal.children)
        if (goal->kind == EXPRESSION_ATOM)
            agrees = agrees && sets_anew(suspicion, &goal->atom, &wanted);
    agrees = agrees && intern_count(&initial) > 0;
    intern_free(&initial);
    intern_free(&wanted);
    return agrees;
}

static bool deletes_value(const Suspicion *suspicion, const Action *action, uint32_t predicate,
                          const LiftedAtom *like) {
    VECTOR_EACH (effect, action->effects)
        VECTOR_EACH (deleted, effect->deletes)
            if (deleted->predicate == predicate &&
                (effect->variables.count > 0 || same_variable(suspicion, deleted, like)))
                return true;
    return false;
}

/* Whether the action deletes some fact, of any predicate, about the variable that it sets. */
static bool gives_up_fact(const Suspicion *suspicion, const Action *action, const LiftedAtom *set) {
    VECTOR_EACH (deleted, action->effects.items[0].deletes) {
        bool about_it = true;
        VECTOR_EACH (link, suspicion->key) {
            const Term *term = key_term(suspicion, set, link);
            about_it = about_it && (!term->is_variable || atom_mentions(deleted, term->index));
        }
        if (about_it)
            return true;
    }
    return false;
}

static bool other_actions_agree(const Suspicion *suspicion) {
    VECTOR_EACH (other, suspicion->model->actions)
        VECTOR_EACH (added, other->effects.items[0].adds)
            if (other != suspicion->action && is_value(suspicion, added) &&
                !gives_up_fact(suspicion, other, added))
                return false;
    return true;
}

static bool has_predicate(LiftedAtoms atoms, uint32_t predicate) {
    VECTOR_EACH (atom, atoms)
        if (atom->predicate == predicate)
            return true;
    return false;
}

/* Whether `other` adds every predicate that the action deletes, or deletes every one it adds. */
static bool undoes(const Action *other, const Action *action, bool adds) {
    const LiftedAtoms done = effect_atoms(action->effects.items, adds);
    VECTOR_EACH (atom, done)
        if (!has_predicate(effect_atoms(other->effects.items, !adds), atom->predicate))
            return false;
    return true;
}

static bool mirrors(const Action *reverse, const Action *action) {
    return undoes(reverse, action, true) && undoes(reverse, action, false) &&
           undoes(action, reverse, false);
}

static bool is_reverse(const Suspicion *suspicion, const Action *other) {
    VECTOR_EACH (added, other->effects.items[0].adds)
        if (added->predicate == suspicion->kept->predicate &&
            deletes_value(suspicion, other, suspicion->added->predicate, added) &&
            !deletes_value(suspicion, other, added->predicate, added))
            return true;
    return false;
}

/* Another action that gives up the added fact for the kept one, or NULL. A mirror image is
 * preferred. */
static const Action *find_reverse(const Suspicion *suspicion) {
    Reverses *known = suspicion->reverses;
    IdVector shape = {0};
    VECTOR_PUSH(shape, suspicion->kept->predicate);
    VECTOR_PUSH(shape, suspicion->added->predicate);
    VECTOR_EACH (link, suspicion->key) {
        VECTOR_PUSH(shape, link->of_kept);
        VECTOR_PUSH(shape, link->of_added);
    }
    const uint32_t id = intern(&known->shapes, shape.items, shape.count * sizeof *shape.items);
    VECTOR_FREE(shape);
    if (id == known->lists.count) {
        ActionList list = {0};
        VECTOR_EACH (other, suspicion->model->actions)
            if (list.count < MOST_REVERSES && !other->time && is_reverse(suspicion, other))
                list.items[list.count++] = other;
        VECTOR_PUSH(known->lists, list);
    }
    const Action *best = NULL;
    VECTOR_EACH (other, known->lists.items[id])
        if (*other != suspicion->action && (!best || mirrors(*other, suspicion->action)))
            best = *other;
    return best;
}

/* Whether some action treats another argument as the one that changes. */
static bool moves_otherwise(const Suspicion *suspicion, uint32_t position) {
    VECTOR_EACH (other, suspicion->model->actions)
        VECTOR_EACH (added, other->effects.items[0].adds)
            VECTOR_EACH (deleted, other->effects.items[0].deletes) {
                const uint32_t moved = sole_difference(added, deleted);
                if (added->predicate == suspicion->kept->predicate && moved != NO_ID &&
                    moved != position)
                    return true;
            }
    return false;
}

static bool is_borne_out(const Suspicion *suspicion, const Action **reverse) {
    const LiftedAtom *kept = suspicion->kept, *added = suspicion->added;
    /* Deleting another value of the same variable would do as well. */
    if (deletes_value(suspicion, suspicion->action, kept->predicate, kept) ||
        deletes_value(suspicion, suspicion->action, added->predicate, kept))
        return false;
    if (kept->predicate == added->predicate) {
        const uint32_t position = sole_difference(kept, added);
        if (position == NO_ID || moves_otherwise(suspicion, position))
            return false;
    } else {
        const size_t most = suspicion->key.count + 1;
        const bool linked =
            suspicion->key.count > 0 || kept->arguments.count == 0 || added->arguments.count == 0;
        if (!linked || kept->arguments.count > most || added->arguments.count > most)
            return false;
        *reverse = find_reverse(suspicion);
        if (!*reverse)
            return false;
    }
    return other_actions_agree(suspicion) && problem_agrees(suspicion);
}

/* An action that already pays for the added fact with another is suspect only if the reverse action
 * mirrors it in all else. */
static bool is_likely(const Suspicion *suspicion, const Action *reverse) {
    const Action *action = suspicion->action;
    return !reverse || !gives_up_fact(suspicion, action, suspicion->added) ||
           mirrors(reverse, action);
}

/* A suspicion that was borne out. */
typedef struct {
    const Action *action, *reverse;
    const LiftedAtom *kept, *added;
    bool likely;
} Slip;

typedef VECTOR(Slip) Slips;

static bool check_kept(Suspicion suspicion, Slips *slips) {
    find_key(&suspicion);
    const Action *reverse = NULL;
    const bool suspect = is_borne_out(&suspicion, &reverse);
    if (suspect)
        VECTOR_PUSH(*slips, (Slip){suspicion.action, reverse, suspicion.kept, suspicion.added,
                                   is_likely(&suspicion, reverse)});
    VECTOR_FREE(suspicion.key);
    return suspect;
}

static void check_action(const Model *model, const Action *action, Reverses *reverses,
                         Slips *slips) {
    VECTOR_EACH (conjunct, action->precondition.children) {
        const LiftedAtom *kept = &conjunct->atom;
        if (conjunct->kind != EXPRESSION_ATOM || !model->predicates.items[kept->predicate].is_added)
            continue;
        VECTOR_EACH (added, action->effects.items[0].adds)
            if (check_kept((Suspicion){model, action, reverses, .kept = kept, .added = added},
                           slips))
                break;
    }
}

static bool are_alike(const Slip *a, const Slip *b) {
    return a->kept->predicate == b->kept->predicate && a->added->predicate == b->added->predicate;
}

/* The number of actions with such a slip. Slips are in the order of their actions. */
static size_t count_actions(const Slips *slips, const Slip *like, const Slip **first) {
    size_t actions = 0;
    const Action *last = NULL;
    VECTOR_EACH (slip, *slips)
        if (are_alike(slip, like) && slip->action != last) {
            if (actions++ == 0)
                *first = slip;
            last = slip->action;
        }
    return actions;
}

static void report_slip(const Model *model, const Slip *slip, size_t actions, Findings *findings) {
    const Action *action = slip->action;
    const bool by_design = actions >= LEAST_FOR_DESIGN;
    char *kept = lifted_text(model, &action->scope, slip->kept);
    char *added = lifted_text(model, &action->scope, slip->added);
    Finding *finding = findings_add(
        findings, slip->likely && !by_design ? SEVERITY_WARNING : SEVERITY_NOTE, "forgotten_delete",
        action->name, slip->added->place, "%s adds %s but keeps %s", action->name, added, kept);
    if (by_design)
        finding->advice =
            text_format("%zu other actions do likewise, so it is probably meant.", actions - 1);
    else if (slip->reverse)
        finding->advice =
            text_format("%s gives up the one for the other. Is (not %s) missing from the effect?",
                        slip->reverse->name, kept);
    else
        finding->advice =
            text_format("Both hold afterwards. Is (not %s) missing from the effect?", kept);
    free(kept);
    free(added);
}

bool lint_deletes(const Model *model, Budget *budget, Findings *findings, Error *error) {
    Slips slips = {0};
    Reverses reverses = {0};
    bool finished = true;
    for (uint32_t id = 0; finished && id < model->actions.count; id++) {
        check_action(model, &model->actions.items[id], &reverses, &slips);
        finished = budget_poll(budget, error);
    }
    for (size_t i = 0; finished && i < slips.count; i++) {
        const Slip *slip = &slips.items[i], *first = NULL;
        const size_t actions = count_actions(&slips, slip, &first);
        if (actions < LEAST_FOR_DESIGN || slip == first)
            report_slip(model, slip, actions, findings);
        finished = budget_poll(budget, error);
    }
    VECTOR_FREE(slips);
    intern_free(&reverses.shapes);
    VECTOR_FREE(reverses.lists);
    return finished;
}
