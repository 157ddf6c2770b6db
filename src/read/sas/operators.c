/* The translator splits a disjunction or a negation into several variants of one name. They become
 * one operator again, with plain literals wherever the variants agree. */
#include "base/containers/digraph.h"
#include "read/sas/file.h"

/* Sets a variable to a value, when the condition holds. */
typedef struct {
    uint32_t value;
    FormulaId condition;
} ChangeKey;

typedef struct {
    ChangeKey key;
    uint32_t old; /* the value that it replaces, or NO_ID if that is not known */
} ValueChange;

typedef struct {
    const SasOperator *op;
    VECTOR(ValueChange) changes;
} Variant;

typedef struct {
    SasTranslation *sas;
    FormulaPool *pool;
    VECTOR(Variant) variants;
    Interner keys;     /* of the changes of all variants */
    IdVector shares;   /* by key: how many of the first variants have it */
    IdVector old;      /* by key: the old value, where all those agree on it */
    IdVector settings; /* scratch */
} Merger;

static uint32_t variable_id(const Merger *merger, uint32_t value) {
    return merger->sas->file->values.items[value].variable;
}

/* Whether the two conditions, which may be the same, want different values of one variable. */
static bool exclusive(const Merger *merger, IdList a, IdList b) {
    for (uint32_t i = 0, j = 0; i < a.count && j < b.count;) {
        if (a.items[i] != b.items[j] &&
            variable_id(merger, a.items[i]) == variable_id(merger, b.items[j]))
            return true;
        *(a.items[i] < b.items[j] ? &i : &j) += 1;
    }
    return false;
}

static uint32_t known_value(const Merger *merger, IdList condition, uint32_t variable) {
    VECTOR_EACH (value, condition)
        if (variable_id(merger, *value) == variable)
            return *value;
    return NO_ID;
}

static FormulaId conjunction(Merger *merger, IdList values) {
    const size_t base = merger->pool->stack.count;
    sas_push_values(merger->sas, values);
    return pool_combine(merger->pool, FORMULA_AND, base);
}

/* Where two effects set one variable, the later wins, as in Fast Downward. A value without a fact
 * needs no such care: an add wins over a delete. */
static ValueChange read_change(Merger *merger, const SasOperator *op, uint32_t index) {
    const SasEffect *effect = &op->effects[index];
    const FactId *fact_of = merger->sas->fact_of;
    const uint32_t variable = variable_id(merger, effect->value);
    sas_push_values(merger->sas, effect->condition);
    for (const SasEffect *later = effect + 1; later < op->effects + op->effect_count; later++)
        if (variable_id(merger, later->value) == variable && later->value != effect->value &&
            fact_of[effect->value] != NO_ID && fact_of[later->value] != NO_ID &&
            !exclusive(merger, effect->condition, later->condition))
            pool_push(merger->pool,
                      pool_negate(merger->pool, conjunction(merger, later->condition)));
    const uint32_t old = known_value(merger, op->precondition, variable);
    return (ValueChange){{effect->value, pool_combine(merger->pool, FORMULA_AND, 0)},
                         old != NO_ID ? old : known_value(merger, effect->condition, variable)};
}

static void add_variant(Merger *merger, const SasOperator *op) {
    if (exclusive(merger, op->precondition, op->precondition))
        return;
    Variant variant = {.op = op};
    for (uint32_t i = 0; i < op->effect_count && diagnostics_going(merger->sas->log); i++) {
        const ValueChange change = read_change(merger, op, i);
        VECTOR_PUSH(variant.changes, change);
        const uint32_t key = intern(&merger->keys, &change.key, sizeof change.key);
        if (key == merger->shares.count) {
            VECTOR_PUSH(merger->shares, 0);
            VECTOR_PUSH(merger->old, change.old);
        }
        merger->shares.items[key] += merger->shares.items[key] == merger->variants.count;
        if (merger->old.items[key] != change.old)
            merger->old.items[key] = NO_ID;
    }
    VECTOR_PUSH(merger->variants, variant);
}

static bool is_shared(const Merger *merger, const ValueChange *change) {
    return merger->shares.items[intern_find(&merger->keys, &change->key, sizeof change->key)] ==
           merger->variants.count;
}

