#include "tui/teaching/question.h"

#include "base/text/spelling.h"
#include "base/text/unicode.h"
#include "command/call.h"
#include "command/line.h"
#include "command/render/page.h"
#include "tui/keys.h"

#include <ctype.h>
#include <string.h>

/* A result rounds a cost that is no finite decimal to at least so many places. */
enum { ROUNDED_PLACES = 6 };

/* The words of some atoms, each followed by one space, whatever their case and punctuation. */
static char *plain_words(const char *text) {
    Text spaced = {0}, words = {0};
    for (const char *at = text; *at; at++)
        text_printf(&spaced, "%s%c%s", *at == '@' ? " " : "", *at, *at == ':' ? " " : "");
    char *folded = unicode_fold(text_string(&spaced), spaced.count), *rest = folded;
    for (const char *word; (word = strsep(&rest, " ()[]{},;&.\"'`"));)
        if (*word && !key_is_among(word, "and op: fact:"))
            text_printf(&words, "%s ", word);
    free(folded);
    text_free(&spaced);
    return text_take(&words);
}

/* ---- The solution ---- */

static const char *main_key(const json_t *result) {
    static const char *const KEYS[] = {"holds",  "probability", "atoms",     "count",
                                       "status", "exists",      "reachable", "shortest"};
    for (size_t i = 0; i < COUNT_OF(KEYS); i++)
        if (json_object_get(result, KEYS[i]))
            return KEYS[i];
    return NULL;
}

static json_t *row_of(const json_t *rows, const char *atom) {
    char *wanted = plain_words(atom);
    json_t *found = NULL;
    for (size_t i = 0; !found && i < json_array_size(rows); i++) {
        char *words = plain_words(string_at(json_array_get(rows, i), "atom"));
        found = strcmp(words, wanted) == 0 ? json_array_get(rows, i) : NULL;
        free(words);
    }
    free(wanted);
    return found;
}

static void refuse_step(json_t *value, const char *step, Error *error) {
    Text keys = {0};
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at))
        text_printf(&keys, "%s%s", keys.count ? ", " : ", but only ", json_object_iter_key(at));
    error_set(error, ERROR_INPUT, "the result has no '%s' there%s", step, text_string(&keys));
    text_free(&keys);
}

/* A new reference, or NULL. */
static json_t *follow_path(json_t *value, const char *path, Error *error) {
    if (!*path)
        return json_incref(value);
    if (json_is_array(value) && strcmp(path, "size") == 0)
        return json_size(json_array_size(value));
    const size_t length = line_word_length(path) + (*path == ';');
    char *step = mem_strndup(path, length);
    json_t *next = json_is_array(value) ? row_of(value, step) : json_object_get(value, step);
    if (!next)
        refuse_step(value, step, error);
    free(step);
    return next ? follow_path(next, skip_blanks(path + length), error) : NULL;
}

/* A new reference, or NULL for what cannot be typed. */
static json_t *as_solution(json_t *value) {
    const char *string = json_string_value(value);
    if (json_is_integer(value))
        return json_sprintf("%" JSON_INTEGER_FORMAT, json_integer_value(value));
    if (json_is_null(value))
        return json_array();
    if (string && !isdigit((unsigned char)string[*string == '-']))
        return json_pack("[O]", value);
    for (size_t i = 0; i < json_array_size(value); i++)
        if (!json_is_string(json_array_get(value, i)))
            return NULL;
    return json_is_object(value) || json_is_real(value) ? NULL : json_incref(value);
}

json_t *question_solution(const LessonQuestion *question, const Outcome *outcome, Error *error) {
    const char *path = question->path ? question->path : main_key(outcome->result);
    json_t *value = NULL;
    /* An assertion that is false fails, and is answered all the same. */
    if (outcome->error.kind && !json_object_get(outcome->result, "holds"))
        error_set(error, outcome->error.kind, "%s", outcome->error.message);
    else if (outcome->unfinished || json_is_false(json_object_get(outcome->result, "finished")))
        error_set(error, ERROR_TIME, "`%s` is not finished", question->command);
    else if (!path)
        error_set(error, ERROR_INPUT, "'-> KEY' must say which part of the result is meant");
    else
        value = follow_path(outcome->result, path, error);
    json_t *solution = value ? as_solution(value) : NULL;
    if (value && !solution)
        error_set(error, ERROR_INPUT, "'%s' is no exact number, name, list of atoms, or yes or no",
                  path);
    json_decref(value);
    return solution;
}

void solution_write(const json_t *solution, Text *out) {
    char *names = joined_strings(solution, " ");
    text_append(out, json_is_boolean(solution)  ? (json_is_true(solution) ? "yes" : "no")
                     : json_is_string(solution) ? json_string_value(solution)
                     : *names                   ? names
                                                : "none");
    free(names);
}

/* ---- A reply ---- */

static ReplyMark unclear(const char *advice, Text *remark) {
    text_append(remark, advice);
    return REPLY_UNCLEAR;
}

/* Whether plain words are just one of the names, which are as in a binding. */
static bool is_word_among(const char *words, const char *names) {
    return key_is_among(phrase("%.*s", (int)strlen(words) - 1, words).text, names);
}

static ReplyMark mark_truth(bool solution, const char *words, Text *remark) {
    const bool yes = is_word_among(words, "yes y true");
    if (!yes && !is_word_among(words, "no n false"))
        return unclear("Answer yes or no.", remark);
    return yes == solution ? REPLY_RIGHT : REPLY_WRONG;
}

