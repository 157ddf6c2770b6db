/* Effects, flattened into groups that share their `forall`s, their `when`s and their time. */
#include "read/pddl/parser.h"

#include <assert.h>

typedef struct {
    Parser *parser;
    bool durative;
    Timing timing;             /* of the enclosing `at` */
    IdVector variables;        /* of the enclosing `forall`s */
    Expressions conditions[2]; /* of the enclosing `when`s: at the start, and at the end */
    VECTOR(LiftedEffect) effects;
} EffectReader;

static void parse_change(Parser *parser, const Node *node, bool adds, EffectGroup *group) {
    const LiftedAtom atom = parse_atom(parser, NAME_PREDICATE, IN_EFFECT, node);
    if (atom.predicate == NO_ID)
        return;
    Predicate *predicate = &parser->predicates.items[atom.predicate];
    if (predicate->is_derived)
        report_error(parser->log, node->place,
                     "'%s' is a derived predicate, so no effect can change it", predicate->name);
    *(adds ? &predicate->is_added : &predicate->is_deleted) = true;
    LiftedAtomVector *atoms = adds ? &group->adds : &group->deletes;
    VECTOR_PUSH(*atoms, atom);
}

void take_group(Parser *parser, EffectGroup *group, LiftedEffect *effect) {
    KEEP_LIST(parser, effect->adds, group->adds);
    KEEP_LIST(parser, effect->deletes, group->deletes);
    KEEP_LIST(parser, effect->updates, group->updates);
}

static void parse_effect(EffectReader *reader, const Node *node, EffectGroup groups[2]);

/* Makes a group for the start, which is all that an instantaneous action has, and one for the end.
 * The outermost for the start is kept even when it is empty, and comes first. */
static void parse_group(EffectReader *reader, const Node *first, const Node *end, Place place) {
    Parser *parser = reader->parser;
    const size_t slot = reader->effects.count;
    EffectGroup groups[2] = {0};
    for (int at_end = 0; at_end < 2; at_end++)
        VECTOR_PUSH(reader->effects, (LiftedEffect){0});
    for (const Node *node = first; node != end; node = node->next)
        parse_effect(reader, node, groups);
    for (int at_end = 0; at_end < 2; at_end++) {
        EffectGroup *group = &groups[at_end];
        if (slot + at_end && !group->adds.count && !group->deletes.count && !group->updates.count)
            continue;
        if (!at_end && reader->conditions[1].count)
            report_error(parser->log, place,
                         "an effect at the start cannot depend on a condition that is read later");
        LiftedEffect *effect = &reader->effects.items[slot + at_end];
        *effect = (LiftedEffect){
            .variables = KEPT_LIST(parser, reader->variables),
            .condition = {EXPRESSION_AND, place,
                          .children = KEPT_LIST(parser, reader->conditions[0])},
            .place = place,
            .at_end = at_end,
            .end_condition = {EXPRESSION_AND, place,
                              .children = KEPT_LIST(parser, reader->conditions[1])},
        };
        take_group(parser, group, effect);
    }
}

static void parse_forall(EffectReader *reader, const Node *node) {
    Parser *parser = reader->parser;
    const size_t visible = parser->visible.count, outer = reader->variables.count;
    const IdList variables = declare_variables(parser, node->first->next, node);
    VECTOR_APPEND(reader->variables, variables);
    parse_group(reader, node->first->next->next, NULL, node->place);
    reader->variables.count = outer;
    hide_variables(parser, visible);
}

static void parse_when(EffectReader *reader, const Node *node) {
    Expressions *conditions = reader->conditions;
    const size_t outer[] = {conditions[0].count, conditions[1].count};
    const Node *condition = node->first->next;
    if (reader->durative && (!reader->timing || timing_of(condition))) {
        parse_timed_conjuncts(reader->parser, condition, TIMING_START, &conditions[0]);
        parse_timed_conjuncts(reader->parser, condition, TIMING_ALL, &conditions[1]);
        parse_timed_conjuncts(reader->parser, condition, TIMING_END, &conditions[1]);
    } else {
        parse_conjuncts(reader->parser, condition, &conditions[reader->timing == TIMING_END]);
    }
    parse_group(reader, condition->next, NULL, node->place);
    conditions[0].count = outer[0];
    conditions[1].count = outer[1];
}

