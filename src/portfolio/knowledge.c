#include "portfolio/knowledge.h"

Knowledge knowledge_new(PartialVerdicts *verdicts) {
    Knowledge knowledge = {.at_most = NO_LENGTH, .verdicts = verdicts};
    mpz_init(knowledge.least_count);
    return knowledge;
}

void knowledge_free(Knowledge *knowledge) {
    mpz_clear(knowledge->least_count);
    existence_free(&knowledge->witness);
    partial_verdicts_free(knowledge->verdicts);
    if (knowledge->significance)
        significance_free(knowledge->significance);
    free(knowledge->significance);
}

void knowledge_add_bounds(Knowledge *knowledge, uint32_t at_least, uint32_t at_most) {
    if (at_least > knowledge->at_least)
        knowledge->at_least = at_least;
    if (at_most < knowledge->at_most)
        knowledge->at_most = at_most;
}

static void keep_witness(Knowledge *knowledge, const Existence *witness) {
    existence_free(&knowledge->witness);
    static atomic_uint_fast64_t stamps;
    knowledge->witness = existence_copy(witness);
    knowledge->witness_stamp = ++stamps;
}

void knowledge_add_plan(Knowledge *knowledge, const Plan *plan) {
    if (!knowledge->witness.exists || plan->count < knowledge->witness.plan.count)
        keep_witness(knowledge, &(Existence){.exists = true, .plan = *plan});
    knowledge_add_bounds(knowledge, 0, (uint32_t)plan->count);
}

void knowledge_add_first_plan(Knowledge *knowledge, const Plan *plan) {
    keep_witness(knowledge, &(Existence){.exists = true, .plan = *plan});
    knowledge->witness_is_first = true;
    knowledge->at_least = knowledge->at_most = (uint32_t)plan->count;
}

void knowledge_add_existence(Knowledge *knowledge, Existence answer) {
    if (answer.exists) {
        knowledge_add_plan(knowledge, &answer.plan);
    } else {
        keep_witness(knowledge, &answer);
        knowledge->at_least = NO_LENGTH;
    }
    existence_free(&answer);
}

void knowledge_merge(Knowledge *knowledge, const Knowledge *other) {
    if (other->witness_is_first || other->at_least == NO_LENGTH)
        keep_witness(knowledge, &other->witness);
    else if (other->witness.exists)
        knowledge_add_plan(knowledge, &other->witness.plan);
    knowledge->witness_is_first |= other->witness_is_first;
    knowledge_add_bounds(knowledge, other->at_least, other->at_most);
    if (mpz_cmp(other->least_count, knowledge->least_count) > 0)
        mpz_set(knowledge->least_count, other->least_count);
    knowledge->counted |= other->counted;
    if (knowledge->verdicts)
        partial_verdicts_merge(knowledge->verdicts, other->verdicts);
}

size_t knowledge_gap(const Knowledge *knowledge, const Question *question) {
    return knowledge->verdicts ? partial_verdicts_open(knowledge->verdicts, question->wanted)
                               : (size_t)knowledge->at_most - knowledge->at_least;
}

bool knowledge_answers(const Knowledge *knowledge, const Question *question) {
    const bool no_plan = knowledge->at_least == NO_LENGTH;
    switch (question->kind) {
    case ASK_SHORTEST:
    case ASK_BOUNDS:
    case ASK_SHORTER_PLAN:
        return knowledge->at_least >= knowledge->at_most;
    case ASK_ANY_PLAN:
        return no_plan || knowledge->at_most != NO_LENGTH;
    case ASK_LEAST_COUNT:
        return no_plan || knowledge->counted;
    case ASK_EXISTS:
        return no_plan || knowledge->witness.exists;
    case ASK_FIRST_PLAN:
        return no_plan || knowledge->witness_is_first;
    case ASK_VERDICTS:
    case ASK_TIMED_VERDICTS:
    case ASK_VERDICTS_SO_FAR:
    case ASK_NEXT:
    case ASK_USABLE:
        return partial_verdicts_settled(knowledge->verdicts, question->wanted);
    case ASK_SIGNIFICANCE:
        return knowledge->significance != NULL;
    default:
        return false;
    }
}
