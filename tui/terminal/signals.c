#include "tui/terminal/signals.h"

#include "base/memory.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

static const int CAUGHT[] = {SIGINT,  SIGTSTP, SIGHUP, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2,
                             SIGALRM, SIGXCPU, SIGILL, SIGABRT, SIGFPE,  SIGSEGV, SIGBUS};

static struct sigaction earlier[COUNT_OF(CAUGHT)];
static struct termios modes;
static char reset_sequence[256];
static atomic_bool holding_terminal, interrupted, suspended;

void signals_restore_terminal(void) {
    if (!atomic_exchange(&holding_terminal, false))
        return;
    if (write(STDOUT_FILENO, reset_sequence, strlen(reset_sequence)) >= 0)
        tcsetattr(STDIN_FILENO, TCSANOW, &modes);
}

static void on_signal(int number) {
    if (number == SIGINT || number == SIGTSTP) {
        *(number == SIGINT ? &interrupted : &suspended) = true;
        return;
    }
    signals_restore_terminal();
    signals_release();
    raise(number);
}

void signals_catch(void) {
    holding_terminal = tcgetattr(STDIN_FILENO, &modes) == 0;
    const struct sigaction action = {.sa_handler = on_signal};
    for (size_t i = 0; i < COUNT_OF(CAUGHT); i++)
        sigaction(CAUGHT[i], &action, &earlier[i]);
}

void signals_set_reset_sequence(const char *sequence) {
    snprintf(reset_sequence, sizeof reset_sequence, "%s", sequence);
}

void signals_release(void) {
    holding_terminal = false;
    for (size_t i = 0; i < COUNT_OF(CAUGHT); i++)
        sigaction(CAUGHT[i], &earlier[i], NULL);
}

bool signals_take_interrupt(void) {
    return atomic_exchange(&interrupted, false);
}

bool signals_take_suspension(void) {
    return atomic_exchange(&suspended, false);
}

void signals_suspend(void) {
    const struct sigaction stop = {.sa_handler = SIG_DFL};
    struct sigaction ours;
    sigaction(SIGTSTP, &stop, &ours);
    raise(SIGTSTP);
    sigaction(SIGTSTP, &ours, NULL);
}
