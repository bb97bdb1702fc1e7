#include "commands.h"

/* main reports a write that failed. */
static int print_text(void *stream, const void *bytes, size_t size, size_t words) {
    (void)words;
    fwrite(bytes, 1, size, stream);
    return 0;
}

int run_info(arguments *a, bchmin_error *error) {
    const char *format = flag(a, "format") ? flag(a, "format") : "table";
    bchmin_code *code;
    TRY(bchmin_code_new(a->options, &code, error));
    const int status = (int)bchmin_code_report(code, format, print_text, stdout, error);
    bchmin_code_free(code);
    return status;
}
