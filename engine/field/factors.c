/* With q = 2^m, X^(q^e) - X is the product of the irreducible polynomials whose degree divides e.
 */
#include "factors.h"

#include "roots.h"

/* Holds X^(q^e) modulo a polynomial, for one e after the other. */
typedef struct {
    squarer ring;
    residue power;
} tower;

static void tower_init(tower *t, const ff_field *f, const single *p) {
    squarer_init(&t->ring, f, p->c, p->size - 1);
    ff_copy(f, t->power, t->ring.x, t->ring.degree);
}

/* Raises e by one, and writes X^(q^e) - X. */
static void climb(tower *t, const ff_field *f, single *difference) {
    for (unsigned k = 0; k < f->m; k++)
        square_residue(&t->ring, f, t->power, t->power);
    residue terms = {0};
    ff_widen(f, terms, t->power, t->ring.degree);
    terms[1] ^= 1;
    single_assign(difference, terms, t->ring.degree);
}

static void common_factor(const ff_field *f, const single *monic, const single *other,
                          single *common) {
    single a, b;
    single_assign(&a, monic->c, monic->size);
    single_assign(&b, other->c, other->size);
    const single *gcd = single_gcd(f, &a, &b);
    single_assign(common, gcd->c, gcd->size);
}

bool is_irreducible(const ff_field *f, const single *p) {
    tower t;
    single difference, common = {.size = 1};
    if (p->size < 3)
        return true;
    tower_init(&t, f, p);
    for (unsigned e = 1; 2 * e < p->size && common.size == 1; e++) {
        climb(&t, f, &difference);
        common_factor(f, p, &difference, &common);
    }
    return common.size == 1;
}

/* X^q - X modulo p */
static void first_difference(const ff_field *f, const single *p, single *difference) {
    tower t;
    difference->size = 0;
    if (p->size == 2)
        return;
    tower_init(&t, f, p);
    climb(&t, f, difference);
}

bool splits(const ff_field *f, const single *p) {
    single difference;
    first_difference(f, p, &difference);
    return !difference.size;
}

unsigned find_roots(const ff_field *f, const single *p, uint64_t *roots) {
    single difference, linear;
    first_difference(f, p, &difference);
    common_factor(f, p, &difference, &linear);
    split_roots(f, linear.c, linear.size - 1, roots);
    return linear.size - 1;
}

unsigned factor_degrees(const ff_field *f, const single *p, uint64_t *degrees) {
    tower t;
    single rest, difference, common;
    unsigned count = 0;
    if (p->size < 3) {
        degrees[0] = 1;
        return 1;
    }
    single_assign(&rest, p->c, p->size);
    tower_init(&t, f, p);
    for (unsigned e = 1; 2 * e < rest.size; e++) {
        climb(&t, f, &difference);
        /* A repeated factor comes out once in each round. */
        for (common_factor(f, &rest, &difference, &common); common.size > 1;
             common_factor(f, &rest, &difference, &common)) {
            const unsigned degree = common.size - 1, size = rest.size;
            for (unsigned k = 0; k < degree / e; k++)
                degrees[count++] = e;
            single_divide(f, &rest, common.c, degree);
            single_assign(&rest, rest.c + degree, size - degree);
        }
    }
    if (rest.size > 1)
        degrees[count++] = rest.size - 1;
    return count;
}
