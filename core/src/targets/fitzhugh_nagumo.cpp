// The posterior of the FitzHugh-Nagumo neuron's parameters.
#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <utility>

#include "mhmc/targets.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

/// Two Runge-Kutta steps to an interval of the default data; longer intervals get more.
constexpr double kLongestStep = 0.0505;
constexpr double kLatestTime = 1000;
constexpr std::size_t kMaxReadings = 10'000;

/// V and R; then, if Size is 8, their derivatives by a, by b and by c. Runge-Kutta on these forward
/// sensitivities gives the exact derivative of the discretised solution.
template <std::size_t Size>
using State = std::array<Lanes, Size>;

struct Parameters {
  Lanes a;
  Lanes b;
  Lanes c;
  Lanes per_c;
};

template <std::size_t Size>
MHMC_INLINE State<Size> rate_of_change(const Parameters& parameters, const State<Size>& y) {
  const auto& [a, b, c, per_c] = parameters;
  const Lanes v = y[0];
  const Lanes r = y[1];
  const Lanes drive = v - v * v * v * (1.0 / 3) + r;
  State<Size> rate;
  rate[0] = c * drive;
  rate[1] = (a - v - b * r) * per_c;
  if constexpr (Size > 2) {
    const Lanes gain = 1 - v * v;
    for (std::size_t i = 2; i < Size; i += 2) {
      rate[i] = c * (gain * y[i] + y[i + 1]);
      rate[i + 1] = -(y[i] + b * y[i + 1]) * per_c;
    }
    rate[3] += per_c;
    rate[5] -= r * per_c;
    rate[6] += drive;
    rate[7] -= rate[1] * per_c;
  }
  return rate;
}

template <std::size_t Size>
void runge_kutta_step(const Parameters& parameters, double step, State<Size>& y) {
  // Each stage's weight in the step, and how far along its slope the next stage looks.
  constexpr std::array<std::array<double, 2>, 4> kStages{
      {{1.0 / 6, 0.5}, {1.0 / 3, 0.5}, {1.0 / 3, 1}, {1.0 / 6, 0}}};
  const State<Size> start = y;
  State<Size> probe = y;
  for (const auto& [weight, reach] : kStages) {
    const State<Size> slope = rate_of_change(parameters, probe);
    for (std::size_t i = 0; i < Size; ++i) {
      y[i] += (weight * step) * slope[i];
      probe[i] = start[i] + (reach * step) * slope[i];
    }
  }
}

template <std::size_t Size>
State<Size> first_state() {
  State<Size> y;
  y.fill(0);
  y[0] = -1;
  y[1] = 1;
  return y;
}

template <std::size_t Size>
void cross_interval(const Parameters& parameters, double interval, State<Size>& y) {
  const int steps = std::max(2, static_cast<int>(std::ceil(interval / kLongestStep)));
  for (int step = 0; step < steps; ++step) {
    runge_kutta_step(parameters, interval / steps, y);
  }
}

void validate_times(const char* option, const std::vector<double>& times) {
  require_count((std::string("The length of ") + option).c_str(), times.size(), kMaxReadings);
  require_finite(option, times);
  if (times.front() < 0 || !std::is_sorted(times.begin(), times.end())) {
    refuse(option, "is not in order from 0. Give times that rise.");
  }
  if (times.back() > kLatestTime) {
    refuse_excess(option, "reaches %g, and the limit is %g.", times.back(), kLatestTime);
  }
}

void validate(const FitzHughNagumoData& data) {
  validate_times("data.t", data.times);
  for (const auto* series : {&data.voltage, &data.recovery}) {
    require_finite("data", *series);
    if (!series->empty() && series->size() != data.times.size()) {
      refuse("data", "has %zu readings for %zu times. Give one for each.", series->size(),
             data.times.size());
    }
  }
  if (data.voltage.empty() && data.recovery.empty()) {
    refuse("data", "has no readings. Give V, R or both.");
  }
}

class FitzHughNagumo final : public Target {
 public:
  FitzHughNagumo(FitzHughNagumoData data, double noise)
      : Target(std::vector<std::string>{"a", "b", "c"}),
        data_(std::move(data)),
        precision_(1 / (noise * noise)) {
    require_positive("noise", noise);
    validate(data_);
  }

  void evaluate(const Points& positions, LaneValues* log_densities,
                Points* gradients) const override {
    for (std::size_t group = 0; group < positions.groups(); ++group) {
      const Lanes value = gradients != nullptr ? solve<8>(positions[group], (*gradients)[group])
                                               : solve<2>(positions[group], nullptr);
      if (log_densities != nullptr) {
        (*log_densities)[group] = value;
      }
    }
  }

  double operations() const override {
    constexpr double kPerStep = 400;
    const auto readings = static_cast<double>(data_.times.size());
    return kPerStep * std::max(2 * readings, data_.times.back() / kLongestStep);
  }

  bool start(Random& /*random*/, std::span<double> point) const override {
    point[0] = point[1] = 0.2;
    point[2] = 3;
    return true;
  }

 private:
  template <std::size_t Size>
  Lanes solve(const Lanes* x, Lanes* gradient) const {
    constexpr std::size_t kSlopes = Size / 2 - 1;
    const Parameters parameters{x[0], x[1], x[2], 1 / x[2]};
    State<Size> y = first_state<Size>();
    Lanes squares = 0;
    std::array<Lanes, 3> pulls{0, 0, 0};
    double time = 0;
    for (std::size_t n = 0; n < data_.times.size(); ++n) {
      cross_interval(parameters, data_.times[n] - std::exchange(time, data_.times[n]), y);
      for (std::size_t series = 0; series < 2; ++series) {
        const std::vector<double>& readings = series == 0 ? data_.voltage : data_.recovery;
        if (readings.empty()) {
          continue;
        }
        const Lanes residual = readings[n] - y[series];
        squares += square(residual);
        for (std::size_t k = 1; k <= kSlopes; ++k) {
          pulls[k - 1] += residual * y[2 * k + series];
        }
      }
    }
    for (std::size_t k = 1; k <= kSlopes; ++k) {
      gradient[k - 1] = precision_ * pulls[k - 1] - x[k - 1];
    }
    return -0.5 * (precision_ * squares + square(x[0]) + square(x[1]) + square(x[2]));
  }

  FitzHughNagumoData data_;
  double precision_;
};

}  // namespace

TargetPointer fitzhugh_nagumo(FitzHughNagumoData data, double noise) {
  return std::make_shared<FitzHughNagumo>(std::move(data), noise);
}

FitzHughNagumoData solve_fitzhugh_nagumo(double a, double b, double c, std::vector<double> times) {
  validate_times("times", times);
  FitzHughNagumoData curves{std::move(times), {}, {}};
  State<2> y = first_state<2>();
  double reached = 0;
  for (const double time : curves.times) {
    cross_interval({a, b, c, 1 / c}, time - std::exchange(reached, time), y);
    if (!std::isfinite(y[0][0] + y[1][0])) {
      fail(ErrorCode::kNoFinitePoint,
           "position is (%g, %g, %g), where the solution overflows by time %g. Give parameters "
           "nearer to (0.2, 0.2, 3).",
           a, b, c, time);
    }
    curves.voltage.push_back(y[0][0]);
    curves.recovery.push_back(y[1][0]);
  }
  return curves;
}

}  // namespace mhmc
