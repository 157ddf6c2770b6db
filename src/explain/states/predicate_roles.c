#include "explain/states/predicate_roles.h"

#include "task/time/event.h"

#include <assert.h>

/* The operators of an action are alike, so a few tell its moves. */
enum { SAMPLED_OPERATORS = 256, MOST_POSITIONS = 8 };

typedef struct {
    FactId from, to;
} FactMove;

/* The moves that keep an argument, which speak for it as the owner. */
typedef struct {
    size_t within;     /* between facts of the predicate */
    size_t across;     /* to or from another relation */
    size_t companions; /* how many predicates of the argument alone it moves to or from */
    bool arrives, leaves;
    size_t objects;
} Claim;

typedef struct {
    const Task *task;
    const Invariants *invariants;
    PredicateRole *roles;
    IdVector *facts_of; /* by predicate, those that can be true */
    VECTOR(FactMove) moves;
    IdVector *moves_of; /* by predicate */
} RoleFinder;

static uint32_t arity_of(const RoleFinder *finder, uint32_t predicate) {
    return finder->task->vocabulary->predicates[predicate].parameter_types.count;
}

static bool has_argument(const AtomName *fact, uint32_t object) {
    VECTOR_EACH (argument, fact->arguments)
        if (*argument == object)
            return true;
    return false;
}

static void note_moves(RoleFinder *finder, IdList deletes, IdList adds) {
    const Task *task = finder->task;
    VECTOR_EACH (from, deletes)
        VECTOR_EACH (to, adds) {
            if (fact_is_internal(task, *from) || fact_is_internal(task, *to) ||
                !invariants_exclude(finder->invariants, *from, *to))
                continue;
            const uint32_t first = task->facts[*from].symbol, second = task->facts[*to].symbol;
            VECTOR_PUSH(finder->moves_of[first], (uint32_t)finder->moves.count);
            if (second != first)
                VECTOR_PUSH(finder->moves_of[second], (uint32_t)finder->moves.count);
            VECTOR_PUSH(finder->moves, (FactMove){*from, *to});
        }
}

static void find_moves(RoleFinder *finder) {
    const Task *task = finder->task;
    uint32_t *sampled = NEW_ARRAY(uint32_t, task->vocabulary->action_count);
    for (OperatorId id = 0; id < task->operator_count; id++) {
        const Operator *op = &task->operators[id];
        if (!operator_begins_action(op) || bitset_has(finder->invariants->useless_operators, id) ||
            sampled[op->name.symbol]++ >= SAMPLED_OPERATORS)
            continue;
        note_moves(finder, op->deletes, op->adds);
        const OperatorId end = operator_partner(task, id);
        if (end == NO_ID)
            continue;
        note_moves(finder, op->deletes, task->operators[end].adds);
        note_moves(finder, task->operators[end].deletes, task->operators[end].adds);
    }
    free(sampled);
}

/* A move's two facts, with that of the predicate first. Returns whether it leaves that one. */
static bool read_move(const RoleFinder *finder, uint32_t move, uint32_t predicate,
                      const AtomName **own, const AtomName **other) {
    assert(move < finder->moves.count && finder->moves.items);
    const AtomName *from = &finder->task->facts[finder->moves.items[move].from];
    const AtomName *to = &finder->task->facts[finder->moves.items[move].to];
    const bool leaves = from->symbol == predicate;
    *own = leaves ? from : to;
    *other = leaves ? to : from;
    return leaves;
}

static Word *objects_at(const RoleFinder *finder, uint32_t predicate, uint32_t position) {
    Word *objects = bitset_new(finder->task->vocabulary->object_count);
    VECTOR_EACH (fact, finder->facts_of[predicate])
        bitset_add(objects, finder->task->facts[*fact].arguments.items[position]);
    return objects;
}

static size_t count_objects(const RoleFinder *finder, uint32_t predicate, uint32_t position) {
    Word *objects = objects_at(finder, predicate, position);
    const size_t count =
        bitset_count(objects, bitset_words(finder->task->vocabulary->object_count));
    free(objects);
    return count;
}

