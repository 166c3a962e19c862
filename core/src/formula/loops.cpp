// Runs a program: the inner loop of a model.
#include <algorithm>
#include <cmath>

#include "formula/program.hpp"
#include "targets/scratch.hpp"

namespace mhmc::formula {
namespace {

/// Groups of rows that each instruction runs over, few enough to stay in the first-level cache.
constexpr std::size_t kChunk = 64;

/// The rows of a loop that are being worked on.
struct Chunk {
  std::size_t first;
  std::size_t rows;
  const Columns& columns;

  const std::uint32_t* index_of(const Stretch& stretch) const {
    return stretch.index ? &columns.indices[*stretch.index][first] : nullptr;
  }
};

void gather(const Stretch& from, const Chunk& chunk, const double* memory, Lanes* to,
            std::size_t stride) {
  const double* x = memory + from.place;
  if (const std::uint32_t* at = chunk.index_of(from)) {
    for (std::size_t row = 0; row < chunk.rows; row += kLaneCount, at += kLaneCount, to += stride) {
      *to = {detail::Pack{x[at[0]], x[at[1]]}, detail::Pack{x[at[2]], x[at[3]]}};
    }
    return;
  }
  x += chunk.first;
  const std::size_t last = chunk.rows - 1;
  for (std::size_t row = 0; row <= last; row += kLaneCount, to += stride) {
    *to = {detail::Pack{x[row], x[std::min(row + 1, last)]},
           detail::Pack{x[std::min(row + 2, last)], x[std::min(row + 3, last)]}};
  }
}

void scatter(Cursor from, const Stretch& to, const Chunk& chunk, double* memory) {
  const std::uint32_t* index = chunk.index_of(to);
  double* x = memory + to.place;
  for (std::size_t row = 0; row < chunk.rows; ++row) {
    const double value = from.at[row / kLaneCount * from.stride][row % kLaneCount];
    x[index != nullptr ? index[row] : chunk.first + row] += value;
  }
}

template <class Multiply>
MHMC_INLINE double sum_products(Cursor a, Cursor b, std::size_t rows, Multiply multiply) {
  Lanes total = 0;
  for (; rows > kLaneCount; rows -= kLaneCount) total += multiply(a.next(), b.next());
  const Lanes lanes{detail::Pack{0, 1}, detail::Pack{2, 3}};
  total += select(lanes < static_cast<double>(rows), multiply(a.next(), b.next()), 0);
  return (total[0] + total[1]) + (total[2] + total[3]);
}

double sum(Cursor a, Cursor b, std::size_t rows, bool absorbs) {
  const double plain = sum_products(a, b, rows, [](Lanes x, Lanes y) { return x * y; });
  return absorbs && std::isnan(plain) ? sum_products(a, b, rows, absorbing_product) : plain;
}

void run(const Loop& loop, const Columns& columns, double* memory) {
  // A long tape gets fewer rows at a time, so that its registers fit.
  const std::size_t width = loop.gathered.size() + loop.tape.register_count;
  const std::size_t most = std::min(groups_for(loop.rows), width > 1024 ? 1 : kChunk);
  Scratch space(loop.scalars.size() + width * most + 1, 1);
  Lanes* scalars = space.points[0];
  Lanes* gathered = scalars + loop.scalars.size();
  for (std::size_t k = 0; k < loop.scalars.size(); ++k) scalars[k] = memory[loop.scalars[k]];

  Banks banks;
  banks[Bank::kConstants] = {loop.tape.constants.data(), 0};
  banks[Bank::kScalars] = {scalars, 0};
  banks[Bank::kGathered] = {gathered, width};
  banks[Bank::kRegisters] = {gathered + loop.gathered.size(), width};
  for (std::size_t first = 0; first < loop.rows; first += most * kLaneCount) {
    const Chunk chunk{first, std::min(most * kLaneCount, loop.rows - first), columns};
    banks[Bank::kColumns] = {columns.groups.data() + first / kLaneCount, 1};
    for (std::size_t k = 0; k < loop.gathered.size(); ++k) {
      gather(loop.gathered[k], chunk, memory, gathered + k, width);
    }
    run(loop.tape, banks, groups_for(chunk.rows));
    for (const Sink& sink : loop.sinks) {
      if (sink.sums) {
        memory[sink.to.place] += sum(banks.at(sink.a), banks.at(sink.b), chunk.rows, sink.absorbs);
      } else {
        scatter(banks.at(sink.a), sink.to, chunk, memory);
      }
    }
  }
}

}  // namespace

void run(const Program& program, const Columns& columns, double* memory) {
  for (const Loop& loop : program.loops) run(loop, columns, memory);
}

}  // namespace mhmc::formula
