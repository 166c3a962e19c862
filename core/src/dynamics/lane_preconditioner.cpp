#include "dynamics/lane_preconditioner.hpp"

namespace mhmc {

LanePreconditioner::LanePreconditioner(const Preconditioner& f, std::size_t dimension,
                                       std::size_t groups)
    : dimension_(dimension),
      dense_(f.is_dense()),
      entries_(dense_ ? dimension * dimension : dimension, groups) {
  for (std::size_t lane = 0; lane < groups * kLaneCount; ++lane) {
    set(lane, f);
  }
}

void LanePreconditioner::set(std::size_t lane, const Preconditioner& f) {
  for (std::size_t k = 0; k < entries_.dimension(); ++k) {
    entries_.at(lane, k) = dense_ ? f(k / dimension_, k % dimension_) : f(k, k);
  }
}

void LanePreconditioner::add_product(std::size_t group, const Lanes* x, Lanes* out) const {
  const Lanes* f = entries_[group];
  const std::size_t d = dimension_;
  for (std::size_t i = 0; i < d; ++i) {
    const std::size_t end = dense_ ? d : i + 1;
    Lanes sum = 0;
    for (std::size_t j = dense_ ? 0 : i; j < end; ++j) {
      sum += *f++ * x[j];
    }
    out[i] += sum;
  }
}

void LanePreconditioner::transposed_product(std::size_t group, const Lanes* x, Lanes* out) const {
  const Lanes* f = entries_[group];
  const std::size_t d = dimension_;
  for (std::size_t j = 0; j < d; ++j) {
    if (!dense_) {
      out[j] = f[j] * x[j];
      continue;
    }
    Lanes sum = 0;
    for (std::size_t i = 0; i < d; ++i) {
      sum += f[i * d + j] * x[i];
    }
    out[j] = sum;
  }
}

}  // namespace mhmc
