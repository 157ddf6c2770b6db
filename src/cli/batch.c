/* Where commands come from in bulk: -c, -f, piped input and pasted text. */
#include "cli/runner.h"
#include "command/handlers/explain/commands.h"
#include "read/source.h"
#include "task/size_limits.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char INPUT_NAME[] = "<stdin>";

static bool is_input(const ScriptOption *script) {
    return script->is_file && strcmp(script->text, "-") == 0;
}

bool batch_is_conversation(const Options *options) {
    const size_t scripts = options->scripts.count;
    struct stat input;
    return options->keep_going && !options->several && !options->plan_file &&
           (!scripts || is_input(&VECTOR_LAST(options->scripts))) &&
           fstat(STDIN_FILENO, &input) == 0 && !S_ISREG(input.st_mode);
}

/* Errors name `path`, unless it is NULL. `lines_done` counts the lines of the file so far. */
static void run_lines(Runner *runner, const char *text, const char *path, size_t *lines_done) {
    while (*text && !runner->finished) {
        const size_t length = strcspn(text, "\n");
        char *line = mem_strndup(text, length);
        ++*lines_done;
        char *origin =
            path ? text_format("%s:%zu:%zu", path, *lines_done, strspn(line, " \t") + 1) : NULL;
        runner_run(runner, line, origin);
        free(origin);
        free(line);
        text += length + (text[length] == '\n');
    }
}

/* Appends standard input up to the byte `last`, which may be EOF. */
static bool read_input(int last, Text *piece, Error *error) {
    for (int byte; (byte = getchar_unlocked()) != EOF;) {
        if (piece->count == LIMIT_FILE_BYTES)
            return FAIL(error, ERROR_SIZE, "%s is longer than the limit of %d MiB",
                        last == EOF ? "the input" : "a line of input", LIMIT_FILE_BYTES >> 20);
        text_append_bytes(piece, &(char){(char)byte}, 1);
        if (byte == last)
            return true;
    }
    return !ferror(stdin) ||
           FAIL(error, ERROR_SYSTEM, "cannot read standard input: %s", strerror(errno));
}

/* As run_lines, for bytes that are still to be decoded. */
static void run_bytes(Runner *runner, const char *bytes, size_t length, const char *path,
                      size_t *lines_done) {
    Source *source;
    Error error = {0};
    if (source_decode_piece(path ? path : "<command>", *lines_done, bytes, length, &source,
                            &error)) {
        run_lines(runner, source->text, path, lines_done);
        source_free(source);
    } else {
        runner_fail(runner, "input", &error);
        runner->finished = !runner->options->keep_going && !runner->at_prompt;
        ++*lines_done;
    }
}

void batch_run_text(Runner *runner, const char *text) {
    run_bytes(runner, text, strlen(text), NULL, &(size_t){0});
}

void batch_run_input(Runner *runner) {
    Text piece = {0};
    Error error = {0};
    size_t lines_done = 0;
    run_bytes(runner, text_string(&runner->input), runner->input.count, INPUT_NAME, &lines_done);
    text_free(&runner->input);
    for (; !runner->finished && read_input('\n', &piece, &error) && piece.count; piece.count = 0)
        run_bytes(runner, piece.items, piece.count, INPUT_NAME, &lines_done);
    if (error.kind)
        runner_fail(runner, "input", &error);
    text_free(&piece);
}

void batch_read_scripts(Runner *runner) {
    const Options *options = runner->options;
    bool needs_input = !options_give_work(options);
    Error error = {0};
    VECTOR_EACH (script, options->scripts) {
        char *text = NULL;
        needs_input |= is_input(script);
        if (script->is_file && !is_input(script) && !read_text_file(script->text, &text, &error))
            break;
        VECTOR_PUSH(runner->script_texts, text);
    }
    if (error.kind || (options->several && needs_input && !read_input(EOF, &runner->input, &error)))
        runner_fail(runner, "input", &error);
}

static bool lines_only_check(const char *text) {
    bool only = true;
    for (; only && *(text += strspn(text, " \t\r\n")); text += strcspn(text, "\n")) {
        char *line = mem_strndup(text, strcspn(text, "\n"));
        only = *line == ';' || command_of_line(line) == &CHECK_COMMAND;
        free(line);
    }
    return only;
}

bool batch_only_checks(const Runner *runner) {
    bool only = runner->script_texts.count && !runner->options->plan_file;
    for (size_t i = 0; only && i < runner->script_texts.count; i++) {
        const ScriptOption *script = &runner->options->scripts.items[i];
        only = !is_input(script) &&
               lines_only_check(script->is_file ? runner->script_texts.items[i] : script->text);
    }
    return only;
}

void batch_run_scripts(Runner *runner) {
    for (size_t i = 0; i < runner->script_texts.count && !runner->finished; i++) {
        const ScriptOption *script = &runner->options->scripts.items[i];
        if (is_input(script))
            batch_run_input(runner);
        else if (script->is_file)
            run_lines(runner, runner->script_texts.items[i], script->text, &(size_t){0});
        else
            batch_run_text(runner, script->text);
    }
}
