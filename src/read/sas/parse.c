/* Names take a line each, and everything else is a word. The format has no landmarks to recover at,
 * so a fault in its structure ends the parse; a number out of range does not. */
#include "read/sas/file.h"

#include <string.h>
#include <strings.h>

enum { VERSION = 3, MOST_DIGITS = 18 };

typedef struct {
    const Source *source;
    SasFile *file;
    Diagnostics *log;
    uint32_t offset;
    bool lost;
    Place last; /* the word or line that was just read */
} Scanner;

bool place_starts_with(Place place, const char *prefix) {
    return strncasecmp(place.source->text + place.offset, prefix, strlen(prefix)) == 0;
}

static bool going(Scanner *scanner) {
    return !scanner->lost && diagnostics_going(scanner->log);
}

static const char *scan(Scanner *scanner, const char *enders) {
    const char *text = scanner->source->text + scanner->offset;
    text += strspn(text, " \n");
    const uint32_t length = (uint32_t)strcspn(text, enders);
    scanner->last = (Place){scanner->source, (uint32_t)(text - scanner->source->text), length};
    scanner->offset = scanner->last.offset + length;
    return text;
}

static void lose(Scanner *scanner, const char *expected) {
    const Place place = scanner->last;
    if (scanner->lost)
        return;
    scanner->lost = true;
    if (place.length)
        report_error(scanner->log, place, "expected %s, not '%.*s'", expected, (int)place.length,
                     place.source->text + place.offset);
    else
        report_error(scanner->log, place, "the file ends early: expected %s", expected);
}

static Place read_name(Scanner *scanner, const char *what) {
    scan(scanner, "\n");
    if (!scanner->last.length || place_starts_with(scanner->last, "end_variable"))
        lose(scanner, what);
    return scanner->last;
}

static void expect_word(Scanner *scanner, const char *word) {
    scan(scanner, " \n");
    if (scanner->last.length != strlen(word) || !place_starts_with(scanner->last, word))
        lose(scanner, word);
}

/* Gives `least` after an error. */
static int64_t read_number(Scanner *scanner, const char *what, int64_t least, int64_t most) {
    const char *text = scan(scanner, " \n");
    const size_t sign = *text == '-', digits = strspn(text + sign, "0123456789");
    if (!digits || sign + digits != scanner->last.length)
        lose(scanner, what);
    if (scanner->lost)
        return least;
    const int64_t number = digits > MOST_DIGITS ? INT64_MAX : strtoll(text, NULL, 10);
    if (number >= least && number <= most)
        return number;
    report_error(scanner->log, scanner->last, "%s must be from %lld to %lld", what,
                 (long long)least, (long long)most);
    return least;
}

/* What follows a wrong count cannot be trusted. */
static uint32_t read_count(Scanner *scanner, const char *what, int64_t least) {
    const size_t errors = scanner->log->errors.count;
    const int64_t count = read_number(scanner, what, least, INT32_MAX);
    scanner->lost |= scanner->log->errors.count > errors;
    return scanner->lost ? 0 : (uint32_t)count;
}

/* NULL after an error. */
static const SasVariable *read_variable(Scanner *scanner) {
    const size_t errors = scanner->log->errors.count;
    const int64_t id =
        read_number(scanner, "a variable's number", 0, (int64_t)scanner->file->variables.count - 1);
    return scanner->lost || scanner->log->errors.count > errors
               ? NULL
               : &scanner->file->variables.items[id];
}

/* NO_ID for -1, where that is allowed. */
static uint32_t read_value(Scanner *scanner, const SasVariable *variable, int64_t least) {
    const int64_t value = read_number(scanner, "a value of this variable", least,
                                      variable ? variable->value_count - 1 : INT32_MAX);
    return value < 0 || !variable ? NO_ID : variable->first_value + (uint32_t)value;
}

static void read_pairs(Scanner *scanner, const char *what, IdVector *values) {
    for (uint32_t count = read_count(scanner, what, 0); count && going(scanner); count--) {
        const uint32_t value = read_value(scanner, read_variable(scanner), 0);
        VECTOR_PUSH(*values, value);
    }
}

static IdList keep_condition(Scanner *scanner, IdVector *values) {
    ids_sort_unique(values);
    const IdList list = {ARENA_KEEP(&scanner->file->arena, *values), (uint32_t)values->count};
    VECTOR_FREE(*values);
    return list;
}

static void read_header(Scanner *scanner) {
    expect_word(scanner, "begin_version");
    if (read_count(scanner, "the version", 0) != VERSION)
        lose(scanner, "version 3 of the .sas format");
    expect_word(scanner, "end_version");
    expect_word(scanner, "begin_metric");
    scanner->file->has_costs = read_number(scanner, "the metric", 0, 1);
    expect_word(scanner, "end_metric");
}