/* Judged by neighbours. A lone robot's (at robot *) is about the robot. */
static bool is_variable(const RoleFinder *finder, uint32_t predicate) {
    const IdVector *facts = &finder->facts_of[predicate];
    bool exclusive = facts->count > 1;
    for (size_t i = 1; exclusive && i < facts->count; i++)
        exclusive = invariants_exclude(finder->invariants, facts->items[i - 1], facts->items[i]);
    for (uint32_t position = 0; exclusive && position < arity_of(finder, predicate); position++)
        exclusive = count_objects(finder, predicate, position) > 1;
    return exclusive;
}

static Claim claim_of(const RoleFinder *finder, uint32_t predicate, uint32_t position) {
    Claim claim = {.objects = count_objects(finder, predicate, position)};
    IdVector companions = {0};
    VECTOR_EACH (move, finder->moves_of[predicate]) {
        const AtomName *own, *other;
        const bool leaves = read_move(finder, *move, predicate, &own, &other);
        const uint32_t object = own->arguments.items[position];
        if (other->symbol == predicate) {
            claim.within += other->arguments.items[position] == object;
        } else if (has_argument(other, object)) {
            *(leaves ? &claim.leaves : &claim.arrives) = true;
            if (other->arguments.count == 1)
                VECTOR_PUSH(companions, other->symbol);
            else
                claim.across++;
        }
    }
    ids_sort_unique(&companions);
    claim.companions = claim.arrives && claim.leaves ? companions.count : 0;
    VECTOR_FREE(companions);
    return claim;
}

/* Things outnumber what holds them. */
static bool is_stronger(Claim a, Claim b) {
    if (a.within || b.within)
        return a.within > b.within;
    if (a.across || b.across)
        return a.across > b.across;
    return a.companions != b.companions ? a.companions > b.companions
                                        : a.companions && a.objects > b.objects;
}

static uint32_t likeliest_owner(const RoleFinder *finder, uint32_t predicate) {
    uint32_t best = 0;
    Claim strongest = claim_of(finder, predicate, 0);
    for (uint32_t i = 1; i < arity_of(finder, predicate) && i < MOST_POSITIONS; i++) {
        const Claim claim = claim_of(finder, predicate, i);
        if (is_stronger(claim, strongest)) {
            best = i;
            strongest = claim;
        }
    }
    return best;
}

static uint32_t owner_of(const RoleFinder *finder, const AtomName *fact) {
    const uint32_t position = finder->roles[fact->symbol].owner;
    return position == NO_ID ? NO_ID : fact->arguments.items[position];
}

/* The argument that stands for the owner of a relation that it moves to or from, as that of
 * (holding *) does for (on * *); or NO_ID. */
static uint32_t borrowed_owner(const RoleFinder *finder, uint32_t predicate) {
    VECTOR_EACH (move, finder->moves_of[predicate]) {
        const AtomName *own, *other;
        read_move(finder, *move, predicate, &own, &other);
        for (uint32_t i = 0; other->arguments.count > 1 && i < own->arguments.count; i++)
            if (other->symbol != predicate && own->arguments.items[i] == owner_of(finder, other))
                return i;
    }
    return NO_ID;
}

/* Whether `fact` puts something where `vacancy` says that nothing is. */
static bool fills(const RoleFinder *finder, const AtomName *fact, const AtomName *vacancy) {
    const PredicateRole *role = &finder->roles[fact->symbol];
    if (role->is_variable ? finder->roles[vacancy->symbol].is_variable &&
                                fact->arguments.count <= vacancy->arguments.count
                          : role->owner == NO_ID || has_argument(vacancy, owner_of(finder, fact)))
        return false;
    VECTOR_EACH (argument, vacancy->arguments)
        if (!has_argument(fact, *argument))
            return false;
    return true;
}