void parse_simple_effect(Parser *parser, const Node *node, uint32_t head, EffectGroup *group) {
    LiftedUpdate update;
    if (head >= KEY_INCREASE && head <= KEY_ASSIGN) {
        if (parse_update(parser, node, head - KEY_INCREASE, &update))
            VECTOR_PUSH(group->updates, update);
    } else if (head != KEY_NOT) {
        parse_change(parser, node, true, group);
    } else if (expect_parts(parser, node, 1, "one atom")) {
        parse_change(parser, node->first->next, false, group);
    }
}

static const Node *find_continuous(const Parser *parser, const Node *node) {
    const Node *found =
        node_is_word(node) && strcmp(parser_word(parser, node->word), "#t") == 0 ? node : NULL;
    for (const Node *child = node->first; child && !found; child = child->next)
        found = find_continuous(parser, child);
    return found;
}

static void parse_timed_effect(EffectReader *reader, const Node *node, EffectGroup groups[2]) {
    const Node *continuous = find_continuous(reader->parser, node);
    if (continuous) {
        refuse_unsupported(reader->parser, IN_QUANTITY, continuous);
    } else if (node_head(node) != KEY_AT || !timing_of(node)) {
        report_error(reader->parser->log, node->place,
                     "an effect of a durative action must say when it happens: put it into "
                     "'(at start ...)' or '(at end ...)'");
    } else {
        reader->timing = timing_of(node);
        for (const Node *part = node->first->next->next; part; part = part->next)
            parse_effect(reader, part, groups);
        reader->timing = TIMING_NONE;
    }
}

static void parse_effect(EffectReader *reader, const Node *node, EffectGroup groups[2]) {
    Parser *parser = reader->parser;
    assert(node);
    if (node_is_list(node) && !node->first)
        return;
    const uint32_t head = is_plain_atom(parser, node) ? NO_ID : node_head(node);
    if (head == KEY_FORALL || head == KEY_WHEN)
        use_feature(parser, FEATURE_CONDITIONAL_EFFECTS, node->first->place);
    switch (head) {
    case KEY_AND:
        for (const Node *part = node->first->next; part; part = part->next)
            parse_effect(reader, part, groups);
        break;
    case KEY_FORALL:
        if (expect_parts(parser, node, 2, "a list of variables and one effect"))
            parse_forall(reader, node);
        break;
    case KEY_WHEN:
        if (expect_parts(parser, node, 2, "one condition and one effect"))
            parse_when(reader, node);
        break;
    default:
        if (reader->durative && !reader->timing)
            parse_timed_effect(reader, node, groups);
        else
            parse_simple_effect(parser, node, head, &groups[reader->timing == TIMING_END]);
    }
}

LiftedEffects parse_effects(Parser *parser, ActionPart part, bool durative, Place place) {
    if (part.first && part.first->next != part.end)
        report_warning(parser->log, part.first->next->place,
                       "a second effect; read as if they all stood in one '(and ...)'");
    EffectReader reader = {.parser = parser, .durative = durative};
    parse_group(&reader, part.first, part.end, part.first ? part.first->place : place);
    size_t kept = 0;
    VECTOR_EACH (effect, reader.effects)
        if (effect->place.source)
            reader.effects.items[kept++] = *effect;
    reader.effects.count = kept;
    LiftedEffects effects;
    KEEP_LIST(parser, effects, reader.effects);
    free(reader.variables.items);
    free(reader.conditions[0].items);
    free(reader.conditions[1].items);
    return effects;
}
