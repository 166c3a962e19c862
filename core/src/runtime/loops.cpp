// Runs a program: the inner loop of a model.
#include <algorithm>

#include "mhmc/lane_math.hpp"
#include "runtime/program.hpp"

namespace mhmc::formula {
namespace {

/// Groups of rows that each instruction runs over, few enough to stay in the first-level cache. A
/// product of as many factors, each at most 2, is far from overflow.
constexpr std::size_t kChunk = 128;

/// One point's part of the memory, which is one lane of every address.
struct Numbers {
  double* first;

  MHMC_INLINE double& operator[](std::size_t address) const { return first[address * kLaneCount]; }
};

/// The rows of a loop that are being worked on: whole groups, or a last one that is not whole.
struct Chunk {
  std::size_t first;
  std::size_t rows;
  const Columns& columns;

  const std::uint32_t* index_of(const Slice& slice) const {
    return slice.index ? &columns.indices[*slice.index][first] : nullptr;
  }
};

MHMC_INLINE void gather(const Slice& from, const Chunk& chunk, Numbers memory, Lanes* to,
                        std::size_t stride) {
  const std::uint32_t* at = chunk.index_of(from);
  const Numbers x{&memory[from.address + (at != nullptr ? 0 : chunk.first)]};
  const std::size_t last = chunk.rows - 1;
  for (std::size_t row = 0; row <= last; row += kLaneCount, to += stride) {
    const auto value = [&](std::size_t k) __attribute__((always_inline)) {
      return x[at != nullptr ? at[row + k] : std::min(row + k, last)];
    };
    *to = {detail::Pack{value(0), value(1)}, detail::Pack{value(2), value(3)}};
  }
}

MHMC_INLINE void scatter(const Lanes* from, std::size_t stride, const Slice& to, const Chunk& chunk,
                         Numbers memory) {
  const std::uint32_t* at = chunk.index_of(to);
  const Numbers x{&memory[to.address + (at != nullptr ? 0 : chunk.first)]};
  for (std::size_t row = 0; row < chunk.rows; row += kLaneCount, from += stride) {
    const std::size_t count = std::min(kLaneCount, chunk.rows - row);
    // With sorted data, all four rows often go to one element.
    if (at != nullptr && count == kLaneCount && at[row] == at[row + 1] && at[row] == at[row + 2] &&
        at[row] == at[row + 3]) {
      x[at[row]] += ((*from)[0] + (*from)[1]) + ((*from)[2] + (*from)[3]);
      continue;
    }
    for (std::size_t k = 0; k < count; ++k) x[at != nullptr ? at[row + k] : row + k] += (*from)[k];
  }
}

/// Runs a loop over rows for one point.
void run_rows(const Loop& loop, const Columns& columns, Numbers memory, Lanes* workspace) {
  const std::size_t count = loop.accumulators.size();
  const std::size_t width = loop.gathered.size() + count;
  Lanes* sums = workspace + loop.scalars.size();
  Lanes* results = sums + count;
  for (std::size_t k = 0; k < loop.scalars.size(); ++k) workspace[k] = memory[loop.scalars[k]];

  Banks banks;
  banks[Bank::kScalars] = {workspace, 0};
  banks[Bank::kSums] = {sums, 0};
  banks[Bank::kValues] = {results, width};
  banks[Bank::kGathered] = {results + count, width};
  const std::size_t most = loop.groups_at_once() * kLaneCount;
  for (Chunk chunk{0, 0, columns}; chunk.first < loop.rows; chunk.first += chunk.rows) {
    chunk.rows = std::min(most, loop.rows - chunk.first);
    if (chunk.rows > kLaneCount) chunk.rows -= chunk.rows % kLaneCount;
    // A loop that reads no column may be longer than all of them together.
    const std::size_t offset = std::min(chunk.first / kLaneCount, columns.groups.size());
    banks[Bank::kColumns] = {columns.groups.data() + offset, 1};
    for (std::size_t k = 0; k < loop.gathered.size(); ++k) {
      gather(loop.gathered[k], chunk, memory, results + count + k, width);
    }
    for (std::size_t k = 0; k < count; ++k)
      sums[k] = loop.accumulators[k].reduction == Reduction::kProduct ? 1 : 0;
    run(loop.tape, banks, groups_for(chunk.rows));

    const Mask is_row =
        Lanes(detail::Pack{0, 1}, detail::Pack{2, 3}) < static_cast<double>(chunk.rows);
    for (std::size_t k = 0; k < count; ++k) {
      const auto& [to, reduction] = loop.accumulators[k];
      if (reduction == Reduction::kNone) {
        scatter(results + k, width, to, chunk, memory);
        continue;
      }
      const Lanes total =
          select(is_row, reduction == Reduction::kProduct ? log(sums[k]) : sums[k], 0);
      memory[to.address] += (total[0] + total[1]) + (total[2] + total[3]);
    }
  }
}

}  // namespace

std::size_t Loop::groups_at_once() const {
  // A long tape gets fewer rows at a time, so that its registers fit.
  const bool is_wide = gathered.size() + accumulators.size() + tape.register_count > 1024;
  return std::min(groups_for(rows), is_wide ? 1 : kChunk);
}

std::size_t Loop::workspace() const {
  return scalars.size() + accumulators.size() +
         (gathered.size() + accumulators.size()) * groups_at_once();
}

double Program::operations() const {
  // Gathering and scattering go one number at a time.
  constexpr double kPerMove = 6;
  double sum = 0;
  for (const Loop& loop : loops) {
    const auto moves = static_cast<double>(loop.gathered.size() + loop.accumulators.size());
    sum += static_cast<double>(std::max<std::size_t>(loop.rows, 1)) *
           (loop.tape.operations() + kPerMove * moves);
  }
  return sum;
}

void run(const Program& program, const Columns& columns, Lanes* memory, LaneSet points) {
  for (const Loop& loop : program.loops) {
    if (loop.rows == 0) {
      Banks banks;
      banks[Bank::kScalars] = {memory, 0};
      run(loop.tape, banks, 1);
      continue;
    }
    for (const std::size_t lane : each_lane(points)) {
      run_rows(loop, columns, {&memory[0][lane]}, memory + program.memory);
    }
  }
}

}  // namespace mhmc::formula
