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

const Flag *command_flag(const Command *command, const char *name, size_t length) {
    for (const Flag *flag = command->flags; flag && flag->name; flag++)
        if (strlen(flag->name) == length && strncmp(flag->name, name, length) == 0)
            return flag;
    return NULL;
}

bool flag_takes_file(const Flag *flag) {
    const char *value = flag->value;
    return value && (strstr(value, "FILE") || strstr(value, "DIR") || strstr(value, "PLAN"));
}

static bool unknown_flag(const Command *command, const char *word, size_t length, Error *error) {
    char *name = mem_strndup(word, length);
    Spelling spelling = {.word = name};
    for (const Flag *flag = command->flags; flag && flag->name; flag++)
        spelling_offer(&spelling, flag->name);
    if (spelling_plausible(&spelling))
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
    const ptrdiff_t index = flag - call->command->flags;
    assert(index < MOST_FLAGS);
    char *earlier = call->flag_values[index];
    call->flag_values[index] = earlier && flag->value && strstr(flag->value, "...")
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
    const Flag *flag = command_flag(call->command, name, strlen(name));
    return flag ? call->flag_values[flag - call->command->flags] : NULL;
}

/* `values` is as call_flag gives them. */
static bool flag_uses_file(const Command *command, const Flag *flag, char *values) {
    if (!values)
        return false;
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
    for (size_t i = 0; command->flags && command->flags[i].name; i++) {
        uses_file |= flag_uses_file(command, &command->flags[i], call.flag_values[i]);
        free(call.flag_values[i]);
    }
    free(argument);
    return read && (!uses_file || FAIL(error, ERROR_INPUT,
                                       "a command that takes a file cannot be run from here"));
}
