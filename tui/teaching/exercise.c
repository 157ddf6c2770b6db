#include "tui/teaching/exercise.h"

#include "base/system/file.h"
#include "command/render/page.h"
#include "read/read.h"
#include "tui/navigator.h"

#include <string.h>
#include <unistd.h>
#include <xxhash.h>

static bool keep_or_write(const char *folder, const char *name, const char *text, Strings *paths,
                          const char **path, Error *error) {
    VECTOR_PUSH(*paths, path_join(folder, name));
    *path = VECTOR_LAST(*paths);
    return access(*path, F_OK) == 0 || file_write(*path, text, error);
}

bool exercise_take_copy(const Lesson *lesson, Settings *task, Strings *paths, Error *error) {
    char *state = state_folder(), *domain = NULL, *problem = NULL;
    bool ok =
        (state || FAIL(error, ERROR_SYSTEM,
                       "an exercise is done in a copy, and there is no home folder for it")) &&
        read_text_file(task->first_path, &domain, error) &&
        read_text_file(task->second_path, &problem, error);
    if (ok) {
        const uint64_t hash =
            XXH3_64bits_withSeed(problem, strlen(problem), XXH3_64bits(domain, strlen(domain)));
        const char *name = path_name(lesson->path);
        char *folder = text_format("%s/work/%.*s-%06x", state, (int)strcspn(name, "."), name,
                                   (unsigned)(hash & 0xffffff));
        ok = folder_make_private(folder, error) &&
             keep_or_write(folder, "domain.pddl", domain, paths, &task->first_path, error) &&
             keep_or_write(folder, "problem.pddl", problem, paths, &task->second_path, error);
        free(folder);
    }
    free(state);
    free(domain);
    free(problem);
    return ok;
}

char *exercise_command(const LessonPage *page) {
    char *start = command_on_file("compare", page->reference);
    char *line = command_on_file(start, page->task.second_path);
    free(start);
    return line;
}

/* With the step that the other model refuses standing out. */
static void write_plan(const json_t *plan, size_t refused, Text *out) {
    for (size_t i = 0; i < json_array_size(plan); i++)
        text_printf(out, " %s%s", i + 1 == refused ? BAD : PLAIN, string_in(plan, i));
    text_append(out, json_array_size(plan) ? "\n" : PLAIN " no step at all\n");
}

static void write_own_plan(const json_t *side, bool is_students, Text *out) {
    const json_t *plan = array_at(side, "plan"), *refusal = json_object_get(side, "refusal");
    const size_t step = number_at(refusal, "failed_step");
    text_append(out, is_students ? NOTICE "Yours allows too much:" : NOTICE "Yours lacks a plan:");
    write_plan(plan, step, out);
    if (step)
        text_printf(out, "Step %zu, %s, should %sbe possible.", step, string_in(plan, step - 1),
                    is_students ? "not " : "");
    else
        text_printf(out, "These steps should %ssolve the task.", is_students ? "not " : "");
    if (!is_students && length_at(refusal, "reasons"))
        text_printf(out, " In yours, %s.", string_in(array_at(refusal, "reasons"), 0));
}

bool exercise_is_solved(const json_t *comparison, Text *remark) {
    const json_t *here = json_object_get(comparison, "here");
    const json_t *there = json_object_get(comparison, "there");
    const json_t *repriced = json_object_get(comparison, "cost_example");
    if (length_at(there, "own_actions") && array_at(there, "plan")) {
        char *actions = joined_strings(array_at(there, "own_actions"), ", ");
        text_printf(remark, NOTICE "Yours has no action named:" PLAIN " %s", actions);
        free(actions);
    } else if (array_at(here, "plan") || array_at(there, "plan")) {
        const bool is_students = !array_at(there, "plan");
        write_own_plan(is_students ? here : there, is_students, remark);
    } else if (length_at(comparison, "time_differences")) {
        text_append(remark, NOTICE "A duration or a timed literal is not the reference's.");
    } else if (repriced) {
        text_printf(remark, NOTICE "This should cost %s, not %s:", string_at(repriced, "there"),
                    string_at(repriced, "here"));
        write_plan(array_at(repriced, "plan"), 0, remark);
    } else if (!json_is_null(json_object_get(comparison, "witness_here")) ||
               !json_is_null(json_object_get(comparison, "witness_there")) ||
               strcmp(string_at(comparison, "costs"), "undecided") == 0) {
        text_append(remark, NOTICE "Undecided:" PLAIN
                                   " the two models are not proved the same, and no plan was found "
                                   "that tells them apart.");
    } else {
        return true;
    }
    return false;
}
