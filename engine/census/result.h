/* What a census says, and how sure it is. */
#ifndef BCHMIN_CENSUS_RESULT_H
#define BCHMIN_CENSUS_RESULT_H

#include "stage.h"

#include "engine/util/duration.h"

/* What is known besides the stage at hand. */
typedef struct {
    bool lighter_is_doubtful; /* a random search, and no proof, ruled out some lighter weight */
    bool ruled_out;           /* a bound shows that no word has this weight */
    double confidence;
} circumstances;

/* The texts that the result points to. */
typedef struct {
    bchmin_census_result shown;
    bchmin_count count;
    char low[sizeof(bchmin_count){0}.words], high[sizeof(bchmin_count){0}.words];
    char time_left[DURATION_TEXT];
} census_result;

/* Whether a formula gives the number of the request's words. If so, it writes that. */
bool count_by_formula(const request *r, bchmin_count *count);

/* Whether the words that were found fit the closed form and the size of the family, where those
 * apply. If not, it says so. A search that is not finished, or is a shard, may have fewer. */
bool agrees_with_formulas(const stage *s, bchmin_error *error);

void describe_stage(const stage *s, const circumstances *known, census_result *out);

#endif