/* Whether the variants are just every combination of the settings, which are left in the merger. */
static bool is_product(Merger *merger) {
    const IdList first = merger->variants.items[0].op->precondition;
    Interner distinct = {0};
    bool alike = true;
    merger->settings.count = 0;
    VECTOR_EACH (variant, merger->variants) {
        const IdList values = variant->op->precondition;
        alike &= values.count == first.count;
        for (uint32_t i = 0; alike && i < values.count; i++) {
            alike = variable_id(merger, values.items[i]) == variable_id(merger, first.items[i]);
            VECTOR_PUSH(merger->settings, values.items[i]);
        }
        intern(&distinct, values.items, values.count * sizeof *values.items);
    }
    ids_sort_unique(&merger->settings);
    size_t combinations = 1, run = 0;
    for (size_t i = 0; i < merger->settings.count && combinations <= intern_count(&distinct); i++) {
        const uint32_t *setting = &merger->settings.items[i];
        run++;
        if (i + 1 == merger->settings.count ||
            variable_id(merger, setting[0]) != variable_id(merger, setting[1])) {
            combinations *= run;
            run = 0;
        }
    }
    alike &= combinations == intern_count(&distinct);
    intern_free(&distinct);
    return alike;
}

/* That the variable has one of the settings: as negative literals, if there are several. */
static void push_setting(Merger *merger, const SasVariable *variable, IdList settings) {
    const SasTranslation *sas = merger->sas;
    if (settings.count == 1) {
        pool_push(merger->pool, sas->holds[settings.items[0]]);
        return;
    }
    for (uint32_t i = 0; i < variable->value_count; i++)
        if (!id_list_has(settings, variable->first_value + i))
            pool_push(merger->pool,
                      pool_negate(merger->pool, sas->holds[variable->first_value + i]));
}

static void push_product(Merger *merger) {
    const IdVector *settings = &merger->settings;
    for (size_t first = 0, end = 0; first < settings->count; first = end) {
        const SasVariable *variable = sas_variable_of(merger->sas->file, settings->items[first]);
        while (end < settings->count &&
               settings->items[end] < variable->first_value + variable->value_count)
            end++;
        push_setting(merger, variable, (IdList){settings->items + first, (uint32_t)(end - first)});
    }
}

static void push_disjunction(Merger *merger) {
    IdVector *common = &merger->settings;
    common->count = 0;
    VECTOR_EACH (value, merger->variants.items[0].op->precondition) {
        bool everywhere = true;
        VECTOR_EACH (variant, merger->variants)
            everywhere = everywhere && id_list_has(variant->op->precondition, *value);
        if (everywhere)
            VECTOR_PUSH(*common, *value);
    }
    const IdList required = {common->items, (uint32_t)common->count};
    VECTOR_EACH (variant, merger->variants) {
        const size_t base = merger->pool->stack.count;
        VECTOR_EACH (value, variant->op->precondition)
            if (!id_list_has(required, *value))
                pool_push(merger->pool, merger->sas->holds[*value]);
        pool_push(merger->pool, pool_combine(merger->pool, FORMULA_AND, base));
    }
    pool_push(merger->pool, pool_combine(merger->pool, FORMULA_OR, 0));
    sas_push_values(merger->sas, required);
}

static void add_change(Merger *merger, ValueChange change, FormulaId guard) {
    SasTranslation *sas = merger->sas;
    DraftEffect effect = {0};
    pool_push(merger->pool, guard);
    pool_push(merger->pool, change.key.condition);
    if (!builder_take_condition(&sas->builder, 0, &effect.condition))
        return;
    const SasVariable *variable = sas_variable_of(sas->file, change.key.value);
    const uint32_t first = change.old == NO_ID ? variable->first_value : change.old;
    const uint32_t count = change.old == NO_ID ? variable->value_count : 1;
    for (uint32_t value = first; value < first + count; value++)
        if (sas->fact_of[value] != NO_ID)
            pool_push(merger->pool, literal_of(sas->fact_of[value], false));
    if (sas->fact_of[change.key.value] != NO_ID)
        pool_push(merger->pool, literal_of(sas->fact_of[change.key.value], true));
    effect.changes = builder_take_changes(&sas->builder, 0);
    VECTOR_PUSH(sas->builder.effects, effect);
}

/* Whether the first always sets a value that the second has no way of reaching. */
static bool disagrees(const SasOperator *a, const SasOperator *b) {
    for (const SasEffect *effect = a->effects; effect < a->effects + a->effect_count; effect++) {
        bool matched = effect->condition.count || id_list_has(a->precondition, effect->value) ||
                       id_list_has(b->precondition, effect->value);
        for (uint32_t i = 0; i < b->effect_count && !matched; i++)
            matched = b->effects[i].value == effect->value;
        if (!matched)
            return true;
    }
    return false;
}

