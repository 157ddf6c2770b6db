/* Repairs of numbers: values that :init lacks, and numbers that are too small or too large. */
#include "explain/repair/search.h"

#include "explain/model/shapes.h"
#include "task/size_limits.h"

#include <math.h>

enum { MOST_NUMBERS = 200, MOST_TERMS = 10000, FURTHEST = 1000000000, PRECISION = 1000 };
/* In plausibility. A number also loses the logarithms of the factor by which it changes and of how
 * many its function has. */
static const double MISSING_VALUE = 2, CHANGED_VALUE = 0, CHANGED_CONSTANT = -1;
/* What a time gains on those, as it helps only where all else in the model works. */
static const double CHANGED_TIME = 1.5;
/* How far up a number is tried, as a multiple of the largest in the model. */
static const double REACH = 4;

typedef VECTOR(Edit) Edits;

/* The literal opens with `head`, and has `other` as the operand beside the number. */
static Edit number_edit(RepairSearch *search, Edit edit, NumberChange change, const char *head,
                        Text *other, bool number_first) {
    change.before = search_keep_text(search, text_format("(%s %s%s", head,
                                                         number_first ? "" : text_string(other),
                                                         number_first ? "" : " "));
    change.after =
        number_first ? search_keep_text(search, text_format(" %s)", text_string(other))) : ")";
    text_free(other);
    edit.number = arena_copy(search->arena, &change, 1, sizeof change);
    return edit;
}

static Edit value_edit(RepairSearch *search, const LiftedAtom *term, const char *old_value,
                       const char *value) {
    Text text = {0};
    model_write_function(search->inquiry->model, NULL, term, NULL, &text);
    return number_edit(search, (Edit){EDIT_INIT, .action = NO_ID},
                       (NumberChange){search->inquiry->model->functions.items[term->predicate].name,
                                      .old_value = old_value, value, term->place},
                       "=", &text, false);
}

static double magnitude(const RepairSearch *search, const char *text) {
    RationalTable *table = search->inquiry->task->rationals;
    Rational number;
    int64_t units;
    bool exact;
    return rational_parse(table, text, strlen(text), &number) && number &&
                   rational_scale(table, number, PRECISION, &units, &exact)
               ? fmax(-FURTHEST, fmin(FURTHEST, (double)units / PRECISION))
               : FURTHEST;
}

static const char *whole_number(RepairSearch *search, double value) {
    return search_keep_text(search, text_format("%lld", llround(value)));
}

/* ---- Values that are missing ---- */

/* The terms that have values, in the order of those, and then the pairs of objects that a static
 * fact relates. */
static Interner index_init(const Model *model) {
    Interner keys = {0};
    uint32_t key[LIMIT_VARIABLES + 1];
    VECTOR_EACH (value, model->values)
        intern(&keys, key, atom_key(&value->term, NULL, key));
    VECTOR_EACH (fact, model->init)
        VECTOR_EACH (a, fact->arguments)
            VECTOR_EACH (b, fact->arguments)
                if (a != b && predicate_is_static(&model->predicates.items[fact->predicate]))
                    intern(&keys, (uint32_t[]){NO_ID, a->index, b->index}, 3 * sizeof *key);
    return keys;
}

/* That of another term, or NULL. */
static const char *usual_value(const Model *model, uint32_t id) {
    VECTOR_EACH (value, model->values)
        if (value->term.predicate == id)
            return value->number;
    return NULL;
}

/* A function of two objects needs a value where its reverse has one, or a fact relates them. */
static void add_values_of(RepairSearch *search, const Interner *keys, uint32_t id,
                          const char *usual) {
    const Model *model = search->inquiry->model;
    const Predicate *function = &model->functions.items[id];
    const uint32_t arity = function->parameters.count;
    uint32_t key[] = {id, NO_ID, NO_ID};
    Bindings terms = {
        model, &function->parameters, {(const uint32_t[]){0, 1}, arity}, key + 1, false};
    Edits edits = {0};
    bool is_made_up = false;
    for (size_t seen = 0; bindings_next(&terms, seen < MOST_TERMS); seen++) {
        ticks_add(60);
        const uint32_t reverse = intern_find(keys, (uint32_t[]){id, key[2], key[1]}, sizeof key);
        if (intern_find(keys, key, (arity + 1) * sizeof *key) != NO_ID ||
            (arity == 2 && reverse == NO_ID &&
             intern_find(keys, (uint32_t[]){NO_ID, key[1], key[2]}, sizeof key) == NO_ID))
            continue;
        const Term objects[] = {{.index = key[1]}, {.index = key[2]}};
        const char *value =
            reverse < model->values.count ? model->values.items[reverse].number : usual;
        is_made_up |= reverse == NO_ID;
        VECTOR_PUSH(edits,
                    value_edit(search, &(LiftedAtom){id, {objects, arity}, {0}}, NULL, value));
    }
    if (edits.count) {
        const char *term = edits.items[0].number->before + strlen("(= ");
        char *reason = text_format("No step can use %s%suntil :init gives it a value.", term,
                                   edits.count > 1 ? "or the like " : "");
        search_add(search, (RepairCandidate){search_keep_edits(search, edits.items, edits.count),
                                             edit_site(model, edits.items),
                                             search_keep_text(search, reason),
                                             .plausibility = MISSING_VALUE,
                                             .is_made_up = is_made_up, .is_numeric = true});
    }
    VECTOR_FREE(edits);
}

