/* The file that a search writes, with its resume record. It may go on from an unfinished run. */
#ifndef BCHMIN_FILES_RESUME_RUN_FILE_H
#define BCHMIN_FILES_RESUME_RUN_FILE_H

#include "checkpoint.h"

typedef enum {
    WRITING,
    JOINING,  /* the next words must be the last ones that the unfinished file holds */
    COMPARING /* the file is finished, and must be what this request gives */
} run_mode;

/* Start from EMPTY_RUN_FILE, and call word_file_init. */
typedef struct {
    word_file file;
    checkpoint record;
    const bchmin_search *search;
    char identity[IDENTITY_BYTES];
    bchmin_status status; /* of the latest words that were passed on */
    bchmin_error why;
    bool format_given; /* and not taken from the name */
    bool resuming;     /* --resume is given */
    run_mode mode;
    FILE *old;          /* the file that is joined or compared */
    bool recorded;      /* it has a resume record */
    bool earlier;       /* an earlier release began it */
    bool differs;       /* it holds other words than this request gives */
    uint64_t unmatched; /* its last words that are still to be compared before it is joined */
    uint64_t matched;   /* the offset at which the next comparison starts */
} run_file;

#define EMPTY_RUN_FILE                                                                             \
    { .file.out.fd = -1, .record.fd = -1 }

/* For --resume. Decides from what is on the disk how to go on, and changes the options to suit. */
bchmin_status run_file_resume(run_file *run, bchmin_options *options, bchmin_error *error);

bchmin_status run_file_begin(run_file *run, const bchmin_search *search, bchmin_error *error);
bchmin_status run_file_put(run_file *run, const char *bytes, size_t size, size_t words,
                           bchmin_error *error);

/* Call it whatever the status of the run was. Returns the final one. */
bchmin_status run_file_conclude(run_file *run, bchmin_status status, bchmin_error *error);

#endif
