/* `export`: the current plans, for people and for other tools. */
#include "base/system/file.h"
#include "command/commands.h"
#include "command/line.h"
#include "command/report/diagram.h"
#include "command/report/slides.h"
#include "command/so_far.h"
#include "sat/engine.h"

#include <math.h>
#include <string.h>
#include <strings.h>

typedef enum { FORMAT_HTML, FORMAT_SVG, FORMAT_CNF, FORMAT_D4, FORMAT_C2D, FORMAT_DOT } Format;

static const char *const FORMATS[] = {"html", "svg", "cnf", "d4", "c2d", "dot"};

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

/* The page, or with a slide that figure alone. */
static bool export_report(Call *call, Format format, const Slide *slide, NewFile *file,
                          Error *error) {
    double seconds = INFINITY;
    if (call_flag(call, "--so-far") && !so_far_seconds(call, &seconds, error))
        return false;
    Report report = report_open(call, seconds);
    Text text = {0};
    Drawing drawing = {.medium = format == FORMAT_DOT ? MEDIUM_GRAPHVIZ : MEDIUM_SLIDE};
    const SlideStatus status = slide                        ? slide_draw(slide, &report, &drawing)
                               : html_write(&report, &text) ? SLIDE_WHOLE
                                                            : SLIDE_PARTIAL;
    call_set(call, "finished", json_boolean(status == SLIDE_WHOLE && !report.horizon_borrowed));
    bool done = report_close(&report, error);
    if (done && slide && status == SLIDE_EMPTY)
        done = FAIL(error, ERROR_INPUT, "there is no figure '%s' to draw. %s", slide->name,
                    text_string(&drawing.caption));
    else if (done && slide && status == SLIDE_UNFINISHED)
        done = FAIL(error, ERROR_TIME,
                    "not finished: nothing was found for '%s'; --so-far gives it more time",
                    slide->name);
    if (done && slide)
        (format == FORMAT_DOT ? graphviz_finish : svg_finish)(&drawing, &text);
    if (done)
        fputs(text_string(&text), file->stream);
    drawing_free(&drawing);
    text_free(&text);
    return done;
}

static bool export_to(Call *call, Format format, const Slide *slide, NewFile *file, Error *error) {
    const bool is_report = slide || format == FORMAT_HTML;
    if (call_flag(call, "--loopless") && (is_report || format == FORMAT_CNF))
        return FAIL(error, ERROR_INPUT,
                    "--loopless goes with d4, c2d and the states in dot: the CNF cannot compare "
                    "states, and a page or a figure is about all plans");
    if (is_report)
        return export_report(call, format, slide, file, error);
    PlanScope scope;
    PlanSet *set;
    if (!call_scope(call, &scope, error))
        return false;
    if (format == FORMAT_CNF)
        return sat_export_cnf(portfolio_analysis(call->portfolio), scope.horizon,
                              portfolio_full_scope(call->portfolio, scope).constraints,
                              call->budget, file->stream, error);
    if (!call_view(call, scope, &set, error))
        return false;
    if (format == FORMAT_DOT)
        return planset_export_dot(set, call->budget, file->stream, error);
    return export_nnf(call, set, format == FORMAT_D4 ? NNF_D4 : NNF_C2D, file, error);
}

/* Moves past the word, if the text opens with it. */
static bool take_word(const char **text, const char *word) {
    const size_t length = line_word_length(*text);
    if (strlen(word) != length || strncasecmp(word, *text, length) != 0)
        return false;
    *text = skip_blanks(*text + length);
    return true;
}

static bool take_slide(const char **text, const Slide **slide, Error *error) {
    Text names = {0};
    for (size_t i = 0; (*slide = slide_at(i)) && !take_word(text, (*slide)->name); i++)
        text_printf(&names, "%s%s", i ? "|" : "", (*slide)->name);
    if (!*slide || !**text)
        error_set(error, ERROR_INPUT, "usage: export svg %s FILE",
                  *slide ? (*slide)->name : text_string(&names));
    text_free(&names);
    return *slide && **text;
}

/* A figure's name with nothing after it is the name of the file. */
static const Slide *take_graph(const char **text) {
    const Slide *slide;
    for (size_t i = 0; (slide = slide_at(i)); i++) {
        const char *rest = *text;
        if (slide_is_graph(slide) && take_word(&rest, slide->name) && *rest) {
            *text = rest;
            break;
        }
    }
    return slide;
}

static bool run_export(Call *call, Error *error) {
    const char *name = call->argument;
    size_t format = 0;
    while (format < COUNT_OF(FORMATS) && !take_word(&name, FORMATS[format]))
        format++;
    const Slide *slide = format == FORMAT_DOT ? take_graph(&name) : NULL;
    if (format == FORMAT_SVG && !take_slide(&name, &slide, error))
        return false;
    if (format == COUNT_OF(FORMATS) || !*name)
        return FAIL(error, ERROR_INPUT,
                    "usage: export html|cnf|d4|c2d|dot FILE, export svg FIGURE FILE, or export dot "
                    "landmarks|facts FILE");
    if (format != FORMAT_HTML && !slide && call_flag(call, "--so-far"))
        return FAIL(error, ERROR_INPUT,
                    "--so-far goes with html and svg, and with dot landmarks|facts");
    call_set(call, "format", json_string(FORMATS[format]));
    const char *path = call_output_path(call, name, error);
    if (!path)
        return false;
    char *names = text_format("%s.names", path);
    const bool allowed =
        (format != FORMAT_D4 && format != FORMAT_C2D) || call_may_replace(call, names, error);
    free(names);
    NewFile file = {0};
    const bool done = allowed && file_begin(&file, path, error) &&
                      export_to(call, (Format)format, slide, &file, error) &&
                      file_commit(&file, error);
    file_abandon(&file);
    return done;
}

static void render_export(const json_t *result, Page *page) {
    const char *file = string_at(result, "file"), *names = string_at(result, "names_file");
    /* There the export is the whole answer. */
    if (strcmp(file, "/dev/stdout") != 0)
        page_line(page, "Wrote %s%s%s.", file, *names ? ", with the variables' names in " : "",
                  names);
    if (strcmp(file, "/dev/stdout") != 0 && is_unfinished(result))
        page_line(page,
                  "It holds what is proved so far; --so-far SECONDS gives each part more time.");
}

const Command EXPORT_COMMAND = {
    .name = "export",
    .usage = "html|svg|cnf|d4|c2d|dot [FIGURE] FILE",
    .summary = "write the plans as a web page, a figure, or for other tools",
    .help = "html is one page that needs no network. svg is one of its figures, for a slide: "
            "schedule, lengths, costs, landmarks, facts, timeline, cheapest, plan, plan2 or plan3. "
            "On a large task both hold what is proved so far, and say so.\n"
            "cnf is DIMACS, whose models over all its variables are the plans under the route. d4 "
            "and c2d are the circuit as a d-DNNF, with the variables' names in FILE.names. dot is "
            "the graph of live states for Graphviz, if it is small enough to draw; dot landmarks "
            "and dot facts are those two figures, whole.",
    .argument = ARGUMENT_FILE,
    .example = "export html plans.html\nexport svg timeline timeline.svg",
    .keywords = "html|svg|cnf|d4|c2d|dot",
    .flags =
        (const Flag[]){
            {"--so-far", "SECONDS", "for each part of a page or figure; by default about 3"}, {0}},
    .takes = TAKES_LOOPLESS,
    .run = run_export,
    .render = render_export,
};
