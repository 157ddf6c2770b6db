/* `assert`: a script of expectations is a regression test for a domain. */
#include "command/commands.h"
#include "command/line.h"

#include <string.h>
#include <strings.h>

static const char DIGITS[] = "0123456789";

typedef struct {
    char *subject;  /* count, facets or probability */
    char *about;    /* the query or pattern; may be empty */
    char *relation; /* such as <= */
    mpq_t expected;
} Assertion;

static bool misused(Error *error) {
    return FAIL(error, ERROR_INPUT,
                "usage: assert count [QUERY] OP K\n"
                "       assert facets [--facts] [--timed] [PATTERN] OP K\n"
                "       assert probability QUERY OP P");
}

/* Reads 12, 3/4, 0.75 or 75%. */
static bool parse_value(const char *text, mpq_t value) {
    const size_t whole = strspn(text, DIGITS);
    const char mark = text[whole];
    const char *tail = text + whole + (mark == '.' || mark == '/');
    const size_t after = strspn(tail, DIGITS);
    const bool percent = strcmp(tail + after, "%") == 0;
    if (!(whole + after) || (tail[after] && !percent) || (mark == '/' && !(whole && after)))
        return false;
    char *above = text_format("%.*s%.*s", (int)whole, text, mark == '.' ? (int)after : 0, tail);
    char *below = mem_strndup(tail, after);
    mpz_set_str(mpq_numref(value), above, 10);
    if (mark == '/')
        mpz_set_str(mpq_denref(value), below, 10);
    else
        mpz_ui_pow_ui(mpq_denref(value), 10, after);
    mpz_mul_ui(mpq_denref(value), mpq_denref(value), percent ? 100 : 1);
    free(above);
    free(below);
    if (!mpz_sgn(mpq_denref(value)))
        return false;
    mpq_canonicalize(value);
    return true;
}

/* The query may hold comparisons too, so the assertion's own is the last. */
static bool parse_assertion(const char *text, Assertion *assertion, Error *error) {
    const char *end = text + strlen(text);
    while (end > text && !strchr("<=>", end[-1]))
        end--;
    const char *start = end;
    while (start > text && strchr("<=>!", start[-1]))
        start--;
    const size_t length = strcspn(text, " \t([!<=>");
    const char *about = skip_blanks(text + length);
    if (start < about)
        return misused(error);
    assertion->subject = mem_strndup(text, length);
    assertion->about = mem_strndup(about, (size_t)(start - about));
    assertion->relation = mem_strndup(start, (size_t)(end - start));
    if (!strstr(" < <= = == >= > ", phrase(" %s ", assertion->relation).text))
        return FAIL(error, ERROR_INPUT, "'%s' is no comparison: use <, <=, =, >= or >",
                    assertion->relation);
    return parse_value(skip_blanks(end), assertion->expected) ||
           FAIL(error, ERROR_INPUT, "after %s comes a number such as 12, 3/4 or 0.75, not '%s'",
                assertion->relation, skip_blanks(end));
}

static bool measure(Call *call, const Assertion *assertion, mpq_t actual, Error *error) {
    const AtomKind kind = call_kind(call);
    if (strcasecmp(assertion->subject, "facets") == 0) {
        size_t count;
        if (!count_facets(call, assertion->about, &count, error))
            return false;
        mpq_set_ui(actual, count, 1);
    } else if (kind.facts || kind.timed) {
        return FAIL(error, ERROR_INPUT, "--facts and --timed go only with `assert facets`");
    } else if (strcasecmp(assertion->subject, "count") == 0) {
        if (!count_plans(call, assertion->about, mpq_numref(actual), error))
            return false;
    } else if (strcasecmp(assertion->subject, "probability") == 0 && *assertion->about) {
        if (call_flag(call, "--unordered") || call_flag(call, "--minimal"))
            return FAIL(error, ERROR_INPUT,
                        "a probability is a share of all plans, so it does not go with --unordered "
                        "or --minimal");
        if (!find_probability(call, assertion->about, actual, error))
            return false;
        call_set(call, "actual", json_fraction(actual));
        return true;
    } else {
        return misused(error);
    }
    call_set(call, "actual", json_count(mpq_numref(actual)));
    return true;
}

static bool judge(Call *call, const Assertion *assertion, const mpq_t actual, Error *error) {
    const int order = mpq_cmp(actual, assertion->expected);
    const bool holds = strchr(assertion->relation, order < 0 ? '<' : order > 0 ? '>' : '=');
    const AtomKind kind = call_kind(call);
    const size_t length = strlen(assertion->subject);
    char *claim = text_format("%s%s%s%s", assertion->subject, kind.facts ? " --facts" : "",
                              kind.timed ? " --timed" : "", call->argument + length);
    call_set(call, "assertion", json_text(claim));
    call_set(call, "holds", json_boolean(holds));
    if (!holds)
        error_set(error, ERROR_REFUSED, "assertion failed: %s, but it is %s", claim,
                  string_at(call->result, "actual"));
    free(claim);
    return holds;
}

static bool run_assert(Call *call, Error *error) {
    Assertion assertion = {0};
    mpq_t actual;
    mpq_inits(assertion.expected, actual, NULL);
    const bool holds = parse_assertion(call->argument, &assertion, error) &&
                       measure(call, &assertion, actual, error) &&
                       judge(call, &assertion, actual, error);
    mpq_clears(assertion.expected, actual, NULL);
    free(assertion.subject);
    free(assertion.about);
    free(assertion.relation);
    return holds;
}

static void render_assert(const json_t *result, Page *page) {
    if (!true_at(result, "holds"))
        return;
    page_write(page, TONE_GOOD, "holds");
    page_line(page, ": %s", string_at(result, "assertion"));
}

const Command ASSERT_COMMAND = {
    .name = "assert",
    .usage = "WHAT OP VALUE",
    .summary = "fail with exit status 1 unless a figure is as expected",
    .help = "WHAT is `count [QUERY]`, `facets [PATTERN]` or `probability QUERY`, and OP is <, <=, "
            "=, >= or >. The value may be a fraction, a decimal or a percentage, and is compared "
            "exactly. A file of assertions, run with -f, is a regression test for a domain.",
    .example = "assert count = 2\nassert facets --timed >= 4\nassert probability (sleep) = 0",
    .argument = ARGUMENT_QUERY,
    .keywords = "count|facets|probability",
    .flags = KIND_FLAGS,
    .takes = TAKES_MULTISETS | TAKES_LOOPLESS,
    .run = run_assert,
    .render = render_assert,
};