/* It goes when something comes, and comes back when that goes. */
static bool is_vacancy(const RoleFinder *finder, uint32_t predicate) {
    bool goes = false, returns = false;
    VECTOR_EACH (move, finder->moves_of[predicate]) {
        const AtomName *own, *other;
        const bool leaves = read_move(finder, *move, predicate, &own, &other);
        if (other->symbol != predicate && fills(finder, other, own))
            *(leaves ? &goes : &returns) = true;
    }
    return goes && returns;
}

static bool has_owners_as_places(const RoleFinder *finder, uint32_t predicate) {
    const uint32_t owner = finder->roles[predicate].owner;
    Word *owners = objects_at(finder, predicate, owner);
    bool nests = false;
    VECTOR_EACH (fact, finder->facts_of[predicate])
        nests |= bitset_has(owners, finder->task->facts[*fact].arguments.items[1 - owner]);
    free(owners);
    return nests;
}

/* It excludes a place under the thing, and allows something on top of it. */
static bool is_ground(const RoleFinder *finder, uint32_t predicate, uint32_t chain) {
    const AtomName *facts = finder->task->facts;
    const uint32_t owner = finder->roles[chain].owner;
    if (arity_of(finder, predicate) != 1 || !finder->facts_of[predicate].count ||
        finder->roles[predicate].is_vacancy)
        return false;
    const FactId ground = finder->facts_of[predicate].items[0];
    bool has_place = false, bears = false;
    VECTOR_EACH (link, finder->facts_of[chain]) {
        const bool excluded = invariants_exclude(finder->invariants, ground, *link);
        const bool is_own = has_argument(&facts[ground], facts[*link].arguments.items[owner]);
        if (is_own && !excluded)
            return false;
        has_place |= is_own;
        bears |= !excluded && has_argument(&facts[ground], facts[*link].arguments.items[1 - owner]);
    }
    return has_place && bears;
}

/* Each stage reads the ones before. */
static void assign_roles(const RoleFinder *finder, uint32_t count) {
    PredicateRole *roles = finder->roles;
    for (uint32_t p = 0; p < count; p++) {
        roles[p] = (PredicateRole){NO_ID, is_variable(finder, p), .ground = NO_ID};
        if (arity_of(finder, p) && !roles[p].is_variable)
            roles[p].owner = likeliest_owner(finder, p);
    }
    for (uint32_t p = 0; p < count; p++)
        if (roles[p].is_variable) {
            roles[p].owner = borrowed_owner(finder, p);
            roles[p].is_variable = roles[p].owner == NO_ID;
        }
    for (uint32_t p = 0; p < count; p++)
        roles[p].is_vacancy = is_vacancy(finder, p);
    for (uint32_t p = 0; p < count; p++) {
        if (arity_of(finder, p) != 2 || roles[p].owner == NO_ID || roles[p].is_vacancy)
            continue;
        const Claim claim = claim_of(finder, p, roles[p].owner);
        roles[p].is_shared = claim.arrives && claim.leaves;
        roles[p].is_place = roles[p].is_shared || claim.within;
        roles[p].is_chain = roles[p].is_place && has_owners_as_places(finder, p);
        for (uint32_t ground = count; roles[p].is_chain && ground-- > 0;)
            if (is_ground(finder, ground, p))
                roles[p].ground = ground;
    }
}

PredicateRole *predicate_roles_new(const Task *task, const Invariants *invariants) {
    const uint32_t count = task->vocabulary->predicate_count;
    RoleFinder finder = {task, invariants, NEW_ARRAY(PredicateRole, count),
                         NEW_ARRAY(IdVector, count), .moves_of = NEW_ARRAY(IdVector, count)};
    for (FactId fact = 0; fact < task->fact_count; fact++)
        if (!fact_is_internal(task, fact) && !invariants_exclude(invariants, fact, fact))
            VECTOR_PUSH(finder.facts_of[task->facts[fact].symbol], fact);
    if (invariants->useless_operators)
        find_moves(&finder);
    assign_roles(&finder, count);
    id_vectors_free(finder.facts_of, count);
    id_vectors_free(finder.moves_of, count);
    VECTOR_FREE(finder.moves);
    return finder.roles;
}
