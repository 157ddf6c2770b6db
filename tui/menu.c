#include "tui/menu.h"

#include "tui/teaching/lesson.h"
#include "tui/widgets/list.h"
#include "tui/widgets/prose.h"

#include <string.h>

enum { NAME_COLUMNS = 20, GROUP_COLUMNS = 9, WIDEST_MENU = 110, WAIT_MILLISECONDS = 1000 };

typedef struct {
    const char *group;
    const char *name;
    char *description;
} MenuItem;

typedef struct {
    Strings lessons;
    ExampleList examples;
    VECTOR(MenuItem) items; /* the lessons, then the examples */
    List list;
} Menu;

static void fill(Menu *menu) {
    menu->lessons = lesson_names();
    menu->examples = examples_list();
    VECTOR_EACH (name, menu->lessons) {
        Lesson lesson;
        Error error = {0};
        const char *title = lesson_read(*name, &lesson, &error) ? lesson.title : error.message;
        if (strcmp(*name, DEFAULT_LESSON) == 0)
            menu->list.cursor = (int)menu->items.count;
        VECTOR_PUSH(menu->items, (MenuItem){"Learn", *name, mem_strdup(title)});
        lesson_free(&lesson);
        error_clear(&error);
    }
    VECTOR_EACH (example, menu->examples)
        VECTOR_PUSH(menu->items, (MenuItem){example->broken ? "Debug" : "Explore", example->name,
                                            mem_strdup(example->description)});
}

static void draw_item(const Menu *menu, int row) {
    const MenuItem *item = &menu->items.items[row];
    const bool opens_group = row == menu->list.top || strcmp(item[-1].group, item->group) != 0;
    Pen pen = list_pen(&menu->list, row);
    Pen group = pen_take(&pen, GROUP_COLUMNS);
    pen_put(&group, INK_HEADING, opens_group ? item->group : "");
    Pen name = pen_take(&pen, NAME_COLUMNS);
    pen_put(&name, INK_STRONG, item->name);
    pen_put(&pen, INK_PLAIN, item->description);
}

static void draw(Menu *menu) {
    Rect area = {0, 0, terminal_height(), terminal_width()};
    terminal_begin();
    Pen title = draw_title_bar(cut_top(&area, 1));
    pen_put(&title, INK_TITLE_STRONG, "explore all plans of a planning task");
    Pen keys = pen_at(rect_inset(cut_lower_pane(&area, 1)), 0);
    pen_key(&keys, "Enter", "open");
    pen_key(&keys, "j k", "move");
    pen_key(&keys, "q", "quit");
    area = cut_left(&area, WIDEST_MENU);
    Rect intro = rect_inset(cut_top(&area, 4));
    cut_top(&intro, 1);
    prose_draw(intro,
               "New here? The tutorial takes five minutes.\nFor a task of your own, run " HEADING
               "planscope DOMAIN.pddl PROBLEM.pddl",
               NULL);
    if (menu->items.count == 0)
        prose_draw_centred(area, NOTICE
                           "The examples were not found; PLANSCOPE_DATA can name their folder.");
    const Rect selected = rect_inset(cut_bottom(&area, 2));
    list_place(&menu->list, area, menu->items.count);
    for (int row = menu->list.top; row < list_end(&menu->list); row++)
        draw_item(menu, row);
    const char *description =
        menu->items.count ? menu->items.items[menu->list.cursor].description : "";
    if (text_columns(description) > area.width - GROUP_COLUMNS - NAME_COLUMNS - 2)
        prose_draw(selected, description, NULL);
    terminal_show();
}

/* False if the user quits. */
static bool browse(Menu *menu) {
    while (!terminal_lost()) {
        draw(menu);
        Input input;
        if (!terminal_read(&input)) {
            terminal_wait(-1, WAIT_MILLISECONDS);
            continue;
        }
        const KeyRequest request = key_request(SCOPE_MOVING, input.key);
        if (request == REQUEST_QUIT || request == REQUEST_CANCEL)
            return false;
        if (strcmp(input.key, "Enter") == 0 && menu->items.count)
            return true;
        list_move(&menu->list, request);
    }
    return false;
}

MenuChoice menu_choose(void) {
    Menu menu = {0};
    MenuChoice choice = {0};
    fill(&menu);
    if (browse(&menu)) {
        const size_t chosen = (size_t)menu.list.cursor;
        if (chosen < menu.lessons.count) {
            choice.lesson = mem_strdup(menu.lessons.items[chosen]);
        } else {
            Example *example = &menu.examples.items[chosen - menu.lessons.count];
            choice.example = *example;
            *example = (Example){0};
        }
    }
    VECTOR_EACH (item, menu.items)
        free(item->description);
    VECTOR_FREE(menu.items);
    strings_free(&menu.lessons);
    examples_free(&menu.examples);
    return choice;
}

void menu_choice_free(MenuChoice *choice) {
    free(choice->lesson);
    example_free(&choice->example);
}
