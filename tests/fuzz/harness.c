#include "harness.h"

#include "base/text/unicode.h"

#include <string.h>

static const char PATH[] = "/nonexistent/input";
/* An input that grounds for longer teaches the fuzzer nothing more. */
static const double SECONDS = 0.2;

Source *fuzz_source(const uint8_t *data, size_t size) {
    Source *source = NULL;
    Error error = {0};
    if (!source_decode(PATH, (const char *)data, size, &source, &error))
        check_error(&error);
    return source;
}

static const char TASK[] =
    "(define (domain ferry) (:requirements :adl :fluents) (:types bank beast)"
    " (:constants east - bank)"
    " (:predicates (moored ?b - bank) (on ?x - beast ?b - bank) (aboard ?x - beast)"
    "              (faces ?a ?b - bank) (rest))"
    " (:functions (total-cost) (load ?b - bank) (depth))"
    " (:action row :parameters (?a ?b - bank) :precondition (and (moored ?a) (faces ?a ?b))"
    "  :effect (and (not (moored ?a)) (moored ?b) (increase (total-cost) 1.5)))"
    " (:action board :parameters (?x - beast ?b - bank) :precondition (and (moored ?b) (on ?x ?b))"
    "  :effect (and (not (on ?x ?b)) (aboard ?x)))"
    " (:action rest :precondition (< (load east) (depth))"
    "  :effect (and (rest) (increase (load east) 0.5)))"
    " (:durative-action graze :parameters (?x - beast) :duration (= ?duration 2)"
    "  :condition (over all (on ?x east)) :effect (at end (not (rest)))))"
    "(define (problem crossing) (:domain ferry) (:objects west - bank goat b\u00e4r - beast)"
    " (:init (moored east) (faces east west) (faces east east) (on goat east) (on b\u00e4r west)"
    "  (= (load east) 0) (= (depth) 3) (at 9 (rest)))"
    " (:goal (aboard goat)) (:metric minimize (total-cost)))";

static const LoadedTask *loaded_ferry(void) {
    static LoadedTask loaded;
    if (!loaded.task) {
        Budget budget;
        budget_init(&budget, NULL, 0, 0);
        Error error = {0};
        const bool read = read_task_sources(fuzz_source((const uint8_t *)TASK, strlen(TASK)), NULL,
                                            false, &budget, &loaded, &error);
        assert(read);
    }
    return &loaded;
}

const Task *fuzz_ferry(void) {
    return loaded_ferry()->task;
}

const Model *fuzz_ferry_model(void) {
    return loaded_ferry()->model;
}

void fuzz_task(Source *source) {
    Budget budget;
    budget_init(&budget, NULL, SECONDS, 0);
    LoadedTask loaded;
    Error error = {0};
    const unsigned flags =
        (source->length % 2 ? READ_KEEP_NOOPS : 0) | (source->length % 3 ? 0 : READ_SEQUENTIAL);
    if (!read_task_sources(source, NULL, flags, &budget, &loaded, &error)) {
        check_safe(error.message);
        check_error(&error);
        return;
    }
    check_safe(text_string(&loaded.warnings));
    check_task(loaded.task);
    loaded_task_free(&loaded);
}

void check_safe(const char *text) {
    char *safe = unicode_safe_lines(text);
    assert(strcmp(safe, text) == 0);
    free(safe);
}

void check_error(Error *error) {
    assert(error->kind != ERROR_NONE && error->message[0]);
    assert(error->kind != ERROR_INPUT || strncmp(error->message, PATH, strlen(PATH)) == 0);
    error_clear(error);
}
