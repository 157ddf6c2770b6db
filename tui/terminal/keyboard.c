#include "tui/terminal/keyboard.h"

#include "base/text/unicode.h"
#include "tui/terminal/signals.h"

#include <string.h>

#define NCURSES_WIDECHAR 1
#define NCURSES_NOMACROS
#include <curses.h>

/* The wait is for the rest of a sequence that has begun. */
enum { BELL = 7, ESCAPE = 27, DELETE = 127, SEQUENCE_MILLISECONDS = 200, LONGEST_SEQUENCE = 16 };

/* A character, or a key that ncurses has recognised. */
typedef struct {
    wint_t code;
    bool special;
} Stroke;

static Text typed;
static bool pasting; /* a long paste may come in pieces */

static bool next_stroke(Stroke *stroke, int milliseconds) {
    wtimeout(stdscr, milliseconds);
    const int status = wget_wch(stdscr, &stroke->code);
    stroke->special = status == KEY_CODE_YES;
    return status != ERR;
}

static bool is_character(Stroke stroke, wint_t character) {
    return !stroke.special && stroke.code == character;
}

static bool name_key(Input *input, const char *name) {
    snprintf(input->key, sizeof input->key, "%s", name);
    return true;
}

static bool read_mouse(Input *input) {
    MEVENT event;
    if (getmouse(&event) != OK)
        return false;
    *input = (Input){INPUT_CLICK, "", "", event.y, event.x};
    if (!(event.bstate & (BUTTON4_PRESSED | BUTTON5_PRESSED)))
        return event.bstate & BUTTON1_PRESSED;
    input->kind = INPUT_WHEEL;
    return name_key(input, event.bstate & BUTTON4_PRESSED ? "Up" : "Down");
}

/* Each key's names in terminfo, and its usual sequences, for when terminfo lists others. */
static bool name_sequence(Input *input, const char *sequence) {
    static const char *const names[][2] = {
        {"Up", " KEY_UP [A OA "},
        {"Down", " KEY_DOWN [B OB "},
        {"Right", " KEY_RIGHT [C OC "},
        {"Left", " KEY_LEFT [D OD "},
        {"PgUp", " KEY_PPAGE [5~ "},
        {"PgDn", " KEY_NPAGE [6~ "},
        {"Home", " KEY_HOME [H OH [1~ [7~ "},
        {"End", " KEY_END [F OF [4~ [8~ "},
        {"Delete", " KEY_DC [3~ "},
        {"Enter", " KEY_ENTER OM "},
        {"Shift-Tab", " KEY_BTAB [Z "},
        {"Backspace", " KEY_BACKSPACE "},
        {"F1", " KEY_F(1) OP "},
        {"Esc", " [27u "},
        {"Alt-Left", " kLFT3 [1;3D "},
        {"Alt-Right", " kRIT3 [1;3C "},
        {"Ctrl-Left", " kLFT5 [1;5D "},
        {"Ctrl-Right", " kRIT5 [1;5C "},
    };
    char word[2 * LONGEST_SEQUENCE];
    snprintf(word, sizeof word, " %s ", sequence ? sequence : "");
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strstr(names[i][1], word))
            return name_key(input, names[i][0]);
    return false;
}

static bool name_stroke(Stroke stroke, Input *input) {
    const wint_t code = stroke.code;
    if (stroke.special && code == KEY_RESIZE) {
        input->kind = INPUT_RESIZE;
        return true;
    }
    if (stroke.special)
        return code == KEY_MOUSE ? read_mouse(input) : name_sequence(input, keyname((int)code));
    if (code == '\r' || code == '\n')
        return name_key(input, "Enter");
    if (code == '\t')
        return name_key(input, "Tab");
    if (code == '\b' || code == DELETE)
        return name_key(input, "Backspace");
    if (code < ' ')
        return name_key(input, (char[]){'C', 't', 'r', 'l', '-', (char)('@' + code), '\0'});
    unicode_append(&typed, code);
    input->typed = text_string(&typed);
    return name_key(input, code == ' ' ? "Space" : input->typed);
}

