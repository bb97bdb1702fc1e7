/* The Clopper-Pearson interval, from the incomplete beta function of DCDFLIB (DiDonato and Morris,
 * ACM TOMS algorithm 708), which NIfTI's public-domain nifticdf maintains. */
#include "error.h"
#include "integers.h"

#include <nifticdf.h>
#include <pthread.h>
#include <string.h>

/* The library keeps its working values in static variables. */
static pthread_mutex_t library_lock = PTHREAD_MUTEX_INITIALIZER;

static double from_bits(uint64_t bits) {
    double x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* The point with probability `tail` below it, or above it, under Beta(a, b). The library's own
 * inverse stops at eight digits, which is too few for an interval that is 1e-6 wide. Doubles are in
 * the order of their bits, so 62 halvings find the nearest one at any scale. */
static double beta_quantile(double a, double b, double tail, bool upper) {
    uint64_t low = 0, high = 0x3ff0000000000000;
    pthread_mutex_lock(&library_lock);
    while (high - low > 1) {
        const uint64_t middle = low + (high - low) / 2;
        double x = from_bits(middle), y = 1 - x, below, above;
        cumbet(&x, &y, &a, &b, &below, &above);
        *((upper ? above > tail : below < tail) ? &low : &high) = middle;
    }
    pthread_mutex_unlock(&library_lock);
    return from_bits(upper ? high : low);
}

bchmin_status bchmin_interval(uint64_t successes, uint64_t trials, double confidence, double *low,
                              double *high, bchmin_error *error) {
    if (!(confidence > 0 && confidence < 1))
        return REFUSE(error, "the confidence must lie between 0 and 1, such as 0.95");
    if (successes > trials || trials > bit(53))
        return REFUSE(error, "the successes must not exceed the trials, nor the trials 2^53");
    const double k = (double)successes, rest = (double)(trials - successes);
    const double tail = (1 - confidence) / 2;
    *low = successes ? beta_quantile(k, rest + 1, tail, false) : 0;
    *high = successes < trials ? beta_quantile(k + 1, rest, tail, true) : 1;
    return BCHMIN_OK;
}
