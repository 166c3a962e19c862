// Planes for a field, each of which joins a wide direction of the target to a narrow one.
#pragma once

#include <vector>

#include "math/covariance.hpp"
#include "mhmc/draws.hpp"
#include "mhmc/preconditioner.hpp"
#include "mhmc/target.hpp"

namespace mhmc {

class PrincipalPlanes {
 public:
  explicit PrincipalPlanes(const Target& target);

  void observe(const Draws& draws);
  /// A G that turns at unit rate in every plane. Empty where the target's own pattern will do: in
  /// the plane, and above 16 coordinates, where a dense G would make every step costly.
  std::vector<Coupling> couplings(const Preconditioner& f) const;

 private:
  const Target& target_;
  std::vector<double> point_;
  RunningCovariance covariance_;
};

}  // namespace mhmc
