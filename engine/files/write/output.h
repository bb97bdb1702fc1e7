/* Where data goes. A file is built under the name FILE.partial, with its first bytes replaced by a
 * marker, and takes its real name and bytes only when it is whole. Pipes and devices are written
 * to directly. A name that ends in .gz gets gzip. */
#ifndef BCHMIN_FILES_OUTPUT_H
#define BCHMIN_FILES_OUTPUT_H

#include "engine/files/names.h"
#include "engine/files/system.h"
#include "packer.h"

#define UNFINISHED_MARKER "UNFINISH"
#define PARTIAL_SUFFIX ".partial"

enum { MARKER_BYTES = 8, OUTPUT_BUFFER = 1 << 16 };

typedef struct {
    bchmin_task *task;
    bchmin_sink sink; /* takes the bytes in place of a file, if it is not NULL */
    void *sink_user;
    int fd;
    bool direct, gzip;
    bool claimed;  /* set by the owner: a record shows that any FILE.partial is an earlier run's */
    bool replaced; /* output_create has emptied such a file */
    bool terminal; /* a progress bar would cut into the data */
    packer packer;
    const char *asked; /* the path as it was given; it must last until output_create */
    char path[PATH_BYTES];
    uint64_t bytes;    /* handed to the system so far */
    uint64_t unsynced; /* of those, how many came since the disk was last told to begin */
    unsigned char head[MARKER_BYTES];
    int failure; /* the errno of the first write that failed; later ones do nothing */
    size_t buffered;
    char buffer[OUTPUT_BUFFER];
} output;

/* Decides what the path is, and touches nothing. "-" is stdout, and NULL drops the bytes. */
bchmin_status output_init(output *o, bchmin_task *task, const char *path, bchmin_error *error);

/* In place of that, and ready to be written to. */
void output_to_sink(output *o, bchmin_sink sink, void *user);

/* Begins the data, empty. Warns if the name promises another format; NULL skips that. */
bchmin_status output_create(output *o, const char *format, bchmin_error *error);

/* Goes on with the first `bytes` of the file whose name has this suffix. `head` must be set. */
bchmin_status output_adopt(output *o, const char *suffix, uint64_t bytes, bchmin_error *error);

void output_write(output *o, const void *data, size_t size);
PRINTF_LIKE(2) void output_printf(output *o, const char *format, ...);

/* Overwrites the start of a file. */
void output_rewrite(output *o, const void *data, size_t size);

/* Reports the first failed write, if there was one. */
bchmin_status output_flush(output *o, bchmin_error *error);

/* BCHMIN_PIPE_CLOSED if nobody reads the pipe any more. */
bchmin_status output_is_wanted(const output *o, bchmin_error *error);

/* Gives the file its name plus `suffix`, replacing any that has it. Once this returns, both the
 * data and the name survive a power cut. */
bchmin_status output_publish(output *o, const char *suffix, bchmin_error *error);

/* Publishes what a run with this status leaves: everything if it is BCHMIN_OK, and a valid
 * beginning if it is BCHMIN_INCOMPLETE, but never over an existing file. Writes the suffix that it
 * used. Returns the status, unless publishing failed. */
bchmin_status output_conclude(output *o, bchmin_status status, char suffix[32],
                              bchmin_error *error);

/* Closes it. Unless `keep`, it also removes a file that was not published. */
void output_close(output *o, bool keep);

/* path + suffix */
const char *output_name(const output *o, const char *suffix, char name[PATH_BYTES]);

#endif
