#include "model/new_data.hpp"

#include <algorithm>
#include <set>
#include <string>

#include "syntax/spelling.hpp"
#include "syntax/text.hpp"

namespace mhmc::formula {
namespace {

constexpr std::size_t kMostNamed = 5;

using Words = std::vector<std::string_view>;

std::string quoted(const Words& words) {
  std::string list;
  for (std::size_t k = 0; k < std::min(words.size(), kMostNamed); ++k) {
    list.append(k == 0 ? "\"" : ", \"").append(excerpt_of(words[k])) += '"';
  }
  if (words.size() <= kMostNamed) return list;
  return list.append(" and ").append(std::to_string(words.size() - kMostNamed)).append(" more");
}

/// In a comparison, a label that the fit never saw counts as one more of "the others".
void warn_of_unseen_labels(const Datum& given, const ModelScope& fitted, const Formula& model,
                           Derived& derived) {
  const Labels& known = spelt_values_of(*fitted.find_datum(given.name));
  std::set<std::string_view> seen(known.begin(), known.end());
  // A second table may list groups that have no rows in the first.
  for (const std::string& column : model.grouping_data) {
    const Labels& groups = fitted.find_datum(column)->labels;
    seen.insert(groups.begin(), groups.end());
  }
  Words unseen;
  for (const std::string& label : given.labels) {
    if (!seen.contains(label)) unseen.push_back(label);
  }
  if (unseen.empty() || known.empty()) return;
  derived.warnings.push_back(
      {"unseen-label", quoted({given.name}) + " has " + quoted(unseen) +
                           ", which the fit never saw and which equals none of its labels: " +
                           quoted({known.begin(), known.end()}) + ". Check the spelling."});
}

/// Why a key that is unused was probably meant to be used, or nothing. `kept` are the fitted
/// columns that the expression still uses.
std::string likely_slip(std::string_view key, ModelScope& fitted, const Words& kept) {
  if (kept.empty() || fitted.find_datum(key) != nullptr) return {};
  if (const Name* name = fitted.find(key); name != nullptr && name->role == Role::kPart) {
    return quoted({key}) + " is a part of the model, which is computed and cannot be given. ";
  }
  for (const std::string_view column : kept) {
    if (letters_of(column) == letters_of(key)) {
      return "Did you mean " + quoted({column}) + " for " + quoted({key}) + "? ";
    }
  }
  return {};
}

/// Whether the column is all that stands on the left of a "~".
bool is_observed(std::string_view column, const Formula& model) {
  return std::any_of(model.observations.begin(), model.observations.end(),
                     [&](const Observation& each) { return each.texts[0] == column; });
}

}  // namespace

void account_for_new_data(ModelScope& fitted, const DataUse& use, const std::vector<Datum>& data,
                          const Formula& model, Derived& derived) {
  const auto& [used, predicts, new_groups] = use;
  const std::string user = predicts ? "prediction" : "expression";
  Words kept;
  for (const Datum* datum : used) {
    const Datum* own = fitted.find_datum(datum->name);
    if (own == datum) kept.push_back(datum->name);
    if (own == datum || own == nullptr || new_groups.contains(datum)) continue;
    warn_of_unseen_labels(*datum, fitted, model, derived);
  }
  for (const Datum& datum : data) {
    if (!new_groups.contains(&datum)) continue;
    const Labels& labels = new_groups.at(&datum);
    derived.warnings.push_back(
        {"unseen-label",
         quoted({datum.name}) + " has " + quoted({labels.begin(), labels.end()}) +
             ", which the fit never saw. Each is taken for a new group, and draws "
             "its effects from their priors. If it is not new, check the spelling."});
  }
  Words unused;
  std::string slip;
  for (const Datum& datum : data) {
    if (std::find(used.begin(), used.end(), &datum) != used.end()) continue;
    unused.push_back(datum.name);
    if (slip.empty()) slip = likely_slip(datum.name, fitted, kept);
  }
  if (unused.empty()) return;

  const bool uses_none = unused.size() == data.size();
  const bool has_no_predictor = uses_none && kept.empty() && predicts;
  derived.misses_data = has_no_predictor || (!kept.empty() && (uses_none || !slip.empty()));
  std::string message = (uses_none ? "data has no column that the " + user + " uses, only "
                                   : "The " + user + " does not use data's ") +
                        quoted(unused) + ". " + slip;
  if (!derived.misses_data) {
    message += unused.size() > 1 ? "Leave them out." : "Leave it out.";
    if (uses_none)
      message += " A summary that the model has, such as mean(x), keeps its fitted value.";
  } else if (has_no_predictor) {
    message +=
        "The likelihood has no predictor. Leave the data out, or give the observed column with "
        "as many rows as you want, and any values.";
  } else if (uses_none && is_observed(kept[0], model) && kept.size() == 1 && !predicts) {
    message += quoted(kept) +
               " is observed, and derive does not predict new observations. Use predict, or ask "
               "for the mean of its distribution.";
  } else {
    message += "The result would be for the fitted " + quoted(kept) + ": give new values there.";
  }
  derived.warnings.insert(derived.warnings.begin(), {"unused-data", message});
}

}  // namespace mhmc::formula
