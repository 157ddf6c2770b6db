#include "tui/terminal/terminal.h"

#include "base/containers/vector.h"
#include "base/text/unicode.h"
#include "tui/terminal/signals.h"

#include <langinfo.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <uninorm.h>
#include <unistd.h>

#define NCURSES_WIDECHAR 1
#define NCURSES_NOMACROS
#include <curses.h>

enum { DELETE = 127, ESCAPE_MILLISECONDS = 25, DEFAULT = -1 };

/* Bracketed paste, which terminfo seldom lists. An ANSI terminal that lacks it ignores these. */
static const char PASTES_ON[] = "\033[?2004h", PASTES_OFF[] = "\033[?2004l";

typedef struct {
    int y, x, columns;
    char key[KEY_NAME_LENGTH];
} KeyMark;

typedef struct {
    short foreground, background;
    attr_t attributes;
} InkStyle;

/* The 256 colours are middle tones, which can be read on white and on black. */
static const struct {
    InkStyle rich, basic;
    attr_t colourless;
} STYLES[INK_COUNT] = {
    [INK_PLAIN] = {{DEFAULT, DEFAULT, 0}, {DEFAULT, DEFAULT, 0}, 0},
    [INK_STRONG] = {{DEFAULT, DEFAULT, A_BOLD}, {DEFAULT, DEFAULT, A_BOLD}, A_BOLD},
    [INK_FAINT] = {{244, DEFAULT, 0}, {DEFAULT, DEFAULT, A_DIM}, A_DIM},
    [INK_ACCENT] = {{32, DEFAULT, 0}, {COLOR_CYAN, DEFAULT, 0}, 0},
    [INK_HEADING] = {{32, DEFAULT, A_BOLD}, {COLOR_CYAN, DEFAULT, A_BOLD}, A_BOLD},
    [INK_GOOD] = {{35, DEFAULT, 0}, {COLOR_GREEN, DEFAULT, 0}, 0},
    [INK_BAD] = {{167, DEFAULT, 0}, {COLOR_RED, DEFAULT, 0}, 0},
    [INK_NOTICE] = {{172, DEFAULT, 0}, {COLOR_MAGENTA, DEFAULT, 0}, A_BOLD},
    [INK_TITLE] = {{153, 24, 0}, {COLOR_WHITE, COLOR_BLUE, 0}, A_REVERSE},
    [INK_TITLE_STRONG] = {{231, 24, A_BOLD}, {COLOR_WHITE, COLOR_BLUE, A_BOLD}, A_REVERSE | A_BOLD},
    [INK_SELECTED] = {{231, 25, 0}, {DEFAULT, DEFAULT, A_REVERSE}, A_REVERSE},
};

static struct {
    SCREEN *screen;
    bool ansi, unicode, mouse, lost, cursor_placed;
    int cursor_y, cursor_x;
    attr_t attributes[INK_COUNT];
    VECTOR(KeyMark) marks; /* of this frame */
} terminal;

static void choose_styles(void) {
    const char *refused = getenv("NO_COLOR");
    const bool coloured = !(refused && *refused) && has_colors() && start_color() == OK &&
                          use_default_colors() == OK && COLOR_PAIRS > INK_COUNT;
    for (int ink = 0; ink < INK_COUNT; ink++) {
        terminal.attributes[ink] = STYLES[ink].colourless;
        if (!coloured)
            continue;
        /* Direct-colour terminals take these numbers for RGB values. */
        const InkStyle style = COLORS == 256 ? STYLES[ink].rich : STYLES[ink].basic;
        init_pair((short)(ink + 1), style.foreground, style.background);
        terminal.attributes[ink] = style.attributes | (attr_t)COLOR_PAIR(ink + 1);
    }
}

/* Without its padding, such as $<2>, which is a note to ncurses and not for the terminal. */
static void append_capability(Text *out, const char *name) {
    for (const char *at = tigetstr(name); at && *at; at++) {
        if (at[0] == '$' && at[1] == '<' && strchr(at, '>'))
            at = strchr(at, '>');
        else
            text_append_bytes(out, at, 1);
    }
}

static void mark_pastes(bool on) {
    if (!terminal.ansi)
        return;
    fputs(on ? PASTES_ON : PASTES_OFF, stdout);
    fflush(stdout);
}

/* What undoes our use of the terminal, for a signal handler, which cannot call ncurses. */
static void prepare_reset_sequence(void) {
    Text sequence = {0};
    text_append(&sequence, terminal.ansi ? PASTES_OFF : "");
    if (terminal.mouse)
        text_append(&sequence, "\033[?1006;1000l");
    static const char *const capabilities[] = {"sgr0", "cnorm", "rmkx", "rmcup"};
    for (size_t i = 0; i < COUNT_OF(capabilities); i++)
        append_capability(&sequence, capabilities[i]);
    signals_set_reset_sequence(text_string(&sequence));
    text_free(&sequence);
}

