/* The source that sweeps a construction's parameters and keeps the distinct forms. */
#ifndef BCHMIN_ENGINE_SWEEP_H
#define BCHMIN_ENGINE_SWEEP_H

#include "source.h"
#include "trial.h"

bchmin_status sweep_open(const construction *how, const request *r, source **s,
                         bchmin_error *error);

#endif
