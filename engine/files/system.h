/* What the library asks of the file system, beyond reading and writing. */
#ifndef BCHMIN_FILES_SYSTEM_H
#define BCHMIN_FILES_SYSTEM_H

#include "engine/files/text.h"

#include <limits.h>

/* An empty file in TMPDIR, or else in /tmp, which goes when it is closed. */
bchmin_status open_temporary(FILE **file, bchmin_error *error);

/* These return an errno, or 0. */

/* Replaces the name of a symbolic link by the name that it leads to, which need not exist. */
int follow_links(char path[PATH_MAX]);

int write_fully_at(int fd, const void *data, size_t size, size_t offset);

/* Waits until a file's data is on the disk, or until its name is. */
int sync_data(int fd);
int sync_name(const char *path);

/* Lets the disk begin on what has been written, so that a later sync_data has less to wait for. */
void start_writeback(int fd);

/* Opens a file for reading and writing, and creates it if need be. If the file `model` exists, a
 * new file is private until copy_access. Returns -1 with errno set if it fails. */
int create_like(const char *path, const char *model);

/* Gives an open file the group and permissions of `model`, if that exists, plus `extra`. */
void copy_access(int fd, const char *model, unsigned extra);

/* The sticky bit, which means nothing else on a regular file. A file system may lack it. */
bool is_sticky(int fd);
void set_sticky(int fd, bool sticky);

#endif
