#include "cli/console.h"

#include "base/text/unicode.h"

#include <errno.h>
#include <langinfo.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

bool console_is_terminal(int descriptor) {
    const char *type = getenv("TERM");
    return isatty(descriptor) && type && *type && strcmp(type, "dumb") != 0;
}

unsigned console_width(int descriptor) {
    struct winsize size;
    return ioctl(descriptor, TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}

Style console_style(const Options *options) {
    static const char *const TONES[TONE_COUNT] = {"\033[0m",  "\033[1m",  "\033[2m", "\033[32m",
                                                  "\033[31m", "\033[36m", "\033[35m"};
    const bool terminal = console_is_terminal(STDOUT_FILENO);
    const char *no_colour = getenv("NO_COLOR");
    const bool coloured = options->colour == COLOUR_AUTO ? terminal && (!no_colour || !*no_colour)
                                                         : options->colour == COLOUR_ALWAYS;
    return (Style){.width = terminal ? console_width(STDOUT_FILENO) : 0,
                   .tones = coloured ? TONES : NULL,
                   .unicode = terminal && strcmp(nl_langinfo(CODESET), "UTF-8") == 0};
}

void console_tell(const char *format, ...) {
    FORMATTED(text, format);
    char *safe = unicode_safe_lines(text);
    fputs(safe, stderr);
    free(safe);
    free(text);
}

void console_say(const Options *options, const char *format, ...) {
    FORMATTED(text, format);
    const char *problem = options->problem_file;
    console_tell("planscope: %s%s%s\n", problem ? problem : "", problem ? ": " : "", text);
    free(text);
}

void console_complain(const Options *options, const Error *error, const char *origin) {
    const char *problem = options->problem_file;
    const bool has_place = message_place(error->message).line;
    if (origin && has_place)
        console_tell("%s\n%s: note: while running this command\n", error->message, origin);
    else if (origin)
        console_tell("%s: error: %s%s%s\n", origin, problem ? problem : "", problem ? ": " : "",
                     error->message);
    else if (has_place)
        console_tell("%s\n", error->message);
    else
        console_say(options, "%s", error->message);
}

int console_fail(const Options *options, const char *stage, Error *error) {
    if (options->json) {
        char *safe = unicode_safe_lines(error->message);
        json_t *result = json_pack("{s:s, s:b, s:s, s:s, s:s*}", "command", stage, "ok", false,
                                   "error", safe, "error_kind", error_kind_name(error->kind),
                                   "problem_file", options->problem_file);
        free(safe);
        json_dumpf(result, stdout, JSON_COMPACT);
        putchar('\n');
        fflush(stdout); /* a conversation waits for it */
        json_decref(result);
    }
    console_complain(options, error, NULL);
    const int status = error_exit_status(error);
    error_clear(error);
    return status;
}

/* Why output was lost that no command has answered for; otherwise 0. */
static int write_failure;

void console_flush(void) {
    /* A write that failed earlier may have left nothing to flush. */
    if (fflush(stdout) != 0 || ferror(stdout))
        write_failure = errno;
}

int console_finish(int status) {
    if (fflush(stdout) != 0)
        write_failure = errno;
    if (!write_failure || write_failure == EPIPE)
        return status;
    fprintf(stderr, "planscope: cannot write the output: %s\n", strerror(write_failure));
    return error_exit_status(&(Error){.kind = ERROR_SYSTEM});
}
