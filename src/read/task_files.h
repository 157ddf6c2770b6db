/* Finds tasks among files, by what the beginning of each says that it is. */
#pragma once

#include "base/containers/vector.h"
#include "base/error.h"
#include "base/text/text.h"

typedef struct {
    char *problem_path;
    char *domain_path; /* NULL where read_task needs none, or finds it by itself */
    char *title;       /* "problem · domain" as the file names them; "" for a .sas file */
} FoundTask;

typedef VECTOR(FoundTask) FoundTasks;

/* The domain file that belongs to a problem file, by the names that competitions use: a new path,
 * or NULL, and then `tried` lists the names. `domain` is what the problem calls it, or NULL. */
char *find_domain_file(const char *problem_path, const char *domain, Text *tried);
bool path_holds_domain_alone(const char *path);
/* Whether the path is a folder, or a file with a domain and no problem. */
bool path_leaves_problem_open(const char *path);
/* The tasks in a folder and `depth` levels below it, with numbers in names in their order. For a
 * domain's file, those in and below its folder that belong to it. */
FoundTasks tasks_find(const char *path, unsigned depth);
void found_tasks_free(FoundTasks *tasks);

/* Files and folders as a user names them, borrowed. */
typedef VECTOR(const char *) Paths;

/* Whether they are a folder or several problems, and not the one or two files of a task. */
bool paths_name_several(const Paths *paths);
/* Their tasks, without titles. One of the paths may be a domain for all. A file that cannot be made
 * out counts as a problem, so that reading it says why. The tasks are to be freed either way. */
MUST_CHECK bool tasks_named(const Paths *paths, FoundTasks *tasks, Error *error);
