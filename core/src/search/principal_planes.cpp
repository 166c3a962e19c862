#include "search/principal_planes.hpp"

#include "math/algebra.hpp"
#include "mhmc/error.hpp"

namespace mhmc {

PrincipalPlanes::PrincipalPlanes(const Target& target)
    : target_(target),
      point_(target.dimension() > 2 && target.dimension() <= 16 ? target.dimension() : 0),
      covariance_(point_.size(), true) {}

void PrincipalPlanes::observe(const Draws& draws) {
  const std::size_t count = draws.chains * draws.count;
  for (std::size_t n = 0; n < count && !point_.empty(); ++n) {
    for (std::size_t i = 0; i < point_.size(); ++i) {
      point_[i] = draws.positions[i * count + n];
    }
    try {
      target_.unconstrain("A draw", point_);
      covariance_.add(point_);
    } catch (const Error&) {
      // A draw that has rounded onto its bound has no place in the particle's coordinates.
    }
  }
}

std::vector<Coupling> PrincipalPlanes::couplings(const Preconditioner& f) const {
  const std::size_t size = point_.size();
  Matrix scaling = Matrix::zero(size);
  Matrix covariance = scaling;
  for (std::size_t k = 0; k < size * size; ++k) {
    scaling.values[k] = f(k / size, k % size);
    covariance.values[k] = covariance_(k / size, k % size);
  }
  const std::optional<Matrix> whitening = covariance_.count() > 1 ? inverse(scaling) : std::nullopt;
  if (!whitening) {
    return {};
  }
  // G acts on momentum, which lives in the coordinates that F whitens.
  const Matrix axes =
      spectrum(product(*whitening, product(covariance, transposed(*whitening)))).vectors;
  std::vector<Coupling> couplings;
  for (std::size_t wide = 0; wide < size / 2; ++wide) {
    for (std::size_t k = 0; k < size * size; ++k) {
      const std::size_t i = k / size;
      const std::size_t j = k % size;
      if (i != j) {
        couplings.push_back({i, j, axes(i, wide) * axes(j, size - 1 - wide)});
      }
    }
  }
  return couplings;
}

}  // namespace mhmc
