// Turns a byte into a few binary decisions, and gives each its chance.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "contexts.hpp"
#include "features.hpp"
#include "mixer.hpp"

namespace mhmc::packing {

constexpr std::size_t kMaxModuleBytes = 1 << 21;

/// For each value of a byte, a number within a factor of four of how often it occurs.
using Frequencies = std::array<std::uint32_t, 256>;

/// Starts as all zeros.
class ByteModel {
 public:
  /// Common values get short paths, so a byte takes 4.4 decisions and not 8.
  void plant_tree(Field field, const Frequencies& frequencies) {
    Tree& tree = trees_[field];
    tree.weights.of_odds.fill(Floats{} + 0.12F);
    tree.root = grow(tree, frequencies, 0, 255);
  }

  /// `code_bit(chance, split)` returns whether the byte is `split` or more.
  template <class CodeBit>
  std::uint8_t code(Field field, Known& known, CodeBit code_bit) {
    Tree& tree = trees_[field];
    Stride& stride =
        strides_[hash_of(known.features[kShapes + 3], known.instruction + field) >> 16];
    const std::array<Guess, 2> guesses{
        Guess{history_[match_], std::min(match_length_, 15U)},
        Guess{static_cast<std::uint8_t>(last_[field] + stride.step), 16U + stride.hits}};
    Contexts hashes = contexts_of(field, known);

    int at = tree.root;
    // The values that are still possible, and the decisions since the hashes last took them in.
    int low = 0;
    int high = 256;
    Hash path = 1;
    while (at < kLeaf) {
      Node& node = tree.nodes[at];
      // Four decisions find their counters in one cache line, and later ones in the same page.
      Contexts contexts{hashes[0] ^ 4 * path, hashes[1] ^ 4 * path, hashes[2] ^ 4 * path};
#pragma GCC unroll 2
      for (std::size_t k = 0; k < 2; ++k) {
        const auto [value, trust] = guesses[k];
        const Hash says = (value >= low) * (value < high) * (1 + (value >= node.split));
        contexts.back()[2 + k] = 4 * ((field * 32 + trust) * 8 + says * 2 + (at == 0));
      }
      const bool bit = mixer_.mix(contexts, tree.weights, node.weights, [&](std::uint32_t chance) {
        return code_bit(chance, node.split);
      });
      low = bit ? node.split : low;
      high = bit ? high : node.split;
      at = node.children[bit];
      path = 2 * path + bit;
      if (path < 16) continue;
      for (Hashes& four : hashes) four ^= hash_of(static_cast<Hash>(at), 0) & 0xFF000FFC;
      path = 1;
    }

    const auto value = static_cast<std::uint8_t>(at);
    stride.hits = value == guesses[1].value ? std::min(stride.hits + 1, 3) : 0;
    stride.step = value - last_[field];
    last_[field] = value;
    follow_match(value);
    return value;
  }

 private:
  /// A child is a node's place, or this plus a value.
  static constexpr int kLeaf = 256;

  struct Node {
    OwnWeights weights;
    int split;
    std::array<int, 2> children;
  };
  struct Tree {
    SharedWeights weights;
    std::array<Node, 255> nodes;
    int size;
    int root;
  };
  struct Guess {
    int value;
    Hash trust;
  };
  /// From a field's last value to its next, when the same shapes last came before it.
  struct Stride {
    std::uint8_t step;
    std::uint8_t hits;
  };

  /// Splits the values from `first` to `last` where their frequencies balance.
  static int grow(Tree& tree, const Frequencies& frequencies, int first, int last) {
    while (first < last && frequencies[first] == 0) ++first;
    while (first < last && frequencies[last] == 0) --last;
    if (first == last) return kLeaf + first;
    std::uint32_t total = 0;
    for (int value = first; value <= last; ++value) total += frequencies[value];
    int split = first + 1;
    for (std::uint32_t below = frequencies[first];
         split < last && 2 * below + frequencies[split] < total; ++split) {
      below += frequencies[split];
    }
    const int at = tree.size++;
    tree.nodes[at].split = split;
    tree.nodes[at].children = {grow(tree, frequencies, first, split - 1),
                               grow(tree, frequencies, split, last)};
    return at;
  }

  static Contexts contexts_of(Field field, const Known& known) {
    const Recipes& recipes = recipes_of(field);
    const auto part = [&](std::size_t k, std::size_t place) {
      const auto at = [&](std::size_t i) {
        return i < kRecipeCount ? known.features[recipes[i][place]] : 0;
      };
      return Hashes{at(4 * k), at(4 * k + 1), at(4 * k + 2), at(4 * k + 3)};
    };
    Contexts contexts;
#pragma GCC unroll 4
    for (std::size_t k = 0; k < kVectors; ++k) {
      const Hashes sum = part(k, 0) * 0x2F0B4C47 + part(k, 1) * 0x6A09E667 +
                         part(k, 2) * 0x3C6EF373 +
                         (Hashes{0, 1, 2, 3} + static_cast<Hash>(4 * k)) * 0x1234567;
      contexts[k] = hash_of(hash_of(sum, known.instruction), field);
    }
    return contexts;
  }

  /// Goes on along the match if it held, and else turns to where the last six bytes were last seen.
  void follow_match(std::uint8_t value) {
    match_length_ = match_ > 0 && history_[match_] == value ? match_length_ + 1 : 0;
    match_ += match_ > 0;
    history_[length_++] = value;
    recent_ = recent_ << 8 | value;
    Hash& seen = last_seen_[(recent_ << 16) * 0x9E3779B97F4A7C15 >> 46];
    if (match_length_ == 0 && seen > 0) {
      match_ = seen;
      match_length_ = 1;
    }
    seen = length_;
  }

  std::array<Tree, kFields> trees_;
  std::array<std::uint8_t, kFields> last_;
  std::uint64_t recent_;
  Hash length_;
  Hash match_;
  Hash match_length_;
  std::array<Stride, 1 << 16> strides_;
  std::array<Hash, 1 << 18> last_seen_;
  /// A walk may overrun the end of bytes that are not a module.
  std::array<std::uint8_t, 2 * kMaxModuleBytes> history_;
  Mixer mixer_;
};

}  // namespace mhmc::packing
