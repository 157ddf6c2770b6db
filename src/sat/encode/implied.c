#include "sat/encode/implied.h"

/* Direct clauses between facts make for shorter proofs, so groups get them up to a fair size. */
enum { MOST_PAIRWISE_FACTS = 32 };
/* With more steps to spare, the counter would only be ballast. */
enum { MOST_STEPS_PER_LANDMARK = 3 };

void imply_mutexes(Cnf *cnf, const EncodingTask *encoding_task, const Lit *facts) {
    VECTOR_EACH (group, encoding_task->invariants->groups) {
        const size_t mark = cnf_mark(cnf);
        VECTOR_EACH (fact, group->facts)
            cnf_push(cnf, facts[*fact]);
        cnf_at_most_one(cnf, mark, MOST_PAIRWISE_FACTS);
        if (group->exactly_one)
            cnf_close_clause(cnf, mark);
        cnf_discard(cnf, mark);
    }
    VECTOR_EACH (pair, encoding_task->exclusions)
        CLAUSE(cnf, lit_not(facts[pair->a]), lit_not(facts[pair->b]));
}

void landmark_counter_init(LandmarkCounter *counter, const ActionLandmarks *landmarks,
                           uint32_t horizon) {
    const size_t count = landmarks->sets.count;
    *counter = (LandmarkCounter){.landmarks = landmarks, .steps_left = horizon};
    if (count < 2 || horizon > MOST_STEPS_PER_LANDMARK * count)
        return;
    counter->used = NEW_ARRAY(Lit, count);
    counter->at_least = NEW_ARRAY(Lit, count + 1);
    counter->at_least[0] = LIT_TRUE;
}

/* That this step is the first to use some landmark. */
static Lit use_landmarks(LandmarkCounter *counter, Cnf *cnf, const Lit *operators) {
    const size_t firsts = cnf_mark(cnf);
    for (size_t i = 0; i < counter->landmarks->sets.count; i++) {
        const size_t mark = cnf_mark(cnf);
        VECTOR_EACH (op, counter->landmarks->sets.items[i])
            cnf_push(cnf, operators[*op]);
        const Lit now = cnf_close_or(cnf, mark), before = counter->used[i];
        const Lit first = cnf_and(cnf, now, lit_not(before));
        const Lit after = counter->used[i] = cnf_or(cnf, before, now);
        /* This follows from the two gates, but not by unit propagation. */
        if (before != LIT_FALSE && now != LIT_FALSE)
            CLAUSE(cnf, lit_not(after), before, first);
        cnf_push(cnf, first);
        if (!counter->steps_left)
            CLAUSE(cnf, after);
    }
    return cnf_close_or(cnf, firsts);
}

/* That a count is reached now, given that it was before, or was at most one short. */
static Lit count_up(Cnf *cnf, Lit reached, Lit nearly, Lit advances) {
    if (reached == LIT_FALSE)
        return cnf_and(cnf, nearly, advances);
    if (nearly == LIT_TRUE)
        return cnf_or(cnf, reached, advances);
    const Lit gate = cnf_variable(cnf);
    CLAUSE(cnf, gate, lit_not(reached));
    CLAUSE(cnf, gate, lit_not(nearly), lit_not(advances));
    CLAUSE(cnf, lit_not(gate), nearly);
    CLAUSE(cnf, lit_not(gate), reached, advances);
    return gate;
}

void landmark_counter_step(LandmarkCounter *counter, Cnf *cnf, const Lit *operators) {
    if (!counter->used)
        return;
    counter->steps_left--;
    const Lit advances = use_landmarks(counter, cnf, operators);
    const size_t count = counter->landmarks->sets.count;
    Lit *at_least = counter->at_least;
    for (size_t number = count; number > 0 && at_least[number] != LIT_TRUE; number--) {
        at_least[number] = count_up(cnf, at_least[number], at_least[number - 1], advances);
        if (number + counter->steps_left <= count) {
            CLAUSE(cnf, at_least[number]);
            at_least[number] = LIT_TRUE;
        }
    }
}

void landmark_counter_free(LandmarkCounter *counter) {
    free(counter->used);
    free(counter->at_least);
}