/* That the variant is the first that applies. */
static FormulaId variant_guard(Merger *merger, const Variant *variant) {
    Diagnostics *log = merger->sas->log;
    sas_push_values(merger->sas, variant->op->precondition);
    for (const Variant *earlier = merger->variants.items;
         earlier < variant && diagnostics_going(log); earlier++) {
        if (exclusive(merger, earlier->op->precondition, variant->op->precondition))
            continue;
        if (disagrees(earlier->op, variant->op) || disagrees(variant->op, earlier->op)) {
            report_warning(log, variant->op->name,
                           "operators that share a name are one operator, but these differ in "
                           "effect; where both apply, the earlier counts");
            report_note(log, earlier->op->name, "this is the earlier");
        }
        pool_push(merger->pool,
                  pool_negate(merger->pool, conjunction(merger, earlier->op->precondition)));
    }
    return pool_combine(merger->pool, FORMULA_AND, 0);
}

static void add_particulars(Merger *merger, const Variant *variant, Cost least) {
    bool differs = variant->op->cost > least;
    VECTOR_EACH (change, variant->changes)
        differs |= !is_shared(merger, change);
    if (!differs)
        return;
    const FormulaId guard = variant_guard(merger, variant);
    VECTOR_EACH (change, variant->changes)
        if (!is_shared(merger, change))
            add_change(merger, *change, guard);
    DraftEffect surcharge = {.cost = variant->op->cost - least};
    pool_push(merger->pool, guard);
    if (builder_take_condition(&merger->sas->builder, 0, &surcharge.condition) && surcharge.cost)
        VECTOR_PUSH(merger->sas->builder.effects, surcharge);
}

static bool is_idle(const Merger *merger) {
    VECTOR_EACH (variant, merger->variants)
        VECTOR_EACH (change, variant->changes)
            if (!id_list_has(variant->op->precondition, change->key.value))
                return false;
    return true;
}

static void merge(Merger *merger, DraftOperator draft) {
    TaskBuilder *builder = &merger->sas->builder;
    if (merger->variants.count > 1 && is_product(merger))
        push_product(merger);
    else
        push_disjunction(merger);
    DraftEffect first = {.cost = LARGEST_STEP_COST};
    if (!builder_take_condition(builder, 0, &first.condition))
        return;
    VECTOR_EACH (variant, merger->variants)
        first.cost = variant->op->cost < first.cost ? variant->op->cost : first.cost;
    draft.first_effect = (uint32_t)builder->effects.count;
    VECTOR_PUSH(builder->effects, first);
    for (uint32_t id = 0; id < merger->shares.count; id++) {
        const ChangeKey *key = intern_key(&merger->keys, id);
        if (merger->shares.items[id] == merger->variants.count)
            add_change(merger, (ValueChange){*key, merger->old.items[id]}, FORMULA_TRUE);
    }
    VECTOR_EACH (variant, merger->variants)
        add_particulars(merger, variant, first.cost);
    draft.effect_count = (uint32_t)builder->effects.count - draft.first_effect;
    VECTOR_PUSH(builder->operators, draft);
}

static void translate_operator(SasTranslation *sas, const Digraph *variants_of, uint32_t name,
                               bool keep_noops) {
    Merger merger = {.sas = sas, .pool = &sas->builder.pool};
    for (size_t i = variants_of->starts[name]; i < variants_of->starts[name + 1]; i++)
        add_variant(&merger, &sas->file->operators.items[variants_of->targets[i]]);
    DraftOperator draft = {.dropped_as_idle = !keep_noops && is_idle(&merger)};
    draft.arguments = sas_atom_arguments(&sas->operators, name, &draft.action);
    if (merger.variants.count)
        merge(&merger, draft);
    VECTOR_EACH (variant, merger.variants)
        free(variant->changes.items);
    free(merger.variants.items);
    intern_free(&merger.keys);
    free(merger.shares.items);
    free(merger.old.items);
    free(merger.settings.items);
}

void sas_translate_operators(SasTranslation *sas, bool keep_noops) {
    ArcVector arcs = {0};
    for (uint32_t id = 0; id < sas->file->operators.count && diagnostics_going(sas->log); id++) {
        const Place place = sas->file->operators.items[id].name;
        const uint32_t name =
            sas_name_atom(sas, &sas->operators, place.source->text + place.offset, place.length);
        if (name == NO_ID)
            report_error(sas->log, place, "expected the operator's name");
        else
            VECTOR_PUSH(arcs, (Arc){name, id});
    }
    Digraph variants_of = digraph_take(intern_count(&sas->operators.atoms), &arcs);
    for (uint32_t name = 0; name < variants_of.node_count && diagnostics_going(sas->log); name++)
        translate_operator(sas, &variants_of, name, keep_noops);
    digraph_free(&variants_of);
}
