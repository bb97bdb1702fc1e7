/* Thousands of seeded requests on codes that are small enough to walk through. A request that can
 * be met must be met, one that cannot must give all that there is, and all advice must work. The
 * same holds for the shards of a request, taken together. */
#include "../harness.h"

enum { MOST_DIMENSIONS = 16, MOST_WORDS = 1500, TEXT = 200 };

typedef struct {
    ref_field field;
    unsigned n, d, length, checks;
    ref_bits generator;
    uint64_t element[128]; /* at each position */
    /* The options that are not the code's; "" where they are not given. */
    const char *kind, *touch, *translates, *method;
    bool lightest, even;
    uint64_t wanted, seed;
} small_request;

static unsigned below(uint64_t *seed, unsigned bound) {
    return (unsigned)(ref_random(seed) % bound);
}

#define ONE_OF(seed, ...)                                                                          \
    ((const char *const[]){                                                                        \
        __VA_ARGS__})[below(seed, COUNT_OF(((const char *const[]){__VA_ARGS__})))]

static bool is(const char *a, const char *b) {
    return !strcmp(a, b);
}

/* ---- Brute force ---- */

/* Whether no cyclic shift of the word that fits is a smaller number. One that wraps round the end
 * can fit only if the code is more than half of the full length. */
static bool is_least_shift(const small_request *r, ref_bits word) {
    for (unsigned by = 1; by < r->n && r->n < 128; by++)
        if (((word >> by | word << (r->n - by)) & (((ref_bits)1 << r->n) - 1)) < word)
            return false;
    return word & 1;
}

/* Whether a word of the plain code is one that the request could use. */
static bool is_wanted(const small_request *r, ref_bits word) {
    const unsigned beyond = ref_weight(word >> r->length);
    if (is(r->kind, "outside") && (beyond < 1 || beyond > (r->d - 1) / 2))
        return false;
    if (is(r->translates, "one") && (r->length < r->n || r->even))
        return is_least_shift(r, word);
    if (is(r->touch, "first"))
        return word & 1;
    if (is(r->touch, "last"))
        return word >> (r->length - 1) & 1;
    return !is(r->touch, "parity") || word << (128 - r->checks - r->even);
}

/* Of the word with 0 added: the translates that leave it as it is. */
static unsigned periods_of(const small_request *r, ref_bits word) {
    ref_bits set = 1;
    for (unsigned j = 0; j < r->n; j++)
        set |= (word >> j & 1) << r->element[j];
    unsigned periods = 0;
    for (unsigned v = 0; v <= r->n; v++) {
        unsigned x = 0;
        while (x <= r->n && (set >> x & 1) == (set >> (x ^ v) & 1))
            x++;
        periods += x > r->n;
    }
    return periods;
}

/* How many words the request could have, and at which weight. */
static uint64_t supply_of(const small_request *r, unsigned *weight) {
    const unsigned rows = (is(r->kind, "outside") ? r->n : r->length) - r->checks;
    const bool classes = is(r->translates, "one") && r->length == r->n && !r->even;
    uint64_t count[130] = {0};
    ref_bits word = 0;
    for (uint64_t step = 1; step < (uint64_t)1 << rows; step++) {
        word ^= r->generator << __builtin_ctzll(step);
        const unsigned ones = ref_weight(word), w = ones + (r->d % 2 == 0 && ones % 2);
        if ((r->even && ones % 2) || (w != r->d && !r->lightest) || !is_wanted(r, word))
            continue;
        /* A class has (ones + 1) / periods words through 0. */
        count[w] += !classes ? 1 : ones % 2 ? periods_of(r, word) : 0;
    }
    for (*weight = r->d; r->lightest && !count[*weight] && *weight < 129;)
        ++*weight;
    return count[*weight] / (classes ? *weight + *weight % 2 : 1);
}

/* ---- Running a request ---- */

typedef struct {
    bchmin_status status;
    bchmin_error error;
    uint64_t count, weight;
} outcome;

static void add_option(char *text, const char *name, const char *value) {
    if (*value)
        snprintf(text + strlen(text), TEXT - strlen(text), " %s=%s", name, value);
}

static void spell(const small_request *r, char text[TEXT]) {
    snprintf(text, TEXT,
             "m=%u d=%u length=%u n=%" PRIu64 " lightest=%d seed=%" PRIu64 " threads=%d",
             r->field.m, r->d, r->length, r->wanted, r->lightest, r->seed, r->seed % 8 ? 1 : 3);
    add_option(text, "even", r->even ? "1" : "");
    add_option(text, "kind", r->kind);
    add_option(text, "touch", r->touch);
    add_option(text, "translates", r->translates);
    add_option(text, "method", r->method);
}

static void require_inside(const harvest *h) {
    bool inside[1 << 10] = {true};
    for (uint64_t j = 0, x = 1; j < h->length; j++, x = ref_mul(h->field, x, 2))
        inside[x] = true;
    for (size_t k = 0; k < h->count * h->weight; k++)
        REQUIRE(inside[h->words[k]]);
}

/* The words of the runs since `made_count` was last set to 0. */
static uint64_t made[MOST_WORDS * 128];
static size_t made_count;

