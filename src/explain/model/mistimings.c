#include "explain/model/mistimings.h"

#include "explain/model/shapes.h"

static bool is_plain_effect(const LiftedLiteral *literal, Timing timing) {
    return role_is_effect(literal->role) && literal->effect == 0 && literal->timing == timing;
}

const LiftedAtom *early_arrival(const LiftedLiterals *literals, const LiftedLiteral *literal) {
    if (literal->role != ROLE_ADDS || !is_plain_effect(literal, TIMING_START) ||
        lifted_literals_have(literals, ROLE_DELETES, literal->atom))
        return NULL;
    VECTOR_EACH (other, *literals)
        if (other->role == ROLE_DELETES && sole_difference(other->atom, literal->atom) != NO_ID &&
            !lifted_literals_have(literals, ROLE_ADDS, other->atom))
            return other->atom;
    return NULL;
}

bool is_taken_late(const LiftedLiterals *literals, const LiftedLiteral *literal) {
    const Role needs = literal->role == ROLE_DELETES ? ROLE_REQUIRES : ROLE_FORBIDS;
    return is_plain_effect(literal, TIMING_END) &&
           lifted_literals_have_at(literals, needs, literal->atom, TIMING_START) &&
           !lifted_literals_have_at(literals, literal->role, literal->atom, TIMING_START);
}

bool is_self_defeated(const LiftedLiterals *literals, const LiftedLiteral *literal) {
    const Role undoes = literal->role == ROLE_REQUIRES ? ROLE_DELETES : ROLE_ADDS;
    return literal->conjunct && literal->atom && literal->timing > TIMING_START &&
           lifted_literals_have_at(literals, undoes, literal->atom, TIMING_START) &&
           (undoes == ROLE_ADDS ||
            !lifted_literals_have_at(literals, ROLE_ADDS, literal->atom, TIMING_START));
}
