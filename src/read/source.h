/* The text of a file, places in it, and compiler-style messages about them.
 *
 * A file is UTF-8 or else Latin-1. Its text here is valid UTF-8 with \n line ends, plain spaces and
 * no zero byte. Decoding keeps every line on its number. */
#pragma once

#include "base/containers/vector.h"
#include "base/error.h"
#include "base/text/text.h"

typedef struct {
    char *path;
    char *text;
    size_t length;
    Text bytes; /* the file as it was read */
    bool is_latin1;
    size_t lines_before; /* in the stream that it is a piece of; place_write counts them too */
    IdVector line_starts;
    IdVector tabs; /* the spaces that were tabs */
    /* The first thing outside a comment that decoding mended and other planners reject, or NULL. */
    const char *oddity;
    uint32_t oddity_offset;
} Source;

MUST_CHECK bool source_read(const char *path, Source **source, Error *error);
/* As if the bytes had been read from `path`. */
MUST_CHECK bool source_decode(const char *path, const char *bytes, size_t length, Source **source,
                              Error *error);
/* The same for bytes that come after so many lines. */
MUST_CHECK bool source_decode_piece(const char *path, size_t lines_before, const char *bytes,
                                    size_t length, Source **source, Error *error);
void source_free(Source *source);

/* Replaces a stretch of Source.text. The new text is UTF-8 with \n line ends. */
typedef struct {
    uint32_t offset, length;
    const char *text;
} Splice;

/* The file's bytes with the splices made, which are sorted and do not overlap. All else stays byte
 * for byte. New text gets the file's encoding, and the line end of the line that it is put in.
 * False if that encoding cannot hold it; the caller frees the bytes even then. */
MUST_CHECK bool source_rewrite(const Source *source, const Splice *splices, size_t count,
                               Text *bytes);

/* A stretch of a source. What was never written down, such as the type `object`, has no source. */
typedef struct {
    const Source *source;
    uint32_t offset, length;
} Place;

/* Both count from 1, and columns count characters. The place must have a source. */
uint32_t place_line(Place place);
uint32_t place_column(Place place);

/* Appends "FILE:LINE:COLUMN". */
void place_write(Place place, Text *out);
/* Appends "FILE:LINE:COLUMN: SEVERITY: MESSAGE" and the source line with a caret below it, each
 * ending in a newline. A place without a source gives only "SEVERITY: MESSAGE". */
void place_message(Place place, const char *severity, const char *message, Text *out);
