/* Builds every algorithm for the including file's instruction set and lane width. */
#ifndef BCHMIN_LANES_TABLE_H
#define BCHMIN_LANES_TABLE_H

#include "arithmetic.h"
#include "candidates.h"
#include "columns.h"
#include "frequent.h"
#include "gaps.h"
#include "matrix.h"
#include "pencil.h"
#include "rows.h"
#include "solve.h"
#include "text.h"
#include "weights.h"

const ff_ops OPS_TABLE = {
    .mul_one = mul_one,
    .add = add,
    .add_constant = add_constant,
    .mul = mul,
    .square = square,
    .scale = scale,
    .weighted_sum = weighted_sum,
    .prepare_map = prepare_map,
    .map = map,
    .equals = equals,
    .dot = dot,
    .select = select_lanes,
    .gather = gather,
    .keep = keep,
    .draw = draw,
    .comes_first = comes_first,
    .solve = solve,
    .quartic_roots = quartic_roots,
    .mark_invertible = mark_invertible,
    .expand = expand,
    .walk = walk,
    .to_rows = to_rows,
    .sort = sort,
    .sort_and_sum = sort_and_sum,
    .hex = hex,
    .gapped_doublings = gapped_doublings,
    .frequent = frequent,
    .sums_of_weight = sums_of_weight,
    .ones_in_four = ones_in_four,
#if LANE_BITS == 64
    .reduce_matrix = reduce_matrix,
    .light_pairs = light_pairs,
#else
    .decimal = decimal,
#endif
#if LANE_BITS == 16
    .sum_columns = sum_columns,
#endif
};

#endif
