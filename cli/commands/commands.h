#ifndef BCHMIN_CLI_COMMANDS_H
#define BCHMIN_CLI_COMMANDS_H

#include "../arguments.h"

typedef int command_function(arguments *a, bchmin_error *error);

/* run_enumerate also serves construct. */
command_function run_enumerate, run_count, run_census, run_verify, run_convert, run_study,
    run_vectors, run_test_decoder, run_info, run_list;

#endif
