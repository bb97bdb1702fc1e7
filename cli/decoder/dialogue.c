#include "dialogue.h"

#include <errno.h>
#include <poll.h>
#include <strings.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

/* Room for spaces around an answer, or for the text of an exception. */
enum { SPARE_BYTES = 1 << 16 };

/* How often it looks for a signal, or for a process that has ended and left its pipes open. */
enum { GLANCE_MILLISECONDS = 50 };

/* After a line that is no answer, the answer may still come. It gets this long, and twice what the
 * last one took. A decoder that has nothing more to say ends sooner, as its input is closed. */
#define SECOND_LINE_SECONDS 0.5

/* Of a line that is quoted. */
enum { QUOTED_BYTES = 40 };

int dialogue_init(dialogue *d, char **command, size_t line_bytes, bchmin_error *error) {
    TRY(process_init(&d->process, command, error));
    d->capacity = line_bytes + SPARE_BYTES;
    return (d->answer = malloc(d->capacity)) ? EXIT_OK : OUT_OF_MEMORY(error);
}

void dialogue_free(dialogue *d) {
    process_free(&d->process);
    free(d->answer);
}

/* Stops the process. The reply is d->trouble, and the last line of its stderr. */
static decoder_reply troubled(dialogue *d, bchmin_reply reply) {
    const process *p = &d->process;
    process_stop(&d->process, 0);
    size_t end = p->complaint_size;
    while (end && (unsigned char)p->complaint[end - 1] <= ' ')
        end--;
    size_t start = end;
    while (start && p->complaint[start - 1] != '\n')
        start--;
    if (end)
        put_message(&d->trouble, "%.100s; stderr: %.*s", d->trouble.message, (int)(end - start),
                    p->complaint + start);
    return (decoder_reply){reply, d->trouble.message, strlen(d->trouble.message)};
}

/* Its output is closed. */
static decoder_reply report_end(dialogue *d) {
    if (!process_ends_within(&d->process, DYING_SECONDS)) {
        put_message(&d->trouble, "none: it closed its stdout, and did not exit");
        return troubled(d, BCHMIN_CLOSED_OUTPUT);
    }
    const int status = process_stop(&d->process, 0);
    if (WIFSIGNALED(status))
        put_message(&d->trouble, "it was ended by signal %d (%s)", WTERMSIG(status),
                    strsignal(WTERMSIG(status)));
    else
        put_message(&d->trouble, "it exited with status %d", WEXITSTATUS(status));
    return troubled(d, BCHMIN_CRASHED);
}

static decoder_reply report_extra_line(dialogue *d, const char *what) {
    const char *end = memchr(d->answer, '\n', d->size);
    const size_t size = end ? (size_t)(end - d->answer) : d->size;
    put_message(&d->trouble, "%s: %.*s", what, size < QUOTED_BYTES ? (int)size : QUOTED_BYTES,
                d->answer);
    return troubled(d, BCHMIN_EXTRA_LINE);
}

static void send_more(process *p, const char *line, size_t size, size_t *sent) {
    const struct iovec parts[] = {{(char *)line + *sent, size - *sent}, {"\n", 1}};
    const ssize_t written = writev(p->to, parts, LENGTH_OF(parts));
    if (written >= 0)
        *sent += (size_t)written;
    else if (errno != EAGAIN && errno != EINTR)
        close_end(&p->to);
}

/* Returns the end of a line, if one has come. */
static const char *receive_more(dialogue *d) {
    const ssize_t got = read(d->process.from, d->answer + d->size, d->capacity - d->size);
    if (!got)
        close_end(&d->process.from);
    if (got <= 0)
        return NULL;
    d->size += (size_t)got;
    return memchr(d->answer + d->size - got, '\n', (size_t)got);
}

