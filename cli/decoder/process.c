/* For pipe2 and environ. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include "process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

void close_end(int *fd) {
    if (*fd >= 0)
        close(*fd);
    *fd = -1;
}

static int wait_for(pid_t pid) {
    int status = 0;
    while (waitpid(pid, &status, 0) < 0 && errno == EINTR)
        continue;
    return status;
}

/* The decoder has a process group of its own, so no signal for this program reaches it. A watchdog
 * reads that group's number from a pipe, and kills the group when the pipe closes. So it also
 * covers the ways of ending that no handler sees, such as SIGKILL. */
_Noreturn static void watch(int lifeline) {
    pid_t group = 0;
    setpgid(0, 0);
    for (int fd = 0; fd <= STDERR_FILENO; fd++)
        if (fd != lifeline)
            close(fd);
    for (pid_t told; read(lifeline, &told, sizeof told) == sizeof told;)
        group = told;
    if (group)
        kill(-group, SIGKILL);
    _exit(0);
}

static void tell_watchdog(process *p, pid_t group) {
    if (write(p->lifeline, &group, sizeof group) < 0)
        close_end(&p->lifeline);
}

int process_init(process *p, char **command, bchmin_error *error) {
    int ends[2];
    sigset_t all, before;
    p->command = command;
    if (pipe2(ends, O_CLOEXEC))
        return FAIL(error, EXIT_SYSTEM, "cannot start the decoder: %s", strerror(errno));
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    if (!(p->watchdog = fork())) {
        close(ends[1]);
        watch(ends[0]);
    }
    const int failure = errno;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    close(ends[0]);
    p->lifeline = ends[1];
    return p->watchdog > 0
               ? EXIT_OK
               : FAIL(error, EXIT_SYSTEM, "cannot start the decoder: %s", strerror(failure));
}

void process_free(process *p) {
    process_stop(p, caught_signal() ? 0 : DYING_SECONDS);
    close_end(&p->lifeline);
    if (p->watchdog > 0)
        wait_for(p->watchdog);
}

/* It gets a process group of its own, so that a script's children can be killed with it, and the
 * signals that this program ignores are back at their defaults. Returns an errno. */
static int spawn(process *p, const int its_ends[3]) {
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    sigset_t ignored;
    sigemptyset(&ignored);
    sigaddset(&ignored, SIGPIPE);
    sigaddset(&ignored, SIGXFSZ);
    posix_spawn_file_actions_init(&files);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &ignored);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    int failure = 0;
    for (int k = 0; k < 3 && !failure; k++)
        failure = posix_spawn_file_actions_adddup2(&files, its_ends[k], k);
    if (!failure)
        failure = posix_spawnp(&p->pid, p->command[0], &files, &attributes, p->command, environ);
    posix_spawn_file_actions_destroy(&files);
    posix_spawnattr_destroy(&attributes);
    return failure;
}

int process_start(process *p, bchmin_error *error) {
    int *const own_ends[] = {&p->to, &p->from, &p->complaints};
    int its_ends[3] = {-1, -1, -1}, failure = 0;
    for (size_t k = 0; k < 3 && !failure; k++) {
        int ends[2];
        if (pipe2(ends, O_CLOEXEC)) {
            failure = errno;
            continue;
        }
        its_ends[k] = ends[k > 0];
        fcntl(*own_ends[k] = ends[k == 0], F_SETFL, O_NONBLOCK);
    }
    failure = failure ? failure : spawn(p, its_ends);
    for (size_t k = 0; k < 3; k++)
        close_end(&its_ends[k]);
    if (!failure) {
        tell_watchdog(p, p->pid);
        return EXIT_OK;
    }
    p->pid = 0;
    process_stop(p, 0);
    if (failure == ENOMEM || failure == EAGAIN || failure == EMFILE || failure == ENFILE)
        return FAIL(error, EXIT_SYSTEM, "cannot start the decoder: %s", strerror(failure));
    return REFUSE(
        error, "cannot start '%.200s': %s; %s", p->command[0], strerror(failure),
        strchr(p->command[0], ' ')
            ? "no shell reads the command, so give its arguments one by one"
            : "name a program on the PATH or by its path, and a script after its interpreter");
}

void process_read_complaints(process *p) {
    char text[4096];
    const ssize_t got = read(p->complaints, text, sizeof text);
    if (!got)
        close_end(&p->complaints);
    for (ssize_t k = 0; k < got; k++) {
        if (p->complaint_size == sizeof p->complaint)
            memmove(p->complaint, p->complaint + sizeof p->complaint / 2, p->complaint_size /= 2);
        p->complaint[p->complaint_size++] = text[k];
    }
}

/* It stays a zombie, so that the number of its group is not given to another. */
static bool has_ended(const process *p) {
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)p->pid, &info, WEXITED | WNOHANG | WNOWAIT) || info.si_pid;
}

bool process_ends_within(process *p, double seconds) {
    for (const double end = clock_seconds() + seconds; !has_ended(p) && clock_seconds() < end;)
        if (poll(&(struct pollfd){p->complaints, POLLIN, 0}, 1, 1) > 0)
            process_read_complaints(p);
    return has_ended(p);
}

bool process_wants_terminal(const process *p) {
    siginfo_t info = {0};
    return !waitid(P_PID, (id_t)p->pid, &info, WSTOPPED | WNOHANG | WNOWAIT) && info.si_pid &&
           (info.si_status == SIGTTIN || info.si_status == SIGTTOU);
}

int process_stop(process *p, double seconds) {
    int status = 0;
    close_end(&p->to);
    if (p->pid) {
        process_ends_within(p, seconds);
        kill(-p->pid, SIGKILL);
        kill(p->pid, SIGKILL);
        tell_watchdog(p, 0);
        status = wait_for(p->pid);
    }
    /* What is left in the pipe is at most its capacity, 64 KiB. */
    for (int reads = 0; reads < 16 && p->complaints >= 0; reads++)
        process_read_complaints(p);
    close_end(&p->from);
    close_end(&p->complaints);
    p->pid = 0;
    return status;
}
