/* A decoder that is a C function in a shared library. This program runs itself as the command that
 * loads the function and answers each line, so a crash or a hang ends only that process. */
#ifndef BCHMIN_CLI_DECODER_LIBRARY_H
#define BCHMIN_CLI_DECODER_LIBRARY_H

/* The first argument of that command. The second is FILE:SYMBOL. The Python package uses it too. */
#define SERVE_LIBRARY "--serve-library"

/* Answers until its input ends, and returns an exit status. An empty line gets "fail" if the
 * function is loaded. If it is not, every line gets "crash: " and the reason. */
int serve_library(const char *name);

#endif
