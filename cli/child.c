/* For pipe2 and environ. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include "child.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

/* Room for spaces around an answer, or for the text of an exception. */
enum { SPARE_BYTES = 1 << 16 };

/* How often it looks for a signal, or for a child that has ended and left its pipes open. */
enum { GLANCE_MILLISECONDS = 50 };

/* A child that has closed its output is given this long to say why, and to end. */
#define DYING_SECONDS 1.0

int child_init(child *c, char **command, size_t line_bytes, bchmin_error *error) {
    *c = (child){.command = command,
                 .to = -1,
                 .from = -1,
                 .complaints = -1,
                 .capacity = line_bytes + SPARE_BYTES};
    return (c->answer = malloc(c->capacity)) ? EXIT_OK : OUT_OF_MEMORY(error);
}

void child_free(child *c) {
    child_stop(c, caught_signal() ? 0 : DYING_SECONDS);
    free(c->answer);
}

static void close_end(int *fd) {
    if (*fd >= 0)
        close(*fd);
    *fd = -1;
}

/* It gets a process group of its own, so that a script's children can be killed with it, and the
 * signals that this program ignores are back at their defaults. Returns an errno. */
static int spawn(child *c, const int its_ends[3]) {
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
        failure = posix_spawnp(&c->pid, c->command[0], &files, &attributes, c->command, environ);
    posix_spawn_file_actions_destroy(&files);
    posix_spawnattr_destroy(&attributes);
    return failure;
}

int child_start(child *c, bchmin_error *error) {
    int *const own_ends[] = {&c->to, &c->from, &c->complaints};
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
    failure = failure ? failure : spawn(c, its_ends);
    for (size_t k = 0; k < 3; k++)
        close_end(&its_ends[k]);
    if (!failure)
        return EXIT_OK;
    c->pid = 0;
    child_stop(c, 0);
    if (failure == ENOMEM || failure == EAGAIN || failure == EMFILE || failure == ENFILE)
        return FAIL(error, EXIT_SYSTEM, "cannot start the decoder: %s", strerror(failure));
    return REFUSE(
        error, "cannot start '%.200s': %s; %s", c->command[0], strerror(failure),
        strchr(c->command[0], ' ')
            ? "no shell reads the command, so give its arguments one by one"
            : "name a program on the PATH or by its path, and a script after its interpreter");
}

static void read_complaints(child *c) {
    char text[4096];
    const ssize_t got = read(c->complaints, text, sizeof text);
    if (!got)
        close_end(&c->complaints);
    for (ssize_t k = 0; k < got; k++) {
        if (c->complaint_size == sizeof c->complaint)
            memmove(c->complaint, c->complaint + sizeof c->complaint / 2, c->complaint_size /= 2);
        c->complaint[c->complaint_size++] = text[k];
    }
}

/* It stays a zombie, so that the number of its group is not given to another. */
static bool has_ended(const child *c) {
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)c->pid, &info, WEXITED | WNOHANG | WNOWAIT) || info.si_pid;
}

int child_stop(child *c, double seconds) {
    int status = 0;
    close_end(&c->to);
    if (c->pid) {
        for (const double end = clock_seconds() + seconds; !has_ended(c) && clock_seconds() < end;)
            if (poll(&(struct pollfd){c->complaints, POLLIN, 0}, 1, 1) > 0)
                read_complaints(c);
        kill(-c->pid, SIGKILL);
        kill(c->pid, SIGKILL);
        while (waitpid(c->pid, &status, 0) < 0 && errno == EINTR)
            continue;
    }
    /* What is left in the pipe is at most its capacity, 64 KiB. */
    for (int reads = 0; reads < 16 && c->complaints >= 0; reads++)
        read_complaints(c);
    close_end(&c->from);
    close_end(&c->complaints);
    c->pid = 0;
    return status;
}

/* The reply is c->trouble, and the last line of the child's stderr. */
static child_reply troubled(child *c, bchmin_reply reply) {
    size_t end = c->complaint_size;
    while (end && (unsigned char)c->complaint[end - 1] <= ' ')
        end--;
    size_t start = end;
    while (start && c->complaint[start - 1] != '\n')
        start--;
    if (end)
        put_message(&c->trouble, "%.100s; stderr: %.*s", c->trouble.message, (int)(end - start),
                    c->complaint + start);
    return (child_reply){reply, c->trouble.message, strlen(c->trouble.message)};
}

static child_reply report_end(child *c) {
    const int status = child_stop(c, DYING_SECONDS);
    if (WIFSIGNALED(status))
        put_message(&c->trouble, "it was ended by signal %d (%s)", WTERMSIG(status),
                    strsignal(WTERMSIG(status)));
    else
        put_message(&c->trouble, "it exited with status %d", WEXITSTATUS(status));
    return troubled(c, BCHMIN_CRASHED);
}

static void send_more(child *c, const char *line, size_t size, size_t *sent) {
    const struct iovec parts[] = {{(char *)line + *sent, size - *sent}, {"\n", 1}};
    const ssize_t written = writev(c->to, parts, LENGTH_OF(parts));
    if (written >= 0)
        *sent += (size_t)written;
    else if (errno != EAGAIN && errno != EINTR)
        close_end(&c->to);
}

/* Returns the end of the first line, if that has come. */
static const char *receive_more(child *c) {
    const ssize_t got = read(c->from, c->answer + c->size, c->capacity - c->size);
    if (!got)
        close_end(&c->from);
    if (got <= 0)
        return NULL;
    c->size += (size_t)got;
    return memchr(c->answer + c->size - got, '\n', (size_t)got);
}

int child_ask(child *c, const char *line, double seconds, child_reply *reply, bchmin_error *error) {
    const double deadline = clock_seconds() + seconds;
    const size_t size = strlen(line);
    const char *end = NULL;
    size_t sent = 0;
    c->size = c->complaint_size = 0;
    while (!end && c->size < c->capacity && clock_seconds() < deadline) {
        struct pollfd fds[] = {{sent <= size ? c->to : -1, POLLOUT, 0},
                               {c->from, POLLIN, 0},
                               {c->complaints, POLLIN, 0}};
        if (caught_signal())
            return FAIL(error, EXIT_STOPPED, "interrupted");
        const bool quiet = c->from < 0 || !poll(fds, LENGTH_OF(fds), GLANCE_MILLISECONDS);
        if (fds[0].revents)
            send_more(c, line, size, &sent);
        if (fds[2].revents)
            read_complaints(c);
        if (fds[1].revents)
            end = receive_more(c);
        if (c->from < 0 || (quiet && has_ended(c) && !(end = receive_more(c)))) {
            *reply = report_end(c);
            return EXIT_OK;
        }
    }
    if (end && end + 1 == c->answer + c->size && sent > size) {
        *reply = (child_reply){BCHMIN_ANSWERED, c->answer, c->size - 1};
        return EXIT_OK;
    }
    if (end)
        put_message(&c->trouble, "%s: %.*s",
                    sent > size ? "more than one line, starting"
                                : "a line before it had read the word",
                    (int)(end - c->answer < 40 ? end - c->answer : 40), c->answer);
    else if (c->size == c->capacity)
        put_message(&c->trouble, "a line of over %zu bytes", c->capacity);
    else
        put_message(&c->trouble, "no %s within %.3g s", c->size ? "end of line" : "answer",
                    seconds);
    child_stop(c, 0);
    *reply = troubled(c, end || c->size == c->capacity ? BCHMIN_MALFORMED : BCHMIN_HUNG);
    return EXIT_OK;
}
