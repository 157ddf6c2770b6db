#include "explain/why/misfit.h"

#include "explain/model/shapes.h"
#include "task/state.h"
#include "task/time/event.h"

typedef struct {
    const Model *model;
    const Task *task;
    const Plan *plan;
    const Word *states;
    Misfit *misfit;
} MisfitWriter;

/* Some durations, one after another. */
typedef struct {
    Strings actions;
    Rational sum;
} DurationSum;

static const Operator *operator_at(const MisfitWriter *writer, uint32_t step) {
    return &writer->task->operators[writer->plan->items[step - 1]];
}

static EventTiming timing_at(const MisfitWriter *writer, uint32_t step) {
    return event_timing(writer->task, operator_at(writer, step)->event,
                        writer->states + (step - 1) * state_words(writer->task));
}

static void write_number(const MisfitWriter *writer, const char *before, Rational number,
                         Text *out) {
    text_append(out, before);
    cost_write(writer->task, number, out);
}

/* Takes over the text. */
static void add_suspect(const MisfitWriter *writer, Site site, Place place, Text *text) {
    VECTOR_EACH (known, writer->misfit->suspects)
        if (strcmp(known->reason.text, text_string(text)) == 0) {
            text_free(text);
            return;
        }
    VECTOR_PUSH(writer->misfit->suspects, (Suspect){site, {text_take(text), place}});
}

/* ---- Durations ---- */

static void add_value(const MisfitWriter *writer, const Operator *op, const LiftedAtom *term) {
    const Model *model = writer->model;
    VECTOR_EACH (value, model->values) {
        bool fits = value->term.predicate == term->predicate;
        for (uint32_t i = 0; fits && i < term->arguments.count; i++)
            fits = term_object(&term->arguments.items[i], op->name.arguments.items) ==
                   value->term.arguments.items[i].index;
        if (!fits)
            continue;
        const Predicate *function = &model->functions.items[term->predicate];
        Text text = {0};
        model_write_function(model, NULL, &value->term, NULL, &text);
        text_printf(&text, " is %s%s", value->number, function->updates ? " at first" : "");
        add_suspect(writer, (Site){EDIT_INIT, NO_ID, function->name}, value->term.place, &text);
    }
}

static void add_duration(const MisfitWriter *writer, TimeBound bound, DurationSum *stretch) {
    const Operator *op = operator_at(writer, bound.step);
    const EventTiming timing = timing_at(writer, bound.step);
    const Rational amount = bound.is_limit ? timing.right : timing.left;
    VECTOR_PUSH(stretch->actions, mem_strdup(op->name.text));
    stretch->sum = rational_combine(writer->task->rationals, ARITHMETIC_ADD, stretch->sum, amount);
    const Durative *durative = writer->model->actions.items[op->name.symbol].durative;
    Place place = durative->bounds.items[0].quantity.place;
    VECTOR_EACH (written, durative->bounds)
        if (written->relation == (bound.is_limit ? RELATION_AT_MOST : RELATION_AT_LEAST))
            place = written->quantity.place;
    Text text = {0};
    text_printf(&text, "%s %s", op->name.text, bound.is_limit ? "lasts" : "takes");
    write_number(writer,
                 timing.left == timing.right ? " "
                 : bound.is_limit            ? " at most "
                                             : " at least ",
                 amount, &text);
    add_suspect(writer, (Site){EDIT_DURATION, op->name.symbol, DURATION_NAME}, place, &text);
    LiftedTerms terms = duration_terms(durative);
    VECTOR_EACH (term, terms)
        add_value(writer, op, *term);
    VECTOR_FREE(terms);
}

static void write_stretch(const MisfitWriter *writer, const DurationSum *stretch, const char *verb,
                          const char *adverb, Text *out) {
    const bool one = stretch->actions.count == 1;
    strings_write(&stretch->actions, out);
    text_printf(out, " %s%s", verb, one ? "s" : "");
    write_number(writer, adverb, stretch->sum, out);
    text_append(out, one ? "" : " in all");
}

/* ---- Windows ---- */

/* A literal that a timed event makes true or false, and a step that needs it. */
typedef struct {
    FactId fact; /* NO_ID if there is none */
    bool value;
    uint32_t user;
} Window;

static bool makes(const Operator *op, FactId fact, bool value) {
    return id_list_has(value ? op->adds : op->deletes, fact);
}

/* The first of these steps that needs what the timed event gives or, as a limit, takes away. */
static Window find_window(const MisfitWriter *writer, TimeBound timed, uint32_t first,
                          uint32_t last) {
    for (uint32_t step = first; step <= last; step++) {
        const Condition *needs = &operator_at(writer, step)->precondition;
        for (int value = 1; value >= 0; value--) {
            const IdList facts = value ? needs->positive : needs->negative;
            VECTOR_EACH (fact, facts)
                if (!fact_is_internal(writer->task, *fact) &&
                    makes(operator_at(writer, timed.step), *fact, value != timed.is_limit))
                    return (Window){*fact, value, step};
        }
    }
    return (Window){.fact = NO_ID};
}