static void read_declaration(Scanner *scanner) {
    SasFile *file = scanner->file;
    expect_word(scanner, "begin_variable");
    SasVariable variable = {.name = read_name(scanner, "the variable's name"),
                            .first_value = (uint32_t)file->values.count};
    variable.derived = read_number(scanner, "the axiom layer", -1, INT32_MAX) >= 0;
    variable.value_count = read_count(scanner, "the number of values", 1);
    if (variable.derived && variable.value_count != 2 && !scanner->lost)
        report_error(scanner->log, scanner->last, "a derived variable must have two values");
    for (uint32_t i = 0; i < variable.value_count && going(scanner); i++) {
        const Place name = read_name(scanner, "the name of one more value");
        VECTOR_PUSH(file->values, (SasValue){name, (uint32_t)file->variables.count});
    }
    expect_word(scanner, "end_variable");
    VECTOR_PUSH(file->variables, variable);
}

/* They are not taken on trust: invariants are inferred from the operators. */
static void skip_mutex_group(Scanner *scanner) {
    IdVector values = {0};
    expect_word(scanner, "begin_mutex_group");
    read_pairs(scanner, "the number of facts", &values);
    expect_word(scanner, "end_mutex_group");
    free(values.items);
}

static void read_state_and_goal(Scanner *scanner) {
    expect_word(scanner, "begin_state");
    VECTOR_EACH (variable, scanner->file->variables)
        variable->initial = read_value(scanner, variable, 0);
    expect_word(scanner, "end_state");
    expect_word(scanner, "begin_goal");
    read_pairs(scanner, "the number of goals", &scanner->file->goal);
    expect_word(scanner, "end_goal");
}

/* `precondition` is NULL for a rule. */
static SasEffect read_effect(Scanner *scanner, IdVector *precondition) {
    IdVector condition = {0};
    read_pairs(scanner, "the number of conditions", &condition);
    const SasVariable *variable = read_variable(scanner);
    const Place place = scanner->last;
    if (variable && variable->derived == (precondition != NULL))
        report_error(scanner->log, place,
                     precondition ? "an operator cannot change a derived variable"
                                  : "a rule can set only a derived variable");
    const uint32_t old = read_value(scanner, variable, -1);
    if (precondition && old != NO_ID)
        VECTOR_PUSH(*precondition, old);
    return (SasEffect){keep_condition(scanner, &condition), read_value(scanner, variable, 0),
                       place};
}

static void read_operator(Scanner *scanner) {
    expect_word(scanner, "begin_operator");
    SasOperator op = {.name = read_name(scanner, "the operator's name")};
    IdVector precondition = {0};
    VECTOR(SasEffect) effects = {0};
    read_pairs(scanner, "the number of prevail conditions", &precondition);
    for (uint32_t count = read_count(scanner, "the number of effects", 0); count && going(scanner);
         count--) {
        const SasEffect effect = read_effect(scanner, &precondition);
        VECTOR_PUSH(effects, effect);
    }
    op.precondition = keep_condition(scanner, &precondition);
    op.effects = ARENA_KEEP(&scanner->file->arena, effects);
    op.effect_count = (uint32_t)effects.count;
    free(effects.items);
    op.cost = read_number(scanner, "the operator's cost", 0, LARGEST_STEP_COST);
    if (!scanner->file->has_costs)
        op.cost = 1;
    expect_word(scanner, "end_operator");
    if (scanner->file->operators.count == LIMIT_OPERATORS)
        report_limit(scanner->log, op.name,
                     "the task has more ground operators than the limit of %d", LIMIT_OPERATORS);
    VECTOR_PUSH(scanner->file->operators, op);
}

static void read_rule(Scanner *scanner) {
    expect_word(scanner, "begin_rule");
    const SasEffect rule = read_effect(scanner, NULL);
    expect_word(scanner, "end_rule");
    VECTOR_PUSH(scanner->file->rules, rule);
}

static void read_several(Scanner *scanner, const char *what, void (*read_one)(Scanner *)) {
    for (uint32_t count = read_count(scanner, what, 0); count && going(scanner); count--)
        read_one(scanner);
}

void sas_parse(const Source *source, SasFile *file, Diagnostics *log) {
    Scanner scanner = {.source = source, .file = file, .log = log};
    read_header(&scanner);
    read_several(&scanner, "the number of variables", read_declaration);
    read_several(&scanner, "the number of mutex groups", skip_mutex_group);
    if (!going(&scanner))
        return;
    read_state_and_goal(&scanner);
    read_several(&scanner, "the number of operators", read_operator);
    read_several(&scanner, "the number of rules", read_rule);
    if (*scan(&scanner, " \n"))
        lose(&scanner, "the end of the file");
}

void sas_file_free(SasFile *file) {
    arena_free(&file->arena);
    free(file->variables.items);
    free(file->values.items);
    free(file->goal.items);
    free(file->operators.items);
    free(file->rules.items);
}
