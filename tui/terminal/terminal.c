#include "tui/terminal/terminal.h"

#include "base/unicode.h"
#include "tui/terminal/signals.h"

#include <errno.h>
#include <langinfo.h>
#include <locale.h>
#include <poll.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <uninorm.h>
#include <unistd.h>

#define NCURSES_WIDECHAR 1
#define NCURSES_NOMACROS
#include <curses.h>

enum { ESCAPE = 27, DELETE = 127, ESCAPE_MILLISECONDS = 25, DEFAULT = -1, SHELL_NOT_FOUND = 127 };

typedef struct {
    short front, back;
    attr_t attributes;
} Look;

/* The 256 colours are middle tones, which can be read on white and on black. */
static const struct {
    Look rich, basic;
    attr_t colourless;
} LOOKS[INK_COUNT] = {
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
    bool unicode, mouse, lost, cursor_placed;
    int cursor_y, cursor_x;
    attr_t attributes[INK_COUNT];
} terminal;

static void choose_looks(void) {
    const char *refused = getenv("NO_COLOR");
    const bool coloured = !(refused && *refused) && has_colors() && start_color() == OK &&
                          use_default_colors() == OK && COLOR_PAIRS > INK_COUNT;
    for (int ink = 0; ink < INK_COUNT; ink++) {
        terminal.attributes[ink] = LOOKS[ink].colourless;
        if (!coloured)
            continue;
        /* Direct-colour terminals take these numbers for RGB values. */
        const Look look = COLORS == 256 ? LOOKS[ink].rich : LOOKS[ink].basic;
        init_pair((short)(ink + 1), look.front, look.back);
        terminal.attributes[ink] = look.attributes | (attr_t)COLOR_PAIR(ink + 1);
    }
}

static void append_capability(Text *out, const char *name) {
    const char *sequence = tigetstr(name);
    if (sequence)
        text_append(out, sequence);
}

/* What undoes our use of the terminal, for a signal handler, which cannot call ncurses. */
static void prepare_rescue(void) {
    Text sequence = {0};
    if (terminal.mouse)
        text_append(&sequence, "\033[?1006;1000l");
    static const char *const capabilities[] = {"sgr0", "cnorm", "rmkx", "rmcup"};
    for (size_t i = 0; i < COUNT_OF(capabilities); i++)
        append_capability(&sequence, capabilities[i]);
    signals_set_rescue(text_string(&sequence));
    text_free(&sequence);
}

bool terminal_open(Error *error) {
    setlocale(LC_CTYPE, "");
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
    nodelay(stdscr, TRUE);
    typeahead(-1);
    if (!getenv("ESCDELAY"))
        set_escdelay(ESCAPE_MILLISECONDS);
    choose_looks();
    prepare_rescue();
    return true;
}

void terminal_close(void) {
    if (terminal.screen) {
        endwin();
        delscreen(terminal.screen);
        terminal.screen = NULL;
    }
    signals_release();
}

bool terminal_lost(void) {
    return terminal.lost;
}

int terminal_height(void) {
    return getmaxy(stdscr);
}

int terminal_width(void) {
    return getmaxx(stdscr);
}

void terminal_begin(void) {
    werase(stdscr);
    terminal.cursor_placed = false;
}

