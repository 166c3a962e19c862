#include "targets/scratch.hpp"

#include <memory>

namespace mhmc {

struct Scratch::Loan {
  Points points{0, 0};
  LaneValues values{0};
  std::size_t groups = 0;
  Loan* outer = nullptr;
  std::unique_ptr<Loan> inner;
};

namespace {

// Loans are returned in reverse order.
thread_local Scratch::Loan* latest = nullptr;

Scratch::Loan& lend(std::size_t dimension, std::size_t groups) {
  if (latest == nullptr) {
    thread_local Scratch::Loan root;
    latest = &root;
  }
  if (!latest->inner) {
    latest->inner = std::make_unique<Scratch::Loan>();
    latest->inner->outer = latest;
  }
  Scratch::Loan& loan = *latest->inner;
  loan.points.reshape(dimension, groups);
  if (groups > loan.groups) loan.values.reshape(loan.groups = groups);
  latest = &loan;
  return loan;
}

}  // namespace

Scratch::Scratch(std::size_t dimension, std::size_t groups)
    : points(lend(dimension, groups).points), values(latest->values) {}

Scratch::~Scratch() { latest = latest->outer; }

}  // namespace mhmc
