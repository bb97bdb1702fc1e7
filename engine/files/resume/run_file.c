#include "run_file.h"

#include "earlier.h"
#include "engine/api/search.h"

#include <unistd.h>

/* With less than this on the disk, a resumed run simply starts again. */
enum { WORTH_RESUMING = 4096 };

static bool old_file_continues_with(FILE *old, const char *bytes, size_t size) {
    char piece[1 << 14];
    for (size_t done = 0, step; done < size; done += step) {
        step = size - done < sizeof piece ? size - done : sizeof piece;
        if (fread(piece, 1, step, old) != step || memcmp(piece, bytes + done, step) != 0)
            return false;
    }
    return true;
}

static bchmin_status refuse_other_words(run_file *run, bchmin_error *error) {
    run->differs = true;
    return REFUSE(
        error,
        "%.300s does not hold what this request gives; resume with the options that began "
        "it, or leave out --resume to replace it",
        run->file.out.path);
}

/* The first word of a file without a header starts under the marker. */
static bool old_file_matches(run_file *run, const char *bytes, size_t size) {
    const uint64_t at = run->matched;
    const size_t covered = at < MARKER_BYTES ? MARKER_BYTES - at : 0;
    const size_t hidden = covered < size ? covered : size;
    run->matched += size;
    return (!hidden || !memcmp(run->file.out.head + at, bytes, hidden)) &&
           !fseeko(run->old, (off_t)(at + hidden), SEEK_SET) &&
           old_file_continues_with(run->old, bytes + hidden, size - hidden);
}

/* Nothing on the disk changes until the last word there has matched. */
static bchmin_status join(run_file *run, const char *bytes, size_t size, size_t words,
                          bchmin_error *error) {
    const mark at = run->record.written;
    if (!run->earlier)
        run->matched = at.bytes - size;
    if (size > at.bytes || !old_file_matches(run, bytes, size))
        return refuse_other_words(run, error);
    if ((run->unmatched -= words))
        return BCHMIN_OK;
    if (run->matched != at.bytes)
        return refuse_other_words(run, error);
    TRY(output_adopt(&run->file.out, run->record.suffix, at.bytes, error));
    run->file.words = at.words;
    run->mode = WRITING;
    task_note(run->file.out.task, "resuming %s after %" PRIu64 " words", run->file.out.path,
              at.words);
    return checkpoint_begin(&run->record, &run->file, run->identity, error);
}

static bchmin_status take_words(run_file *run, const char *bytes, size_t size, size_t words,
                                bchmin_error *error) {
    if (run->mode == COMPARING)
        return old_file_continues_with(run->old, bytes, size) ? BCHMIN_OK
                                                              : refuse_other_words(run, error);
    if (run->mode == JOINING) {
        const size_t known = run->unmatched < words ? run->unmatched : words;
        const size_t known_size = size_of_first_words(&run->file, bytes, size, words, known);
        TRY(join(run, bytes, known_size, known, error));
        if (run->mode == JOINING)
            return BCHMIN_OK;
        bytes += known_size, size -= known_size, words -= known;
    }
    word_file_put(&run->file, bytes, size, words);
    TRY(output_flush(&run->file.out, error));
    /* A gzip file goes on from a full member, and so ends up as that of an unbroken run. */
    if (run->record.fd >= 0 && (!run->file.gzip || words == run->file.member_words))
        checkpoint_advance(&run->record, &run->file);
    return BCHMIN_OK;
}

static int on_words(void *user, const void *bytes, size_t size, size_t words) {
    run_file *run = user;
    return (run->status = take_words(run, bytes, size, words, &run->why)) != BCHMIN_OK;
}

static bchmin_status cause_of_failure(run_file *run, bchmin_error *error) {
    if (run->status == BCHMIN_OK)
        return output_flush(&run->file.out, error);
    *error = run->why;
    return run->status;
}

bchmin_status run_file_put(run_file *run, const char *bytes, size_t size, size_t words,
                           bchmin_error *error) {
    return word_file_feed(&run->file, bytes, size, words) ? cause_of_failure(run, error)
                                                          : BCHMIN_OK;
}

/* A file goes on as it began: with an npy header of its own size, and with compact words that name
 * no code if release 0.1.0 wrote them. */
