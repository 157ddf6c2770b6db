/* Types and objects. A type may have several parents, and an object several types. */
#include "base/containers/digraph.h"
#include "read/pddl/parser.h"

enum { TYPE_SET_WORDS = (LIMIT_TYPES + WORD_BITS - 1) / WORD_BITS };

static bool has_room_for_type(Parser *parser, Place place) {
    if (parser->types.count == LIMIT_TYPES)
        report_limit(parser->log, place, "there are more types than the limit of %d", LIMIT_TYPES);
    return !parser->log->stopped;
}

static uint32_t declare_type(Parser *parser, uint32_t word, Place place) {
    uint32_t *type = meaning(parser, NAME_TYPE, word);
    if (*type != NO_ID)
        return *type;
    if (parser->types.count && !has_room_for_type(parser, place))
        return TYPE_OBJECT;
    VECTOR_PUSH(parser->types, (ModelType){.name = keep_word(parser, word), .place = place});
    VECTOR_PUSH(parser->links, (TypeLinks){0});
    return *type = (uint32_t)parser->types.count - 1;
}

void begin_types(Parser *parser) {
    declare_type(parser, KEY_OBJECT, (Place){0});
}

/* A type is one word, or several in an (either ...). */
static const Node *first_word(Parser *parser, const Node *type) {
    if (!node_is_list(type))
        return type;
    const Node *node = type->first->next;
    while (node_is_word(node))
        node = node->next;
    if (!node && type->first->next)
        return type->first->next;
    report_expected(parser, "the name of a type", node, type);
    return NULL;
}

static const Node *next_word(const Node *type, const Node *word) {
    return word == type ? NULL : word->next;
}

static const Word *subtypes(Parser *parser, uint32_t type);

/* A domain that puts `object` under another type means a type of its own by that word. */
static void declare_own_object(Parser *parser, const TypedName *name) {
    uint32_t *type = meaning(parser, NAME_TYPE, KEY_OBJECT);
    if (name->word != KEY_OBJECT || !name->type || name->type->word == KEY_OBJECT ||
        *type != TYPE_OBJECT)
        return;
    report_warning(
        parser->log, name->place,
        "'object' is usually the type of everything; as it has a parent here, it is read "
        "as a type like any other");
    parser->types.items[TYPE_OBJECT].name = "anything";
    *type = NO_ID;
    declare_type(parser, KEY_OBJECT, name->place);
}

static void add_parent(Parser *parser, uint32_t type, const Node *word) {
    const uint32_t parent = declare_type(parser, word->word, word->place);
    if (parent == type || parent == TYPE_OBJECT || type == TYPE_OBJECT)
        return;
    if (word->word == KEY_OBJECT) {
        /* Above the domain's own `object`, the word can only have its usual meaning. */
        const bool is_above = bitset_has(subtypes(parser, type), parent);
        parser->links.items[type].subtypes = NULL;
        if (is_above)
            return;
    }
    VECTOR_PUSH(parser->links.items[type].parents, parent);
    VECTOR_PUSH(parser->links.items[parent].children, type);
}

void parse_types(Parser *parser, const Node *section) {
    TypedNames names = parse_typed_names(parser, section->first->next, false);
    VECTOR_EACH (name, names) {
        declare_own_object(parser, name);
        declare_type(parser, name->word, name->place);
    }
    for (int under_object = 0; under_object < 2; under_object++)
        VECTOR_EACH (name, names) {
            const uint32_t type = declare_type(parser, name->word, name->place);
            if (under_object != (name->type && name->type->word == KEY_OBJECT))
                continue;
            for (const Node *word = first_word(parser, name->type);
                 word && diagnostics_going(parser->log); word = next_word(name->type, word))
                add_parent(parser, type, word);
        }
    free(names.items);
}

