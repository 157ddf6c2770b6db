/* Requirements never decide what is read: what a model uses does. They are only checked, because
 * other planners insist on them. */
#include "read/pddl/parser.h"

#include <string.h>

#define BIT(feature) (1U << FEATURE_##feature)
#define QUANTIFIERS (BIT(EXISTS) | BIT(FORALL))
#define ADL (BIT(TYPING) | BIT(DISJUNCTION) | QUANTIFIERS | BIT(CONDITIONAL_EFFECTS))

/* The first rows are in the order of the features. */
static const struct {
    const char *name;
    unsigned features;
} REQUIREMENTS[] = {
    {":typing", BIT(TYPING)},
    {":disjunctive-preconditions", BIT(DISJUNCTION)},
    {":existential-preconditions", BIT(EXISTS)},
    {":universal-preconditions", BIT(FORALL)},
    {":conditional-effects", BIT(CONDITIONAL_EFFECTS)},
    {":derived-predicates", BIT(DERIVED)},
    {":action-costs", BIT(COSTS)},
    {":numeric-fluents", BIT(COSTS) | BIT(NUMBERS)},
    {":durative-actions", BIT(DURATIONS)},
    {":constraints", BIT(CONSTRAINTS)},
    {":timed-initial-literals", BIT(DURATIONS) | BIT(TIMED_LITERALS)},
    {":quantified-preconditions", QUANTIFIERS},
    {":adl", ADL},
    {":ucpop", ADL},
    {":fluents", BIT(COSTS) | BIT(NUMBERS)},
    {":domain-axioms", BIT(DERIVED)},
    {":strips", 0},
    {":equality", 0},
    {":negative-preconditions", 0},
    {":object-fluents", 0},
    {":duration-inequalities", BIT(DURATIONS)},
    {":continuous-effects", 0},
    {":preferences", 0},
    {":time", BIT(DURATIONS)},
};

static void parse_requirement(Parser *parser, const Node *node) {
    Spelling spelling = {.word = parser_word(parser, node->word)};
    for (size_t i = 0; i < COUNT_OF(REQUIREMENTS); i++) {
        if (strcmp(REQUIREMENTS[i].name, spelling.word) == 0) {
            parser->declared |= REQUIREMENTS[i].features;
            return;
        }
        spelling_offer(&spelling, REQUIREMENTS[i].name);
    }
    if (spelling_plausible(&spelling))
        report_warning(parser->log, node->place, "unknown requirement '%s'; did you mean '%s'?",
                       spelling.word, spelling.best);
    else
        report_warning(parser->log, node->place, "unknown requirement '%s'", spelling.word);
}

void parse_requirements(Parser *parser, const Node *section) {
    for (const Node *node = section->first->next; node && diagnostics_going(parser->log);
         node = node->next) {
        if (node_is_word(node))
            parse_requirement(parser, node);
        else
            report_expected(parser, "a requirement such as ':typing'", node, section);
    }
}

void use_feature(Parser *parser, Feature feature, Place place) {
    if (!parser->used[feature].source)
        parser->used[feature] = place;
}

void check_requirements(Parser *parser) {
    Text missing = {0};
    Place first = {0};
    for (unsigned feature = 0; feature < FEATURE_COUNT; feature++) {
        if (!parser->used[feature].source || parser->declared & 1U << feature)
            continue;
        if (!first.source)
            first = parser->used[feature];
        text_printf(&missing, " %s", REQUIREMENTS[feature].name);
    }
    if (first.source)
        report_warning(parser->log, first, "other planners may insist on '(:requirements%s)'",
                       text_string(&missing));
    text_free(&missing);
}

static const struct {
    Context context;
    const char *words; /* each between spaces */
    const char *feature;
} UNSUPPORTED[] = {
    {IN_DEFINITION, " :process :event ", "processes and events"},
    {IN_DEFINITION, " :safety ", "PDDL 1.2 safety constraints (write them with ':constraints')"},
    {IN_DEFINITION, " :task :method :htn ", "hierarchical tasks"},
    {IN_DEFINITION, " :axiom ", "PDDL 1.2 axioms (write them with ':derived')"},
    {IN_DEFINITION, " :extends :timeless :situation ", "PDDL 1.2 extensions and situations"},
    {IN_PREDICATES, " :private ", "the private predicates of agents"},
    {IN_ACTION, " :vars ", "PDDL 1.2 local variables (make them parameters)"},
    {IN_ACTION, " :observe ", "sensing actions"},
    {IN_ACTION, " :agent ", "multi-agent actions"},
    {IN_ACTION, " :control ", "control parameters"},
    {IN_CONDITION, " preference ", "preferences"},
    {IN_CONDITION, " at over ", "nested timed conditions, and those outside durative actions,"},
    {IN_CONDITION,
     " always sometime within at-most-once sometime-after sometime-before always-within "
     "hold-during hold-after ",
     "nested trajectory constraints, and those outside ':constraints',"},
    {IN_CONSTRAINT, " preference ", "preferences"},
    {IN_CONSTRAINT, " within always-within hold-during hold-after ", "constraints with deadlines"},
    {IN_QUANTITY, " #t ", "continuous effects"},
    {IN_EFFECT, " at ", "nested timed effects, and those outside durative actions,"},
    {IN_EFFECT, " probabilistic ", "probabilistic effects"},
    {IN_EFFECT, " oneof or ", "non-deterministic effects"},
    {IN_INIT, " at ", "timed literals whose time is no number"},
    {IN_INIT, " oneof or unknown probabilistic ", "uncertain initial states"},
};

bool refuse_unsupported(Parser *parser, Context context, const Node *word) {
    char *spaced = text_format(" %s ", parser_word(parser, word->word));
    const char *feature = NULL;
    for (size_t i = 0; i < COUNT_OF(UNSUPPORTED); i++)
        if (UNSUPPORTED[i].context == context && strstr(UNSUPPORTED[i].words, spaced))
            feature = UNSUPPORTED[i].feature;
    free(spaced);
    if (feature)
        report_error(parser->log, word->place, "%s are not supported: found '%s'", feature,
                     parser_word(parser, word->word));
    return feature != NULL;
}
