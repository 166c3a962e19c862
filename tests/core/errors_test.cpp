// Bad input is an Error that names the option.
#include "support/errors.hpp"

#include "mhmc/mhmc.hpp"
#include "support/algebra.hpp"
#include "support/targets.hpp"

namespace mhmc::test {
namespace {

void build_field(std::size_t size, const std::vector<Coupling>& couplings) {
  Field::from_couplings(size, couplings);
}

KernelSettings good_kernel() { return {{}, 0.5, 3}; }

void open(const SamplerSettings& settings, const TargetPointer& target = gaussian()) {
  const Sampler sampler(target, settings);
}

TEST_CASE("bad fields are refused", "[errors]") {
  check_invalid("antisymmetric", [] { Field::from_matrix({2, {0, 1, 1, 0}}); });
  check_invalid("antisymmetric", [] { Field::from_matrix({2, {1e-3, 1, -1, 0}}); });
  check_invalid("antisymmetric", [] { Field::from_matrix({2, {0, 1e-30, 0, 0}}); });
  check_invalid("field", [] { Field::from_matrix({2, {0, kNan, kNan, 0}}); });
  check_invalid("field", [] { Field::from_vector({0, kInfinity, 0}); });
  check_invalid("(1, 1)", [] { build_field(2, {{1, 1, 1}}); });
  check_invalid("(0, 2)", [] { build_field(2, {{0, 2, 1}}); });
  check_invalid("one coordinate", [] { gaussian(1)->field(1); });
  check_invalid("field has size 3", [] { open({{{gaussian(3)->field(1)}, 0.5, 3}}); });
  check_over_limit([] {
    std::vector<Coupling> chain;
    for (std::size_t i = 1; i < kMaxDimension; ++i) chain.push_back({i - 1, i, 1});
    build_field(kMaxDimension, chain);
  });
}

TEST_CASE("bad masses and preconditioners are refused", "[errors]") {
  for (const Vector& mass :
       std::vector<Vector>{{1, 2, 2, 1}, {1, 1, 1, 1}, {-1, 0, 0, -1}, {0, 0, 0, 0}}) {
    CAPTURE(mass);
    check_invalid("positive definite", [&] { Preconditioner::from_mass({2, mass}); });
  }
  check_invalid("symmetric", [] { Preconditioner::from_mass({2, {1, 0.5, 0, 1}}); });
  for (const double mass : {0.0, -1.0, kNan, kInfinity}) {
    check_invalid("mass", [&] { Preconditioner::from_diagonal_mass({1, mass}); });
  }
  check_invalid("preconditioner[1]", [] { Preconditioner::diagonal({1, 0}); });
  check_invalid("singular", [] { Preconditioner::dense({3, {1, 2, 3, 4, 5, 6, 7, 8, 9}}); });
  check_invalid("size 3", [] { open({{{{}, Preconditioner::diagonal({1, 1, 1})}, 0.5, 3}}); });
  check_over_limit([] { Preconditioner::dense(identity(kMaxDenseDimension + 1)); });
}

TEST_CASE("a matrix whose values do not fill it exactly is refused", "[errors]") {
  check_invalid("field", [] { Field::from_matrix({2, {0, 1, -1, 0, 5}}); });
  check_invalid("mass", [] { Preconditioner::from_mass({2, {1, 0, 0, 1, 5}}); });
  check_invalid("preconditioner", [] { Preconditioner::dense({2, {1, 0, 0, 1, 5}}); });
}

TEST_CASE("bad target options are refused", "[errors]") {
  check_invalid("dimension", [] { gaussian(0); });
  check_over_limit([] { gaussian(1'000'000'000); });
  check_invalid("variances", [] { anisotropic({1, -1}); });
  check_invalid("mean", [] { mixture({1, 2, 3}); });
  check_invalid("variance", [] { banana(0); });
  check_invalid("curvature", [] { banana(1, kNan); });
  check_invalid("noise", [] { fitzhugh_nagumo(fitzhugh_nagumo_data(), 0); });
  check_invalid("data.t", [] { fitzhugh_nagumo({}); });
  check_invalid("data.t", [] { fitzhugh_nagumo({{1, 0}, {0, 0}, {}}); });
  check_invalid("readings", [] { fitzhugh_nagumo({{0, 1}, {0}, {}}); });
  check_invalid("readings", [] { fitzhugh_nagumo({{0, 1}, {}, {}}); });
  check_over_limit([] { fitzhugh_nagumo({{1e12}, {0}, {}}); });
  check_invalid("position", [] { evaluate(*gaussian(), Vector{1}); });
  check_invalid("positions", [] { log_densities(*gaussian(), Vector{1, 2, 3}); });
}

TEST_CASE("bad sampler settings are refused", "[errors]") {
  for (const double step : {-1.0, kNan, kInfinity})
    check_invalid("stepSize", [&] { open({{{}, step, 3}}); });
  for (const double jitter : {-0.1, 1.0, kNan})
    check_invalid("jitter", [&] { open({{{}, 0.5, 3, jitter}}); });
  check_invalid("chains", [] { open({.kernel = good_kernel(), .chains = 0}); });
  check_invalid("thin", [] { open({.kernel = good_kernel(), .thin = 0}); });
  check_invalid("init", [] { open({.kernel = good_kernel(), .init = {1, 2, 3, 4}}); });
  check_invalid("init", [] { open({.kernel = good_kernel(), .init = {1, kNan}}); });
  check_invalid("chain", [] { Sampler(gaussian(), {good_kernel()}).totals(4); });
}

TEST_CASE("sizes past the limits are refused before they are allocated", "[errors]") {
  check_over_limit([] { open({{{}, 0.5, 1'000'000'000}}); });
  check_over_limit([] { open({.kernel = good_kernel(), .chains = 1'000'000'000}); });
  check_over_limit([] { Sampler(gaussian(1000), {{{}, 0.5, 1'000'000}}).step(); });
  check_over_limit([] { ProposalCloud(gaussian(), {{}, 0.5, 1'000'000'000}, Vector{0, 0}); });
  check_over_limit([] {
    trajectory(*gaussian(), {{}, 0.5, 1'000'000'000}, Vector{0, 0}, Vector{0, 0});
  });
}

TEST_CASE("a trillion draws are refused before they are allocated", "[errors]") {
  check_over_limit([] { Sampler(gaussian(), {good_kernel()}).run(1'000'000'000'000); });
}

TEST_CASE("a dense F for each of very many chains is refused before it is allocated", "[errors]") {
  // Each lane holds its own F, which comes to over a gigabyte here.
  const Dynamics dynamics{{}, Preconditioner::dense(identity(kMaxDenseDimension))};
  check_over_limit([&] {
    open({.kernel = {dynamics, 0.5, 3}, .chains = 10'000}, gaussian(kMaxDenseDimension));
  });
}

TEST_CASE("a start needs a finite density", "[errors]") {
  constexpr ErrorCode kCode = ErrorCode::kNoFinitePoint;
  const auto half_plane = std::make_shared<HalfPlane>();
  const Vector outside{-1, 0};
  check_error(kCode, "no finite", [] { open({good_kernel()}, std::make_shared<Nowhere>()); });
  check_error(kCode, "init", [&] { open({.kernel = good_kernel(), .init = outside}, half_plane); });
  check_error(kCode, "position", [&] { trajectory(*half_plane, {{}, 0.5, 3}, outside, outside); });
  check_error(kCode, "position", [&] { ProposalCloud(half_plane, {{}, 0.5, 3}, outside); });
}

TEST_CASE("a refused set() changes nothing", "[errors]") {
  const SamplerSettings settings{.kernel = good_kernel(), .chains = 18};
  Sampler sampler(gaussian(), settings);
  check_invalid("field", [&] { sampler.set({{gaussian(3)->field(1)}, 0.1, 9}); });
  check_invalid("jitter", [&] { sampler.set({{}, 0.1, 9, 2}); });
  const Vector expected = Sampler(gaussian(), settings).run(5).positions;
  CHECK(sampler.run(5).positions == expected);
}

}  // namespace
}  // namespace mhmc::test
