#include "tui/menu.h"

#include "base/text/unicode.h"
#include "command/render/figures.h"
#include "read/bundled.h"
#include "tui/jobs/recent.h"
#include "tui/teaching/lesson.h"
#include "tui/widgets/list.h"
#include "tui/widgets/prompt.h"
#include "tui/widgets/prose.h"

#include <string.h>

enum { GROUP_COLUMNS = 9, WIDEST_MENU = 110, WAIT_MILLISECONDS = 1000 };
enum { MOST_HERE = 6, FOLDER_DEPTH = 2 };

typedef struct {
    const char *group; /* "" in the list of a folder */
    const char *name, *description;
    MenuChoice choice; /* empty for the item that lists all of the current folder */
} MenuItem;

typedef struct {
    const char *path; /* whose tasks it lists; NULL for the start menu */
    Arena *strings;   /* of the items */
    VECTOR(MenuItem) items;
    IdVector shown; /* the items that pass the filter */
    List list;
    Prompt filter;
} Menu;

static const char *keep(const Menu *menu, const char *string) {
    return string ? arena_strdup(menu->strings, string) : NULL;
}

static void add_item(Menu *menu, const char *group, const char *name, const char *description,
                     MenuChoice choice) {
    choice =
        (MenuChoice){keep(menu, choice.lesson), keep(menu, choice.problem_path),
                     keep(menu, choice.domain_path), keep(menu, choice.horizon), choice.sequential};
    VECTOR_PUSH(menu->items, (MenuItem){group, keep(menu, name), keep(menu, description), choice});
}

/* The file's name, and as many of its last folders. */
static const char *path_ending(const char *path, int folders) {
    const char *at = strchr(path, '\0');
    while (at > path && (at[-1] != '/' || folders-- > 0))
        at--;
    return at;
}

/* Takes over the tasks. */
static void add_tasks(Menu *menu, const char *group, FoundTasks tasks, size_t most) {
    size_t shared = tasks.count ? strlen(tasks.items[0].problem_path) : 0;
    VECTOR_EACH (task, tasks)
        while (shared && (strncmp(task->problem_path, tasks.items[0].problem_path, shared) != 0 ||
                          task->problem_path[shared - 1] != '/'))
            shared--;
    for (size_t i = 0; i < tasks.count && i < most; i++) {
        const FoundTask *task = &tasks.items[i];
        add_item(menu, group,
                 menu->path ? task->problem_path + shared : path_ending(task->problem_path, 1),
                 task->title,
                 (MenuChoice){NULL, task->problem_path, task->domain_path, NULL, false});
    }
    if (tasks.count > most)
        add_item(menu, group, phrase("%zu more…", tasks.count - most).text,
                 "All the tasks of this folder", (MenuChoice){0});
    found_tasks_free(&tasks);
}

static void add_lesson(Menu *menu, const char *name) {
    Lesson lesson;
    Error error = {0};
    const char *title = lesson_read(name, &lesson, &error) ? lesson.title : error.message;
    add_item(menu, "Learn", name, title, (MenuChoice){.lesson = name});
    lesson_free(&lesson);
    error_clear(&error);
}

static void fill_start_menu(Menu *menu) {
    Strings lessons = lesson_names();
    for (int tutorial = 1; tutorial >= 0; tutorial--)
        VECTOR_EACH (name, lessons)
            if ((strcmp(*name, DEFAULT_LESSON) == 0) == tutorial)
                add_lesson(menu, *name);
    strings_free(&lessons);
    const FoundTasks recent = recent_tasks();
    menu->list.cursor = recent.count ? (int)menu->items.count : 0;
    add_tasks(menu, "Recent", recent, SIZE_MAX);
    add_tasks(menu, "Here", tasks_find(".", 0), MOST_HERE);
    ExampleList examples = examples_list();
    VECTOR_EACH (example, examples)
        add_item(menu, example->broken ? "Debug" : "Explore", example->name, example->description,
                 (MenuChoice){NULL, example->problem_path, example->domain_path, example->horizon,
                              example->sequential});
    examples_free(&examples);
}

/* Returns the width of the longest name. */
static int apply_filter(Menu *menu) {
    char *filter = unicode_fold(text_string(&menu->filter.line), menu->filter.line.count);
    int widest = 0;
    menu->shown.count = 0;
    VECTOR_EACH (item, menu->items) {
        char *name = unicode_fold(item->name, strlen(item->name));
        if (filter_matches(filter, name))
            VECTOR_PUSH(menu->shown, (uint32_t)(item - menu->items.items));
        widest = larger(widest, text_columns(item->name));
        free(name);
    }
    free(filter);
    return widest;
}

