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
} LineReader;

bool place_starts_with(Place place, const char *prefix) {
    return strncasecmp(place.source->text + place.offset, prefix, strlen(prefix)) == 0;
}

static bool going(LineReader *reader) {
    return !reader->lost && diagnostics_going(reader->log);
}

static const char *scan(LineReader *reader, const char *enders) {
    const char *text = reader->source->text + reader->offset;
    text += strspn(text, " \n");
    const uint32_t length = (uint32_t)strcspn(text, enders);
    reader->last = (Place){reader->source, (uint32_t)(text - reader->source->text), length};
    reader->offset = reader->last.offset + length;
    return text;
}

static void lose(LineReader *reader, const char *expected) {
    const Place place = reader->last;
    if (reader->lost)
        return;
    reader->lost = true;
    if (place.length)
        report_error(reader->log, place, "expected %s, not '%.*s'", expected, (int)place.length,
                     place.source->text + place.offset);
    else
        report_error(reader->log, place, "the file ends early: expected %s", expected);
}

static Place read_name(LineReader *reader, const char *what) {
    scan(reader, "\n");
    if (!reader->last.length || place_starts_with(reader->last, "end_variable"))
        lose(reader, what);
    return reader->last;
}

static void expect_word(LineReader *reader, const char *word) {
    scan(reader, " \n");
    if (reader->last.length != strlen(word) || !place_starts_with(reader->last, word))
        lose(reader, word);
}

/* Gives `least` after an error. */
static int64_t read_number(LineReader *reader, const char *what, int64_t least, int64_t most) {
    const char *text = scan(reader, " \n");
    const size_t sign = *text == '-', digits = strspn(text + sign, "0123456789");
    if (!digits || sign + digits != reader->last.length)
        lose(reader, what);
    if (reader->lost)
        return least;
    const int64_t number = digits > MOST_DIGITS ? INT64_MAX : strtoll(text, NULL, 10);
    if (number >= least && number <= most)
        return number;
    report_error(reader->log, reader->last, "%s must be from %lld to %lld", what, (long long)least,
                 (long long)most);
    return least;
}

/* What follows a wrong count cannot be trusted. */
static uint32_t read_count(LineReader *reader, const char *what, int64_t least) {
    const size_t errors = reader->log->errors.count;
    const int64_t count = read_number(reader, what, least, INT32_MAX);
    reader->lost |= reader->log->errors.count > errors;
    return reader->lost ? 0 : (uint32_t)count;
}

/* NULL after an error. */
static const SasVariable *read_variable(LineReader *reader) {
    const size_t errors = reader->log->errors.count;
    const int64_t id =
        read_number(reader, "a variable's number", 0, (int64_t)reader->file->variables.count - 1);
    return reader->lost || reader->log->errors.count > errors ? NULL
                                                              : &reader->file->variables.items[id];
}

/* NO_ID for -1, where that is allowed. */
static uint32_t read_value(LineReader *reader, const SasVariable *variable, int64_t least) {
    const int64_t value = read_number(reader, "a value of this variable", least,
                                      variable ? variable->value_count - 1 : INT32_MAX);
    return value < 0 || !variable ? NO_ID : variable->first_value + (uint32_t)value;
}

static void read_pairs(LineReader *reader, const char *what, IdVector *values) {
    for (uint32_t count = read_count(reader, what, 0); count && going(reader); count--) {
        const uint32_t value = read_value(reader, read_variable(reader), 0);
        VECTOR_PUSH(*values, value);
    }
}

static IdList keep_condition(LineReader *reader, IdVector *values) {
    ids_sort_unique(values);
    return id_list_take(&reader->file->arena, values);
}

static void read_header(LineReader *reader) {
    expect_word(reader, "begin_version");
    if (read_count(reader, "the version", 0) != VERSION)
        lose(reader, "version 3 of the .sas format");
    expect_word(reader, "end_version");
    expect_word(reader, "begin_metric");
    reader->file->has_costs = read_number(reader, "the metric", 0, 1);
    expect_word(reader, "end_metric");
}

