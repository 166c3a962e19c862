// Values computed apart from the core, with SciPy.
#include <fstream>
#include <nlohmann/json.hpp>

#include "mhmc/trajectory.hpp"
#include "support/algebra.hpp"
#include "support/catch2.hpp"
#include "support/targets.hpp"

namespace mhmc::test {
namespace {

using Json = nlohmann::json;

std::ifstream open_fixture(const std::string& name) {
  return std::ifstream(MHMC_FIXTURES "/" + name);
}

Vector to_vector(const Json& list) { return list.get<Vector>(); }

Matrix to_matrix(const Json& rows) {
  return tabulate(rows.size(),
                  [&](std::size_t i, std::size_t j) { return rows[i][j].get<double>(); });
}

TargetPointer to_target(const Json& target) {
  if (target.is_string()) return built_in_targets().at(target.get<std::string>());
  REQUIRE(target.at("name").get<std::string>() == "gaussian");
  return gaussian(target.at("dimension").get<std::size_t>());
}

Field to_field(const Target& target, const Json& field) {
  if (field.is_number()) return target.field(field.get<double>());
  if (field.is_array()) return Field::from_matrix(to_matrix(field));
  if (field.contains("vector")) {
    const Vector b = to_vector(field["vector"]);
    return Field::from_vector({b[0], b[1], b[2]});
  }
  std::vector<Coupling> couplings;
  for (const Json& plane : field.at("planes")) {
    couplings.push_back(
        {plane[0].get<std::size_t>(), plane[1].get<std::size_t>(), plane[2].get<double>()});
  }
  return Field::from_couplings(target.dimension(), couplings);
}

Preconditioner to_preconditioner(const Json& options) {
  if (options.contains("preconditioner"))
    return Preconditioner::dense(to_matrix(options["preconditioner"]));
  if (!options.contains("mass")) return {};
  const Json& mass = options["mass"];
  return mass[0].is_array() ? Preconditioner::from_mass(to_matrix(mass))
                            : Preconditioner::from_diagonal_mass(to_vector(mass));
}

TEST_CASE("trajectories match a leapfrog built on the matrix exponential", "[reference]") {
  const Json cases = Json::parse(open_fixture("trajectories.json"));
  REQUIRE(cases.size() >= 31);
  for (const Json& expected : cases) {
    INFO(expected.at("note").get<std::string>());
    const Json& options = expected.at("options");
    const TargetPointer target = to_target(options.at("target"));
    const auto steps = options.at("steps").get<std::size_t>();
    const Dynamics dynamics{to_field(*target, options.at("field")), to_preconditioner(options)};
    const Path path =
        trajectory(*target, {dynamics, options.at("stepSize").get<double>(), steps},
                   to_vector(options.at("position")), to_vector(options.at("momentum")));
    REQUIRE(path.energies.size() == steps + 1);
    const std::size_t width = target->dimension();
    CHECK(mismatch(row_of(path.positions, steps, width), to_vector(expected.at("position"))) <
          1e-8);
    CHECK(mismatch(row_of(path.momenta, steps, width), to_vector(expected.at("momentum"))) < 1e-8);
    const auto change = expected.at("energyChange").get<double>();
    CHECK(mismatch({path.energies.back() - path.energies.front()}, {change}) < 1e-8);
    CHECK(path.divergent == (change > kDivergentEnergyError));
  }
}

TEST_CASE("densities and gradients match the reference", "[reference]") {
  const Json cases = Json::parse(open_fixture("densities.json"));
  REQUIRE(cases.size() >= 18);
  for (const Json& expected : cases) {
    const auto name = expected.at("target").get<std::string>();
    const Vector position = to_vector(expected.at("position"));
    CAPTURE(name, position);
    const TargetPointer target = built_in_targets().at(name);
    const Evaluation at = evaluate(*target, position);
    const double change =
        at.log_density - evaluate(*target, to_vector(expected.at("origin"))).log_density;
    const auto expected_change = expected.at("logDensityChange").get<double>();
    const Vector gradient = to_vector(expected.at("gradient"));
    if (name == "fitzhugh-nagumo") {
      // The reference solves the ODE almost exactly, and the core takes two Runge-Kutta steps.
      CHECK(std::abs(change - expected_change) < 0.05);
      CHECK(distance(at.gradient, gradient) < 5);
    } else {
      CHECK(mismatch({change}, {expected_change}) < 1e-9);
      CHECK(mismatch(at.gradient, gradient) < 1e-9);
    }
  }
}

TEST_CASE("the default FitzHugh-Nagumo data are those of the fixture", "[reference]") {
  std::ifstream file = open_fixture("fitzhugh-nagumo.csv");
  std::string header;
  file >> header;
  FitzHughNagumoData expected;
  char comma = 0;
  for (double t = 0, v = 0, r = 0; file >> t >> comma >> v >> comma >> r;) {
    expected.times.push_back(t);
    expected.voltage.push_back(v);
    expected.recovery.push_back(r);
  }
  const FitzHughNagumoData data = fitzhugh_nagumo_data();
  CHECK(data.times.size() == 200);
  CHECK(mismatch(data.times, expected.times) < 1e-14);
  CHECK(mismatch(data.voltage, expected.voltage) < 1e-14);
  CHECK(mismatch(data.recovery, expected.recovery) < 1e-14);
}

}  // namespace
}  // namespace mhmc::test
