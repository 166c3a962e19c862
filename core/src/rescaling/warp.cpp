#include "rescaling/warp.hpp"

namespace mhmc {

// By bisection, since Newton's method can cycle between corners.
double Warp::preimage(double h) const {
  double low = -1;
  double high = 1;
  while (image(low).h[0] > h) low *= 2;
  while (image(high).h[0] < h) high *= 2;
  for (int halving = 0; halving < 64; ++halving) {
    const double middle = (low + high) / 2;
    (image(middle).h[0] < h ? low : high) = middle;
  }
  return high;
}

}  // namespace mhmc