static void add_timed(const MisfitWriter *writer, TimeBound timed, Window window) {
    const Model *model = writer->model;
    const Action *action = &model->actions.items[operator_at(writer, timed.step)->name.symbol];
    const bool adds = window.value != timed.is_limit;
    const LiftedAtoms atoms = effect_atoms(action->effects.items, adds);
    Site site = {EDIT_TIMED_LITERAL, NO_ID, action->name};
    Place place = action->place;
    Text text = {0};
    VECTOR_EACH (atom, atoms) {
        char *fact = lifted_text(model, NULL, atom);
        if (window.fact != NO_ID && !text.count &&
            strcmp(fact, writer->task->facts[window.fact].text) == 0) {
            site.name = model->predicates.items[atom->predicate].name;
            place = atom->place;
            text_printf(&text, "%s becomes %s", fact, adds ? "true" : "false");
        }
        free(fact);
    }
    text_printf(&text, "%s at %s", text.count ? "" : "timed literals happen", action->time);
    add_suspect(writer, site, place, &text);
}

/* "(open bank) holds from 1 to 5" */
static void write_window(const MisfitWriter *writer, TimeBound closing, Window window, Text *out) {
    const Rational end = timing_at(writer, closing.step).left;
    if (window.fact == NO_ID) {
        write_number(writer, "the timed literals at ", end, out);
        text_append(out, " set a deadline");
        return;
    }
    uint32_t opening = closing.step - 1;
    while (opening && !makes(operator_at(writer, opening), window.fact, window.value))
        opening--;
    text_printf(out, "%s %s", writer->task->facts[window.fact].text,
                window.value ? "holds" : "is false");
    const bool is_timed = opening && timing_at(writer, opening).kind == EVENT_TIMED;
    if (is_timed)
        write_number(writer, " from ", timing_at(writer, opening).left, out);
    write_number(writer, is_timed ? " to " : " only until ", end, out);
}

/* "(queue bank) cannot end before 6" */
static void write_earliest(const MisfitWriter *writer, uint32_t step, bool ends, Rational time,
                           Text *out) {
    const Operator *op = operator_at(writer, step);
    const bool is_end = operator_event(op) == EVENT_END;
    text_printf(out, "%s cannot %s", op->name.text + (is_end ? strlen(END_PREFIX) : 0),
                is_end || ends ? "end"
                : op->duration ? "start"
                               : "happen");
    write_number(writer, " before ", time, out);
}

static void describe(const MisfitWriter *writer, const TimeBounds *bounds, Text *out) {
    RationalTable *numbers = writer->task->rationals;
    DurationSum stretches[2] = {{.sum = rational_of(0)}, {.sum = rational_of(0)}};
    const TimeBound *closing = NULL, *last = NULL;
    Rational opening = rational_of(0);
    VECTOR_EACH (bound, *bounds)
        *(bound->is_limit && timing_at(writer, bound->step).kind == EVENT_TIMED ? &closing
                                                                                : &last) = bound;
    const uint32_t held = last ? last->held : 1;
    const Window window =
        closing ? find_window(writer, *closing, held, closing->step - 1) : (Window){.fact = NO_ID};
    if (closing)
        add_timed(writer, *closing, window);
    for (int is_limit = 1; is_limit >= 0; is_limit--)
        VECTOR_EACH (bound, *bounds) {
            const EventTiming timing = timing_at(writer, bound->step);
            if (bound == closing || bound->is_limit != is_limit)
                continue;
            if (timing.kind != EVENT_TIMED) {
                add_duration(writer, *bound, &stretches[is_limit]);
                continue;
            }
            opening = timing.left;
            add_timed(writer, *bound,
                      find_window(writer, *bound, bound->step + 1, (uint32_t)writer->plan->count));
        }
    const DurationSum *needed = &stretches[false], *limits = &stretches[true];
    const Rational earliest =
        rational_combine(numbers, ARITHMETIC_ADD, opening,
                         rational_combine(numbers, ARITHMETIC_SUBTRACT, needed->sum, limits->sum));
    if (closing) {
        write_window(writer, *closing, window, out);
        text_append(out, ", and ");
    }
    uint32_t user = window.fact != NO_ID ? window.user
                    : closing            ? held
                                         : (uint32_t)writer->plan->count;
    while (user > 1 && timing_at(writer, user).kind == EVENT_TIMED)
        user--;
    if (closing || opening != rational_of(0)) {
        const bool is_whole =
            last && user == last->step && !last->is_limit && operator_at(writer, user)->duration;
        write_earliest(writer, user, is_whole, earliest, out);
    } else if (needed->actions.count) {
        write_stretch(writer, needed, "take", " ", out);
        if (limits->actions.count) {
            text_append(out, ", and ");
            write_stretch(writer, limits, "last", needed->sum == limits->sum ? " just " : " only ",
                          out);
        }
    }
    strings_free(&stretches[false].actions);
    strings_free(&stretches[true].actions);
}

void misfit_describe(const Model *model, const Task *untimed, const TimeBounds *bounds,
                     Misfit *misfit) {
    Word *states = plan_states(untimed, &misfit->plan);
    Text clause = {0};
    describe(&(MisfitWriter){model, untimed, &misfit->plan, states, misfit}, bounds, &clause);
    misfit->clause = clause.count ? text_take(&clause) : NULL;
    free(states);
}

void misfit_free(Misfit *misfit) {
    VECTOR_FREE(misfit->plan);
    free(misfit->clause);
    VECTOR_EACH (suspect, misfit->suspects)
        free(suspect->reason.text);
    VECTOR_FREE(misfit->suspects);
}
