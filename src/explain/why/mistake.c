#include "explain/why/mistake.h"

#include "explain/why/times.h"

bool explain_mistake(Inquiry *inquiry, const Query *query, Proof proof, Explanation *explanation,
                     Error *error) {
    if (!inquiry->model || inquiry->diagnosis_effort <= 0)
        return true;
    bool is_mistake = true;
    if (inquiry->task->sequential &&
        !explain_overlap(inquiry, query, &is_mistake, explanation, error))
        return false;
    if (!is_mistake)
        return true;
    Diagnosis *diagnosis = &explanation->diagnosis;
    const Ticks left = inquiry->effort > 0 ? inquiry->effort : 0;
    /* That one atom is out of reach is often meant, so it gets only what was set aside. */
    const Ticks lent = query ? 0 : left / 2;
    inquiry->effort = inquiry->diagnosis_effort + lent;
    const bool finished = diagnose(inquiry, query, diagnosis, error);
    inquiry->effort = left - lent;
    diagnosis->is_clear &= proof != PROOF_NONE;
    if (query && !diagnosis->is_clear)
        diagnosis_free(diagnosis);
    if (!query && diagnosis->suspects.count && diagnosis->suspects.items[0]->reason.place.source)
        explanation->place = diagnosis->suspects.items[0]->reason.place;
    if (!query && !diagnosis->suspects.count && proof != PROOF_NONE)
        explanation_advise(explanation, "`repair` looks for longer for a change that helps.");
    return finished;
}