static wchar_t ascii_likeness(uint32_t character) {
    static const wchar_t drawn[] = L"─━│┃·…›‹→←↑↓▸●○◆✓✗−≤█▓▒░◐◓◑◒";
    static const wchar_t plain[] = L"-=||.~><><^v>*o*+x-<#*+:|/-\\";
    _Static_assert(sizeof drawn == sizeof plain, "one likeness for each");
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
            shown = ascii_likeness((uint32_t)shown);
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

static bool name_key(Input *input, const char *name) {
    snprintf(input->key, sizeof input->key, "%s", name);
    return true;
}

static bool read_mouse(Input *input) {
    MEVENT event;
    if (getmouse(&event) != OK)
        return false;
    *input = (Input){.kind = INPUT_CLICK, .y = event.y, .x = event.x};
    if (!(event.bstate & (BUTTON4_PRESSED | BUTTON5_PRESSED)))
        return event.bstate & BUTTON1_PRESSED;
    input->kind = INPUT_WHEEL;
    return name_key(input, event.bstate & BUTTON4_PRESSED ? "Up" : "Down");
}

static bool read_special(wint_t code, Input *input) {
    static const struct {
        wint_t code;
        const char *name;
    } names[] = {
        {KEY_UP, "Up"},       {KEY_DOWN, "Down"},      {KEY_LEFT, "Left"},
        {KEY_RIGHT, "Right"}, {KEY_PPAGE, "PgUp"},     {KEY_NPAGE, "PgDn"},
        {KEY_HOME, "Home"},   {KEY_END, "End"},        {KEY_DC, "Delete"},
        {KEY_ENTER, "Enter"}, {KEY_BTAB, "Shift-Tab"}, {KEY_BACKSPACE, "Backspace"},
        {KEY_F(1), "F1"},
    };
    if (code == KEY_MOUSE)
        return read_mouse(input);
    if (code == KEY_RESIZE) {
        input->kind = INPUT_RESIZE;
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (names[i].code == code)
            return name_key(input, names[i].name);
    return false;
}

static bool read_character(wint_t character, Input *input) {
    switch (character) {
    case '\r':
    case '\n':
        return name_key(input, "Enter");
    case '\t':
        return name_key(input, "Tab");
    case '\b':
    case DELETE:
        return name_key(input, "Backspace");
    case ESCAPE:
        return name_key(input, "Esc");
    default:
        break;
    }
    if (character < ' ') {
        snprintf(input->key, sizeof input->key, "Ctrl-%c", (char)('@' + character));
        return true;
    }
    Text typed = {0};
    unicode_append(&typed, character);
    snprintf(input->typed, sizeof input->typed, "%s", text_string(&typed));
    text_free(&typed);
    return name_key(input, character == ' ' ? "Space" : input->typed);
}

/* After endwin has lent the terminal to another program. */
static void take_back(void) {
    terminal_forget();
    wrefresh(stdscr);
}

bool terminal_read(Input *input) {
    if (signals_take_suspension()) {
        endwin();
        signals_suspend();
        take_back();
    }
    *input = (Input){.kind = INPUT_KEY};
    if (signals_take_interrupt())
        return name_key(input, "Ctrl-C");
    for (;;) {
        wint_t code;
        const int status = wget_wch(stdscr, &code);
        if (status == ERR)
            return false;
        if (status == KEY_CODE_YES ? read_special(code, input) : read_character(code, input))
            return true;
        *input = (Input){.kind = INPUT_KEY};
    }
}

bool terminal_toggle_mouse(void) {
    const mmask_t wanted = BUTTON1_PRESSED | BUTTON4_PRESSED | BUTTON5_PRESSED;
    mouseinterval(0);
    terminal.mouse = mousemask(terminal.mouse ? 0 : wanted, NULL) != 0;
    prepare_rescue();
    return terminal.mouse;
}

static const char *chosen_editor(void) {
    static const char *const variables[] = {"VISUAL", "EDITOR"};
    for (size_t i = 0; i < COUNT_OF(variables); i++) {
        const char *editor = getenv(variables[i]);
        if (editor && *editor)
            return editor;
    }
    return "vi";
}

bool terminal_edit(const char *path, unsigned line, Error *error) {
    /* The editor's name may hold options, so a shell splits it; the path is only an argument. */
    char *script = text_format("%s \"$@\"", chosen_editor());
    char *place = text_format("+%u", line);
    char *file = text_format("%s%s", *path == '/' ? "" : "./", path);
    char *arguments[] = {"sh", "-c", script, "sh", line ? place : file, line ? file : NULL, NULL};
    endwin();
    pid_t child;
    int status = 0;
    const int failure = posix_spawn(&child, "/bin/sh", NULL, NULL, arguments, environ);
    while (!failure && waitpid(child, &status, 0) < 0 && errno == EINTR)
        if (signals_take_suspension())
            signals_suspend();
    signals_take_interrupt();
    take_back();
    free(script);
    free(place);
    free(file);
    if (failure || (WIFEXITED(status) && WEXITSTATUS(status) == SHELL_NOT_FOUND))
        return FAIL(error, ERROR_SYSTEM, "cannot run the editor '%s'; set EDITOR", chosen_editor());
    return status == 0 || FAIL(error, ERROR_SYSTEM,
                               "the editor '%s' failed, so nothing was reloaded", chosen_editor());
}
