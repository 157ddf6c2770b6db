/* The facts of a relation such as (on * *), as the chains that they form. */
#pragma once

#include "explain/states/subjects.h"

typedef struct {
    uint32_t object;
    FactId fact; /* that puts it on the one before, or on the ground; NO_ID if none does */
} TowerMember;

/* From the bottom up. */
typedef VECTOR(TowerMember) Tower;
typedef VECTOR(Tower) Towers;

/* Finds none where towers would not tell the facts truly: where they fork or form a circle, or in a
 * `whole` state where one stands on nothing. A whole state also has its empty bases. */
Towers towers_find(const Subjects *subjects, uint32_t relation, const Word *facts, bool whole);
void towers_free(Towers *towers);
