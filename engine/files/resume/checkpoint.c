#include "checkpoint.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#define SUFFIX ".resume"
#define MAGIC "bchmin-resume "

enum { RECORD_BYTES = 1024, VERSION = 1, SECONDS_BETWEEN_SYNCS = 10 };

static void read_boot_id(char boot[40]) {
    FILE *file = fopen("/proc/sys/kernel/random/boot_id", "r");
    if (!file || fscanf(file, "%39s", boot) != 1)
        memcpy(boot, "unknown", sizeof "unknown");
    if (file)
        fclose(file);
}

/* Reads the record's start into a string; it is empty if there is no file. */
static void read_record(const output *o, char record[RECORD_BYTES + 1]) {
    char name[PATH_BYTES];
    FILE *file = fopen(output_name(o, SUFFIX, name), "r");
    record[file ? fread(record, 1, RECORD_BYTES, file) : 0] = 0;
    if (file)
        fclose(file);
}

bchmin_status checkpoint_load(checkpoint *c, output *o, bool *found, bchmin_error *error) {
    char record[RECORD_BYTES + 1], suffix[32], boot[40];
    unsigned version;
    uint64_t head;
    read_record(o, record);
    if (!(*found = *record))
        return BCHMIN_OK;
    /* NOLINTBEGIN(cert-err34-c): marks that overflow fail the comparison with the file. */
    const int fields =
        sscanf(record,
               MAGIC "%u request %511[^\n] file FILE%31[^\n] head %" SCNx64 " synced %" SCNu64
                     " %" SCNu64 " written %" SCNu64 " %" SCNu64 " %39s",
               &version, c->identity, suffix, &head, &c->synced.words, &c->synced.bytes,
               &c->written.words, &c->written.bytes, boot);
    /* NOLINTEND(cert-err34-c) */
    if (fields != 9 || version != VERSION || strchr(suffix, '/'))
        return REFUSE(
            error, "%.300s" SUFFIX " is damaged or from a later release; remove it to start afresh",
            o->path);
    snprintf(c->suffix, sizeof c->suffix, "%.*s", (int)strcspn(suffix, ";"), suffix);
    memcpy(o->head, &head, sizeof head);
    read_boot_id(c->boot);
    if (!same(boot, c->boot) || same(boot, "unknown"))
        c->written = c->synced;
    return BCHMIN_OK;
}

/* Returns an errno, or 0. */
static int write_record(const checkpoint *c, const output *o) {
    char text[RECORD_BYTES], record[RECORD_BYTES + 1];
    uint64_t head;
    memcpy(&head, o->head, sizeof head);
    snprintf(text, sizeof text,
             MAGIC "%d\nrequest %s\nfile FILE%s;\nhead %016" PRIx64 "\nsynced %" PRIu64 " %" PRIu64
                   "\nwritten %" PRIu64 " %" PRIu64 " %s",
             VERSION, c->identity, c->suffix, head, c->synced.words, c->synced.bytes,
             c->written.words, c->written.bytes, c->boot);
    snprintf(record, sizeof record, "%-*s\n", RECORD_BYTES - 1, text);
    return write_fully_at(c->fd, record, RECORD_BYTES, 0);
}

bchmin_status checkpoint_begin(checkpoint *c, const word_file *w, const char *identity,
                               bchmin_error *error) {
    char name[PATH_BYTES], record[RECORD_BYTES + 1];
    output_name(&w->out, SUFFIX, name);
    read_record(&w->out, record);
    if (*record && strncmp(record, MAGIC, strlen(MAGIC)) != 0)
        return REFUSE(error, "%.300s is in the way; move it, or choose another name", name);
    snprintf(c->identity, sizeof c->identity, "%s", identity);
    snprintf(c->suffix, sizeof c->suffix, PARTIAL_SUFFIX);
    read_boot_id(c->boot);
    c->last_sync = seconds_now();
    if ((c->fd = create_like(name, w->out.path)) >= 0)
        copy_access(c->fd, w->out.path, S_IRUSR | S_IWUSR);
    const int failure = c->fd < 0 ? errno : write_record(c, &w->out);
    if (failure)
        return FAIL(error, BCHMIN_WRITE_FAILED, "cannot write to %.300s: %s", name,
                    strerror(failure));
    return BCHMIN_OK;
}

/* Puts the record on the disk, and the names of it and of the file. Returns an errno, or 0. */
static int sync_record(const checkpoint *c, const output *o) {
    int failure = write_record(c, o);
    failure = failure ? failure : sync_data(c->fd);
    return failure ? failure : sync_name(o->path);
}

/* A failure here need not end the run: the older record is still true. */
void checkpoint_advance(checkpoint *c, word_file *w) {
    c->written = (mark){w->words, w->out.bytes};
    if (seconds_now() - c->last_sync <= SECONDS_BETWEEN_SYNCS) {
        write_record(c, &w->out);
        return;
    }
    /* Linux reports a failed write to one sync only, so the output must remember it. */
    w->out.failure = sync_data(w->out.fd);
    if (w->out.failure)
        c->written = c->synced;
    c->synced = c->written;
    sync_record(c, &w->out);
    c->last_sync = seconds_now();
}

int checkpoint_keep(checkpoint *c, const word_file *w, const char *suffix) {
    char name[PATH_BYTES];
    snprintf(c->suffix, sizeof c->suffix, "%s", suffix);
    write_record(c, &w->out); /* in case the run is killed during the sync */
    const int data = open(output_name(&w->out, suffix, name), O_RDONLY | O_CLOEXEC);
    if (data >= 0 && !sync_data(data))
        c->synced = c->written;
    if (data >= 0)
        close(data);
    const int failure = sync_record(c, &w->out);
    close(c->fd);
    c->fd = -1;
    return failure;
}

void checkpoint_remove(checkpoint *c, const output *o) {
    char name[PATH_BYTES];
    unlink(output_name(o, SUFFIX, name));
    if (c->fd >= 0)
        close(c->fd);
    c->fd = -1;
}
