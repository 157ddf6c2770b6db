#include "read/sas/sas.h"

#include "base/system/file.h"
#include "base/text/unicode.h"
#include "read/sas/file.h"

#include <string.h>

bool is_sas(const Source *source) {
    return place_starts_with((Place){source, (uint32_t)strspn(source->text, " \n"), 0}, "begin_");
}

/* The format names neither its domain nor its problem. */
static void name_after_file(TaskBuilder *builder, const char *path) {
    const char *file = path_name(path), *dot = strrchr(file, '.');
    char *name = unicode_fold(file, dot && dot > file ? (size_t)(dot - file) : strlen(file));
    builder->task.domain_name = "sas";
    builder->task.problem_name = arena_strdup(&builder->arena, name);
    free(name);
}

static Task *translate(const SasFile *file, const char *path, bool keep_noops, Diagnostics *log) {
    SasTranslation sas = {.file = file,
                          .log = log,
                          .builder = {.task = {.has_costs = file->has_costs, .cost_scale = 1},
                                      .quantities = {.rationals = rational_table_new()}},
                          .fact_of = NEW_ARRAY(FactId, file->values.count),
                          .holds = NEW_ARRAY(FormulaId, file->values.count)};
    Task *task = NULL;
    sas_translate_facts(&sas);
    if (diagnostics_clean(log))
        sas_translate_operators(&sas, keep_noops);
    if (diagnostics_clean(log)) {
        name_after_file(&sas.builder, path);
        sas_fill_vocabulary(&sas);
        log->stopped = !builder_finish(&sas.builder, log->budget, &task, log->error);
    }
    builder_free(&sas.builder);
    intern_free(&sas.objects);
    intern_free(&sas.facts.symbols);
    intern_free(&sas.facts.atoms);
    intern_free(&sas.operators.symbols);
    intern_free(&sas.operators.atoms);
    free(sas.fact_of);
    free(sas.holds);
    return task;
}

/* Fast Downward's translator writes a fixed task of one variable when it has settled the real one
 * itself. The unsolvable one has as many plans as the real task, but the solvable one has not. */
static void warn_of_translator(const Source *source, const SasFile *file, Diagnostics *log) {
    if (file->variables.count != 1 || file->values.count != 2 || file->operators.count ||
        !place_starts_with(file->values.items[0].name, "Atom dummy(val1)") ||
        !place_starts_with(file->values.items[1].name, "Atom dummy(val2)") || file->goal.count != 1)
        report_warning(log, (Place){source, (uint32_t)strspn(source->text, " \n"), 0},
                       "a .sas file may lack operators that its translator pruned, and so plans; "
                       "answers are about this file, and only the PDDL files give the whole task");
    else if (file->goal.items[0] == file->variables.items[0].initial)
        report_error(log, file->values.items[0].name,
                     "this is not the task, but the placeholder that Fast Downward's translator "
                     "writes when it finds the goal empty or always true; give the PDDL files "
                     "instead");
    else
        report_warning(log, file->values.items[0].name,
                       "this is the placeholder that Fast Downward's translator writes when it "
                       "finds a task unsolvable; with the PDDL files, `why` can say why");
}

Task *read_sas(const Source *source, bool keep_noops, Diagnostics *log) {
    SasFile file = {0};
    sas_parse(source, &file, log);
    if (diagnostics_clean(log))
        warn_of_translator(source, &file, log);
    Task *task = diagnostics_clean(log) ? translate(&file, source->path, keep_noops, log) : NULL;
    sas_file_free(&file);
    return task;
}
