/* Timed initial literals (Edelkamp and Hoffmann, "PDDL2.2", 2004). Those of one time become an
 * action, so that whatever asks what can change sees them. */
#include "read/pddl/parser.h"
#include "task/time/event.h"

bool is_timed_literal(Parser *parser, const Node *node) {
    const Node *time = node_head(node) == KEY_AT ? node->first->next : NULL;
    return node_is_word(time) && node_is_list(time->next) && is_numeric(parser, time);
}

static EffectGroup *group_at(Parser *parser, Rational time, Place place) {
    size_t index = parser->timed.count;
    while (index && rational_compare(parser->rationals, RELATION_AT_LEAST,
                                     parser->timed.items[index - 1].time, time))
        index--;
    if (index == parser->timed.count || parser->timed.items[index].time != time) {
        VECTOR_PUSH(parser->timed, (TimedLiterals){0});
        TimedLiterals *own = &parser->timed.items[index];
        memmove(own + 1, own, (parser->timed.count - 1 - index) * sizeof *own);
        *own = (TimedLiterals){time, .place = place};
    }
    return &parser->timed.items[index].effects;
}

static void parse_changes(Parser *parser, const Node *node, EffectGroup *group) {
    const uint32_t head = is_plain_atom(parser, node) ? NO_ID : node_head(node);
    LiftedUpdate update;
    if (head == KEY_AND)
        for (const Node *part = node->first->next; part; part = part->next)
            parse_changes(parser, part, group);
    else if (head != KEY_EQUAL)
        parse_simple_effect(parser, node, head == KEY_NOT ? head : NO_ID, group);
    else if (parse_update(parser, node, UPDATE_ASSIGN, &update))
        VECTOR_PUSH(group->updates, update);
}

void parse_timed_literal(Parser *parser, const Node *node) {
    const Node *when = node->first->next;
    const char *number = parse_constant(parser, when);
    Rational time = RATIONAL_UNDEFINED;
    if (!number || *number == '-' ||
        !rational_parse(parser->rationals, number, strlen(number), &time) || !time) {
        report_expected(parser, "a time of 0 or more", when, node);
        return;
    }
    use_feature(parser, FEATURE_TIMED_LITERALS, node->first->place);
    if (expect_parts(parser, node, 2, "a time and one literal"))
        parse_changes(parser, when->next, group_at(parser, time, when->place));
}

void finish_timed_literals(Parser *parser) {
    Arena *arena = &parser->model->arena;
    VECTOR_EACH (timed, parser->timed) {
        const Expression anywhere = {.kind = EXPRESSION_AND, .place = timed->place};
        LiftedEffect *effect = ARENA_NEW(arena, LiftedEffect, 1);
        *effect =
            (LiftedEffect){.condition = anywhere, .place = timed->place, .end_condition = anywhere};
        take_group(parser, &timed->effects, effect);
        Text name = {0};
        text_append(&name, TIMED_PREFIX);
        const size_t prefix = name.count;
        rational_write(parser->rationals, timed->time, &name);
        const char *kept = arena_strdup(arena, name.items);
        VECTOR_PUSH(parser->actions, (Action){kept, timed->place, .precondition = anywhere,
                                              .effects = {effect, 1}, .time = kept + prefix});
        text_free(&name);
        parser->model->has_timed_literals = true;
    }
    VECTOR_FREE(parser->timed);
}
