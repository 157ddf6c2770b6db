#include "cli/options.h"

#include "base/text/spelling.h"

#include <getopt.h>
#include <string.h>
#include <unistd.h>

/* What getopt returns for an argument that is no option, and for the first option of the table. */
enum { OPERAND_CODE = 1, FIRST_LONG_CODE = 256 };

void option_write(const Option *option, Text *out) {
    if (option->letter)
        text_printf(out, "-%c, ", option->letter);
    text_printf(out, "--%s", option->name);
    if (option->value)
        text_printf(out, option->value_optional ? "[=%s]" : "=%s", option->value);
}

typedef struct {
    Text letters;
    VECTOR(struct option) names;
} GetoptTables;

static GetoptTables getopt_tables(void) {
    GetoptTables tables = {0};
    text_append(&tables.letters, "-:");
    const Option *option;
    for (size_t i = 0; (option = option_at(i)); i++) {
        const int takes = !option->value           ? no_argument
                          : option->value_optional ? optional_argument
                                                   : required_argument;
        VECTOR_PUSH(tables.names,
                    (struct option){option->name, takes, NULL, FIRST_LONG_CODE + (int)i});
        if (option->letter)
            text_printf(&tables.letters, "%c%s", option->letter, option->value ? ":" : "");
    }
    VECTOR_PUSH(tables.names, (struct option){0});
    return tables;
}

static const Option *option_of(int code) {
    const Option *option;
    for (size_t i = 0; (option = option_at(i)); i++)
        if (code == FIRST_LONG_CODE + (int)i || (code && code == option->letter))
            break;
    return option;
}

static bool refuse_name(const char *argument, Error *error) {
    char *name = mem_strndup(argument + 2, strcspn(argument + 2, "="));
    Spelling spelling = {.word = name};
    Text longer = {0};
    const Option *option;
    for (size_t i = 0; (option = option_at(i)); i++) {
        spelling_offer(&spelling, option->name);
        if (strncmp(option->name, name, strlen(name)) == 0)
            text_printf(&longer, "%s--%s", longer.count ? " or " : "", option->name);
    }
    const char *meant = spelling_plausible(&spelling);
    if (longer.count)
        error_set(error, ERROR_INPUT, "'--%s' could be %s", name, text_string(&longer));
    else if (meant)
        error_set(error, ERROR_INPUT, "unknown option '--%s'; did you mean --%s?", name, meant);
    else
        error_set(error, ERROR_INPUT, "unknown option '--%s'", name);
    text_free(&longer);
    free(name);
    return false;
}

/* Explains the mistake that getopt has just found in `argument`. */
static bool refuse(const char *argument, Error *error) {
    const Option *option = option_of(optopt);
    if (option && option->value)
        return FAIL(error, ERROR_INPUT, "--%s needs a value: %s", option->name, option->value);
    if (option)
        return FAIL(error, ERROR_INPUT, "--%s takes no value", option->name);
    if (optopt)
        return FAIL(error, ERROR_INPUT, "unknown option '-%c'", optopt);
    return refuse_name(argument, error);
}

/* Of the options that only print something, the first counts. */
static bool apply(const Option *option, const char *value, Options *options, Error *error) {
    void *member = (char *)options + option->member;
    if (option->apply)
        return option->apply(options, value, error);
    if (option->value)
        *(const char **)member = value ? value : "";
    else if (!option->print)
        *(bool *)member = true;
    else if (!options->print && !options->partial_line)
        options->print = option->print;
    return true;
}

static void adopt_paths(Options *options) {
    const Paths *paths = &options->paths;
    options->settings.first_path = paths->count > 0 ? paths->items[0] : NULL;
    options->settings.second_path = paths->count > 1 ? paths->items[1] : NULL;
    options->several = paths_name_several(paths);
}

static bool check_combination(const Options *options, Error *error) {
    const int tasks = (options->settings.first_path != NULL) + (options->example.name != NULL) +
                      (options->resume_path != NULL) + (options->lesson != NULL);
    if (tasks > 1)
        return FAIL(error, ERROR_INPUT,
                    "give only one of: a task's files, --example, --resume, --tutorial[=LESSON]");
    if (options->checked_lesson &&
        (tasks || options_give_work(options) || options->repl || options->json))
        return FAIL(error, ERROR_INPUT, "--check-lesson goes with no task, command or --json");
    if (options->lesson && (options->scripts.count || options->repl || options->json))
        return FAIL(
            error, ERROR_INPUT,
            "--tutorial uses the full screen, so it cannot go with -c, -f, --json or --repl");
    if (options->plan_file && (options->lesson || options->repl))
        return FAIL(error, ERROR_INPUT,
                    "--plan-file makes a batch run, so it cannot go with --repl or --tutorial");
    return true;
}

static bool adopt_example(Options *options, Error *error) {
    Settings *settings = &options->settings;
    settings->first_path = options->example.domain_path;
    settings->second_path = options->example.problem_path;
    settings->sequential |= options->example.sequential;
    /* A script gets the same default horizon as with any other task. */
    const bool is_for_a_person =
        options->repl || (!options_give_work(options) && !options->json && isatty(STDIN_FILENO));
    return settings->horizon_given || settings->max_cost.kind != COST_NONE ||
           !options->example.horizon || !is_for_a_person ||
           horizon_parse(options->example.horizon, &settings->horizon, error);
}

bool options_parse(int count, char **arguments, Options *options, Error *error) {
    *options = (Options){0};
    GetoptTables tables = getopt_tables();
    Error later = {0};
    bool ok = true;
    int code;
    while ((code = getopt_long(count, arguments, tables.letters.items, tables.names.items, NULL)) !=
           -1) {
        Error *mistake = ok ? error : &later;
        if (code == OPERAND_CODE)
            VECTOR_PUSH(options->paths, optarg);
        else if (code == '?' || code == ':')
            ok &= refuse(arguments[optind - 1], mistake);
        else
            ok &= apply(option_of(code), optarg, options, mistake);
    }
    for (int i = optind; i < count; i++)
        VECTOR_PUSH(options->paths, arguments[i]);
    adopt_paths(options);
    if (!options->memory_limit)
        options->memory_limit = mem_default_limit();
    error_clear(&later);
    text_free(&tables.letters);
    VECTOR_FREE(tables.names);
    if (options->print == usage_print_help || options->print == usage_print_version) {
        error_clear(error);
        return true;
    }
    return ok && check_combination(options, error) &&
           (!options->example.name || adopt_example(options, error));
}

void options_free(Options *options) {
    example_free(&options->example);
    VECTOR_FREE(options->paths);
    found_tasks_free(&options->tasks);
    VECTOR_FREE(options->scripts);
}