static uint64_t *room_for_words(size_t count, size_t weight) {
    REQUIRE((made_count += count) * weight <= COUNT_OF(made));
    return made + (made_count - count) * weight;
}

static outcome run_words(const char *text) {
    harvest h = gather("%s", text);
    if (h.count) {
        REQUIRE(ref_are_words(h.field, h.d, h.words, h.weight, h.count));
        require_inside(&h);
        memcpy(room_for_words(h.count, h.weight), h.words, h.count * h.weight * sizeof *made);
    }
    harvest_free(&h);
    return (outcome){h.status, h.error, h.count, h.weight};
}

/* The errors and the flips together are a codeword. `outside` does not show its flips. */
static void check_vector(const bchmin_code *code, const bchmin_vector *v, uint64_t *word) {
    const ref_field f = field_of(code);
    const uint64_t extension = ((uint64_t)1 << f.m) - 1;
    for (size_t k = 0; k < v->error_count + v->flip_count; k++) {
        const uint64_t j = k < v->error_count ? v->errors[k] : v->flips[k - v->error_count];
        REQUIRE(j < bchmin_code_get(code, BCHMIN_LENGTH) || j == extension);
        word[k] = j == extension ? 0 : ref_pow(f, 2, j);
    }
    ref_sort(word, v->error_count + v->flip_count);
    REQUIRE(is(v->kind, "outside") ||
            ref_are_words(f, bchmin_code_get(code, BCHMIN_DISTANCE), word, v->weight, 1));
}

static outcome run_vectors(const char *text) {
    bchmin_options *options = options_of("%s", text);
    bchmin_vectors *vectors;
    outcome o = {0};
    o.status = bchmin_vectors_new(options, &vectors, &o.error);
    while (o.status == BCHMIN_OK && !bchmin_vectors_get(vectors, BCHMIN_FINISHED)) {
        const bchmin_vector *v;
        if ((o.status = bchmin_vectors_next(vectors, &v, &o.error)) != BCHMIN_OK || !v)
            continue;
        o.weight = v->weight;
        o.count++;
        check_vector(bchmin_vectors_code(vectors), v, room_for_words(1, o.weight));
    }
    bchmin_vectors_free(vectors);
    bchmin_options_free(options);
    return o;
}

/* No word may repeat one of this run, or of those before it that `made` holds. */
static outcome run_further(const char *text) {
    const outcome o = strstr(text, "kind=") ? run_vectors(text) : run_words(text);
    REQUIRE(!o.count || strstr(text, "outside") ||
            sort_rows(made, o.weight, made_count) == made_count);
    return o;
}

static outcome run(const char *text) {
    made_count = 0;
    return run_further(text);
}

/* ---- Shards ---- */

/* Whatever a shard says of the code must be true of the code, and not only of the shard's part. */
static void check_claims(const char *message, uint64_t supply) {
    const char *total = strstr(message, "together write all ");
    REQUIRE(!strstr(message, "the code has no more"));
    REQUIRE(!supply || (!strstr(message, "the code has none") && !strstr(message, "no such word")));
    REQUIRE(!total || strtoull(total + strlen("together write all "), NULL, 10) == supply);
}

/* With several ranks, each shard is run as that many parts. */
static void check_shards(const char *request, const outcome *whole, uint64_t supply,
                         uint64_t *seed) {
    const unsigned shards = 2 + below(seed, 6), ranks = below(seed, 4) ? 1 : 2;
    bool all_met = true;
    made_count = 0;
    for (unsigned k = 0; k < shards * ranks; k++) {
        char text[2 * TEXT];
        snprintf(text, sizeof text, "%s shard=%u/%u rank=%u/%u", request, k / ranks, shards,
                 k % ranks, ranks);
        const outcome o = run_further(text);
        REQUIRE(o.status == BCHMIN_OK || o.status == BCHMIN_INCOMPLETE);
        REQUIRE(!o.count || o.weight == whole->weight);
        if (o.status != BCHMIN_OK)
            check_claims(o.error.message, supply);
        all_met &= o.status == BCHMIN_OK;
    }
    REQUIRE(made_count == whole->count && all_met == (whole->status == BCHMIN_OK));
}

/* ---- Advice ---- */

static const struct {
    const char *phrase, *option, *value; /* with no value, it is the number after the phrase */
} pieces[] = {{"work: d = ", "d", NULL},
              {") and d = ", "d", NULL},
              {"works at length ", "length", NULL},
              {"--lightest", "lightest", "1"},
              {"--translates all", "translates", "all"},
              {"--method auto", "method", "auto"}};

