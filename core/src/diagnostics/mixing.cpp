#include "diagnostics/mixing.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "mhmc/lane_math.hpp"

namespace mhmc::diagnostics {
namespace {

// Most chains forget within a few lags, which are cheapest one by one. Slow ones get a transform
// that fits in the cache, and only those that never forget pay for all lags.
constexpr std::size_t kDirectLags = 64;
constexpr std::size_t kShortWindow = 2048;

}  // namespace

Mixing::Mixing(const Segments& segments) : segments_(segments) {
  std::vector<double> means(segments.count());
  for (std::size_t index = 0; index < means.size(); ++index) means[index] = centre(segments[index]);
  centre(means);
  const auto m = static_cast<double>(means.size());
  const auto n = static_cast<double>(segments.length());
  within_ = lag_product(0) / (m * (n - 1));
  pooled_ = within_ * (n - 1) / n;
  if (m > 1) pooled_ += dot(means.data(), means.data(), means.size()) / (m - 1);
}

double Mixing::rhat() const { return std::sqrt(pooled_ / within_); }

double Mixing::ess() {
  const std::size_t length = segments_.length();
  if (length < 3 || !(pooled_ > 0)) return std::numeric_limits<double>::quiet_NaN();

  // tau = -1 + 2 sum of (rho[2k] + rho[2k + 1]), while the pairs are positive and made to fall.
  double even = 1;
  double pair = even + correlation(1);
  double ceiling = pair;
  double tau = -1;
  std::size_t lag = 0;
  while (lag + 5 < length && pair > 0) {
    ceiling = std::min(ceiling, pair);
    tau += 2 * ceiling;
    lag += 2;
    even = correlation(lag);
    pair = even + correlation(lag + 1);
  }
  // The end terms are posterior's: they steady the estimate for antithetic chains.
  if (pair >= 0 || even > 0) tau += even;
  if (lag == 0) tau = 2;
  const auto total = static_cast<double>(segments_.count() * length);
  return total / std::max(tau, std::numbers::ln10 / log_of(total));
}

double Mixing::lag_product(std::size_t lag) {
  if (lag < lag_products_.size()) return lag_products_[lag];
  if (lag < kDirectLags) {
    double sum = 0;
    for (std::size_t index = 0; index < segments_.count(); ++index) {
      const std::span<const double> segment = segments_[index];
      sum += dot(segment.data(), segment.data() + lag, segment.size() - lag);
    }
    lag_products_.push_back(sum);
  } else {
    const std::size_t wanted = lag < kShortWindow ? kShortWindow : segments_.length();
    extend_lag_products(segments_, wanted, lag_products_);
  }
  return lag_products_[lag];
}

/// rho = 1 - (W - autocovariance) / var+. Lags must be asked for in order.
double Mixing::correlation(std::size_t lag) {
  const auto total = static_cast<double>(segments_.count() * segments_.length());
  return 1 - (within_ - lag_product(lag) / total) / pooled_;
}

}  // namespace mhmc::diagnostics
