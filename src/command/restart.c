#include "command/restart.h"

#include "base/system/machine.h"

#include <limits.h>
#include <unistd.h>

/* Its value is one of these letters, and then the path of the route. */
#define VARIABLE "PLANSCOPE_RESTARTED"
enum { AS_BEFORE = 'a', WITH_SAT_ALONE = 's' };
enum { SPARE_BYTES = 4 << 20 };
/* Unasked work that fails again this soon would keep the process restarting. */
static const double RELAPSE_SECONDS = 10;

static _Atomic(Session *) kept;
static _Atomic(void *) spare; /* room in which to save the route */
static char setting[sizeof VARIABLE + PATH_MAX];
static char adopted[PATH_MAX]; /* the variable's value at the start */
static _Atomic double relapse_until;

void restart_keep(Session *session) {
    if (session && !spare)
        spare = malloc(SPARE_BYTES);
    if (session && *adopted)
        unlink(adopted + 1);
    kept = session;
}

void restart_note_input(void) {
    relapse_until = 0;
}

bool restart_prepare(bool asked_for) {
    /* Taken, so that running out of memory once more in here ends the process. */
    Session *session = atomic_exchange(&kept, NULL);
    if (!session || !machine_program_path() || (!asked_for && budget_now() < relapse_until))
        return false;
    free(atomic_exchange(&spare, NULL));
    const char *folder = getenv("TMPDIR");
    snprintf(setting, sizeof setting, VARIABLE "=%c%s/planscope-XXXXXX",
             asked_for ? AS_BEFORE : WITH_SAT_ALONE, folder && *folder ? folder : "/tmp");
    char *path = strchr(setting, '=') + 2;
    const int descriptor = mkstemp(path);
    if (descriptor < 0)
        return false;
    close(descriptor);
    Error error = {0};
    if (space_save(session_space(session), path, &error))
        return true;
    unlink(path);
    error_clear(&error);
    return false;
}

void restart_now(void) {
    machine_restart(setting);
}

bool restart_adopt(Settings *settings, const char **resume_path) {
    const char *value = getenv(VARIABLE);
    if (!value || (*value != AS_BEFORE && *value != WITH_SAT_ALONE))
        return false;
    snprintf(adopted, sizeof adopted, "%s", value);
    unsetenv(VARIABLE);
    relapse_until = *adopted == WITH_SAT_ALONE ? budget_now() + RELAPSE_SECONDS : 0;
    *settings = (Settings){.threads = settings->threads,
                           .engine = ENGINE_SAT,
                           .engine_given = *adopted == WITH_SAT_ALONE};
    *resume_path = adopted + 1;
    return true;
}

const char *restart_notice(void) {
    if (!*adopted)
        return NULL;
    return *adopted == AS_BEFORE
               ? "Memory ran out, so planscope started again. The route is kept."
               : "Memory ran out, so planscope started again with --engine sat. The route is kept.";
}
