#include "kernels/slice.hpp"

#include <cmath>

#include "mhmc/lane_math.hpp"

namespace mhmc {
namespace {

/// A width may be too small by a factor of 1e12.
constexpr int kMaxDoublings = 40;

}  // namespace

void Slice::begin(double x, double log_density, double width, Random& random) {
  start_ = candidate_ = {x, log_density, true};
  level_ = log_density + log_of(random.uniform());
  const double left = x - width * random.uniform();
  doubled_ = {{left}, {left + width}};
  width_ = width;
  doublings_ = 0;
  stage_ = Stage::kDoubling;
  double_interval(random);
}

double Slice::point() const { return is_done() ? candidate_.x : asked_->x; }

void Slice::tell(double log_density, Random& random) {
  asked_->log_density = std::isfinite(log_density) ? log_density : -__builtin_inf();
  asked_->known = true;
  if (stage_ == Stage::kDoubling) {
    double_interval(random);
  } else if (!is_inside(candidate_)) {
    reject_candidate(random);
  } else {
    if (stage_ == Stage::kShrinking) {
      stage_ = Stage::kRetracing;
      retraced_ = doubled_;
      halvings_ = 0;
      parted_ = false;
    }
    retrace(random);
  }
}

bool Slice::has_ends(Interval& interval) {
  asked_ = interval.left.known ? &interval.right : &interval.left;
  return asked_->known || !is_outside(interval);
}

/// Doubles to a random side until both ends lie outside the slice.
void Slice::double_interval(Random& random) {
  auto& [left, right] = doubled_;
  for (; doublings_ < kMaxDoublings; ++doublings_, width_ *= 2) {
    if (!has_ends(doubled_)) {
      return;
    }
    if (is_outside(doubled_)) {
      break;
    }
    if (random.uniform() < 0.5) {
      left = {left.x - width_};
    } else {
      right = {right.x + width_};
    }
  }
  shrunk_ = doubled_;
  draw_candidate(random);
}

void Slice::draw_candidate(Random& random) {
  const double length = shrunk_.right.x - shrunk_.left.x;
  candidate_ = {shrunk_.left.x + random.uniform() * length};
  asked_ = &candidate_;
  stage_ = Stage::kShrinking;
  // The interval has no numbers left in it, or has overflowed.
  if (!(candidate_.x > shrunk_.left.x && candidate_.x < shrunk_.right.x)) {
    candidate_ = start_;
    stage_ = Stage::kDone;
  }
}

void Slice::reject_candidate(Random& random) {
  (candidate_.x < start_.x ? shrunk_.left : shrunk_.right) = candidate_;
  draw_candidate(random);
}

/// Undoes the doublings about the candidate, which is rejected if doubling from there would have
/// stopped short of the start.
void Slice::retrace(Random& random) {
  for (;; ++halvings_) {
    if (parted_ && !has_ends(retraced_)) {
      return;
    }
    if (parted_ && is_outside(retraced_)) {
      reject_candidate(random);
      return;
    }
    if (halvings_ == doublings_) {
      stage_ = Stage::kDone;
      return;
    }
    const double middle = (retraced_.left.x + retraced_.right.x) / 2;
    parted_ = parted_ || (start_.x < middle) != (candidate_.x < middle);
    (candidate_.x < middle ? retraced_.right : retraced_.left) = {middle};
  }
}

}  // namespace mhmc