/* RATIONAL_UNDEFINED if it is no number, as "1 1/2" is not. It may be a percentage. */
static Rational read_number(RationalTable *table, const char *text) {
    Text digits = {0};
    for (const char *at = skip_blanks(text); *at && !key_is_among(at, "step steps plan plans");
         at++)
        text_append_bytes(&digits, at,
                          *at != ' ' || (isdigit((unsigned char)at[-1]) &&
                                         isdigit((unsigned char)*skip_blanks(at))));
    const bool percent = digits.count && VECTOR_LAST(digits) == '%';
    Rational number;
    if (!rational_parse(table, text_string(&digits), digits.count - percent, &number))
        number = RATIONAL_UNDEFINED;
    text_free(&digits);
    return rational_combine(table, ARITHMETIC_DIVIDE, number, rational_of(percent ? 100 : 1));
}

static ReplyMark mark_number(const char *solution, const char *reply, Text *remark) {
    RationalTable *table = rational_table_new();
    const Rational number = read_number(table, reply);
    const char *point = strchr(solution, '.');
    Text rounded = {0};
    if (number != RATIONAL_UNDEFINED && point && strlen(point + 1) >= ROUNDED_PLACES)
        rational_write_rounded(table, number, (unsigned)strlen(point + 1), &rounded);
    const bool right =
        number == read_number(table, solution) || strcmp(text_string(&rounded), solution) == 0;
    text_free(&rounded);
    rational_table_free(table);
    if (number == RATIONAL_UNDEFINED)
        return unclear("Answer with a number, written as 1200, 0.5 or 1/2.", remark);
    if (!right && strpbrk(reply, ".%"))
        text_append(remark, "It must be exact, so a fraction may serve better.");
    return right ? REPLY_RIGHT : REPLY_WRONG;
}

/* Lets "wake up" and "wake_up" be "wake-up". */
static char *unhyphenated(char *words) {
    for (char *at = words; (at = strpbrk(at, "-_"));)
        *at = ' ';
    return words;
}

/* Whether the words are some of the names in a row, which it notes as given. */
static bool spell_out(const Strings *names, const char *words, bool *given) {
    for (size_t i = 0; *words && i < names->count; i++) {
        const size_t length = strlen(names->items[i]);
        if (length && strncmp(words, names->items[i], length) == 0 &&
            spell_out(names, words + length, given))
            return given[i] = true;
    }
    return !*words;
}

/* Says so if a word is nearly one of the task's. */
static bool has_slip(char *words, const Interner *known, Text *remark) {
    for (const char *word; known && (word = strsep(&words, " ")) && *word;) {
        Spelling spelling = {.word = word};
        for (uint32_t id = 0; id < intern_count(known); id++)
            spelling_offer(&spelling, intern_key(known, id));
        if (spelling.distance && spelling_likely(&spelling)) {
            text_printf(remark, "The task has no '%s'; did you mean '%s'?", word, spelling.best);
            return true;
        }
    }
    return false;
}

/* Whether the words are meant for atoms, but are in another form: negated, with variables, or only
 * a part of one. */
static bool is_misformed(const Strings *names, const char *words) {
    char *spaced = text_format(" %s", words);
    bool misformed = strstr(spaced, " not ") || strchr(words, '?');
    VECTOR_EACH (name, *names) {
        const char *part = strstr(*name, spaced);
        misformed |= *words && (strncmp(*name, words, strlen(words)) == 0 || part);
    }
    free(spaced);
    return misformed;
}

static ReplyMark mark_names(const json_t *solution, bool any_one, char *words,
                            const Interner *known, Text *remark) {
    Strings names = {0};
    for (size_t i = 0; i < json_array_size(solution); i++)
        VECTOR_PUSH(names, unhyphenated(plain_words(string_in(solution, i))));
    strings_sort_unique(&names);
    const bool says_none = is_word_among(words, "none nothing") || strcmp(words, "no plan ") == 0;
    char *loose = unhyphenated(mem_strdup(words));
    bool *given = mem_alloc(names.count + 1, sizeof *given);
    const bool belongs = *words && spell_out(&names, loose, given);
    size_t missing = 0;
    for (size_t i = 0; i < names.count; i++)
        missing += !given[i];
    const bool right = names.count ? belongs && (any_one || !missing) : says_none;
    const bool misformed = !right && !belongs && known && is_misformed(&names, loose);
    free(loose);
    free(given);
    strings_free(&names);
    if (misformed)
        return unclear("Give whole atoms, as in (name object object), without not or variables.",
                       remark);
    if (!right && belongs)
        text_append(remark, "What you name belongs, but there is more.");
    else if (!right && !says_none && has_slip(words, known, remark))
        return REPLY_UNCLEAR;
    return right ? REPLY_RIGHT : REPLY_WRONG;
}

ReplyMark question_mark(const LessonQuestion *question, const json_t *solution, const char *reply,
                        const Interner *words, Text *remark) {
    if (json_is_string(solution))
        return mark_number(json_string_value(solution), reply, remark);
    char *plain = plain_words(reply);
    const bool chosen = strings_have(&question->choices, reply);
    const ReplyMark mark = json_is_boolean(solution)
                               ? mark_truth(json_is_true(solution), plain, remark)
                               : mark_names(solution, question->any_one || question->choices.count,
                                            plain, chosen ? NULL : words, remark);
    free(plain);
    return mark;
}
