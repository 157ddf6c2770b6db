/* The terminal. Only this folder knows ncurses, and only the screen's thread calls it.
 *
 * Callers always write UTF-8 and an Ink, the name of a text style; what the terminal lacks
 * (colours, characters beyond ASCII) is made up for here. Between terminal_open and terminal_close
 * the terminal is restored on every fatal signal and on suspension. */
#pragma once

#include "base/error.h"
#include "tui/terminal/keyboard.h"

#include <stddef.h>

typedef enum {
    INK_PLAIN,
    INK_STRONG,
    INK_FAINT,
    INK_ACCENT,
    INK_HEADING,
    INK_GOOD,
    INK_BAD,
    INK_NOTICE,
    INK_TITLE,
    INK_TITLE_STRONG,
    INK_SELECTED,
    INK_COUNT,
} Ink;

MUST_CHECK bool terminal_open(Error *error);
void terminal_close(void);
/* Whether the terminal has gone, as after a dropped connection. */
bool terminal_lost(void);

int terminal_height(void);
int terminal_width(void);
/* Otherwise each character is drawn as one from ASCII. */
bool terminal_has_unicode(void);

/* Starts a new frame, which stays unseen until terminal_show. */
void terminal_begin(void);
/* Writes at most `columns` of the text, and returns how many it took. */
int terminal_write(int y, int x, Ink ink, const char *text, size_t length, int columns);
/* Shows the cursor there in this frame. */
void terminal_place_cursor(int y, int x);
/* In this frame, a click on those columns is read as the key. */
void terminal_mark_key(int y, int x, int columns, const char *key);
void terminal_show(void);
/* Forgets what is on the terminal, so that the next frame is sent whole. */
void terminal_forget(void);

/* Waits for a key, or until the descriptor can be read (if it is not -1), or that long. */
void terminal_wait(int descriptor, int milliseconds);
/* False if no input is waiting. */
bool terminal_read(Input *input);
/* Switches the mouse on or off, and returns whether it is on. */
bool terminal_toggle_mouse(void);

/* Around another program's use of the terminal. */
void terminal_lend(void);
void terminal_take_back(void);
/* Lends it to the user's editor, to edit the file at that line (if it is not 0). An editor with a
 * window of its own may return before the file is changed. */
MUST_CHECK bool editor_open(const char *path, unsigned line, Error *error);
