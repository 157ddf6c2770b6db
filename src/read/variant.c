#include "read/variant.h"

#include "read/model.h"
#include "read/pddl/tree.h"

/* Where a source defines each; without a source if it does not. */
typedef struct {
    Place domain, problem;
} TaskHalves;

/* Whatever is wrong with the text is left for the reader to report. */
static TaskHalves find_halves(const Source *source, Budget *budget) {
    Error error = {0};
    Diagnostics log = {.budget = budget, .error = &error};
    Syntax syntax;
    syntax_init(&syntax, &log);
    syntax_read(&syntax, source);
    TaskHalves halves = {0};
    VECTOR_EACH (definition, syntax.definitions) {
        const uint32_t kind = node_head((*definition)->first->next);
        if (kind == KEY_DOMAIN || kind == KEY_PROBLEM)
            *(kind == KEY_DOMAIN ? &halves.domain : &halves.problem) = (*definition)->place;
    }
    syntax_free(&syntax);
    if (!diagnostics_finish(&log, NULL))
        error_clear(&error);
    return halves;
}

/* Where one file holds both halves, the other is blanked out, so that every line keeps its number.
 */
static bool copy_half(const Model *model, bool domain, Budget *budget, Source **copy,
                      Error *error) {
    const Source *source = (domain ? model->domain_place : model->problem_place).source;
    const TaskHalves halves = find_halves(source, budget);
    const Place unwanted = domain ? halves.problem : halves.domain;
    char *text = mem_strdup(source->text);
    for (uint32_t at = unwanted.offset; at < unwanted.offset + unwanted.length; at++)
        text[at] = text[at] == '\n' ? '\n' : ' ';
    const bool copied = source_decode(source->path, text, source->length, copy, error);
    free(text);
    return copied;
}

bool read_variant(const LoadedTask *base, const char *first, const char *second, Budget *budget,
                  LoadedTask *loaded, Error *error) {
    if (second || !base->model)
        return read_task(first, second, base->flags, budget, loaded, error);
    *loaded = (LoadedTask){0};
    Source *given, *kept = NULL;
    if (!source_read(first, &given, error))
        return false;
    const TaskHalves halves = find_halves(given, budget);
    const bool has_domain = halves.domain.source, has_problem = halves.problem.source;
    if (has_domain != has_problem && !copy_half(base->model, has_problem, budget, &kept, error)) {
        source_free(given);
        return false;
    }
    if (read_task_sources(given, kept, base->flags, budget, loaded, error))
        return true;
    if (error->kind == ERROR_INPUT && has_domain != has_problem)
        error_set(error, ERROR_INPUT,
                  "%s\n%s was read with this task's %s. If it has one of its own, give both files.",
                  error->message, first, has_domain ? "problem" : "domain");
    return false;
}

bool read_again(const Model *model, const Text *bytes, unsigned flags, Budget *budget,
                LoadedTask *loaded, Error *error) {
    Source *sources[2] = {NULL, NULL};
    for (size_t i = 0; i < model->sources.count; i++) {
        const Source *old = model->sources.items[i];
        const Text *text = bytes ? &bytes[i] : &old->bytes;
        if (!source_decode(old->path, text->items, text->count, &sources[i], error)) {
            source_free(sources[0]);
            return false;
        }
    }
    return read_task_sources(sources[0], sources[1], flags, budget, loaded, error);
}
