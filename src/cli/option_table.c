/* The options, and what each does with its value. */
#include "cli/options.h"
#include "command/call.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { MOST_THREADS = 256 };

static bool set_example(Options *options, const char *value, Error *error) {
    example_free(&options->example);
    return example_find(value, &options->example, error);
}

static bool set_horizon(Options *options, const char *value, Error *error) {
    options->settings.horizon_given = true;
    return horizon_parse(value, &options->settings.horizon, error);
}

static bool set_max_cost(Options *options, const char *value, Error *error) {
    options->settings.max_cost_given = true;
    return cost_spec_parse(value, &options->settings.max_cost, error);
}

static bool add_command(Options *options, const char *value, Error *error) {
    (void)error;
    VECTOR_PUSH(options->scripts, (ScriptOption){.text = value});
    return true;
}

static bool add_file(Options *options, const char *value, Error *error) {
    (void)error;
    VECTOR_PUSH(options->scripts, (ScriptOption){.is_file = true, .text = value});
    return true;
}

static bool set_colour(Options *options, const char *value, Error *error) {
    if (strcmp(value, "auto") == 0)
        options->colour = COLOUR_AUTO;
    else if (strcmp(value, "always") == 0)
        options->colour = COLOUR_ALWAYS;
    else if (strcmp(value, "never") == 0)
        options->colour = COLOUR_NEVER;
    else
        return FAIL(error, ERROR_INPUT, "--color is auto, always or never, not '%s'", value);
    return true;
}

static bool set_engine(Options *options, const char *value, Error *error) {
    options->settings.engine_given = true;
    return engine_parse(value, &options->settings.engine, error);
}

static bool set_threads(Options *options, const char *value, Error *error) {
    uint64_t threads;
    if (!call_number(value, "--threads", 1, MOST_THREADS, &threads, error))
        return false;
    options->settings.threads = (unsigned)threads;
    return true;
}

static bool set_seed(Options *options, const char *value, Error *error) {
    options->settings.seed_given = true;
    return call_number(value, "--seed", 0, UINT64_MAX, &options->settings.seed, error);
}

/* A plain decimal number and what follows it; 0 if there is none. Unlike strtod alone it takes no
 * sign, exponent, "inf" or hexadecimal. */
static double read_quantity(const char *text, const char **unit) {
    char *end;
    const double quantity = strtod(text, &end);
    *unit = text + strspn(text, "0123456789.");
    return end == *unit ? quantity : 0;
}

static bool set_time_limit(Options *options, const char *value, Error *error) {
    const char *unit;
    options->time_limit = read_quantity(value, &unit);
    return (options->time_limit > 0 && (!*unit || strcmp(unit, "s") == 0)) ||
           FAIL(error, ERROR_INPUT, "--time-limit is a number of seconds above 0, not '%s'", value);
}

/* The bytes in K, M, G or T, also spelt as in MB and MiB; 0 for anything else. */
static double unit_bytes(const char *unit) {
    static const char PREFIXES[] = "KMGT";
    if (!*unit)
        return 1;
    const char *prefix = strchr(PREFIXES, toupper((unsigned char)*unit));
    if (!prefix || (unit[1] && strcasecmp(unit + 1, "B") != 0 && strcasecmp(unit + 1, "iB") != 0))
        return 0;
    return (double)((uint64_t)1 << (10 * (prefix - PREFIXES + 1)));
}

static bool set_memory_limit(Options *options, const char *value, Error *error) {
    const char *unit;
    double bytes = read_quantity(value, &unit);
    bytes *= unit_bytes(unit);
    if (bytes < unit_bytes("M"))
        return FAIL(error, ERROR_INPUT,
                    "--memory-limit is a size of at least 1M, such as 512M or 6G, not '%s'", value);
    options->memory_limit = bytes < (double)SIZE_MAX ? (size_t)bytes : SIZE_MAX;
    return true;
}

#define SETS(name) .member = offsetof(Options, name)

// clang-format off
static const Option OPTIONS[] = {
    {.group = "The task",
     .name = "example", .letter = 'e', .value = "NAME", .apply = set_example,
     .help = "open a bundled example; the screen and the prompt start at the horizon that it "
             "suggests"},
    {.name = "resume", .value = "FILE", SETS(resume_path),
     .help = "go on from a saved route"},
    {.name = "horizon", .letter = 'H', .value = "H", .apply = set_horizon,
     .help = "the most steps in a plan: N, or the shortest plan's length plus K as +K, "
             "or times F as xF (default +0)"},
    {.name = "max-cost", .value = "C", .apply = set_max_cost,
     .help = "the most that a plan may cost: C, or the cheapest plan's cost plus K as +K, "
             "or times F as xF; without -H it alone bounds the length"},
    {.name = "sequential", SETS(settings.sequential),
     .help = "take durative actions one at a time"},
    {.name = "keep-noops", SETS(settings.keep_noops),
     .help = "keep operators that never change a state"},

    {.group = "Running commands",
     .name = "command", .letter = 'c', .value = "COMMAND", .apply = add_command,
     .help = "run a command; may be repeated"},
    {.name = "file", .letter = 'f', .value = "FILE", .apply = add_file,
     .help = "run the commands in a file, or for - in standard input"},
    {.name = "plan-file", .value = "FILE", SETS(plan_file),
     .help = "act as a planner: write the first plan found to a file, or for - to standard output"},
    {.name = "keep-going", .letter = 'k', SETS(keep_going),
     .help = "go on after a command that fails"},
    {.name = "json", SETS(json),
     .help = "answer each command with one line of JSON"},
    {.name = "quiet", .letter = 'q', SETS(quiet),
     .help = "show no progress and no warnings"},

    {.group = "On a terminal",
     .name = "repl", SETS(repl),
     .help = "open the prompt instead of the full screen"},
    {.name = "tutorial", .value = "LESSON", .value_optional = true, SETS(lesson),
     .help = "take a guided lesson, bundled or from a file"},
    {.name = "check-lesson", .value = "LESSON", SETS(checked_lesson),
     .help = "try every page of a lesson, and list the solutions"},
    {.name = "color", .value = "auto|always|never", .apply = set_colour,
     .help = "when to use colour (auto honours NO_COLOR)"},

    {.group = "Engines and limits",
     .name = "engine", .value = "auto|sat|ddnnf|search", .apply = set_engine,
     .help = "who answers what several engines can (default auto)"},
    {.name = "threads", .value = "N", .apply = set_threads,
     .help = "threads to use (default: one for each core, within a CPU quota)"},
    {.name = "seed", .value = "N", .apply = set_seed,
     .help = "make random choices repeatable"},
    {.name = "time-limit", .value = "SECONDS", .apply = set_time_limit,
     .help = "for each problem in batch use, and otherwise for each command"},
    {.name = "memory-limit", .value = "SIZE", .apply = set_memory_limit,
     .help = "such as 512M or 6G; by default three quarters of what the machine or cgroup has"},

    {.group = "Information",
     .name = "list-examples", .print = usage_print_examples,
     .help = "list the bundled examples and exit"},
    {.name = "complete", .value = "WORDS", SETS(partial_line),
     .help = "list completions for a shell and exit"},
    {.name = "help", .letter = 'h', .print = usage_print_help,
     .help = "show this help and exit"},
    {.name = "version", .letter = 'V', .print = usage_print_version,
     .help = "show the version and exit"},
};
// clang-format on

const Option *option_at(size_t index) {
    return index < COUNT_OF(OPTIONS) ? &OPTIONS[index] : NULL;
}