/* A rough test. The library is the judge. */
static bool looks_like_an_answer(const char *text, size_t size, size_t bits) {
    for (; size && (*text == ' ' || *text == '\t'); size--)
        text++;
    return (size >= 4 && !strncasecmp(text, "fail", 4)) ||
           (size >= 5 && !strncasecmp(text, "crash", 5)) ||
           (size >= bits && size && (*text | 1) == '1');
}

/* One line has come, and is no answer. It is an extra line if an answer follows. */
static decoder_reply look_past_line(dialogue *d, size_t bits) {
    process *p = &d->process;
    const size_t first = d->size;
    const double deadline = clock_seconds() + SECOND_LINE_SECONDS + 2 * d->usual_seconds;
    close_end(&p->to);
    for (size_t start = first;
         p->from >= 0 && d->size < d->capacity && clock_seconds() < deadline;) {
        if (poll(&(struct pollfd){p->from, POLLIN, 0}, 1, GLANCE_MILLISECONDS) > 0)
            receive_more(d);
        for (const char *end; (end = memchr(d->answer + start, '\n', d->size - start));
             start = (size_t)(end - d->answer) + 1)
            if (looks_like_an_answer(d->answer + start, (size_t)(end - d->answer) - start, bits))
                return report_extra_line(d, "a line before the answer");
    }
    process_stop(p, 0);
    return (decoder_reply){BCHMIN_ANSWERED, d->answer, first - 1};
}

/* `end` is that of the first line, or NULL if none came. */
static decoder_reply conclude(dialogue *d, const char *end, size_t bits, bool sent,
                              double seconds) {
    if (end && !sent)
        return report_extra_line(d, "a line before it had read the word");
    if (end && end + 1 < d->answer + d->size)
        return report_extra_line(d, "more than one line, starting");
    if (end)
        return looks_like_an_answer(d->answer, d->size - 1, bits)
                   ? (decoder_reply){BCHMIN_ANSWERED, d->answer, d->size - 1}
                   : look_past_line(d, bits);
    if (d->size == d->capacity) {
        put_message(&d->trouble, "a line of over %zu bytes", d->capacity);
        return troubled(d, BCHMIN_MALFORMED);
    }
    put_message(&d->trouble, "no %s within %.3g s", d->size ? "end of line" : "answer", seconds);
    return troubled(d, BCHMIN_HUNG);
}

int dialogue_ask(dialogue *d, const char *line, double seconds, decoder_reply *reply,
                 bchmin_error *error) {
    process *p = &d->process;
    const double start = clock_seconds();
    const size_t size = strlen(line);
    size_t sent = 0;
    d->size = p->complaint_size = 0;
    const char *end = receive_more(d);
    while (!end && d->size < d->capacity && clock_seconds() < start + seconds) {
        struct pollfd fds[] = {{sent <= size ? p->to : -1, POLLOUT, 0},
                               {p->from, POLLIN, 0},
                               {p->complaints, POLLIN, 0}};
        if (caught_signal())
            return FAIL(error, EXIT_STOPPED, "interrupted");
        const bool quiet = p->from < 0 || !poll(fds, LENGTH_OF(fds), GLANCE_MILLISECONDS);
        if (fds[0].revents)
            send_more(p, line, size, &sent);
        if (fds[2].revents)
            process_read_complaints(p);
        if (fds[1].revents)
            end = receive_more(d);
        if (p->from < 0 || (quiet && process_ends_within(p, 0) && !(end = receive_more(d)))) {
            *reply = report_end(d);
            return EXIT_OK;
        }
        if (quiet && process_wants_terminal(p)) {
            put_message(&d->trouble, "none: it was stopped as it tried to use /dev/tty");
            *reply = troubled(d, BCHMIN_PROMPTED);
            return EXIT_OK;
        }
    }
    const double taken = clock_seconds() - start;
    *reply = conclude(d, end, size, sent > size, seconds);
    d->usual_seconds = p->pid ? taken : d->usual_seconds;
    return EXIT_OK;
}
