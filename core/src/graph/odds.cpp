#include "graph/odds.hpp"

#include "graph/lowering.hpp"

namespace mhmc::formula {

Odds odds_of(Graph& graph, NodeId gap) {
  // exp(-|gap|) = 2^power = 2^k 2^r, with k an integer and |r| <= 1/2. At k = -1023 it is zero.
  const NodeId power = expand_rule("_larger(-1.4426950408889634*abs(a),-1023)", graph, {gap});
  // Adding this rounds to k, and leaves the exponent of 2^k in the low bits.
  const NodeId rounder = graph.constant(0x1.8p52 + 1023);
  const NodeId rounded = graph.add(power, rounder);
  const NodeId r = expand_rule("a-(b-c)", graph, {power, rounded, rounder});

  // (even + odd) / (even - odd) equals 2^r at 11 Chebyshev points, and is within 4e-18 between
  // them.
  const NodeId even = expand_rule("(a^2+233.18420261756)*a^2+4368.211481512065", graph, {r});
  const NodeId odd = expand_rule(
      "((0.023093349188131034*a^2+20.202065112551868)*a^2+1513.9067362498347)*a", graph, {r});
  return {expand_rule("_as_exponent(c)*(a+b)", graph, {even, odd, rounded}),
          expand_rule("a-b", graph, {even, odd})};
}

}  // namespace mhmc::formula
