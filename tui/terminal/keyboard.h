/* Turns what the terminal sends into named keys, clicks and pasted text.
 *
 * An escape sequence is taken whole: it is one key, or nothing if it is unknown. So neither its
 * letters nor those of a paste can pass for keys. */
#pragma once

#include <stdbool.h>

enum { KEY_NAME_LENGTH = 16 };

typedef enum { INPUT_KEY, INPUT_PASTE, INPUT_CLICK, INPUT_WHEEL, INPUT_RESIZE } InputKind;

typedef struct {
    InputKind kind;
    char key[KEY_NAME_LENGTH]; /* as in the key table; a turn of the wheel is "Up" or "Down" */
    const char *typed; /* the key's character, or the paste as one line; until the next read */
    int y, x;          /* of a click */
} Input;

/* False if no input is waiting. */
bool keyboard_read(Input *input);
void keyboard_free(void);