void add_missing_values(RepairSearch *search) {
    const Model *model = search->inquiry->model;
    Interner keys = model->functions.count ? index_init(model) : (Interner){0};
    double largest = 1;
    VECTOR_EACH (value, model->values)
        largest = fmax(largest, magnitude(search, value->number));
    for (uint32_t id = 0; id < model->functions.count; id++) {
        const Predicate *function = &model->functions.items[id];
        if (function->parameters.count > 2 || function_is_total_cost(function))
            continue;
        /* With nothing to go by, a stock or a limit needs a large number, and the rest a small. */
        const char *usual = usual_value(model, id);
        if (!usual && function->is_read)
            add_values_of(search, &keys, id,
                          whole_number(search, pow(10, ceil(log10(REACH * REACH * largest)))));
        add_values_of(search, &keys, id, usual ? usual : function->updates ? "0" : "1");
    }
    intern_free(&keys);
}

/* ---- Numbers that are wrong ---- */

/* Lists a number that is one whole side of a comparison. */
static void list_compared(RepairSearch *search, Edit site, const Expression *formula,
                          Edits *edits) {
    VECTOR_EACH (child, formula->children)
        list_compared(search, site, child, edits);
    const LiftedComparison *comparison = formula->comparison;
    if (!comparison || !comparison->functions.count)
        return;
    const bool first = comparison->left.kind == LIFTED_NUMBER;
    const LiftedQuantity *number = first ? &comparison->left : &comparison->right;
    if (number->kind != LIFTED_NUMBER)
        return;
    const Model *model = search->inquiry->model;
    Text other = {0};
    model_write_quantity(model, edit_scope(model, &site),
                         first ? &comparison->right : &comparison->left, NULL, &other);
    const NumberChange change = {
        model->functions.items[comparison->functions.items->predicate].name,
        .old_value = number->number, .place = number->place};
    VECTOR_PUSH(*edits, number_edit(search, site, change, RELATION_SYMBOLS[comparison->relation],
                                    &other, first));
}

static void list_updated(RepairSearch *search, uint32_t action, const LiftedUpdate *update,
                         Edits *edits) {
    const Model *model = search->inquiry->model;
    if (update->amount.kind != LIFTED_NUMBER ||
        !model->functions.items[update->target.predicate].is_read)
        return;
    Text target = {0};
    model_write_function(model, &model->actions.items[action].scope, &update->target, NULL,
                         &target);
    const NumberChange change = {model->functions.items[update->target.predicate].name,
                                 .old_value = update->amount.number, .place = update->amount.place};
    VECTOR_PUSH(*edits, number_edit(search, (Edit){EDIT_EFFECT, .action = action}, change,
                                    UPDATE_NAMES[update->kind], &target, false));
}

static void list_durations(RepairSearch *search, uint32_t action, Edits *edits) {
    VECTOR_EACH (bound, search->inquiry->model->actions.items[action].durative->bounds) {
        if (bound->quantity.kind != LIFTED_NUMBER)
            continue;
        Text other = {0};
        text_append(&other, DURATION_NAME);
        const NumberChange change = {DURATION_NAME, .old_value = bound->quantity.number,
                                     .place = bound->quantity.place};
        VECTOR_PUSH(*edits, number_edit(search, (Edit){EDIT_DURATION, .action = action}, change,
                                        RELATION_SYMBOLS[bound->relation], &other, false));
    }
}

static void list_times(RepairSearch *search, uint32_t action, Edits *edits) {
    const Model *model = search->inquiry->model;
    VECTOR_EACH (literal, search->stats.actions[action]) {
        char *text = lifted_literal_text(model, NULL, literal);
        Text other = {0};
        text_append(&other, text);
        free(text);
        const NumberChange change = {model->predicates.items[literal->atom->predicate].name,
                                     .old_value = model->actions.items[action].time,
                                     .place = literal->atom->place};
        VECTOR_PUSH(*edits, number_edit(search, (Edit){EDIT_TIMED_LITERAL, .action = NO_ID}, change,
                                        "at", &other, true));
    }
}

