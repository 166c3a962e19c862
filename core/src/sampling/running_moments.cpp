#include "mhmc/running_moments.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "validation.hpp"

namespace mhmc {
namespace {

struct Pooled {
  double count = 0;
  /// Relative to a shared origin.
  double mean = 0;
  /// The sum of squares about the mean.
  double scatter = 0;
};

Pooled pool(std::span<const Segment> segments, double origin) {
  Pooled all;
  for (const Segment& segment : segments) {
    if (segment.count == 0) {
      continue;
    }
    const double offset = segment.sum / segment.count;
    const double gap = segment.origin - origin + offset - all.mean;
    const double share = segment.count / (all.count + segment.count);
    all.scatter += segment.squares - segment.sum * offset + gap * gap * all.count * share;
    all.mean += gap * share;
    all.count += segment.count;
  }
  return all;
}

}  // namespace

RunningMoments::RunningMoments(std::size_t chains, std::size_t dimension, std::uint64_t draws)
    : draws_(draws), segments_(chains * dimension * kSegments) {}

void RunningMoments::add(const Draws& batch) {
  const std::size_t columns = batch.chains * batch.dimension;
  if (columns * kSegments != segments_.size() || seen_ + batch.count > draws_) {
    fail(ErrorCode::kInvalidOption, "The batch does not fit the chains and draws first stated.");
  }
  for (std::size_t first = 0; first < batch.count;) {
    const std::uint64_t index = seen_ * kSegments / draws_;
    const std::uint64_t segment_end = ((index + 1) * draws_ + kSegments - 1) / kSegments;
    const auto count =
        static_cast<std::size_t>(std::min<std::uint64_t>(segment_end - seen_, batch.count - first));
    for (std::size_t column = 0; column < columns; ++column) {
      const std::span<const double> values(&batch.positions[column * batch.count + first], count);
      Segment& stored = segments_[column * kSegments + static_cast<std::size_t>(index)];
      Segment segment = stored.count == 0 ? Segment{0, values[0]} : stored;
      for (const double value : values) {
        const double offset = value - segment.origin;
        segment.sum += offset;
        segment.squares += offset * offset;
      }
      segment.count += static_cast<double>(count);
      stored = segment;
    }
    first += count;
    seen_ += count;
  }
}

MomentSummary summarise_segments(std::span<const Segment> segments) {
  if (segments.empty() || segments.size() % kSegments != 0) {
    fail(ErrorCode::kInvalidOption, "Give %zu segments for each chain.", kSegments);
  }
  const double origin = segments[0].origin;
  const Pooled all = pool(segments, origin);
  const double variance = all.scatter / (all.count - 1);

  // The variance within runs of `length` segments, and the variance of their means.
  bool usable = true;
  const auto analyse = [&](std::size_t length) {
    const double runs = static_cast<double>(segments.size()) / static_cast<double>(length);
    std::pair<double, double> within_and_between{0, 0};
    for (std::size_t first = 0; first < segments.size(); first += length) {
      const Pooled run = pool(segments.subspan(first, length), origin);
      usable = usable && (length == kSegments ? run.scatter > 0 : run.count > 0);
      within_and_between.first += run.scatter / (run.count - 1) / runs;
      within_and_between.second += (run.mean - all.mean) * (run.mean - all.mean) / (runs - 1);
    }
    return within_and_between;
  };
  analyse(kSegments);
  const auto count = static_cast<double>(segments.size());
  const double error = analyse(1).second / count;
  const auto [within, between] = analyse(kSegments / 2);
  const double half_length = all.count / count * (static_cast<double>(kSegments) / 2);

  const double valid = usable ? 1 : std::numeric_limits<double>::quiet_NaN();
  return {origin + all.mean, std::sqrt(variance), valid * std::sqrt(error),
          valid * variance / error, valid * std::sqrt(1 - 1 / half_length + between / within)};
}

}  // namespace mhmc