static void follow_advice(const char *text, const char *message, unsigned *followed) {
    unsigned flags = 0;
    for (size_t k = 0; k < COUNT_OF(pieces); k++) {
        const char *found = strstr(message, pieces[k].phrase);
        if (!found)
            continue;
        char changed[TEXT], value[24], setting[48];
        snprintf(value, sizeof value, "%lu", strtoul(found + strlen(pieces[k].phrase), NULL, 10));
        snprintf(setting, sizeof setting, " %s=%s ", pieces[k].option,
                 pieces[k].value ? pieces[k].value : value);
        snprintf(changed, sizeof changed, "%s ", text);
        REQUIRE(!strstr(changed, setting));
        snprintf(changed, sizeof changed, "%s%s", text, setting);
        REQUIRE(run(changed).status == BCHMIN_OK);
        flags += pieces[k].value != NULL;
        followed[k]++;
    }
    /* No flag goes unchecked. */
    for (const char *rest = message; (rest = strstr(rest, "--")); rest += 2)
        REQUIRE(flags--);
}

/* ---- The requests ---- */

static bool draw_code(small_request *r, uint64_t *seed) {
    bchmin_code *code = code_of("m=%u", 3 + below(seed, 8));
    r->field = field_of(code);
    bchmin_code_free(code);
    r->n = (1U << r->field.m) - 1;
    r->d = 1 + below(seed, r->field.m > 7 ? 26 : below(seed, 2) ? r->n / 2 + 2 : r->n / 6 + 5);
    if (r->d > r->n ||
        !(r->generator = ref_generator(r->field, r->d - (r->d % 2 == 0), &r->checks)))
        return false;
    r->length = below(seed, 3) ? r->checks + 1 + below(seed, MOST_DIMENSIONS) : r->n;
    for (unsigned j = 0; j < 128; j++)
        r->element[j] = j ? ref_mul(r->field, r->element[j - 1], 2) : 1;
    return r->length <= r->n && r->length < 128 && r->length - r->checks <= MOST_DIMENSIONS;
}

static void draw_options(small_request *r, uint64_t *seed) {
    const bool can_be_outside =
        r->length < r->n && r->n < 128 && r->n - r->checks <= MOST_DIMENSIONS;
    r->kind = r->d < 3 ? "" : ONE_OF(seed, "", "", "miscorrect", can_be_outside ? "outside" : "");
    r->touch = *r->kind ? ONE_OF(seed, "", "", "first", "last", "parity") : "";
    r->translates = *r->kind ? ONE_OF(seed, "", "all") : ONE_OF(seed, "", "", "one", "all");
    /* In a larger field, the algebraic methods would search a short code in vain for seconds. */
    r->method = below(seed, 3)   ? ""
                : r->field.m > 5 ? "exhaustive"
                                 : ONE_OF(seed, "exhaustive", "completion", "descent");
    if (*r->method && !bchmin_method_applies(r->method, r->field.m, r->d))
        r->method = "";
    r->lightest = !*r->method && !is(r->kind, "outside") && below(seed, 3) == 0;
    r->seed = below(seed, 1000);
    r->even = r->d % 2 == 0 && r->seed % 3 == 0 && r->length > r->checks + 1;
}

static void check_request(small_request *r, uint64_t *seed, unsigned *followed) {
    /* With a named method, a code of full length gets one word from each class by default. */
    small_request meant = *r;
    if (*r->method && !*r->translates && !*r->kind && r->length == r->n && !r->even)
        meant.translates = "one";
    unsigned weight;
    const uint64_t supply = supply_of(&meant, &weight),
                   most = supply < MOST_WORDS ? supply : MOST_WORDS - 1;
    const uint64_t choices[] = {1, most + !most, most + 1, 1 + below(seed, (unsigned)most + 1)};
    r->wanted = choices[below(seed, COUNT_OF(choices))];
    char text[TEXT];
    spell(r, text);
    const outcome o = run(text);
    const char *message = o.error.message;
    const uint64_t possible = r->wanted < supply ? r->wanted : supply;
    const bool finds_all = !*r->method || is(r->method, "exhaustive");
    REQUIRE(finds_all ? o.count == possible : o.count <= possible);
    REQUIRE(o.status == (o.count == r->wanted ? BCHMIN_OK : BCHMIN_INCOMPLETE));
    REQUIRE(!o.count || o.weight == weight);
    uint64_t own_seed = *seed;
    /* Where a random search gives up, it does so at another word under each seed. */
    if (!is(r->method, "completion"))
        check_shards(text, &o, supply, &own_seed);
    if (o.status == BCHMIN_OK)
        return;
    const bool claims_proof = strstr(message, "the code has no") || strstr(message, "no such word");
    REQUIRE(claims_proof ? o.count == supply : !finds_all);
    follow_advice(text, message, followed);
}

TEST(what_can_be_met_is_met_and_all_advice_works) {
    const unsigned requests = effort() ? 3000 * effort() : 250;
    unsigned followed[COUNT_OF(pieces)] = {0};
    uint64_t seed = 14;
    for (unsigned done = 0; done < requests;) {
        small_request r;
        if (!draw_code(&r, &seed))
            continue;
        draw_options(&r, &seed);
        check_request(&r, &seed, followed);
        done++;
    }
    for (size_t k = 0; k < COUNT_OF(pieces) && effort(); k++) {
        print_message("followed '%s' %u times\n", pieces[k].phrase, followed[k]);
        assert_true(followed[k] > 0);
    }
}

RUN_TESTS(CASE(what_can_be_met_is_met_and_all_advice_works))
