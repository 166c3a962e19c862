// Each simulator against its distribution's own log density. fixtures/simulators.json lists the
// cases, each with a checksum of its first draws, which WebAssembly must give too.
#include <algorithm>
#include <bit>
#include <cmath>
#include <fstream>
#include <limits>
#include <nlohmann/json.hpp>
#include <numeric>

#include "support/catch2.hpp"
#include "support/models.hpp"
#include "syntax/distributions.hpp"

namespace mhmc::test {
namespace {

nlohmann::json simulator_cases() {
  return nlohmann::json::parse(std::ifstream(MHMC_FIXTURES "/simulators.json"));
}

Vector simulated(const std::string& call, std::size_t rows, std::size_t draws, std::uint64_t seed) {
  const Derived predicted = predict(
      {.text = "m ~ std_normal(); y ~ " + call, .data = {{"y", Vector(rows)}}, .prior = true},
      {.seed = seed});
  Vector values(rows * draws);
  for (std::size_t draw = 0; draw < draws; ++draw)
    predicted.evaluate(Vector{0}, {&values[draw * rows], rows}, draw);
  return values;
}

/// The ends of bins, from a pilot's quantiles. They leave out what doubles cannot resolve.
Vector bin_ends(const std::string& call, const formula::Domain& support) {
  Vector pilot = simulated(call, 1000, 4, 2);
  std::sort(pilot.begin(), pilot.end());
  Vector ends;
  if (support.is_discrete) ends.push_back(pilot[0] - 1);
  const double least = support.is_discrete ? 0 : support.lower == 0 ? 1e-290 : -1e290;
  const double most = support.upper == 1 && !support.is_discrete ? 1 - 1e-12 : 1e290;
  for (const std::size_t rank :
       {0, 4, 40, 200, 600, 1200, 2000, 2800, 3400, 3800, 3959, 3995, 3999})
    ends.push_back(std::clamp(pilot[rank], least, most));
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  return ends;
}

/// The mass of each bin (low, high], by the midpoint rule on a scale that tames the density.
Vector bin_masses(const std::string& call, const formula::Domain& support, const Vector& ends) {
  constexpr int kSlices = 2000;
  const bool is_unit = support.upper == 1 && !support.is_discrete;
  const bool is_positive = support.lower == 0 && !support.is_discrete;
  const auto to_scale = [&](double y) {
    return is_unit ? std::log(y / (1 - y)) : is_positive ? std::log(y) : std::asinh(y);
  };
  const auto from_scale = [&](double t) {
    const double y = is_unit ? 1 / (1 + std::exp(-t)) : is_positive ? std::exp(t) : std::sinh(t);
    return support.is_discrete ? std::round(y) : y;
  };
  Vector points;
  Vector weights;
  std::vector<std::size_t> bins;
  for (std::size_t bin = 0; bin + 1 < ends.size(); ++bin) {
    const double start = to_scale(ends[bin]);
    const double step = (to_scale(ends[bin + 1]) - start) / kSlices;
    double low = ends[bin];
    for (int slice = 1; slice <= kSlices; ++slice) {
      const double high = from_scale(start + slice * step);
      if (high == low) continue;
      points.push_back(support.is_discrete ? std::floor((low + high + 1 + slice % 2) / 2)
                                           : from_scale(start + (slice - 0.5) * step));
      points.back() = std::min(points.back(), high);
      weights.push_back(high - low);
      bins.push_back(bin);
      low = high;
    }
  }
  const std::size_t bracket = call.find('(');
  const std::string density = call.substr(0, bracket) + "_lpdf(y | " + call.substr(bracket + 1);
  const Vector logs = values_at(derive({"m ~ std_normal()"}, density, {{"y", points}}), {0});
  Vector masses(ends.size() - 1);
  for (std::size_t k = 0; k < logs.size(); ++k)
    masses[bins[k]] += std::exp(logs[k] + std::log(weights[k]));
  return masses;
}

void check_simulators(std::size_t thousands) {
  const auto cases = simulator_cases();
  for (const auto& entry : cases.items()) {
    const std::string& call = entry.key();
    const formula::Domain& support =
        *formula::find_distribution(call.substr(0, call.find('(')))->support;
    const Vector ends = bin_ends(call, support);
    Vector masses = bin_masses(call, support, ends);
    REQUIRE(!masses.empty());
    // The last bin is all that lies outside the others, so a tail that is missing shows there.
    masses.push_back(1 - std::accumulate(masses.begin(), masses.end(), 0.0));
    Vector counts(masses.size());
    for (const double y : simulated(call, 1000, thousands, 1)) {
      const std::size_t above = std::lower_bound(ends.begin(), ends.end(), y) - ends.begin();
      ++counts[above == 0 ? counts.size() - 1 : above - 1];
    }
    const auto total = static_cast<double>(1000 * thousands);
    // The terms of a count's log density are some 30 times the count, and each is rounded.
    const double rounding = support.is_discrete ? 1e-14 * ends.back() : 0;
    for (std::size_t bin = 0; bin < masses.size(); ++bin) {
      const double expected = total * masses[bin];
      const double error = std::sqrt(std::abs(expected * (1 - masses[bin])));
      const double slack = total * rounding * (bin + 1 < masses.size() ? masses[bin] : 1);
      CAPTURE(call, bin, ends, counts[bin], expected);
      // A count that is expected to be small has a longer tail than a normal has.
      CHECK(std::abs(counts[bin] - expected) <=
            4.5 * error + slack + std::min(3.0, 1e-3 + 9 * error));
    }
  }
}

TEST_CASE("each simulator follows its own density", "[model]") { check_simulators(4); }

TEST_CASE("each simulator follows its own density far into the tails", "[model][slow]") {
  check_simulators(100);
}

TEST_CASE("each proper distribution has a simulator, whose bits are recorded", "[model]") {
  const auto cases = simulator_cases();
  Words names;
  for (const auto& entry : cases.items()) {
    names.push_back(entry.key().substr(0, entry.key().find('(')));
    std::uint32_t checksum = 0;
    for (const double y : simulated(entry.key(), 1, 100, 1)) {
      const auto bits = std::bit_cast<std::uint64_t>(y);
      checksum = 31 * checksum + static_cast<std::uint32_t>(bits ^ (bits >> 32U));
    }
    CAPTURE(entry.key());
    CHECK(checksum == entry.value().get<std::uint32_t>());
  }
  for (const formula::Distribution& each : formula::distributions()) {
    CAPTURE(each.name);
    CHECK((std::count(names.begin(), names.end(), each.name) > 0) == (each.centre.rule != nullptr));
  }
}

TEST_CASE("a simulator ends at any arguments, with NaN or a value in its support", "[model]") {
  constexpr double kEndless = std::numeric_limits<double>::infinity();
  const Vector extremes{-kEndless, -1e308, -1,   0,     5e-324,   1e-300,      0.5,
                        1,         1e17,   1e35, 1e308, kEndless, std::nan("")};
  Random random(1);
  for (const formula::Distribution& each : formula::distributions()) {
    if (each.simulator == nullptr) continue;
    for (const double a : extremes) {
      for (const double b : extremes) {
        const double y = each.simulate(random, {a, b, 1});
        const bool is_inside = y >= each.support->lower && y <= each.support->upper &&
                               (!each.support->is_discrete || y == std::floor(y));
        CAPTURE(each.name, a, b, y);
        const bool is_bad = each.arity() > 0 && !(a >= each.arguments[0].domain->lower);
        CHECK((std::isnan(y) || (is_inside && !is_bad)));
      }
    }
  }
}

}  // namespace
}  // namespace mhmc::test
