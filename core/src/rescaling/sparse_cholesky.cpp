#include "rescaling/sparse_cholesky.hpp"

#include <algorithm>

#include "mhmc/lane_math.hpp"

namespace mhmc {
namespace {

/// So many of L's diagonal entries are multiplied together for each logarithm.
constexpr std::size_t kFactorsPerLog = 8;

}  // namespace

std::optional<SparseCholesky> SparseCholesky::for_pattern(std::vector<Rows> columns,
                                                          std::size_t most_updates) {
  SparseCholesky result;
  const auto size = static_cast<std::uint32_t>(columns.size());
  std::size_t updates = 0;
  for (std::uint32_t j = 0; j < size; ++j) {
    Rows& rows = columns[j];
    std::sort(rows.begin(), rows.end());
    rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
    updates += rows.size() * (rows.size() + 3) / 2;
    if (updates > most_updates) return std::nullopt;
    // Eliminating j couples all its neighbours, and the first of them passes that on.
    for (std::size_t k = 1; k < rows.size(); ++k) columns[rows[0]].push_back(rows[k]);
    result.starts_.push_back(result.rows_.size());
    result.rows_.push_back(j);
    for (const std::uint32_t row : rows) result.rows_.push_back(row);
    result.rows_.push_back(size);
  }
  result.starts_.push_back(result.rows_.size());
  for (std::uint32_t j = 0; j < size; ++j) {
    const std::uint32_t end = result.starts_[j + 1];
    for (std::uint32_t a = result.starts_[j] + 1; a + 1 < end; ++a) {
      for (std::uint32_t b = a; b < end; ++b) {
        result.destinations_.push_back(result.entry(result.rows_[b], result.rows_[a]));
      }
    }
  }
  return result;
}

std::uint32_t SparseCholesky::entry(std::uint32_t i, std::uint32_t j) const {
  const auto [column, row] = std::minmax(i, j);
  const std::uint32_t* rows = rows_.data();
  return std::lower_bound(rows + starts_[column], rows + starts_[column + 1], row) - rows;
}

void SparseCholesky::factorise(Lanes* entries) const {
  const std::uint32_t* destination = destinations_.data();
  for (std::size_t j = 0, count = size(); j < count; ++j) {
    Lanes* const diagonal = entries + starts_[j];
    Lanes* const end = entries + starts_[j + 1];
    const Lanes reciprocal = *diagonal = 1 / sqrt(*diagonal);
    for (Lanes* a = diagonal + 1; a != end; ++a) *a *= reciprocal;
    for (const Lanes* a = diagonal + 1; a + 1 != end; ++a) {
      const Lanes multiple = *a;
      for (const Lanes* b = a; b != end; ++b) entries[*destination++] -= multiple * *b;
    }
  }
}

Lanes SparseCholesky::log_jacobian(const Lanes* factor) const {
  Lanes sum = 0;
  for (std::size_t j = 0, count = size(); j < count;) {
    Lanes product = 1;
    for (const std::size_t end = std::min(j + kFactorsPerLog, count); j < end; ++j) {
      product *= factor[starts_[j]];
    }
    sum += log(product);
  }
  return sum;
}

// Row j of L' x = z + L^-1 r, where the last value, -1, brings in the right side.
void SparseCholesky::to_x(const Lanes* factor, Lanes* values) const {
  const std::uint32_t* rows = rows_.data();
  values[size()] = -1;
  for (std::size_t j = size(); j-- > 0;) {
    Lanes sum = values[j];
    for (std::size_t a = starts_[j] + 1, end = starts_[j + 1]; a < end; ++a) {
      sum -= factor[a] * values[rows[a]];
    }
    values[j] = sum * factor[starts_[j]];
  }
}

void SparseCholesky::to_z(const Lanes* factor, Lanes* values) const {
  values[size()] = -1;
  for (std::size_t j = 0; j < size(); ++j) {
    values[j] = values[j] / factor[starts_[j]];
    for (std::size_t a = starts_[j] + 1; a < starts_[j + 1]; ++a) {
      values[j] += factor[a] * values[rows_[a]];
    }
  }
}

void SparseCholesky::pull_back(const Lanes* factor, const Lanes* x, Lanes* gradient,
                               Lanes* adjoints) const {
  const std::uint32_t* rows = rows_.data();
  const std::uint32_t* starts = starts_.data();
  const std::size_t count = size();
  // Back through to_x. A diagonal's adjoint is by its logarithm, to which the Jacobian adds 1.
  gradient[count] = 0;
  for (std::size_t j = 0; j < count; ++j) {
    adjoints[starts[j]] = gradient[j] * x[j] + 1;
    const Lanes by_z = gradient[j] *= factor[starts[j]];
    for (std::size_t a = starts[j] + 1, end = starts[j + 1]; a < end; ++a) {
      gradient[rows[a]] -= by_z * factor[a];
      adjoints[a] = -(by_z * x[rows[a]]);
    }
  }
  // Back through factorise.
  const std::uint32_t* destination = destinations_.data() + destinations_.size();
  for (std::size_t j = count; j-- > 0;) {
    const std::size_t diagonal = starts[j];
    const std::size_t end = starts[j + 1];
    for (std::size_t a = end - 1; --a > diagonal;) {
      const Lanes multiple = factor[a];
      Lanes sum = 0;
      for (std::size_t b = end; b-- > a;) {
        const Lanes adjoint = adjoints[*--destination];
        sum += adjoint * factor[b];
        adjoints[b] -= adjoint * multiple;
      }
      adjoints[a] -= sum;
    }
    const Lanes reciprocal = factor[diagonal];
    Lanes by_log_reciprocal = adjoints[diagonal];
    for (std::size_t a = diagonal + 1; a < end; ++a) {
      by_log_reciprocal += adjoints[a] * factor[a];
      adjoints[a] *= reciprocal;
    }
    adjoints[diagonal] = -0.5 * by_log_reciprocal * square(reciprocal);
  }
}

}  // namespace mhmc
