// A change of variables that makes a hierarchical posterior nearly a standard normal.
//
// Some coordinates h are the logarithms of scales: the sds of the effects and of the noise. Given
// those, the other coordinates, which are called latent, are nearly normal, with a precision
//
//   Q(h) = (precision of the noise) (Hessian of the likelihood) + (precision of the priors).
//
// Chains move in h, or a warp of it, and in the standard normal z that gives that conditional
// distribution (the dynamic rescaling of Kleppe 2019). For an effect with weak data, z is its
// non-centred form, and for one with strong data its centred form. Q couples the effects to the
// intercept and the slopes, so it also undoes the correlation of uncentred columns. The constants
// are fixed before the first draw, and the density includes the Jacobian, so a poor Q costs only
// speed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "rescaling/expansion.hpp"
#include "rescaling/scale.hpp"
#include "rescaling/sparse_cholesky.hpp"

namespace mhmc {

struct Rescaling {
  struct Latent {
    std::uint32_t coordinate;
    /// Its value is (reference + unit x) factor, where x is its variable in Q.
    double reference;
    double unit;
    /// Divides a non-centred effect by its multiplier.
    std::uint32_t factor;
  };

  /// A prior adds `coefficient` times a factor to an entry of Q.
  struct PriorTerm {
    std::uint32_t entry;
    std::uint32_t factor;
    double coefficient;
  };

  SparseCholesky cholesky;
  /// In the order of Q.
  std::vector<Latent> latents{};
  std::vector<Scale> scales{};
  /// Each factor is exp(the inner product of h with one of these), whose indices are into `scales`.
  std::vector<SparseVector> exponents{};
  /// The likelihood's share of each entry of Q, and the factor that multiplies all of them.
  std::vector<double> likelihood{};
  std::uint32_t noise_factor = 0;
  std::vector<PriorTerm> priors{};
  /// The factors that tie an effect to its prior's mean, when that is a latent too.
  std::vector<std::uint32_t> tying_factors{};
  /// How many latents each factor multiplies, for the Jacobian.
  std::vector<double> multiplied{};
};

/// Nothing if the expansion gives no positive definite Q. A Q whose factorisation would take more
/// than `most_updates` multiplications loses some or all of the likelihood's couplings.
std::optional<Rescaling> rescaling_from(const Expansion& expansion, const Hierarchy& hierarchy,
                                        std::size_t most_updates);

}  // namespace mhmc
