#include "space/saved.h"

#include "base/system/file.h"
#include "base/text/unicode.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>
#include <unictype.h>

static const char MAGIC[] = "planscope-route";
/* Format 2 adds `max-cost` and `sequential`, and is written only where one of them is needed. */
enum { FIRST_FORMAT = 1, LATEST_FORMAT = 2 };

SavedRoute saved_route_of(const Space *space) {
    const LoadedTask *loaded = space_loaded(space);
    SavedRoute saved = {.domain_path = loaded->domain_path ? mem_strdup(loaded->domain_path) : NULL,
                        .problem_path = mem_strdup(loaded->problem_path),
                        .fingerprint = loaded->fingerprint,
                        .settings = *space_settings(space)};
    saved.settings.first_path = saved.settings.second_path = NULL;
    VECTOR_EACH (entry, *space_route(space))
        VECTOR_PUSH(saved.entries, (SavedEntry){entry->kind, mem_strdup(entry->argument)});
    return saved;
}

void saved_route_free(SavedRoute *saved) {
    free(saved->domain_path);
    free(saved->problem_path);
    VECTOR_EACH (entry, saved->entries)
        free(entry->argument);
    VECTOR_FREE(saved->entries);
    *saved = (SavedRoute){0};
}

/* ---- Writing ---- */

/* Escapes whatever reading the file back as text would change or take for something else. */
static void write_escaped(const char *path, Text *out) {
    for (const char *at = path; *at;) {
        uint32_t character;
        const size_t length = unicode_decode(at, strlen(at), &character);
        const bool inner_space = character == ' ' && at != path && at[1];
        const bool plain = character < 0x80 ? isgraph((int)character) && !strchr("%;", *at)
                                            : uc_is_alnum(character);
        for (const char *end = at + length; at < end; at++)
            if (plain || inner_space)
                text_append_bytes(out, at, 1);
            else
                text_printf(out, "%%%02X", (unsigned char)*at);
    }
}

/* A task that shares no folder with the file does not move with it. */
static void write_path(const char *key, const char *folder, const char *path, Text *out) {
    /* A file that is a link moves as a link. */
    const char *slash = strrchr(path, '/');
    char *written_folder = path_folder(path), *place = path_absolute(written_folder);
    char *absolute = path_join(place, slash ? slash + 1 : path);
    free(written_folder);
    free(place);
    const size_t top = strcspn(absolute + 1, "/") + 1;
    const bool related =
        strncmp(absolute, folder, top) == 0 && (!folder[top] || folder[top] == '/');
    char *relative = path_relative(folder, absolute);
    text_printf(out, "%s ", key);
    write_escaped(related ? relative : absolute, out);
    text_append(out, "\n");
    free(relative);
    free(absolute);
}

/* Where the file really is, so that `..` means the same on writing and on reading. */
static char *real_folder(const char *path) {
    char *absolute = path_absolute(path), *folder = path_folder(absolute);
    char *real = path_absolute(folder);
    free(folder);
    free(absolute);
    return real;
}

/* Format 1 has no word for the default horizon, and writes it as +0. So a chosen +0, which
 * `cheapest` obeys, is written as x1. */
static void write_settings(const Settings *settings, Text *out) {
    const HorizonSpec horizon = settings->horizon;
    text_append(out, "horizon ");
    if (horizon.chosen && horizon.kind == HORIZON_PLUS && !horizon.amount)
        text_append(out, "x1");
    else
        horizon_write(horizon, out);
    if (settings->max_cost.kind != COST_NONE) {
        text_append(out, "\nmax-cost ");
        cost_spec_write(settings->max_cost, out);
    }
    text_printf(out, "\nengine %s\nkeep-noops %s\n%sseed %" PRIu64 "\n",
                engine_name(settings->engine), settings->keep_noops ? "yes" : "no",
                settings->sequential ? "sequential yes\n" : "", settings->seed);
}

bool space_save(const Space *space, const char *path, Error *error) {
    const LoadedTask *loaded = space_loaded(space);
    const Settings *settings = space_settings(space);
    char *folder = real_folder(path);
    Text text = {0};
    const bool is_plain = settings->max_cost.kind == COST_NONE && !settings->sequential;
    text_printf(&text, "%s %d\n", MAGIC, is_plain ? FIRST_FORMAT : LATEST_FORMAT);
    if (loaded->domain_path)
        write_path("domain", folder, loaded->domain_path, &text);
    write_path("problem", folder, loaded->problem_path, &text);
    text_printf(&text, "fingerprint %016" PRIx64 "\n", loaded->fingerprint);
    write_settings(settings, &text);
    VECTOR_EACH (entry, *space_route(space))
        text_printf(&text, "%s %s\n", entry_verb(entry->kind), entry->argument);
    text_append(&text, "end\n");
    const bool written = file_write(path, text_string(&text), error);
    text_free(&text);
    free(folder);
    return written;
}

/* ---- Reading ---- */

typedef struct {
    const char *path;
    SavedRoute *saved;
    size_t line;
    bool begun, ended;
} Reader;

static bool is(const char *word, const char *expected) {
    return strcasecmp(word, expected) == 0;
}

