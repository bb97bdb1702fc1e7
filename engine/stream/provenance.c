#include "provenance.h"

#include "pool.h"

#include "engine/word/canonical.h"
#include "engine/word/orbit_table.h"

/* The count may take as long as users do not notice, plus this part of the search. */
#define COUNTING_WORK SECONDS(0.02)
enum { PART_OF_SEARCH = 16, MOST_BYTES = 16 << 20 };

void provenance_free(provenance *p) {
    free(p->seen);
    free(p->rows);
    expander_free(&p->reader.expander);
    *p = (provenance){0};
}

static void give_up(provenance *p) {
    provenance_free(p);
    p->lost = true;
}

static bool is_new(provenance *p, uint64_t origin) {
    if (origin / 64 >= p->seen_limbs) {
        const size_t limbs = 2 * (origin / 64 + 1);
        uint64_t *seen = realloc(p->seen, limbs * sizeof *seen);
        if (!seen) {
            give_up(p);
            return false;
        }
        memset(seen + p->seen_limbs, 0, (limbs - p->seen_limbs) * sizeof *seen);
        p->seen = seen;
        p->seen_limbs = limbs;
    }
    const bool known = p->seen[origin / 64] >> origin % 64 & 1;
    p->seen[origin / 64] |= bit(origin % 64);
    return !known;
}

static bool keep_row(provenance *p, const request *r, const source *s, uint64_t index) {
    uint64_t row[MAX_ORBIT_WEIGHT + FF_SLACK], scratch[MAX_DESCRIPTION + FF_SLACK];
    if (!p->count && !row_reader_init(&p->reader, &r->code->field, &r->word, false))
        return false;
    char *rows = room_for_one_more(p->rows, p->count, &p->room, p->reader.row_bytes);
    if (!rows)
        return false;
    p->rows = rows;
    row_reader_read(&p->reader, s, index, 1, row, scratch);
    memcpy(rows + p->count++ * p->reader.row_bytes, row, p->reader.row_bytes);
    return true;
}

static uint64_t most_rows(const request *r, uint64_t searched) {
    const uint64_t even = even_weight(&r->word);
    if (!can_be_pooled(&r->word))
        return 0;
    return min_u64((COUNTING_WORK + searched / PART_OF_SEARCH) / canonical_cost(r->word.m, even),
                   MOST_BYTES / (even * r->code->field.bytes));
}

void provenance_note(provenance *p, const request *r, const stretch *next, uint64_t words,
                     uint64_t searched) {
    if (p->lost || !words)
        return;
    const source *s = next->source;
    const uint64_t most = most_rows(r, searched);
    const uint64_t end = next->first_class + (next->first + words - 1) / next->each + 1;
    uint64_t index = next->first_class + (p->begun && next->first);
    p->begun = true;
    /* A source that follows a pool may give more words of the pool's orbits. */
    if (!s->origin && (p->orbits || end - index > most - min_u64(most, p->count)))
        give_up(p);
    for (uint64_t after = index + 1; index < end && !p->lost; index = after++) {
        if (s->origin && !is_new(p, s->origin(s, index, &after)))
            continue;
        if (s->origins_are_orbits)
            p->orbits++;
        else if (p->count >= most || !keep_row(p, r, s, index))
            give_up(p);
    }
}

/* A pool that follows another source leaves out that source's orbits, so the two counts add up. */
uint64_t provenance_orbits(const provenance *p, const request *r) {
    const ff_field *f = &r->code->field;
    const size_t even = even_weight(&r->word);
    if (p->count < 2)
        return p->orbits + p->count;
    orbit_table table;
    orbit_table_init(&table, f, even, r->memory);
    orbit_key *key = allocate(orbit_key_bytes(f, even));
    bool fine = key;
    for (size_t k = 0; k < p->count && fine; k++) {
        ff_put(f, key->word, even - 1, 0);
        memcpy(key->word, p->rows + k * p->reader.row_bytes, p->reader.row_bytes);
        key->stabiliser = canonical_word(f, r->distance, key->word, even, key->word);
        fine = orbit_table_add(&table, key, NULL) == BCHMIN_OK;
    }
    const uint64_t orbits = fine ? p->orbits + table.count : 0;
    orbit_table_free(&table);
    free(key);
    return orbits;
}