static bool is_duration(const Model *model, const Edit *edit) {
    bool found = edit->part == EDIT_DURATION;
    VECTOR_EACH (action, model->actions) {
        LiftedTerms terms = action->durative ? duration_terms(action->durative) : (LiftedTerms){0};
        VECTOR_EACH (term, terms)
            found |= edit->part == EDIT_INIT &&
                     model->functions.items[(*term)->predicate].name == edit->number->name;
        VECTOR_FREE(terms);
    }
    return found;
}

/* Not where a goal is out of reach whatever the times. And any other duration would refuse a timed
 * plan that is to fail, only because that plan gives the old one. */
static bool durations_may_help(const RepairSearch *search) {
    bool may_help = !search->false_goals && search->aim != SEEK_SUSPECTS;
    VECTOR_EACH (plan, search->demands->plans)
        may_help = may_help && !(expects_failure(plan->expectation) && plan->file.is_timed);
    return may_help;
}

static Edits list_numbers(RepairSearch *search) {
    const Model *model = search->inquiry->model;
    Edits edits = {0};
    list_compared(search, (Edit){EDIT_GOAL, .action = NO_ID}, &model->goal, &edits);
    for (uint32_t id = 0; id < model->actions.count; id++) {
        const Action *action = &model->actions.items[id];
        VECTOR_EACH (literal, search->stats.actions[id])
            if (literal->effect == NO_ID && literal->conjunct)
                list_compared(search, (Edit){EDIT_PRECONDITION, .action = id}, literal->conjunct,
                              &edits);
        if (action->time) {
            if (!search->false_goals)
                list_times(search, id, &edits);
            continue;
        }
        if (action->durative)
            list_durations(search, id, &edits);
        VECTOR_EACH (effect, action->effects)
            VECTOR_EACH (update, effect->updates)
                list_updated(search, id, update, &edits);
    }
    VECTOR_EACH (value, model->values)
        if (model->functions.items[value->term.predicate].is_read)
            VECTOR_PUSH(edits, value_edit(search, &value->term, value->number, NULL));
    /* A value in a duration may be read elsewhere too, which only a timed plan hides. */
    for (size_t i = edits.count; !durations_may_help(search) && i-- > 0;)
        if (search->demands->plans.count ? is_duration(model, &edits.items[i])
                                         : edits.items[i].part == EDIT_DURATION)
            VECTOR_REMOVE(edits, i);
    return edits;
}

static EditSet with_value(RepairSearch *search, Edit edit, double value) {
    NumberChange *change = arena_copy(search->arena, edit.number, 1, sizeof *change);
    Text text = {0};
    RationalTable *table = search->inquiry->task->rationals;
    rational_write(table, rational_fraction(table, llround(value * PRECISION), PRECISION), &text);
    change->value = search_keep_text(search, text_take(&text));
    edit.number = change;
    return search_keep_edits(search, &edit, 1);
}

static bool probe_value(RepairSearch *search, EditSet beside, const Edit *edit, double value,
                        double share, bool *passed, Error *error) {
    VECTOR(const Edit *) edits = {0};
    VECTOR_PUSH(edits, with_value(search, *edit, value).items[0]);
    VECTOR_EACH (other, beside)
        VECTOR_PUSH(edits, *other);
    const bool finished =
        search_probe(search, (EditSet){edits.items, edits.count}, share, passed, NULL, error);
    VECTOR_FREE(edits);
    return finished;
}

/* Times change in the last place that they have, and other numbers by whole ones. */
static double unit_of(const RepairSearch *search, const Edit *edit) {
    const bool is_time =
        edit->part == EDIT_TIMED_LITERAL || is_duration(search->inquiry->model, edit);
    const long long old = llround(magnitude(search, edit->number->old_value) * PRECISION);
    long long unit = PRECISION;
    while (is_time && old % unit)
        unit /= 10;
    return (double)unit / PRECISION;
}

static void add_number(RepairSearch *search, const Edit *edit, double value, double plausibility,
                       bool is_part) {
    const double old = magnitude(search, edit->number->old_value);
    const EditSet edits = with_value(search, *edit, value);
    char *text = edit_text(search->inquiry->model, edit, false);
    char *reason =
        edit->part == EDIT_TIMED_LITERAL
            ? text_format("%s may come too %s: %s will do.", text, value > old ? "early" : "late",
                          edits.items[0]->number->value)
        : edit->part == EDIT_DURATION
            ? text_format("The duration may be too %s: %s will do.", value > old ? "short" : "long",
                          edits.items[0]->number->value)
            : text_format("The number in %s may be too %s: %s is enough.", text,
                          value > old ? "small" : "large", edits.items[0]->number->value);
    free(text);
    search_add(search,
               (RepairCandidate){
                   edits, edit_site(search->inquiry->model, edit), search_keep_text(search, reason),
                   .plausibility = plausibility - fabs(log((1 + fabs(value)) / (1 + fabs(old)))),
                   .is_numeric = true, .settled = is_part});
}