static bool read_number(const char *text, int base, uint64_t *number, Error *error) {
    char *end;
    errno = 0;
    *number = strtoull(text, &end, base);
    return (isxdigit((unsigned char)*text) && !*end && !errno) ||
           FAIL(error, ERROR_INPUT, "'%s' is not a number", text);
}

static bool read_path(const Reader *reader, const char *value, char **path, Error *error) {
    if (!*value)
        return FAIL(error, ERROR_INPUT, "a file's name is missing");
    Text plain = {0};
    for (; *value; value++) {
        char byte = *value;
        if (byte == '%' && isxdigit((unsigned char)value[1]) && isxdigit((unsigned char)value[2])) {
            byte = (char)strtol((char[]){value[1], value[2], '\0'}, NULL, 16);
            value += 2;
        }
        text_append_bytes(&plain, &byte, 1);
    }
    char *folder = real_folder(reader->path);
    free(*path);
    *path = path_join(folder, text_string(&plain));
    free(folder);
    text_free(&plain);
    return true;
}

static bool read_version(const char *key, const char *value, Error *error) {
    uint64_t version;
    if (!is(key, MAGIC) || !read_number(value, 10, &version, error) || !version)
        return FAIL(error, ERROR_INPUT, "this is not a saved route, which begins with '%s %d'",
                    MAGIC, FIRST_FORMAT);
    return version <= LATEST_FORMAT ||
           FAIL(error, ERROR_INPUT,
                "this route was saved by a newer version of planscope, in format %" PRIu64
                "; this one reads up to format %d",
                version, LATEST_FORMAT);
}

static bool read_setting(const char *key, const char *value, Settings *settings, Error *error) {
    if (is(key, "horizon"))
        return horizon_parse(is(value, "+0") ? "auto" : value, &settings->horizon, error);
    if (is(key, "max-cost"))
        return cost_spec_parse(value, &settings->max_cost, error);
    if (is(key, "engine"))
        return engine_parse(value, &settings->engine, error);
    if (is(key, "seed"))
        return read_number(value, 10, &settings->seed, error);
    if (!is(key, "keep-noops") && !is(key, "sequential"))
        return FAIL(error, ERROR_INPUT, "'%s' is no part of a saved route", key);
    *(is(key, "sequential") ? &settings->sequential : &settings->keep_noops) = is(value, "yes");
    return is(value, "yes") || is(value, "no") ||
           FAIL(error, ERROR_INPUT, "%s is yes or no, not '%s'", key, value);
}

static bool read_field(Reader *reader, const char *key, const char *value, Error *error) {
    SavedRoute *saved = reader->saved;
    if (!reader->begun) {
        reader->begun = true;
        return read_version(key, value, error);
    }
    if (reader->ended)
        return FAIL(error, ERROR_INPUT, "nothing may follow 'end'");
    for (EntryKind kind = ENTRY_REQUIRE; kind <= ENTRY_STEP; kind++)
        if (is(key, entry_verb(kind))) {
            VECTOR_PUSH(saved->entries, (SavedEntry){kind, mem_strdup(value)});
            return true;
        }
    if (is(key, "domain")) {
        saved->domain_line = reader->line;
        return read_path(reader, value, &saved->domain_path, error);
    }
    if (is(key, "problem")) {
        saved->problem_line = reader->line;
        return read_path(reader, value, &saved->problem_path, error);
    }
    if (is(key, "fingerprint"))
        return read_number(value, 16, &saved->fingerprint, error);
    if (!is(key, "end"))
        return read_setting(key, value, &saved->settings, error);
    reader->ended = true;
    return saved->problem_path || FAIL(error, ERROR_INPUT, "the route names no problem file");
}

static bool read_line(Reader *reader, char *line, Error *error) {
    static const char BLANKS[] = " \t\r";
    size_t length = strcspn(line, ";");
    while (length && strchr(BLANKS, line[length - 1]))
        length--;
    line[length] = '\0';
    char *key = line + strspn(line, BLANKS);
    char *key_end = key + strcspn(key, BLANKS);
    const char *value = key_end + strspn(key_end, BLANKS);
    *key_end = '\0';
    return !*key || read_field(reader, key, value, error);
}

bool saved_route_parse(const char *path, const char *text, SavedRoute *saved, Error *error) {
    *saved = (SavedRoute){0};
    Reader reader = {.path = path, .saved = saved};
    char *copy = mem_strdup(text), *rest = copy;
    bool read = true;
    while (read && rest) {
        reader.line++;
        read = read_line(&reader, strsep(&rest, "\n"), error);
    }
    /* A last line that was cut off is wrong only because of that. */
    const bool foreign = !read && reader.line == 1 && strncasecmp(text, MAGIC, strlen(text)) != 0;
    if (!rest && !reader.ended && !foreign)
        read = FAIL(error, ERROR_INPUT, "this saved route is truncated: its 'end' line is missing");
    free(copy);
    if (!read) {
        error_set(error, error->kind, "%s:%zu:1: error: %s", path, reader.line, error->message);
        saved_route_free(saved);
    }
    return read;
}
