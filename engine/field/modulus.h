/* From the user's -m and --poly to a field. */
#ifndef BCHMIN_ENGINE_MODULUS_H
#define BCHMIN_ENGINE_MODULUS_H

#include "engine/api/options.h"

bchmin_status field_from_options(const bchmin_options *options, ff_field *field,
                                 bchmin_error *error);

uint64_t least_primitive_element(const ff_field *f);

#endif
