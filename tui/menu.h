/* The first screen when no task is given: the lessons and the examples. */
#pragma once

#include "read/bundled.h"

/* At most one of the two is set; neither, if the user quit. Starts as {0}. */
typedef struct {
    char *lesson;
    Example example;
} MenuChoice;

MenuChoice menu_choose(void);
void menu_choice_free(MenuChoice *choice);