static void read_declaration(LineReader *reader) {
    SasFile *file = reader->file;
    expect_word(reader, "begin_variable");
    SasVariable variable = {.name = read_name(reader, "the variable's name"),
                            .first_value = (uint32_t)file->values.count};
    variable.derived = read_number(reader, "the axiom layer", -1, INT32_MAX) >= 0;
    variable.value_count = read_count(reader, "the number of values", 1);
    if (variable.derived && variable.value_count != 2 && !reader->lost)
        report_error(reader->log, reader->last, "a derived variable must have two values");
    for (uint32_t i = 0; i < variable.value_count && going(reader); i++) {
        const Place name = read_name(reader, "the name of one more value");
        VECTOR_PUSH(file->values, (SasValue){name, (uint32_t)file->variables.count});
    }
    expect_word(reader, "end_variable");
    VECTOR_PUSH(file->variables, variable);
}

/* They are not taken on trust: invariants are inferred from the operators. */
static void skip_mutex_group(LineReader *reader) {
    IdVector values = {0};
    expect_word(reader, "begin_mutex_group");
    read_pairs(reader, "the number of facts", &values);
    expect_word(reader, "end_mutex_group");
    free(values.items);
}

static void read_state_and_goal(LineReader *reader) {
    expect_word(reader, "begin_state");
    VECTOR_EACH (variable, reader->file->variables)
        variable->initial = read_value(reader, variable, 0);
    expect_word(reader, "end_state");
    expect_word(reader, "begin_goal");
    read_pairs(reader, "the number of goals", &reader->file->goal);
    expect_word(reader, "end_goal");
}

/* `precondition` is NULL for a rule. */
static SasEffect read_effect(LineReader *reader, IdVector *precondition) {
    IdVector condition = {0};
    read_pairs(reader, "the number of conditions", &condition);
    const SasVariable *variable = read_variable(reader);
    const Place place = reader->last;
    if (variable && variable->derived == (precondition != NULL))
        report_error(reader->log, place,
                     precondition ? "an operator cannot change a derived variable"
                                  : "a rule can set only a derived variable");
    const uint32_t old = read_value(reader, variable, -1);
    if (precondition && old != NO_ID)
        VECTOR_PUSH(*precondition, old);
    return (SasEffect){keep_condition(reader, &condition), read_value(reader, variable, 0), place};
}

static void read_operator(LineReader *reader) {
    expect_word(reader, "begin_operator");
    SasOperator op = {.name = read_name(reader, "the operator's name")};
    IdVector precondition = {0};
    VECTOR(SasEffect) effects = {0};
    read_pairs(reader, "the number of prevail conditions", &precondition);
    for (uint32_t count = read_count(reader, "the number of effects", 0); count && going(reader);
         count--) {
        const SasEffect effect = read_effect(reader, &precondition);
        VECTOR_PUSH(effects, effect);
    }
    op.precondition = keep_condition(reader, &precondition);
    op.effects = ARENA_KEEP(&reader->file->arena, effects);
    op.effect_count = (uint32_t)effects.count;
    free(effects.items);
    op.cost = read_number(reader, "the operator's cost", 0, LARGEST_STEP_COST);
    if (!reader->file->has_costs)
        op.cost = 1;
    expect_word(reader, "end_operator");
    if (reader->file->operators.count == LIMIT_OPERATORS)
        report_limit(reader->log, op.name,
                     "the task has more ground operators than the limit of %d", LIMIT_OPERATORS);
    VECTOR_PUSH(reader->file->operators, op);
}

static void read_rule(LineReader *reader) {
    expect_word(reader, "begin_rule");
    const SasEffect rule = read_effect(reader, NULL);
    expect_word(reader, "end_rule");
    VECTOR_PUSH(reader->file->rules, rule);
}

static void read_several(LineReader *reader, const char *what, void (*read_one)(LineReader *)) {
    for (uint32_t count = read_count(reader, what, 0); count && going(reader); count--)
        read_one(reader);
}

void sas_parse(const Source *source, SasFile *file, Diagnostics *log) {
    LineReader reader = {.source = source, .file = file, .log = log};
    read_header(&reader);
    read_several(&reader, "the number of variables", read_declaration);
    read_several(&reader, "the number of mutex groups", skip_mutex_group);
    if (!going(&reader))
        return;
    read_state_and_goal(&reader);
    read_several(&reader, "the number of operators", read_operator);
    read_several(&reader, "the number of rules", read_rule);
    if (*scan(&reader, " \n"))
        lose(&reader, "the end of the file");
}

void sas_file_free(SasFile *file) {
    arena_free(&file->arena);
    free(file->variables.items);
    free(file->values.items);
    free(file->goal.items);
    free(file->operators.items);
    free(file->rules.items);
}