static void follow_old_file(run_file *run, bchmin_options *options) {
    char start[1 << 12];
    const size_t size = fread(start, 1, sizeof start - 1, run->old);
    start[size] = 0;
    if (options->format == FORMAT_NPY)
        run->file.kind.npy_header = size_of_npy_header(run->old, run->file.gzip);
    if (options->format == FORMAT_COMPACT && !run->file.gzip && size > MARKER_BYTES)
        options->unlabelled = !strstr(start + MARKER_BYTES, "\"poly\"");
}

/* Release 0.1.0 compressed nothing, and wrote hex under names that now mean more. */
static void follow_old_name(run_file *run, bchmin_options *options) {
    const output *out = &run->file.out;
    const bool new_meaning = run->file.gzip || options->format >= FORMAT_DEC;
    if (!new_meaning || recorded_member_words(&run->record))
        return;
    if (!run->format_given && recorded_format(&run->record) == FORMAT_HEX) {
        options->format = FORMAT_HEX;
        warn_of_name(out->task, out->asked, "hex");
    }
    if (run->file.gzip)
        task_warn(out->task, "warning: %.300s was begun without gzip, and goes on so", out->path);
    run->file.gzip = false;
}

bchmin_status run_file_resume(run_file *run, bchmin_options *options, bchmin_error *error) {
    output *out = &run->file.out;
    char name[PATH_BYTES];
    if (out->direct)
        return REFUSE(error, "--resume needs a regular file; add -o FILE");
    TRY(checkpoint_load(&run->record, out, &run->recorded, error));
    run->resuming = true;
    out->claimed = run->recorded && same(run->record.suffix, PARTIAL_SUFFIX);
    if ((run->earlier = run->recorded && is_from_earlier_release(&run->record)))
        TRY(find_last_word(&run->record, out, error));
    if (run->recorded)
        follow_old_name(run, options);
    const mark at = run->record.written;
    if (run->recorded && at.words && (run->earlier || at.bytes >= WORTH_RESUMING) &&
        (run->old = fopen(output_name(out, run->record.suffix, name), "rb"))) {
        run->mode = JOINING;
        /* Within one stream version, the last word vouches for all before it. */
        run->unmatched = run->earlier     ? at.words
                         : run->file.gzip ? min_u64(recorded_member_words(&run->record), at.words)
                                          : 1;
        follow_old_file(run, options);
        return bchmin_options_set_number(options, "skip", at.words - run->unmatched, error);
    }
    run->record.written = run->record.synced = (mark){0};
    const bool begun = !access(output_name(out, PARTIAL_SUFFIX, name), F_OK) ||
                       (run->recorded && !same(run->record.suffix, PARTIAL_SUFFIX));
    if (!begun && (run->old = fopen(out->path, "rb"))) {
        run->mode = COMPARING;
        follow_old_file(run, options);
    }
    return BCHMIN_OK;
}

bchmin_status run_file_begin(run_file *run, const bchmin_search *search, bchmin_error *error) {
    word_file *file = &run->file;
    const char *identity = run->identity;
    char member[32] = "";
    run->search = search;
    TRY(word_file_describe(file, bchmin_search_code(search), search_layout(search),
                           (unsigned)bchmin_search_get(search, BCHMIN_THREADS), error));
    file->packer.sink = on_words;
    file->packer.user = run;
    if (file->gzip)
        snprintf(member, sizeof member, " member=%zu", file->member_words);
    snprintf(run->identity, sizeof run->identity, "%s%s", bchmin_search_identity(search), member);
    if (run->recorded && !(run->earlier ? same_options : same)(run->record.identity, identity))
        return REFUSE(error,
                      "cannot resume with different options, or a later release's run; it began "
                      "with: %s",
                      run->record.identity);
    if (bchmin_search_get(search, BCHMIN_CERTAIN))
        file->promised = bchmin_search_get(search, BCHMIN_PLANNED);
    run->matched = word_file_header(file, 0);
    if (run->mode == COMPARING && fseeko(run->old, (off_t)run->matched, SEEK_SET))
        return refuse_other_words(run, error);
    if (run->mode != WRITING)
        return BCHMIN_OK;
    TRY(word_file_create(file, error));
    if (file->out.replaced && !run->resuming)
        task_note(file->out.task,
                  "starting %s afresh; --resume would have kept the unfinished part",
                  file->out.path);
    return file->out.direct ? BCHMIN_OK : checkpoint_begin(&run->record, file, identity, error);
}