/* What follows Esc and `[` or `O`: parameters, and a final letter (ECMA-48). */
static void read_sequence(char sequence[LONGEST_SEQUENCE]) {
    Stroke stroke;
    for (size_t length = 1; next_stroke(&stroke, SEQUENCE_MILLISECONDS) && !stroke.special;) {
        if (length + 1 < LONGEST_SEQUENCE)
            sequence[length++] = (char)(stroke.code < DELETE ? stroke.code : '?');
        /* The Linux console's function keys begin with two brackets, and rxvt's may end in $. */
        const bool ends = stroke.code >= '@' || (stroke.code == '$' && sequence[1] != '?');
        if (ends && strcmp(sequence, "[[") != 0)
            break;
    }
    /* An old-style mouse report has three more bytes. */
    for (int left = strcmp(sequence, "[M") == 0 ? 3 : 0; left > 0; left--)
        next_stroke(&stroke, SEQUENCE_MILLISECONDS);
}

/* A terminal's reply in words, which ends with a bell or with Esc and a backslash. */
static void skip_string(void) {
    Stroke stroke;
    while (next_stroke(&stroke, SEQUENCE_MILLISECONDS) && !is_character(stroke, BELL)) {
        if (is_character(stroke, ESCAPE)) {
            next_stroke(&stroke, SEQUENCE_MILLISECONDS);
            return;
        }
    }
}

/* ncurses has already waited for more, so an Esc that nothing follows is the key itself. */
static bool read_escape(Input *input) {
    Stroke stroke;
    do {
        if (!next_stroke(&stroke, pasting ? SEQUENCE_MILLISECONDS : 0))
            return name_key(input, "Esc");
    } while (is_character(stroke, ESCAPE));
    if (is_character(stroke, '[') || is_character(stroke, 'O')) {
        char sequence[LONGEST_SEQUENCE] = {(char)stroke.code};
        read_sequence(sequence);
        pasting = strcmp(sequence, "[200~") == 0 || (pasting && strcmp(sequence, "[201~") != 0);
        return name_sequence(input, sequence);
    }
    if (pasting)
        return false;
    if (!stroke.special && stroke.code < DELETE && strchr("]PX^_", (int)stroke.code)) {
        skip_string();
        return false;
    }
    if (!name_stroke(stroke, input))
        return false;
    if (input->kind == INPUT_KEY) {
        char name[2 * KEY_NAME_LENGTH];
        snprintf(name, sizeof name, "Alt-%s", input->key);
        name[KEY_NAME_LENGTH - 1] = '\0';
        memcpy(input->key, name, KEY_NAME_LENGTH);
        input->typed = "";
    }
    return true;
}

/* As much of a paste as has come. Line ends become spaces, so that it runs nothing. */
static bool read_paste(Input *input) {
    static bool line_ended;
    Stroke stroke;
    while (pasting && next_stroke(&stroke, 0)) {
        if (is_character(stroke, ESCAPE)) {
            read_escape(input);
        } else if (is_character(stroke, '\r') || is_character(stroke, '\n')) {
            line_ended = true;
        } else if (!stroke.special) {
            text_append(&typed, line_ended ? " " : "");
            line_ended = false;
            unicode_append(&typed, unicode_is_unsafe(stroke.code) ? ' ' : stroke.code);
        }
    }
    line_ended &= pasting;
    *input = (Input){INPUT_PASTE, .typed = text_string(&typed)};
    return typed.count > 0;
}

bool keyboard_read(Input *input) {
    for (;;) {
        text_free(&typed);
        *input = (Input){INPUT_KEY, .typed = ""};
        if (signals_take_interrupt()) {
            pasting = false;
            return name_key(input, "Ctrl-C");
        }
        if (pasting) {
            if (read_paste(input) || pasting)
                return typed.count > 0;
            continue;
        }
        Stroke stroke;
        if (!next_stroke(&stroke, 0))
            return false;
        if (is_character(stroke, ESCAPE) ? read_escape(input) : name_stroke(stroke, input))
            return true;
    }
}

void keyboard_free(void) {
    text_free(&typed);
}