static MenuItem *item_at(const Menu *menu, int row) {
    return &menu->items.items[menu->shown.items[row]];
}

static void draw_items(Menu *menu, Rect area) {
    const int widest = apply_filter(menu);
    const Rect selected = rect_inset(cut_bottom(&area, 2));
    list_place(&menu->list, area, menu->shown.count);
    for (int row = menu->list.top; row < list_end(&menu->list); row++) {
        const MenuItem *item = item_at(menu, row);
        const bool opens = row == menu->list.top || item_at(menu, row - 1)->group != item->group;
        Pen pen = list_pen(&menu->list, row);
        Pen group = pen_take(&pen, menu->path ? 0 : GROUP_COLUMNS);
        pen_put(&group, INK_HEADING, opens ? item->group : "");
        const int start = pen.x;
        pen_printf(&pen, INK_STRONG, "%s  ", item->name);
        pen_take(&pen, smaller(widest + 2, menu->path ? 50 : area.width / 3) - (pen.x - start));
        if (row == menu->list.cursor && text_columns(item->description) > pen_room(&pen))
            prose_draw(selected, item->description, NULL);
        pen_put(&pen, INK_PLAIN, item->description);
    }
    if (menu->shown.count == 0)
        prose_draw_centred(
            area, menu->items.count ? "Nothing matches."
                                    : NOTICE
                      "The examples were not found; PLANSCOPE_DATA can name their folder.");
}

static void draw(Menu *menu) {
    Rect area = {0, 0, terminal_height(), terminal_width()};
    terminal_begin();
    Pen title = draw_title_bar(cut_top(&area, 1));
    pen_put(&title, INK_TITLE_STRONG,
            menu->path ? menu->path : "explore all plans of a planning task");
    const Rect last_line = cut_lower_pane(&area, 1);
    if (menu->filter.kind != PROMPT_NONE) {
        prompt_draw(&menu->filter, last_line, area);
    } else {
        Pen keys = pen_at(rect_inset(last_line), 0);
        pen_key(&keys, "Enter", "open");
        pen_key(&keys, "j k", "move");
        pen_key(&keys, "/", "filter");
        pen_key(&keys, "q", "quit");
    }
    area = cut_left(&area, WIDEST_MENU);
    Rect intro = rect_inset(cut_top(&area, menu->path ? 3 : 4));
    cut_top(&intro, 1);
    prose_draw(
        intro,
        menu->path
            ? "Which problem?"
            : "New here? The tutorial takes ten minutes.\nFor a task of your own, run " HEADING
              "planscope DOMAIN.pddl PROBLEM.pddl",
        NULL);
    draw_items(menu, area);
    terminal_show();
}

/* NULL if the user leaves. */
static MenuItem *browse(Menu *menu) {
    while (!terminal_lost()) {
        draw(menu);
        Input input;
        if (!terminal_read(&input)) {
            terminal_wait(-1, WAIT_MILLISECONDS);
            continue;
        }
        const KeyRequest request = key_request(SCOPE_MOVING, input.key);
        if (strcmp(input.key, "Enter") == 0 && menu->shown.count)
            return item_at(menu, menu->list.cursor);
        if (menu->filter.kind != PROMPT_NONE && !key_is_among(input.key, "Up Down PgUp PgDn"))
            prompt_input(&menu->filter, &input, NULL);
        else if (request == REQUEST_QUIT || request == REQUEST_CANCEL)
            break;
        else if (request == REQUEST_FILTER)
            prompt_open(&menu->filter, PROMPT_SEARCH, "");
        else if (request == REQUEST_MOUSE)
            terminal_toggle_mouse();
        else if (input.kind == INPUT_CLICK)
            list_click(&menu->list, input.y, input.x);
        else
            list_move(&menu->list, request);
    }
    return NULL;
}

bool menu_choose(const char *path, Arena *strings, MenuChoice *choice, Error *error) {
    Menu menu = {path, .strings = strings};
    if (path)
        add_tasks(&menu, "", tasks_find(path, FOLDER_DEPTH), SIZE_MAX);
    else
        fill_start_menu(&menu);
    bool ok = !path || menu.items.count ||
              FAIL(error, ERROR_INPUT, "%s: found no problem (a .pddl or .sas file) to open", path);
    for (MenuItem *item;
         ok && !choice->lesson && !choice->problem_path && (item = browse(&menu));) {
        *choice = item->choice;
        if (!choice->lesson && !choice->problem_path)
            ok = menu_choose(".", strings, choice, error);
    }
    VECTOR_FREE(menu.items);
    VECTOR_FREE(menu.shown);
    prompt_free(&menu.filter);
    return ok;
}
