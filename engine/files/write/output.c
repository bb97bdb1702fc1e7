#include "output.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* The disk is told to begin after every so many bytes, so that it works while words are made.
 * Smaller pieces cost more system calls, and larger ones leave more to wait for at the end. */
enum { WRITEBACK_BYTES = 4 << 20 };

static bchmin_status cannot_write(const output *o, int number, bchmin_error *error) {
    if (o->sink)
        return FAIL(error, BCHMIN_STOPPED, "the sink stopped the report");
    if (number == EPIPE)
        return FAIL(error, BCHMIN_PIPE_CLOSED, "nobody reads %.300s any more", o->path);
    return FAIL(error, BCHMIN_WRITE_FAILED, "cannot write to %.300s: %s", o->path,
                strerror(number));
}

const char *output_name(const output *o, const char *suffix, char name[PATH_BYTES]) {
    snprintf(name, PATH_BYTES, "%.*s%s", PATH_MAX, o->path, suffix);
    return name;
}

/* These may lead to a regular file, but one that somebody else holds open. */
static bool names_a_descriptor(const char *path) {
    return !strncmp(path, "/dev/std", 8) || !strncmp(path, "/dev/fd/", 8) ||
           !strncmp(path, "/proc/", 6);
}

void output_to_sink(output *o, bchmin_sink sink, void *user) {
    memset(o, 0, offsetof(output, buffer));
    o->sink = sink;
    o->sink_user = user;
    o->fd = -1;
    o->direct = true;
}

static int drop(void *user, const void *bytes, size_t size, size_t words) {
    (void)user, (void)bytes, (void)size, (void)words;
    return 0;
}

bchmin_status output_init(output *o, bchmin_task *task, const char *path, bchmin_error *error) {
    const bool standard = same(path, "-");
    output_to_sink(o, path ? NULL : drop, NULL);
    o->task = task;
    o->asked = path;
    o->gzip = is_gzip_name(path);
    o->fd = standard ? STDOUT_FILENO : -1;
    snprintf(o->path, PATH_MAX, "%s", standard ? "stdout" : path ? path : "");
    if (standard || !path)
        return BCHMIN_OK;
    if (!*path || strlen(path) >= PATH_MAX)
        return cannot_write(o, *path ? ENAMETOOLONG : ENOENT, error);
    struct stat status;
    const bool exists = !stat(path, &status);
    o->direct = names_a_descriptor(path) || (exists && !S_ISREG(status.st_mode));
    if (o->direct)
        return BCHMIN_OK;
    const int failure = exists && access(path, W_OK) ? errno : follow_links(o->path);
    return failure ? cannot_write(o, failure, error) : BCHMIN_OK;
}

