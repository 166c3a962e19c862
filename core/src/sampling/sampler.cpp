#include "mhmc/sampler.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "dynamics/path_recorder.hpp"
#include "sampling/block_size.hpp"
#include "sampling/chain_block.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

constexpr std::size_t kMaxSteps = 1'000'000;
constexpr std::size_t kMaxSize = std::numeric_limits<std::size_t>::max();

void validate(const KernelSettings& settings) {
  require_positive("stepSize", settings.step_size);
  require_count("steps", settings.steps, kMaxSteps);
  if (!(settings.jitter >= 0 && settings.jitter < 1)) {
    fail(ErrorCode::kInvalidOption, "jitter is %g. Give at least 0 and less than 1.",
         settings.jitter);
  }
}

}  // namespace

Sampler::Sampler(TargetPointer target, const SamplerSettings& settings)
    : target_(std::move(target)), chains_(settings.chains) {
  const std::size_t dimension = target_->dimension();
  validate(settings.kernel);
  require_count("chains", chains_, kMaxLiveValues / dimension);
  require_count("thin", settings.thin, kMaxSize);
  const std::size_t given = settings.init.size();
  if (given != 0 && given != dimension && given != chains_ * dimension) {
    fail(
        ErrorCode::kInvalidOption,
        "init holds %zu numbers. Give one point of %zu coordinates, or one for each of %zu chains.",
        given, dimension, chains_);
  }
  for (std::size_t first = 0; first < chains_; first += kBlockLanes) {
    blocks_.push_back(std::make_unique<ChainBlock>(*target_, settings, first,
                                                   std::min(kBlockLanes, chains_ - first)));
  }
}

Sampler::~Sampler() = default;

const Draws& Sampler::run(std::size_t count) {
  schedule(count);
  while (!resume(kMaxSize)) {
  }
  return draws_;
}

void Sampler::schedule(std::size_t count) {
  const std::size_t limit = kMaxSize / sizeof(double) / 2 / chains_ / target_->dimension();
  if (count > limit) {
    fail(ErrorCode::kLimitExceeded, "draws is %zu, and the limit is %zu.", count, limit);
  }
  draws_.resize(chains_, count, target_->dimension());
  for (const auto& block : blocks_) {
    block->begin_batch();
  }
}

bool Sampler::resume(std::size_t budget) {
  return std::all_of(blocks_.begin(), blocks_.end(),
                     [&](const auto& block) { return block->fill(draws_, budget); });
}

std::vector<Transition> Sampler::step(std::size_t subdivisions) {
  require_path_fits(chains_, blocks_.front()->settings().steps, subdivisions, target_->dimension());
  std::vector<Transition> transitions;
  for (const auto& block : blocks_) {
    block->step(subdivisions, transitions);
  }
  return transitions;
}

void Sampler::set(const KernelSettings& settings) {
  validate(settings);
  for (const auto& block : blocks_) {
    block->set(settings);
  }
}

const Totals& Sampler::totals(std::size_t chain) const {
  if (chain >= chains_) {
    fail(ErrorCode::kInvalidOption, "chain is %zu. Give 0 to %zu.", chain, chains_ - 1);
  }
  return blocks_[chain / kBlockLanes]->totals(chain % kBlockLanes);
}

std::uint64_t Sampler::progress() const {
  std::uint64_t sum = 0;
  for (const auto& block : blocks_) {
    sum += block->progress();
  }
  return sum;
}

}  // namespace mhmc