void check_type_cycles(Parser *parser) {
    ArcVector arcs = {0};
    for (uint32_t type = 0; type < parser->links.count; type++) {
        IdVector *parents = &parser->links.items[type].parents;
        ids_sort_unique(parents);
        parser->types.items[type].parents = (IdList)KEPT_LIST(parser, *parents);
        VECTOR_EACH (parent, *parents)
            VECTOR_PUSH(arcs, (Arc){type, *parent});
    }
    Digraph graph = digraph_take((uint32_t)parser->links.count, &arcs);
    uint32_t *components = digraph_components(&graph);
    Word reported[TYPE_SET_WORDS] = {0};
    for (uint32_t type = 0; type < graph.node_count; type++) {
        if (bitset_has(reported, components[type]) || !digraph_on_cycle(&graph, components, type))
            continue;
        bitset_add(reported, components[type]);
        report_error(parser->log, parser->types.items[type].place,
                     "the type '%s' is, through a cycle of declarations, a subtype of itself",
                     parser->types.items[type].name);
    }
    free(components);
    digraph_free(&graph);
}

static const Word *subtypes(Parser *parser, uint32_t type) {
    TypeLinks *links = &parser->links.items[type];
    if (links->subtypes)
        return links->subtypes;
    links->subtypes = ARENA_NEW(&parser->syntax->arena, Word, TYPE_SET_WORDS);
    IdVector open = {0};
    VECTOR_PUSH(open, type);
    while (open.count) {
        const uint32_t next = VECTOR_POP(open);
        if (bitset_has(links->subtypes, next))
            continue;
        bitset_add(links->subtypes, next);
        VECTOR_EACH (child, parser->links.items[next].children)
            VECTOR_PUSH(open, *child);
    }
    free(open.items);
    return links->subtypes;
}

static void find_members(Parser *parser, uint32_t id) {
    const size_t words = bitset_words(parser->objects.count);
    Word *objects = ARENA_NEW(&parser->model->arena, Word, words);
    for (size_t object = 0; id == TYPE_OBJECT && object < parser->objects.count; object++)
        bitset_add(objects, object);
    const Word *below = subtypes(parser, id);
    BITSET_EACH (subtype, below, bitset_words(parser->links.count))
        VECTOR_EACH (object, parser->links.items[subtype].objects)
            bitset_add(objects, *object);
    uint32_t *members = ARENA_NEW(&parser->model->arena, uint32_t, bitset_count(objects, words));
    ModelType *type = &parser->types.items[id];
    type->objects = objects;
    type->members = (IdList){members, 0};
    BITSET_EACH (object, objects, words)
        members[type->members.count++] = (uint32_t)object;
}

void gather_members(Parser *parser) {
    for (uint32_t type = 0; type < parser->types.count && diagnostics_going(parser->log); type++)
        find_members(parser, type);
}

static uint32_t named_type(Parser *parser, const Node *word) {
    if (*meaning(parser, NAME_TYPE, word->word) != NO_ID)
        return *meaning(parser, NAME_TYPE, word->word);
    if (word->word == KEY_NUMBER) {
        report_error(parser->log, word->place, "numeric parameters and objects are not supported");
        return NO_ID;
    }
    const char *name = parser_word(parser, word->word);
    if (bitset_has(&parser->sections, KEY_TYPES)) {
        const Spelling spelling = nearest_name(parser, NAME_TYPE, word->word, NULL);
        if (spelling_likely(&spelling))
            return look_up(parser, NAME_TYPE, word);
        report_doubt(parser->log, word->place,
                     "'%s' is not among the ':types', and is read as a type of its own", name);
    } else {
        report_warning(
            parser->log, word->place,
            "there is no '(:types ...)', so types such as '%s' are declared by their use", name);
    }
    const uint32_t type = declare_type(parser, word->word, word->place);
    if (parser->types.items[TYPE_OBJECT].objects)
        find_members(parser, type);
    return type;
}

/* False after an error. */
static bool named_types(Parser *parser, const Node *node, IdVector *types) {
    for (const Node *word = first_word(parser, node); word; word = next_word(node, word))
        VECTOR_PUSH(*types, named_type(parser, word));
    if (!node)
        VECTOR_PUSH(*types, *meaning(parser, NAME_TYPE, KEY_OBJECT));
    ids_sort_unique(types);
    return types->count && VECTOR_LAST(*types) != NO_ID;
}

