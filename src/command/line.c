#include "command/line.h"

#include "base/text/spelling.h"
#include "base/text/unicode.h"

#include <assert.h>
#include <string.h>

#define BLANKS " \t\r\n\v\f"

const char *skip_blanks(const char *text) {
    return text + strspn(text, BLANKS);
}

size_t line_name_length(const char *line) {
    const size_t length = strcspn(line, BLANKS ";([!");
    return length ? length : strcspn(line, BLANKS ";");
}

const Command *command_of_line(const char *line) {
    line = skip_blanks(line);
    char *name = unicode_fold(line, line_name_length(line));
    const Command *command = command_find(name);
    free(name);
    return command;
}

size_t line_word_length(const char *text) {
    const char *at = text;
    if (*at == '"' || *at == '\'') {
        const char *closing = strchr(at + 1, *at);
        at = closing ? closing + 1 : at;
    }
    for (;;) {
        at += strcspn(at, BLANKS ";(");
        if (*at != '(')
            return (size_t)(at - text);
        const size_t inside = strcspn(at, ");");
        at += at[inside] == ')' ? inside : 1;
    }
}

#define NOT_BY_MULTISETS                                                                           \
    "takes one plan for each multiset of operators, which only listings, counts and draws of "     \
    "plans range over"

static const struct {
    unsigned taken_by;
    Flag flag;
    const char *otherwise; /* why it has no meaning for the other commands */
} COMMON_FLAGS[] = {
    {TAKES_MULTISETS,
     {"--unordered", NULL, "over one plan for each multiset of operators"},
     NOT_BY_MULTISETS},
    {TAKES_MULTISETS,
     {"--minimal", NULL, "the same, without those that contain another plan's operators"},
     NOT_BY_MULTISETS},
    {TAKES_LOOPLESS,
     {"--loopless", NULL, "over the plans that visit no state twice"},
     "narrows the current plans, and this command does not ask about those, or only about all of "
     "them"},
    {TAKES_SO_FAR,
     {"--so-far", "SECONDS", "give what is proved within that time"},
     "gives a part of an answer, and this command has no such part to give"},
};

const Flag *command_flag_at(const Command *command, size_t index) {
    for (const Flag *flag = command->flags; flag && flag->name; flag++)
        if (!index--)
            return flag;
    for (size_t i = 0; i < COUNT_OF(COMMON_FLAGS); i++)
        if (command->takes & COMMON_FLAGS[i].taken_by && !index--)
            return &COMMON_FLAGS[i].flag;
    return NULL;
}

const Flag *command_flag(const Command *command, const char *name, size_t length) {
    const Flag *flag;
    for (size_t i = 0; (flag = command_flag_at(command, i)); i++)
        if (strlen(flag->name) == length && strncmp(flag->name, name, length) == 0)
            break;
    return flag;
}

bool flag_takes_file(const Flag *flag) {
    const char *value = flag->value;
    return value && (strstr(value, "FILE") || strstr(value, "DIR") || strstr(value, "PLAN"));
}

static bool unknown_flag(const Command *command, const char *word, size_t length, Error *error) {
    char *name = mem_strndup(word, length);
    Spelling spelling = {.word = name};
    for (size_t i = 0; command_flag_at(command, i); i++)
        spelling_offer(&spelling, command_flag_at(command, i)->name);
    size_t common = 0;
    while (common < COUNT_OF(COMMON_FLAGS) && strcmp(COMMON_FLAGS[common].flag.name, name) != 0)
        common++;
    if (common < COUNT_OF(COMMON_FLAGS))
        error_set(error, ERROR_INPUT, "%s has no flag %s: that %s", command->name, name,
                  COMMON_FLAGS[common].otherwise);
    else if (spelling_plausible(&spelling))
        error_set(error, ERROR_INPUT, "%s has no flag %s; did you mean %s?", command->name, name,
                  spelling.best);
    else
        error_set(error, ERROR_INPUT, "%s has no flag %s; see `help %s`", command->name, name,
                  command->name);
    free(name);
    return false;
}

/* Reads `--flag`, `--flag VALUE` or `--flag=VALUE`, and moves past it. */
static bool read_flag(Call *call, const char **at, Error *error) {
    const size_t name_length = strcspn(*at, BLANKS ";=(");
    const Flag *flag = command_flag(call->command, *at, name_length);
    if (!flag)
        return unknown_flag(call->command, *at, name_length, error);
    *at += name_length;
    size_t length = 0;
    if (flag->value) {
        *at = **at == '=' ? *at + 1 : skip_blanks(*at);
        length = strncmp(*at, "--", 2) == 0 ? 0 : line_word_length(*at);
        if (!length)
            return FAIL(error, ERROR_INPUT, "%s needs a value: %s %s", flag->name, flag->name,
                        flag->value);
    } else if (**at == '=') {
        return FAIL(error, ERROR_INPUT, "%s takes no value", flag->name);
    }
    struct ParsedFlag *given = call->flags;
    while (given->flag && given->flag != flag)
        given++;
    assert(given + 1 < call->flags + MOST_FLAGS);
    char *earlier = given->value;
    given->flag = flag;
    given->value = earlier && flag->value && strstr(flag->value, "...")
                       ? text_format("%s\n%.*s", earlier, (int)length, *at)
                       : mem_strndup(*at, length);
    free(earlier);
    *at += length;
    return true;
}

bool line_split(Call *call, const char *rest, char **argument, Error *error) {
    Text text = {0};
    bool read = true;
    for (const char *at = skip_blanks(rest); read && *at && *at != ';'; at = skip_blanks(rest)) {
        if (strncmp(at, "--", 2) == 0) {
            read = read_flag(call, &at, error);
            rest = at;
            continue;
        }
        const char *from = text.count ? rest : at, *end = at + line_word_length(at);
        text_append_bytes(&text, from, (size_t)(end - from));
        rest = end;
    }
    *argument = text_take(&text);
    return read;
}

const char *call_flag(const Call *call, const char *name) {
    const struct ParsedFlag *given = call->flags;
    while (given->flag && strcmp(given->flag->name, name) != 0)
        given++;
    return given->value;
}

/* `values` is as call_flag gives them. */
static bool flag_uses_file(const Command *command, const Flag *flag, char *values) {
    if (!flag_takes_file(flag))
        return command->rewriting_flags && strstr(command->rewriting_flags, flag->name);
    bool only_steps = strstr(flag->value, "PLAN");
    for (const char *value; only_steps && (value = strsep(&values, "\n"));) {
        char *text = call_path(value);
        only_steps = call_plan_is_steps(text);
        free(text);
    }
    return !only_steps;
}

bool command_check_fileless(const char *line, Error *error) {
    const Command *command = command_of_line(line);
    if (!command)
        return FAIL(error, ERROR_INPUT, "'%s' is no command", line);
    line = skip_blanks(line);
    Call call = {.command = command};
    char *argument;
    const bool read = line_split(&call, line + line_name_length(line), &argument, error);
    bool uses_file = command->argument == ARGUMENT_FILE && *argument;
    for (const struct ParsedFlag *given = call.flags; given->flag; given++) {
        uses_file |= flag_uses_file(command, given->flag, given->value);
        free(given->value);
    }
    free(argument);
    return read && (!uses_file || FAIL(error, ERROR_INPUT,
                                       "a command that takes a file cannot be run from here"));
}
