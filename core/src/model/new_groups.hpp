// A model's vectors of parameters, made again for new data whose labels the fit may never have
// seen.
#pragma once

#include <map>
#include <memory>
#include <string_view>
#include <vector>

#include "model/posterior.hpp"

namespace mhmc::formula {

class NewGroups {
 public:
  /// A vector that takes further coordinates, after those of the fit.
  struct Vector {
    std::uint32_t first;
    /// For each element, the fit's coordinate that it copies, or kUnseen.
    Index origins;
    /// The prior, with an element for each that is unseen.
    const Distribution* prior;
    std::vector<NodeId> arguments{};
  };
  static constexpr std::uint32_t kUnseen = ~std::uint32_t{0};

  NewGroups(Posterior& posterior, ModelScope& scope)
      : dimension(posterior.names.size()), posterior_(posterior), scope_(scope) {}

  /// What a parameter stands for on the new data.
  Value remake(const Name& parameter, const Value& fitted);

  std::uint32_t dimension;
  /// Each comes after those that its prior depends on.
  std::vector<Vector> vectors;
  /// The new groups that each column names.
  std::map<const Datum*, Labels> unseen;

 private:
  Grouping groups_in(SyntaxId brackets, const Grouping& fitted);
  std::shared_ptr<const Grouping> regroup(SyntaxId declaration, const Grouping& fitted);
  NodeId argument_for(const Labels& labels, SyntaxId tilde, std::size_t k, const Grouping& fitted);

  Posterior& posterior_;
  ModelScope& scope_;
  /// By the index that made them, as in "[county]".
  std::map<std::string_view, std::shared_ptr<const Grouping>> groupings_;
};

}  // namespace mhmc::formula
