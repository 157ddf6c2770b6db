#include "ddnnf/compile/tally.h"

#include "ddnnf/compile/extraction.h"

struct Tally {
    Extraction *extraction;
    Circuit *circuit;
    PlanSet *plans;
};

Tally *tally_new(const StateGraph *graph, uint32_t horizon) {
    Tally *tally = NEW(Tally);
    tally->extraction = extraction_new(graph, NULL, horizon);
    return tally;
}

void tally_free(Tally *tally) {
    if (!tally)
        return;
    planset_free(tally->plans);
    circuit_free(tally->circuit);
    extraction_free(tally->extraction);
    free(tally);
}

bool tally_run(Tally *tally, Budget *budget, mpz_t *by_length, Error *error) {
    return (tally->circuit || extraction_run(tally->extraction, budget, &tally->circuit, error)) &&
           (tally->plans ||
            planset_new(tally->circuit, (Constraints){0}, budget, &tally->plans, error)) &&
           planset_lengths(tally->plans, budget, by_length, error);
}