static uint32_t declare_union(Parser *parser, const IdVector *alternatives, Place place) {
    const uint32_t known =
        intern(&parser->unions, alternatives->items, alternatives->count * sizeof(uint32_t));
    if (known < parser->union_types.count)
        return parser->union_types.items[known];
    if (!has_room_for_type(parser, place))
        return NO_ID;
    Text name = {0};
    TypeLinks links = {0};
    VECTOR_EACH (alternative, *alternatives) {
        text_printf(&name, "%s %s", name.count ? "" : "(either",
                    parser->types.items[*alternative].name);
        VECTOR_PUSH(links.children, *alternative);
    }
    text_append(&name, ")");
    const uint32_t type = (uint32_t)parser->types.count;
    VECTOR_PUSH(parser->types, (ModelType){.name = arena_strdup(&parser->model->arena, name.items),
                                           .place = place,
                                           .alternatives = KEPT_LIST(parser, *alternatives)});
    VECTOR_PUSH(parser->links, links);
    VECTOR_PUSH(parser->union_types, type);
    text_free(&name);
    find_members(parser, type);
    return type;
}

uint32_t parse_type(Parser *parser, const Node *node) {
    if (!node_is_list(node))
        return node ? named_type(parser, node) : TYPE_OBJECT;
    IdVector alternatives = {0};
    uint32_t type = NO_ID;
    if (named_types(parser, node, &alternatives))
        type = alternatives.count == 1 || alternatives.items[0] == TYPE_OBJECT
                   ? alternatives.items[0]
                   : declare_union(parser, &alternatives, node->place);
    free(alternatives.items);
    return type;
}

bool type_is_within(Parser *parser, uint32_t type, uint32_t other) {
    if (type == other || other == TYPE_OBJECT || bitset_has(subtypes(parser, other), type))
        return true;
    const IdList alternatives = parser->types.items[type].alternatives;
    VECTOR_EACH (alternative, alternatives)
        if (!bitset_has(subtypes(parser, other), *alternative))
            return false;
    return alternatives.count > 0;
}

static bool sets_meet(const Word *a, const Word *b, size_t bits) {
    for (size_t i = 0; i < bitset_words(bits); i++)
        if (a[i] & b[i])
            return true;
    return false;
}

bool types_overlap(Parser *parser, uint32_t a, uint32_t b) {
    return a == TYPE_OBJECT || b == TYPE_OBJECT ||
           sets_meet(subtypes(parser, a), subtypes(parser, b), parser->types.count) ||
           sets_meet(parser->types.items[a].objects, parser->types.items[b].objects,
                     parser->objects.count);
}

static void redeclare_object(Parser *parser, ModelObject *object, const TypedName *name,
                             IdVector *types) {
    VECTOR_APPEND(*types, object->types);
    ids_sort_unique(types);
    if (types->count == object->types.count)
        report_warning(parser->log, name->place, "'%s' is declared again", object->name);
    else
        report_warning(parser->log, name->place,
                       "'%s' is declared again with another type, and has both", object->name);
    report_note(parser->log, object->place, "it was first declared here");
}

static void declare_object(Parser *parser, const TypedName *name, IdVector *types) {
    uint32_t *id = meaning(parser, NAME_OBJECT, name->word);
    types->count = 0;
    if (!named_types(parser, name->type, types))
        types->count = 0;
    if (*id == NO_ID) {
        *id = (uint32_t)parser->objects.count;
        VECTOR_PUSH(parser->objects, (ModelObject){.name = keep_word(parser, name->word),
                                                   .place = name->place,
                                                   .is_constant = parser->in_domain});
    } else {
        redeclare_object(parser, &parser->objects.items[*id], name, types);
    }
    parser->objects.items[*id].types = (IdList)KEPT_LIST(parser, *types);
    VECTOR_EACH (type, *types)
        VECTOR_PUSH(parser->links.items[*type].objects, *id);
}

void parse_objects(Parser *parser, const Node *section) {
    TypedNames names = parse_typed_names(parser, section->first->next, false);
    IdVector types = {0};
    for (size_t i = 0; i < names.count && diagnostics_going(parser->log); i++)
        declare_object(parser, &names.items[i], &types);
    free(types.items);
    free(names.items);
}
