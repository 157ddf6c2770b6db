#include "explain/why/explanation.h"

static const char *const MORE_EFFORT = "`why --effort SECONDS` searches for longer.";

Explanation explanation_new(void) {
    return (Explanation){.finished = true,
                         .shortest = NO_ID,
                         .shortest_at_most = NO_ID,
                         .needed_horizon = NO_ID,
                         .searched_to = NO_ID};
}

void explanation_free(Explanation *explanation) {
    free(explanation->summary);
    strings_free(&explanation->details);
    strings_free(&explanation->advice);
    remarks_free(&explanation->chain);
    strings_free(&explanation->causes);
    VECTOR_FREE(explanation->conflict);
    strings_free(&explanation->constraints);
    strings_free(&explanation->cost_bounds);
    VECTOR_FREE(explanation->goals);
    diagnosis_free(&explanation->diagnosis);
    misfit_free(&explanation->misfit);
}

const char *reason_name(Reason reason) {
    static const char *const NAMES[] = {
        [REASON_IDLE] = "idle",
        [REASON_STATIC] = "static",
        [REASON_UNREACHABLE] = "unreachable",
        [REASON_DEAD_END] = "dead_end",
        [REASON_NO_PLAN] = "no_plan",
        [REASON_EXCLUSIVE] = "exclusive",
        [REASON_TIME] = "time",
        [REASON_SIMULTANEOUS] = "simultaneous",
        [REASON_HORIZON] = "horizon",
        [REASON_ROUTE] = "route",
        [REASON_COST] = "cost",
        [REASON_CONSTRAINT] = "constraint",
        [REASON_UNSETTLED] = "unsettled",
        [REASON_LOOPS] = "loops",
        [REASON_FORCED] = "forced",
        [REASON_OPTIONAL] = "optional",
        [REASON_CONTRAST] = "contrast",
        [REASON_SOLVABLE] = "solvable",
    };
    return NAMES[reason];
}

void explanation_sum_up(Explanation *explanation, Reason reason, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    free(explanation->summary);
    explanation->summary = text_vformat(format, arguments);
    explanation->reason = reason;
    va_end(arguments);
}

void explanation_detail(Explanation *explanation, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    VECTOR_PUSH(explanation->details, text_vformat(format, arguments));
    va_end(arguments);
}

void explanation_advise(Explanation *explanation, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *advice = text_vformat(format, arguments);
    va_end(arguments);
    if (strings_have(&explanation->advice, advice))
        free(advice);
    else
        VECTOR_PUSH(explanation->advice, advice);
}

void explanation_add_chain(Explanation *explanation, Chain chain) {
    VECTOR_EACH (link, chain.links) {
        remarks_add(&explanation->chain, link->place, "%s", link->text);
        if (link->place.source)
            explanation->place = link->place;
    }
    VECTOR_EACH (cause, chain.causes)
        VECTOR_PUSH(explanation->causes, mem_strdup(*cause));
    if (chain.advice)
        explanation_advise(explanation, "%s", chain.advice);
    chain_free(&chain);
}

bool explanation_may_stretch(const Explanation *explanation) {
    const Reason reason = explanation->reason;
    if (explanation->needed_horizon != NO_ID)
        return reason != REASON_FORCED;
    return !explanation->no_horizon_helps &&
           (reason == REASON_HORIZON || reason == REASON_ROUTE ||
            (reason == REASON_UNSETTLED && explanation->status != STATUS_IN_SOME));
}

const Edit *explanation_edit(const Explanation *explanation) {
    const Diagnosis *diagnosis = &explanation->diagnosis;
    return diagnosis->suspects.count ? diagnosis->repairs.best.items[0].edits.items[0] : NULL;
}

void explanation_leave_open(Explanation *explanation, uint32_t length) {
    explanation->finished = false;
    explanation->searched_to = length > 0 ? length - 1 : NO_ID;
    if (length > 0)
        explanation_detail(explanation,
                           "Not finished: there is none of at most %u step%s, and longer ones were "
                           "not ruled out.",
                           length - 1, plural(length - 1));
    explanation_advise(explanation, "%s", MORE_EFFORT);
}

void explanation_give_up(Explanation *explanation, const Query *query) {
    Explanation fresh = explanation_new();
    fresh.status = explanation->status;
    explanation_free(explanation);
    *explanation = fresh;
    if (fresh.status == STATUS_IN_SOME) {
        explanation_sum_up(explanation, REASON_UNSETTLED, "Some of the current plans have %s.",
                           query->text);
        explanation_detail(explanation, "Not finished: whether all do, and why, is open.");
        explanation_advise(explanation, "`exists %s` shows one.", query->text);
    } else if (fresh.status == STATUS_IN_NONE) {
        explanation_sum_up(explanation, REASON_UNSETTLED, "None of the current plans has %s.",
                           query->text);
        explanation_detail(explanation, "Not finished: the reason is open.");
    } else {
        explanation_sum_up(explanation, REASON_UNSETTLED,
                           "Not finished: nothing was proved within the effort.");
    }
    explanation_leave_open(explanation, 0);
}

void explanation_doubt_minimal(Explanation *explanation) {
    explanation->finished = false;
    explanation_detail(explanation, "Not finished: fewer of these may be enough.");
    explanation_advise(explanation, "%s", MORE_EFFORT);
}

char *goals_text(const GoalPart *parts, const IdVector *chosen) {
    Strings texts = {0};
    VECTOR_EACH (part, *chosen)
        VECTOR_PUSH(texts, mem_strdup(parts[*part].text));
    Text list = {0};
    strings_write(&texts, &list);
    strings_free(&texts);
    return text_take(&list);
}
