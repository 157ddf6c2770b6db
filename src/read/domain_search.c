#include "read/task_files.h"

#include "base/containers/intern.h"
#include "base/system/file.h"

#include <string.h>
#include <sys/stat.h>

PRINTF_LIKE(2) static void propose(Interner *names, const char *format, ...) {
    FORMATTED(name, format);
    intern_string(names, name);
    free(name);
}

/* The names that are particular to the problem come first. */
static void propose_all(Interner *names, const char *file, const char *domain) {
    const char *dot = strrchr(file, '.'), *extension = dot ? dot : ".pddl";
    const int stem = (int)(dot ? (size_t)(dot - file) : strlen(file));
    propose(names, "%.*s-domain%s", stem, file, extension);
    propose(names, "%.*s_domain%s", stem, file, extension);
    propose(names, "domain-%s", file);
    propose(names, "domain_%s", file);
    const char *word = strstr(file, "problem");
    if (word)
        propose(names, "%.*sdomain%s", (int)(word - file), file, word + strlen("problem"));
    if (strchr(file, '-'))
        propose(names, "%.*s-domain%s", (int)strcspn(file, "-"), file, extension);
    propose(names, "domain%s", extension);
    propose(names, "domain.pddl");
    if (strcmp(extension, ".PDDL") == 0)
        propose(names, "DOMAIN.PDDL");
    if (domain && !strchr(domain, '/')) {
        propose(names, "%s-domain.pddl", domain);
        propose(names, "%s.pddl", domain);
    }
    propose(names, "../domain.pddl");
}

char *find_domain_file(const char *problem_path, const char *domain, Text *tried) {
    const char *file = path_name(problem_path);
    Interner names = {0};
    propose_all(&names, file, domain);
    char *path = NULL;
    for (uint32_t id = 0; id < intern_count(&names) && !path; id++) {
        const char *name = intern_key(&names, id);
        if (strcmp(name, file) == 0)
            continue;
        text_printf(tried, "%s%s", tried->count ? ", " : "", name);
        path = text_format("%.*s%s", (int)(file - problem_path), problem_path, name);
        struct stat status;
        if (stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
            free(path);
            path = NULL;
        }
    }
    intern_free(&names);
    return path;
}
