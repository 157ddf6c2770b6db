/* Decides what the given files are, by their text and never by their names, and reads them. */
#include "read/read.h"

#include "read/ground/ground.h"
#include "read/pddl/parser.h"
#include "read/pddl/tree.h"
#include "read/sas/sas.h"
#include "read/task_files.h"

#include <xxhash.h>

typedef struct {
    Syntax syntax;
    Model *model;
    const Node *domain, *problem;
} FoundDefinitions;

static void take_definition(FoundDefinitions *found, const Node *definition) {
    Diagnostics *log = found->syntax.log;
    const Node *title = definition->first->next;
    const uint32_t kind = node_head(title);
    if (kind != KEY_DOMAIN && kind != KEY_PROBLEM) {
        report_error(log, title ? title->place : definition->place,
                     "expected '(domain NAME)' or '(problem NAME)' after 'define'");
        return;
    }
    const Node **slot = kind == KEY_DOMAIN ? &found->domain : &found->problem;
    if (!*slot) {
        *slot = definition;
    } else if (!node_equal(*slot, definition)) {
        report_error(log, title->place, "a second %s; a task is one domain and one problem",
                     syntax_word(&found->syntax, kind));
        report_note(log, (*slot)->first->next->place, "the first is here");
    }
}

static void report_oddity(Diagnostics *log, const Source *source) {
    if (source->oddity)
        report_warning(log, (Place){source, source->oddity_offset, 0}, "other planners reject %s",
                       source->oddity);
}

static void read_definitions(FoundDefinitions *found, const Source *source) {
    report_oddity(found->syntax.log, source);
    const size_t first = found->syntax.definitions.count;
    syntax_read(&found->syntax, source);
    for (size_t i = first; i < found->syntax.definitions.count; i++)
        take_definition(found, found->syntax.definitions.items[i]);
}

static const char *named_domain(const FoundDefinitions *found) {
    for (const Node *node = found->problem->first; node; node = node->next)
        if (node_head(node) == KEY_FOR_DOMAIN && node_is_word(node->first->next))
            return syntax_word(&found->syntax, node->first->next->word);
    return NULL;
}

static void read_domain_beside(FoundDefinitions *found) {
    Diagnostics *log = found->syntax.log;
    const Place title = found->problem->first->next->place;
    Text tried = {0};
    char *path = find_domain_file(title.source->path, named_domain(found), &tried);
    Source *source;
    if (!path) {
        report_error(log, title,
                     "no domain was given for this problem, and none lies beside it as %s",
                     text_string(&tried));
    } else if (source_read(path, &source, log->error)) {
        VECTOR_PUSH(found->model->sources, source);
        read_definitions(found, source);
    } else {
        log->stopped = true;
    }
    free(path);
    text_free(&tried);
}

static uint64_t fingerprint(const Source *source, uint64_t seed) {
    return XXH3_64bits_withSeed(source->text, source->length, seed);
}

static void report_missing_half(FoundDefinitions *found) {
    const Node *given = found->domain ? found->domain : found->problem;
    if (given && diagnostics_clean(found->syntax.log))
        report_error(found->syntax.log, given->first->next->place,
                     "this is a %s, and no %s was given with it",
                     found->domain ? "domain" : "problem", found->domain ? "problem" : "domain");
}

/* Where it gives up, the log goes on. */
static Task *try_grounding(const Model *model, unsigned flags, Diagnostics *log) {
    Budget *whole = log->budget, moment;
    budget_extra(&moment, whole, EFFORT_MOMENT);
    log->budget = flags & READ_IF_QUICK ? &moment : whole;
    Task *task = ground_model(model, flags, NULL, log);
    log->budget = whole;
    if (log->stopped && error_gave_up(log->error)) {
        error_clear(log->error);
        mem_recover();
        log->stopped = !budget_poll(whole, log->error);
    }
    return task;
}

static void read_pddl(Model *model, unsigned flags, Diagnostics *log, LoadedTask *loaded) {
    FoundDefinitions found = {.model = model};
    syntax_init(&found.syntax, log);
    VECTOR_EACH (source, model->sources)
        read_definitions(&found, *source);
    if (!log->stopped && found.problem && !found.domain && model->sources.count == 1)
        read_domain_beside(&found);
    if (!log->stopped && found.domain && (found.problem || flags & READ_DOMAIN_ALONE))
        parse_model(&found.syntax, found.domain, found.problem, model);
    else
        report_missing_half(&found);
    syntax_free(&found.syntax);
    if (!model->problem_name || !diagnostics_clean(log))
        return;
    const Source *domain = model->domain_place.source, *problem = model->problem_place.source;
    loaded->domain_path = domain == problem ? NULL : mem_strdup(domain->path);
    loaded->problem_path = mem_strdup(problem->path);
    loaded->fingerprint = fingerprint(problem, domain == problem ? 0 : fingerprint(domain, 0));
    loaded->task = flags & READ_IF_WITHIN_LIMITS ? try_grounding(model, flags, log)
                                                 : ground_model(model, flags, NULL, log);
}

bool read_task_sources(Source *first, Source *second, unsigned flags, Budget *budget,
                       LoadedTask *loaded, Error *error) {
    Diagnostics log = {.budget = budget, .error = error};
    Model *model = NEW(Model);
    VECTOR_PUSH(model->sources, first);
    if (second)
        VECTOR_PUSH(model->sources, second);
    *loaded = (LoadedTask){.flags = flags & ~(unsigned)(READ_IF_WITHIN_LIMITS | READ_IF_QUICK)};
    const Source *sas = is_sas(first) ? first : second && is_sas(second) ? second : NULL;
    if (!sas) {
        loaded->model = model;
        read_pddl(model, flags, &log, loaded);
    } else if (second) {
        report_error(&log, (Place){sas, 0, 0}, "a .sas file is a whole task; give it by itself");
    } else {
        report_oddity(&log, sas);
        loaded->problem_path = mem_strdup(sas->path);
        loaded->fingerprint = fingerprint(sas, 0);
        loaded->task = read_sas(sas, flags & READ_KEEP_NOOPS, &log);
    }
    if (sas)
        model_free(model);
    if (diagnostics_finish(&log, &loaded->warnings))
        return true;
    loaded_task_free(loaded);
    return false;
}

bool read_task(const char *first, const char *second, unsigned flags, Budget *budget,
               LoadedTask *loaded, Error *error) {
    *loaded = (LoadedTask){0};
    budget_report(budget, "reading");
    Source *sources[2] = {NULL, NULL};
    if (source_read(first, &sources[0], error) &&
        (!second || source_read(second, &sources[1], error)))
        return read_task_sources(sources[0], sources[1], flags, budget, loaded, error);
    source_free(sources[0]);
    return false;
}

void loaded_task_free(LoadedTask *loaded) {
    task_free(loaded->task);
    model_free(loaded->model);
    free(loaded->domain_path);
    free(loaded->problem_path);
    text_free(&loaded->warnings);
    *loaded = (LoadedTask){0};
}

bool read_text_file(const char *path, char **text, Error *error) {
    Source *source;
    if (!source_read(path, &source, error))
        return false;
    *text = source->text;
    source->text = NULL;
    source_free(source);
    return true;
}