bool terminal_open(Error *error) {
    terminal.unicode = strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
    if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
        return FAIL(error, ERROR_INPUT, "the navigator needs a terminal; use -c to run commands");
    signals_catch();
    terminal.screen = newterm(NULL, stdout, stdin);
    if (!terminal.screen || !tigetstr("cup")) {
        terminal_close();
        const char *name = getenv("TERM");
        return FAIL(error, ERROR_INPUT,
                    "the terminal type '%s' cannot show the navigator; set TERM, or use --repl",
                    name ? name : "");
    }
    cbreak();
    noecho();
    nonl();
    keypad(stdscr, TRUE);
    typeahead(-1);
    if (!getenv("ESCDELAY"))
        set_escdelay(ESCAPE_MILLISECONDS);
    choose_styles();
    terminal.ansi = strncmp(tigetstr("cup"), "\033[", 2) == 0;
    mark_pastes(true);
    prepare_reset_sequence();
    return true;
}

void terminal_close(void) {
    if (terminal.screen) {
        terminal_lend();
        delscreen(terminal.screen);
        terminal.screen = NULL;
    }
    VECTOR_FREE(terminal.marks);
    keyboard_free();
    signals_release();
}

bool terminal_lost(void) {
    return terminal.lost;
}

int terminal_height(void) {
    return getmaxy(stdscr);
}

bool terminal_has_unicode(void) {
    return terminal.unicode;
}

int terminal_width(void) {
    return getmaxx(stdscr);
}

void terminal_begin(void) {
    werase(stdscr);
    terminal.marks.count = 0;
    terminal.cursor_placed = false;
}

static wchar_t ascii_fallback(uint32_t character) {
    static const wchar_t drawn[] = L"─━│┃·…›‹→←↑↓▸●○◆✓✗−≤█▓▒░◐◓◑◒×∥┌├└┤┼┘┴";
    static const wchar_t plain[] = L"-=||.~><><^v>*o*+x-<#*+:|/-\\x=+++++++";
    _Static_assert(sizeof drawn == sizeof plain, "one fallback for each");
    const wchar_t *found = wcschr(drawn, (wchar_t)character);
    if (found)
        return plain[found - drawn];
    ucs4_t parts[UC_DECOMPOSITION_MAX_LENGTH];
    while (character > DELETE && uc_canonical_decomposition(character, parts) > 0)
        character = parts[0];
    return character < DELETE ? (wchar_t)character : L'?';
}

int terminal_write(int y, int x, Ink ink, const char *text, size_t length, int columns) {
    if (columns <= 0)
        return 0;
    length = unicode_fit(text, length, (size_t)columns);
    const bool visible = wmove(stdscr, y, x) == OK;
    wattrset(stdscr, (int)terminal.attributes[ink]);
    for (size_t at = 0, size; visible && at < length; at += size) {
        uint32_t character;
        size = unicode_decode(text + at, length - at, &character);
        wchar_t shown = unicode_is_unsafe(character) ? L'\uFFFD' : (wchar_t)character;
        size_t copies = 1;
        if (!terminal.unicode && shown > DELETE) {
            shown = ascii_fallback((uint32_t)shown);
            copies = unicode_width(text + at, size);
        }
        while (copies--)
            waddnwstr(stdscr, &shown, 1);
    }
    return (int)unicode_width(text, length);
}

void terminal_place_cursor(int y, int x) {
    terminal.cursor_placed = true;
    terminal.cursor_y = y;
    terminal.cursor_x = x;
}

void terminal_show(void) {
    curs_set(terminal.cursor_placed);
    if (terminal.cursor_placed)
        wmove(stdscr, terminal.cursor_y, terminal.cursor_x);
    wrefresh(stdscr);
}

void terminal_forget(void) {
    clearok(curscr, TRUE);
}

void terminal_wait(int descriptor, int milliseconds) {
    struct pollfd watched[] = {{STDIN_FILENO, POLLIN, 0}, {descriptor, POLLIN, 0}};
    if (poll(watched, COUNT_OF(watched), milliseconds) > 0 &&
        (watched[0].revents & (POLLHUP | POLLERR | POLLNVAL)))
        terminal.lost = true;
}

void terminal_lend(void) {
    mark_pastes(false);
    endwin();
}

void terminal_take_back(void) {
    terminal_forget();
    wrefresh(stdscr);
    mark_pastes(true);
}

void terminal_mark_key(int y, int x, int columns, const char *key) {
    KeyMark mark = {y, x, columns, ""};
    snprintf(mark.key, sizeof mark.key, "%s", key);
    VECTOR_PUSH(terminal.marks, mark);
}

bool terminal_read(Input *input) {
    if (signals_take_suspension()) {
        terminal_lend();
        signals_suspend();
        terminal_take_back();
    }
    if (!keyboard_read(input))
        return false;
    VECTOR_EACH (mark, terminal.marks) {
        if (input->kind == INPUT_CLICK && input->y == mark->y && input->x >= mark->x &&
            input->x < mark->x + mark->columns) {
            input->kind = INPUT_KEY;
            memcpy(input->key, mark->key, sizeof input->key);
        }
    }
    return true;
}

bool terminal_toggle_mouse(void) {
    const mmask_t wanted = BUTTON1_PRESSED | BUTTON4_PRESSED | BUTTON5_PRESSED;
    mouseinterval(0);
    terminal.mouse = mousemask(terminal.mouse ? 0 : wanted, NULL) != 0;
    prepare_reset_sequence();
    return terminal.mouse;
}
