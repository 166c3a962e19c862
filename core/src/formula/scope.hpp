// What the names in a formula mean: coordinates, constants and named parts.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "graph/graph.hpp"
#include "mhmc/formula.hpp"

namespace mhmc::formula {

/// A field has its target's coordinates and takes no constants, so its errors advise neither.
enum class Purpose : char { kTarget, kField };

/// A `name` is always a view into the formula's text, where an error will point.
class Scope {
 public:
  Scope(const FormulaSettings& settings, Graph& graph, Purpose purpose);

  /// They are the coordinates, unless the settings name those.
  void add_parameters(const std::vector<std::string_view>& names);
  bool has_meaning(std::string_view name);

  /// Fails if the name means nothing. `is_called` says that a bracket follows it.
  NodeId value_of(std::string_view name, bool is_called);
  /// A part that is a plain number gives way to a constant of its name.
  NodeId define_part(std::string_view name, NodeId value, bool is_plain_number);
  /// A new name starts from zero.
  NodeId increment_part(std::string_view name, NodeId term);

  // For when the whole text has been read.
  std::vector<std::string> coordinate_names();
  std::vector<Constant> constants();
  /// `result` is the place of the last node, which may be a part.
  void warn_of_unused_parts(std::string_view result, std::vector<FormulaWarning>& warnings) const;

 private:
  enum class Role : char { kCoordinate, kGivenConstant, kNumberPart, kPart, kBuiltIn };

  struct Entry {
    /// As first spelt.
    std::string_view name;
    NodeId value;
    Role role;
    bool is_used;
    std::uint32_t key_hash;
    std::uint32_t next_in_bucket;
    /// Where the text sets it, if it is a part.
    std::string_view definition{};
  };

  Entry* find(std::string_view name);
  void add(std::string_view name, NodeId value, Role role);
  void add_given(const char* option, std::string_view name, NodeId value, Role role);
  std::optional<std::size_t> default_coordinate(std::string_view key) const;
  void add_default_coordinate(std::string_view name, std::size_t index);
  [[noreturn]] void fail_on_unknown(std::string_view name, bool is_called);

  const FormulaSettings& settings_;
  Graph& graph_;
  Purpose purpose_;
  /// The given coordinates, or the parameters. If empty, the default names serve.
  std::vector<std::string> variables_;
  std::vector<Entry> entries_;
  /// One more than the index of each bucket's latest entry.
  std::array<std::uint32_t, 1024> buckets_{};
  std::size_t default_dimension_ = 0;
  /// Whether the default coordinates are x1, x2, ... and not x, y, z.
  bool is_numbered_ = false;
};

}  // namespace mhmc::formula