/* Takes over a descriptor, which is negative if the file could not be opened. */
static bchmin_status lock(output *o, int fd, bchmin_error *error) {
    if (fd < 0)
        return cannot_write(o, errno, error);
    if (flock(fd, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK) {
        close(fd);
        return REFUSE(error, "another run is writing %.300s; wait for it, or choose another name",
                      o->path);
    }
    o->fd = fd;
    return BCHMIN_OK;
}

bchmin_status output_create(output *o, const char *format, bchmin_error *error) {
    if (o->sink)
        return BCHMIN_OK;
    if (format)
        warn_of_name(o->task, o->asked, format);
    if (o->direct) {
        o->fd = o->fd >= 0 ? o->fd : open(o->path, O_WRONLY | O_CLOEXEC | O_APPEND);
        o->terminal = o->fd >= 0 && isatty(o->fd);
        return o->fd < 0 ? cannot_write(o, errno, error) : BCHMIN_OK;
    }
    char name[PATH_BYTES], start[MARKER_BYTES];
    TRY(lock(o, create_like(output_name(o, PARTIAL_SUFFIX, name), o->path), error));
    const ssize_t found = pread(o->fd, start, sizeof start, 0);
    const bool marked = found >= 0 && !memcmp(start, UNFINISHED_MARKER, (size_t)found);
    if (!marked && !is_sticky(o->fd) && !o->claimed) {
        output_close(o, true);
        return REFUSE(error, "%.300s is in the way; move it, or choose another name", name);
    }
    o->replaced = found > 0;
    if (ftruncate(o->fd, 0))
        return cannot_write(o, errno, error);
    copy_access(o->fd, o->path, S_IRUSR | S_IWUSR);
    return BCHMIN_OK;
}

bchmin_status output_adopt(output *o, const char *suffix, uint64_t bytes, bchmin_error *error) {
    char name[PATH_BYTES], partial[PATH_BYTES];
    TRY(lock(o, open(output_name(o, suffix, name), O_RDWR | O_CLOEXEC | O_NOFOLLOW), error));
    set_sticky(o->fd, true);
    o->bytes = bytes;
    if (rename(name, output_name(o, PARTIAL_SUFFIX, partial)) ||
        pwrite(o->fd, UNFINISHED_MARKER, MARKER_BYTES, 0) != MARKER_BYTES ||
        ftruncate(o->fd, (off_t)bytes) || lseek(o->fd, 0, SEEK_END) < 0)
        return cannot_write(o, errno, error);
    set_sticky(o->fd, false);
    copy_access(o->fd, o->path, S_IRUSR | S_IWUSR);
    return BCHMIN_OK;
}

static void write_all(output *o, const char *data, size_t size) {
    if (o->sink && size && !o->failure && o->sink(o->sink_user, data, size, 0))
        o->failure = ECANCELED;
    while (size && !o->failure && !o->sink) {
        const ssize_t written = write(o->fd, data, size);
        if (written >= 0) {
            data += written;
            size -= (size_t)written;
            o->bytes += (size_t)written;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = o->fd, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            o->failure = errno;
        }
    }
}

static void write_through(output *o, const char *data, size_t size) {
    if (!o->direct && o->bytes < MARKER_BYTES) {
        const size_t at = o->bytes, hidden = size < MARKER_BYTES - at ? size : MARKER_BYTES - at;
        memcpy(o->head + at, data, hidden);
        write_all(o, &UNFINISHED_MARKER[at], hidden);
        data += hidden;
        size -= hidden;
    }
    write_all(o, data, size);
    if (!o->direct && (o->unsynced += size) >= WRITEBACK_BYTES) {
        start_writeback(o->fd);
        o->unsynced = 0;
    }
}

static int write_member(void *out, const void *bytes, size_t size, size_t words) {
    (void)words;
    write_through(out, bytes, size);
    return 0;
}

static void pass_on(output *o, const char *data, size_t size) {
    if (!o->gzip) {
        write_through(o, data, size);
        return;
    }
    o->packer.sink = write_member;
    o->packer.user = o;
    for (size_t piece; size && !o->failure; data += piece, size -= piece) {
        const size_t room = MEMBER_BYTES - packer_open_member(&o->packer).size;
        piece = min_u64(size, room);
        if (!packer_add(&o->packer, data, piece, 0) ||
            (piece == room && !packer_end_member(&o->packer)))
            o->failure = ENOMEM;
    }
}

/* Even a gzip file of nothing has a member. */
static void finish_gzip(output *o) {
    char empty[64];
    if (!packer_finish(&o->packer))
        o->failure = ENOMEM;
    if (!o->bytes)
        write_through(o, empty, store_member("", 0, empty));
}

static void drain(output *o) {
    pass_on(o, o->buffer, o->buffered);
    o->buffered = 0;
}

void output_write(output *o, const void *data, size_t size) {
    if (size >= OUTPUT_BUFFER / 4 || o->buffered + size > OUTPUT_BUFFER) {
        drain(o);
        pass_on(o, data, size);
        return;
    }
    memcpy(o->buffer + o->buffered, data, size);
    o->buffered += size;
}

void output_printf(output *o, const char *format, ...) {
    char text[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    output_write(o, text, strlen(text));
}

static void write_at(output *o, const void *data, size_t size, size_t offset) {
    o->failure = o->failure ? o->failure : write_fully_at(o->fd, data, size, offset);
}

void output_rewrite(output *o, const void *data, size_t size) {
    drain(o);
    if (o->failure)
        return;
    memcpy(o->head, data, MARKER_BYTES);
    write_at(o, (const char *)data + MARKER_BYTES, size - MARKER_BYTES, MARKER_BYTES);
}

bchmin_status output_flush(output *o, bchmin_error *error) {
    drain(o);
    return o->failure ? cannot_write(o, o->failure, error) : BCHMIN_OK;
}

bchmin_status output_is_wanted(const output *o, bchmin_error *error) {
    struct pollfd state = {.fd = o->fd};
    const bool abandoned = o->direct && poll(&state, 1, 0) > 0 && state.revents & POLLERR;
    return abandoned ? cannot_write(o, EPIPE, error) : BCHMIN_OK;
}

static void sync_output(output *o) {
    o->failure = o->failure ? o->failure : sync_data(o->fd);
}

/* The marker stays through the long first sync, so that a run killed then is still unfinished. It
 * must go before the rename, and between the two the sticky bit shows that the file is ours. */
bchmin_status output_publish(output *o, const char *suffix, bchmin_error *error) {
    drain(o);
    if (o->gzip)
        finish_gzip(o);
    TRY(output_flush(o, error));
    if (o->direct)
        return BCHMIN_OK;
    char name[PATH_BYTES], partial[PATH_BYTES];
    sync_output(o);
    copy_access(o->fd, o->path, 0);
    set_sticky(o->fd, true);
    write_at(o, o->head, o->bytes < MARKER_BYTES ? o->bytes : MARKER_BYTES, 0);
    sync_output(o);
    if (!o->failure &&
        rename(output_name(o, PARTIAL_SUFFIX, partial), output_name(o, suffix, name)))
        o->failure = errno;
    TRY(output_flush(o, error));
    set_sticky(o->fd, false);
    output_close(o, true);
    const int failure = sync_name(name);
    if (failure)
        return FAIL(error, BCHMIN_WRITE_FAILED,
                    "%.300s is whole, but a power cut could lose it, as its folder cannot be "
                    "synced: %s",
                    name, strerror(failure));
    return BCHMIN_OK;
}

bchmin_status output_conclude(output *o, bchmin_status status, char suffix[32],
                              bchmin_error *error) {
    char name[PATH_BYTES];
    suffix[0] = 0;
    const bool shorter =
        status == BCHMIN_INCOMPLETE && (o->bytes || o->buffered || o->packer.members);
    if (status != BCHMIN_OK && !shorter) {
        drain(o);
        return status;
    }
    for (unsigned k = 1; shorter && !o->direct && !access(output_name(o, suffix, name), F_OK); k++)
        snprintf(suffix, 32, ".short%u", k);
    TRY(output_publish(o, suffix, error));
    if (!o->direct)
        output_name(o, suffix, o->task->file);
    if (*suffix)
        task_warn(o->task, "%s is left as it was; this shorter result is in %s", o->path, name);
    return status;
}

void output_close(output *o, bool keep) {
    char name[PATH_BYTES];
    packer_free(&o->packer);
    if (o->fd < 0 || o->fd == STDOUT_FILENO)
        return;
    if (!o->direct && !keep)
        unlink(output_name(o, PARTIAL_SUFFIX, name));
    close(o->fd);
    o->fd = -1;
}
