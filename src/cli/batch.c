/* Where commands come from in bulk: -c, -f, piped input and pasted text. */
#include "cli/runner.h"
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
    return options->keep_going && (!scripts || is_input(&VECTOR_LAST(options->scripts))) &&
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

/* Empty at the end of standard input. */
static bool read_input_line(Text *piece, Error *error) {
    piece->count = 0;
    for (int byte; (byte = getchar_unlocked()) != EOF;) {
        if (piece->count == LIMIT_FILE_BYTES)
            return FAIL(error, ERROR_SIZE, "a line of input is longer than the limit of %d MiB",
                        LIMIT_FILE_BYTES >> 20);
        text_append_bytes(piece, &(char){(char)byte}, 1);
        if (byte == '\n')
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
    while (!runner->finished && read_input_line(&piece, &error) && piece.count)
        run_bytes(runner, piece.items, piece.count, INPUT_NAME, &lines_done);
    if (error.kind)
        runner_fail(runner, "input", &error);
    text_free(&piece);
}

void batch_open_and_run(Runner *runner) {
    const ScriptOption *scripts = runner->options->scripts.items;
    const size_t count = runner->options->scripts.count;
    char **texts = NEW_ARRAY(char *, count);
    Error error = {0};
    for (size_t i = 0; i < count && !runner->finished; i++)
        if (scripts[i].is_file && !is_input(&scripts[i]) &&
            !read_text_file(scripts[i].text, &texts[i], &error))
            runner_fail(runner, "input", &error);
    if (!runner->finished)
        runner_open(runner);
    for (size_t i = 0; i < count && !runner->finished; i++) {
        if (texts[i])
            run_lines(runner, texts[i], scripts[i].text, &(size_t){0});
        else if (scripts[i].is_file)
            batch_run_input(runner);
        else
            batch_run_text(runner, scripts[i].text);
    }
    for (size_t i = 0; i < count; i++)
        free(texts[i]);
    free(texts);
}
