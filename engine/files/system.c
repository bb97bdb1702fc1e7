#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for sync_file_range */
#include "system.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

/* Linux gives up on a path after this many too. */
enum { MAX_LINKS = 40 };

bchmin_status open_temporary(FILE **file, bchmin_error *error) {
    const char *folder = getenv("TMPDIR");
    folder = folder && *folder ? folder : "/tmp";
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%s/bchmin-XXXXXX", folder);
    const int fd = mkstemp(name);
    *file = fd < 0 || unlink(name) ? NULL : fdopen(fd, "w+b");
    if (*file)
        return BCHMIN_OK;
    set_message(error, "cannot make a temporary file in %.300s: %s; set TMPDIR to another folder",
                folder, strerror(errno));
    if (fd >= 0)
        close(fd);
    return BCHMIN_WRITE_FAILED;
}

/* The length of the path up to and with its last slash. */
static size_t folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

int follow_links(char path[PATH_MAX]) {
    for (int links = 0; links < MAX_LINKS; links++) {
        char target[PATH_MAX];
        const ssize_t length = readlink(path, target, sizeof target);
        if (length <= 0)
            return 0;
        const size_t kept = target[0] == '/' ? 0 : folder_length(path);
        if (kept + (size_t)length >= PATH_MAX)
            return ENAMETOOLONG;
        memcpy(path + kept, target, (size_t)length);
        path[kept + (size_t)length] = 0;
    }
    return ELOOP;
}

int write_fully_at(int fd, const void *data, size_t size, size_t offset) {
    for (size_t done = 0; done < size;) {
        const ssize_t written =
            pwrite(fd, (const char *)data + done, size - done, (off_t)(offset + done));
        if (written < 0 && errno != EINTR)
            return errno;
        done += written > 0 ? (size_t)written : 0;
    }
    return 0;
}

/* EINVAL means that the file system has nothing to wait for. */
int sync_data(int fd) {
    return fdatasync(fd) && errno != EINVAL ? errno : 0;
}

int sync_name(const char *path) {
    char folder[PATH_MAX + 1];
    snprintf(folder, sizeof folder, "%.*s.", (int)folder_length(path), path);
    const int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    /* A folder that can be written but not read cannot be synced by its user. */
    if (fd < 0)
        return errno == EACCES ? 0 : errno;
    const int failure = fsync(fd) && errno != EINVAL ? errno : 0;
    close(fd);
    return failure;
}

void start_writeback(int fd) {
    sync_file_range(fd, 0, 0, SYNC_FILE_RANGE_WRITE);
}

int create_like(const char *path, const char *model) {
    const mode_t mode = access(model, F_OK) ? 0666 : 0600;
    return open(path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, mode);
}

void copy_access(int fd, const char *model, unsigned extra) {
    struct stat status;
    if (stat(model, &status))
        return;
    /* What the model grants its own group must not go to another. */
    const bool same_group = !fchown(fd, (uid_t)-1, status.st_gid);
    fchmod(fd, (status.st_mode & (same_group ? 0777U : 0707U)) | extra);
}

bool is_sticky(int fd) {
    struct stat status;
    return !fstat(fd, &status) && status.st_mode & S_ISVTX;
}

void set_sticky(int fd, bool sticky) {
    struct stat status;
    if (!fstat(fd, &status))
        fchmod(fd, (status.st_mode & 0777U) | (sticky ? S_ISVTX : 0));
}
