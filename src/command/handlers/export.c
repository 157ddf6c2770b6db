/* `export`: the current plan space, for other tools. */
#include "base/file.h"
#include "command/commands.h"
#include "command/line.h"
#include "sat/engine.h"

#include <string.h>
#include <strings.h>

typedef enum { FORMAT_CNF, FORMAT_D4, FORMAT_C2D, FORMAT_DOT } Format;

static const char *const FORMATS[] = {"cnf", "d4", "c2d", "dot"};

static bool export_cnf(Call *call, PlanScope scope, NewFile *file, Error *error) {
    const Invariants *invariants;
    return portfolio_invariants(call->portfolio, call->budget, &invariants, error) &&
           sat_export_cnf(portfolio_analysis(call->portfolio), scope.horizon, scope.constraints,
                          call->budget, file->stream, error);
}

/* Neither file replaces its old self until both have been written out. */
static bool export_nnf(Call *call, PlanSet *set, NnfFormat format, NewFile *file, Error *error) {
    /* Nothing can lie beside a pipe or a device. */
    char *path = file->temporary ? text_format("%s.names", file->path) : mem_strdup("/dev/null");
    NewFile names;
    bool done = file_begin(&names, path, error);
    if (done && file->temporary)
        call_set(call, "names_file", json_text(path));
    done = done &&
           planset_export_nnf(set, format, call->budget, file->stream, names.stream, error) &&
           file_flush(file, error) && file_commit(&names, error);
    file_abandon(&names);
    free(path);
    return done;
}

static bool export_to(Call *call, Format format, NewFile *file, Error *error) {
    PlanScope scope;
    PlanSet *set;
    if (!call_scope(call, &scope, error))
        return false;
    if (format == FORMAT_CNF)
        return export_cnf(call, scope, file, error);
    if (!call_view(call, scope, &set, error))
        return false;
    if (format == FORMAT_DOT)
        return planset_export_dot(set, call->budget, file->stream, error);
    return export_nnf(call, set, format == FORMAT_D4 ? NNF_D4 : NNF_C2D, file, error);
}

static bool run_export(Call *call, Error *error) {
    const size_t length = line_word_length(call->argument);
    const char *name = skip_blanks(call->argument + length);
    size_t format = 0;
    while (format < COUNT_OF(FORMATS) &&
           (strlen(FORMATS[format]) != length ||
            strncasecmp(FORMATS[format], call->argument, length) != 0))
        format++;
    if (format == COUNT_OF(FORMATS) || !*name)
        return call_misused(call, error);
    char *path;
    if (!call_output_path(call, name, &path, error))
        return false;
    call_set(call, "format", json_string(FORMATS[format]));
    call_set(call, "file", json_text(path));
    NewFile file;
    const bool done = file_begin(&file, path, error) &&
                      export_to(call, (Format)format, &file, error) && file_commit(&file, error);
    file_abandon(&file);
    free(path);
    return done;
}

static void render_export(const json_t *result, Page *page) {
    const char *file = string_at(result, "file"), *names = string_at(result, "names_file");
    /* There the export is the whole answer. */
    if (strcmp(file, "/dev/stdout") != 0)
        page_line(page, "Wrote %s%s%s.", file, *names ? ", with the variables' names in " : "",
                  names);
}

const Command EXPORT_COMMAND = {
    .name = "export",
    .usage = "cnf|d4|c2d|dot FILE",
    .group = GROUP_FILES,
    .summary = "write the plan space for other tools",
    .help = "cnf is DIMACS, whose models over all its variables are the plans under the route. d4 "
            "and c2d are the circuit as a d-DNNF, with the variables' names in FILE.names. dot is "
            "the graph of live states for Graphviz, if it is small enough to draw.",
    .argument = ARGUMENT_FILE,
    .keywords = "cnf|d4|c2d|dot",
    .run = run_export,
    .render = render_export,
};
