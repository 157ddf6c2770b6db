#include "explain/states/towers.h"

#include "task/vocabulary.h"

/* An object, as the relation sees it. */
typedef struct {
    FactId support; /* the true fact that says what it is on */
    uint32_t above;
    bool is_grounded, can_be_grounded, can_be_on, can_bear;
} TowerLink;

/* False if some object has two supports, or bears two. */
static bool link_objects(const Subjects *subjects, uint32_t relation, const Word *facts,
                         TowerLink *links, size_t *supported) {
    const PredicateRole *role = &subjects->roles[relation];
    for (FactId fact = 0; fact < subjects->task->fact_count; fact++) {
        const AtomName *name = &subjects->task->facts[fact];
        const bool is_ground = name->symbol == role->ground;
        if (!is_ground && name->symbol != relation)
            continue;
        const uint32_t object = name->arguments.items[is_ground ? 0 : role->owner];
        TowerLink *upper = &links[object];
        TowerLink *lower = is_ground ? NULL : &links[name->arguments.items[1 - role->owner]];
        upper->can_be_on = true;
        *(lower ? &lower->can_bear : &upper->can_be_grounded) = true;
        if (!bitset_has(facts, fact))
            continue;
        if (upper->support != NO_ID || (lower && lower->above != NO_ID))
            return false;
        upper->support = fact;
        upper->is_grounded = is_ground;
        if (lower)
            lower->above = object;
        ++*supported;
    }
    return true;
}

Towers towers_find(const Subjects *subjects, uint32_t relation, const Word *facts, bool whole) {
    const uint32_t count = subjects->task->vocabulary->object_count;
    TowerLink *links = NEW_ARRAY(TowerLink, count);
    for (uint32_t object = 0; object < count; object++)
        links[object] = (TowerLink){.support = NO_ID, .above = NO_ID};
    size_t unplaced = 0;
    bool truthful = link_objects(subjects, relation, facts, links, &unplaced);
    Towers towers = {0};
    for (uint32_t base = 0; truthful && base < count; base++) {
        const TowerLink *link = &links[base];
        const bool is_loose = link->support == NO_ID && link->above != NO_ID;
        truthful = !(whole && is_loose && link->can_be_grounded);
        if (!link->is_grounded && !is_loose && !(whole && link->can_bear && !link->can_be_on))
            continue;
        Tower tower = {0};
        for (uint32_t object = base; object != NO_ID; object = links[object].above) {
            VECTOR_PUSH(tower, (TowerMember){object, links[object].support});
            unplaced -= links[object].support != NO_ID;
        }
        VECTOR_PUSH(towers, tower);
    }
    if (!truthful || unplaced)
        towers_free(&towers);
    free(links);
    return towers;
}

void towers_free(Towers *towers) {
    VECTOR_EACH (tower, *towers)
        VECTOR_FREE(*tower);
    VECTOR_FREE(*towers);
}
