#include "cli.h"

#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

enum { GRACE_SECONDS = 2 };

static atomic_int caught;
static _Atomic(bchmin_task *) running;

/* Ending at once is safe: a file is resumable after SIGKILL too. */
static void on_signal(int number) {
    int first = 0;
    if (!atomic_compare_exchange_strong(&caught, &first, number))
        _exit(128 + first);
    bchmin_task_cancel(atomic_load(&running));
    alarm(GRACE_SECONDS);
}

void catch_signals(bchmin_task *task) {
    atomic_store(&running, task);
    const struct sigaction action = {.sa_handler = on_signal};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGALRM, &action, NULL);
    /* These two become errors of the write, which is where they can be explained. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

int caught_signal(void) {
    return atomic_load(&caught);
}
