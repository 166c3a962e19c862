// Means and variances of chains too long to keep, in constant memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "mhmc/draws.hpp"

namespace mhmc {

/// Each chain is cut into this many segments, whose means give the Monte Carlo error.
inline constexpr std::size_t kSegments = 32;

/// The draws of one coordinate in one segment.
struct Segment {
  double count = 0;
  /// The first draw. Sums are taken about it, so that a mean far from 0 costs no digits.
  double origin = 0;
  double sum = 0;
  double squares = 0;
};

class RunningMoments {
 public:
  /// `draws` is how many each chain will have in the end.
  RunningMoments(std::size_t chains, std::size_t dimension, std::uint64_t draws);

  /// The result does not depend on how the draws are cut into batches.
  void add(const Draws& batch);

  /// By coordinate, then by chain, then in time order.
  const std::vector<Segment>& segments() const { return segments_; }

 private:
  std::uint64_t draws_;
  std::uint64_t seen_ = 0;
  std::vector<Segment> segments_;
};

struct MomentSummary {
  double mean;
  double sd;
  /// By batch means.
  double mcse_mean;
  double ess;
  /// Split R-hat, without rank normalisation.
  double rhat;
};

/// `segments` holds one coordinate's, for one or more chains. If a chain never moved, or has fewer
/// draws than segments, the last three results are NaN.
MomentSummary summarise_segments(std::span<const Segment> segments);

}  // namespace mhmc