/* If `far` will do, finds by bisection a number near the old one that does too. */
static bool move_number(RepairSearch *search, EditSet beside, const Edit *edit, double far,
                        double plausibility, double share, Error *error) {
    const double unit = unit_of(search, edit),
                 old = round(magnitude(search, edit->number->old_value) / unit * PRECISION) /
                       PRECISION;
    bool passed;
    if (!probe_value(search, beside, edit, far, share, &passed, error))
        return false;
    if (!passed)
        return true;
    far = round(far / unit);
    for (double near = far > old ? floor(old) : ceil(old); fabs(far - near) > 1;) {
        const double middle = floor((near + far) / 2);
        if (!probe_value(search, beside, edit, middle * unit, share, &passed, error))
            return false;
        *(passed ? &far : &near) = middle;
    }
    add_number(search, edit, far * unit, plausibility, beside.count > 0);
    return true;
}

/* A timed plan that is to work allows only the durations that it gives. */
static void add_given_durations(RepairSearch *search, const Edit *edit, double plausibility) {
    Interner seen = {0};
    VECTOR_EACH (plan, search->demands->plans)
        VECTOR_EACH (step, plan->file.steps) {
            const uint32_t fresh = intern_count(&seen);
            if (!expects_failure(plan->expectation) && step->duration != NO_TIME &&
                intern(&seen, &step->duration, sizeof step->duration) == fresh)
                add_number(search, edit, (double)step->duration / TIME_SCALE, plausibility, false);
        }
    intern_free(&seen);
}

static double plausibility_of(const Edits *edits, const Edit *edit) {
    double peers = 0;
    VECTOR_EACH (other, *edits)
        peers += other->part == EDIT_INIT && other->number->name == edit->number->name;
    return edit->part == EDIT_INIT ? CHANGED_VALUE - log(peers) : CHANGED_CONSTANT;
}

/* A timed literal keeps its place among those of its atom, or else a window would never close. */
static void keep_between_neighbours(const RepairSearch *search, const Edit *edit, double *least,
                                    double *most) {
    const Model *model = search->inquiry->model;
    const double old = magnitude(search, edit->number->old_value), unit = unit_of(search, edit);
    const LiftedAtom *own = NULL;
    for (int pass = 0; pass < 2; pass++)
        for (uint32_t id = 0; id < model->actions.count; id++) {
            const char *time = model->actions.items[id].time;
            VECTOR_EACH (literal, search->stats.actions[id]) {
                if (time && literal->atom->place.offset == edit->number->place.offset)
                    own = literal->atom;
                if (!pass || !time || !lifted_atoms_equal(literal->atom, own))
                    continue;
                const double other = magnitude(search, time);
                if (other > old)
                    *most = fmin(*most, (ceil(other / unit) - 1) * unit);
                else if (other < old)
                    *least = fmax(*least, (floor(other / unit) + 1) * unit);
            }
        }
}

bool add_changed_numbers(RepairSearch *search, EditSet beside, double share, Error *error) {
    Edits edits = list_numbers(search);
    search->cut_short |= edits.count > MOST_NUMBERS;
    double largest = 1;
    VECTOR_EACH (edit, edits)
        largest = fmax(largest, fabs(magnitude(search, edit->number->old_value)));
    bool finished = true;
    for (size_t i = 0; finished && i < edits.count && i < MOST_NUMBERS; i++) {
        const Edit *edit = &edits.items[i];
        const bool lasts = is_duration(search->inquiry->model, edit);
        const double plausibility = plausibility_of(&edits, edit) +
                                    (lasts || edit->part == EDIT_TIMED_LITERAL) * CHANGED_TIME;
        double least = lasts ? unit_of(search, edit) : 0, most = ceil(REACH * largest);
        if (edit->part == EDIT_TIMED_LITERAL)
            keep_between_neighbours(search, edit, &least, &most);
        if (lasts && !beside.count && edit->number->before[1] == *RELATION_SYMBOLS[RELATION_EQUAL])
            add_given_durations(search, edit, plausibility);
        finished = move_number(search, beside, edit, most, plausibility, share, error) &&
                   (magnitude(search, edit->number->old_value) <= least ||
                    move_number(search, beside, edit, least, plausibility, share, error));
    }
    VECTOR_FREE(edits);
    return finished;
}
