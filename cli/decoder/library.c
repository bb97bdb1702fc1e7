#include "library.h"

#include "../cli.h"

#include <dlfcn.h>
#include <limits.h>
#include <unistd.h>

/* Each bit is a byte, 0 or 1. It corrects them in place, or returns a negative number. */
typedef int decoder_function(unsigned char *bits, size_t count);

/* A file of that name in this folder goes before one on the library path. */
static decoder_function *load(const char *name, bchmin_error *why) {
    char path[PATH_MAX];
    const char *colon = strrchr(name, ':');
    if (!colon || colon == name || !colon[1]) {
        put_message(why, "write it as FILE:SYMBOL, such as ./decoder.so:decode");
        return NULL;
    }
    snprintf(path, sizeof path, "./%.*s", (int)(colon - name), name);
    void *library = dlopen(*name != '/' && !access(path, F_OK) ? path : path + 2, RTLD_NOW);
    void *function = library ? dlsym(library, colon + 1) : NULL;
    const char *reason = function ? "" : dlerror();
    put_message(why, "%s", reason ? reason : "the symbol is null");
    return (decoder_function *)function;
}

static void answer(decoder_function *decode, char *line, size_t bits, FILE *out) {
    for (size_t k = 0; k < bits; k++)
        line[k] &= 1;
    if (!bits || decode((unsigned char *)line, bits) < 0) {
        fputs("fail", out);
        return;
    }
    for (size_t k = 0; k < bits; k++)
        line[k] = "01?"[(unsigned char)line[k] < 2 ? line[k] : 2];
    fwrite(line, 1, bits, out);
}

/* Whatever the function prints goes to stderr, and so cannot be taken for an answer. */
int serve_library(const char *name) {
    FILE *out = fdopen(dup(STDOUT_FILENO), "w");
    if (!out || dup2(STDERR_FILENO, STDOUT_FILENO) < 0)
        return EXIT_SYSTEM;
    bchmin_error why;
    decoder_function *decode = load(name, &why);
    char *line = NULL;
    size_t room = 0;
    for (ssize_t size; (size = getline(&line, &room, stdin)) > 0; fflush(out)) {
        if (decode)
            answer(decode, line, (size_t)size - 1, out);
        else
            fprintf(out, "crash: %s", why.message);
        fputc('\n', out);
    }
    free(line);
    return fclose(out) ? EXIT_SYSTEM : EXIT_OK;
}
