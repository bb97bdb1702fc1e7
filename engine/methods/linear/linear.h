/* With a_1 .. a_i fixed, the paper's equations are linear in b_1 .. b_i. Two sources use that. */
#ifndef BCHMIN_METHODS_LINEAR_H
#define BCHMIN_METHODS_LINEAR_H

#include "engine/stream/source.h"

/* How many dimensions of solutions one elimination is sure to give; it may be negative. */
int linear_dimension(const shape *word);

/* Whether the stream has several times the classes that each shard wants. */
bool linear_stream_suffices(const request *r);

/* Distinct classes without a table, but only a share of the family. Needs a positive dimension. */
source_opener linear_stream_open;

/* Every form exactly once, for words with no span. It is practical only in small fields. */
bool normal_forms_reach(const shape *word);
source_opener normal_forms_open;

#endif