/* An npy file of an earlier release has no trailer, and may have its label in its header. */
static bool old_frame_matches(run_file *run) {
    word_file *file = &run->file;
    const int next = getc(run->old);
    ungetc(next, run->old);
    const bool old_npy = next == EOF && file->kind.as.format == FORMAT_NPY;
    if (!old_npy && !old_file_continues_with(run->old, file->header, word_file_trailer(file)))
        return false;
    const size_t size = word_file_header(file, bchmin_search_get(run->search, BCHMIN_WORDS));
    if (getc(run->old) != EOF || fseek(run->old, 0, SEEK_SET))
        return false;
    return old_npy ? is_earlier_npy_header(run->old, file, size)
                   : old_file_continues_with(run->old, file->header, size);
}

/* The header is compared last, because an .npy header holds the count. */
static bchmin_status finish_comparing(run_file *run, bchmin_status status, bchmin_error *error) {
    if (status != BCHMIN_OK && !(run->search && bchmin_search_get(run->search, BCHMIN_EXHAUSTED)))
        return status;
    if (!old_frame_matches(run))
        return refuse_other_words(run, error);
    if (run->recorded)
        checkpoint_remove(&run->record, &run->file.out);
    task_note(run->file.out.task, "%s is finished already", run->file.out.path);
    return status;
}

/* The run has ended before it reached the end of the old file. A limit or a signal may be gone the
 * next time. Anything else means that this release will never go on with that file. */
static bchmin_status leave_unjoined(run_file *run, bchmin_status status, bchmin_error *error) {
    const bool ran_out =
        run->search ? status == BCHMIN_OK || bchmin_search_get(run->search, BCHMIN_EXHAUSTED)
                    : status == BCHMIN_INCOMPLETE;
    if (run->earlier && (run->differs || ran_out))
        return close_earlier_run(&run->record, &run->file, error);
    return status == BCHMIN_OK ? refuse_other_words(run, error) : status;
}

/* The record stays whenever --resume could add to what is on the disk. */
static bchmin_status finish_writing(run_file *run, bchmin_status status, bchmin_error *error) {
    char suffix[32];
    status = word_file_conclude(&run->file, status, suffix, error);
    const bool published = status == BCHMIN_OK || status == BCHMIN_INCOMPLETE;
    const uint64_t kept = published ? run->file.words : run->record.written.words;
    const bool resumable = run->record.fd >= 0 && status != BCHMIN_OK && kept &&
                           !(published && bchmin_search_get(run->search, BCHMIN_EXHAUSTED));
    if (resumable) {
        const int failure =
            checkpoint_keep(&run->record, &run->file, published ? suffix : PARTIAL_SUFFIX);
        if (failure)
            status = FAIL(error, BCHMIN_WRITE_FAILED,
                          "%.250s; %" PRIu64 " words are kept, but %.150s.resume cannot be "
                          "brought up to date: %s",
                          error->message, kept, run->file.out.path, strerror(failure));
        else
            set_message(error, "%s; %" PRIu64 " words are kept, and --resume goes on from there",
                        error->message, kept);
    } else if (run->record.fd >= 0) {
        checkpoint_remove(&run->record, &run->file.out);
    }
    /* Even with no word on the disk, FILE.partial tells --resume that FILE is not this run's. */
    word_file_close(&run->file, resumable || run->old || status == BCHMIN_WRITE_FAILED ||
                                    status == BCHMIN_NO_MEMORY || status == BCHMIN_STOPPED);
    return status;
}

bchmin_status run_file_conclude(run_file *run, bchmin_status status, bchmin_error *error) {
    if ((status == BCHMIN_OK || status == BCHMIN_INCOMPLETE) && word_file_drain(&run->file))
        status = cause_of_failure(run, error);
    status = run->mode == WRITING   ? finish_writing(run, status, error)
             : run->mode == JOINING ? leave_unjoined(run, status, error)
                                    : finish_comparing(run, status, error);
    if (run->old)
        fclose(run->old);
    word_file_close(&run->file, true);
    return status;
}
