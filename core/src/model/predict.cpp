// New observations of a model, simulated at its draws.
#include <algorithm>
#include <array>
#include <limits>
#include <numeric>
#include <set>
#include <utility>

#include "model/memory.hpp"
#include "model/new_data.hpp"
#include "model/new_groups.hpp"
#include "model/summaries.hpp"
#include "model/terms.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

using namespace formula;

/// Simulates one "~". A draw is an array of the fit's coordinates, then those of the vectors that
/// were made again, and then the observations.
struct Simulation {
  const Distribution* distribution;
  std::vector<NodeId> arguments;
  /// Where in the draw each row goes.
  Index places;
  Program program{};

  /// The program writes the arguments after the first `dimension` places, a vector for each.
  void prepare(Graph& graph, std::uint32_t dimension) {
    std::vector<Output> outputs;
    std::uint32_t address = dimension;
    for (const NodeId argument : arguments) {
      outputs.push_back({graph.broadcast(argument, places.size()), address});
      address += places.size();
    }
    program = plan(graph, outputs, address);
  }

  void fill(std::span<double> draw, std::size_t dimension, const Columns& columns, Random& random,
            bool shares_noise) const {
    const Memory memory(program);
    std::copy_n(draw.begin(), dimension, memory.cells);
    run(program, columns, memory.cells, first_lanes(1));
    const Random start = random;
    for (std::size_t row = 0; row < places.size(); ++row) {
      std::array<double, 3> values{};
      for (std::size_t k = 0; k < arguments.size(); ++k)
        values[k] = memory.cells[dimension + k * places.size() + row][0];
      if (shares_noise) random = start;
      constexpr double kLargest = std::numeric_limits<double>::max();
      draw[places[row]] = std::clamp(distribution->simulate(random, values), -kLargest, kLargest);
    }
  }
};

class Predictor {
 public:
  Predictor(const FormulaSettings& model, const PredictionSettings& settings)
      : settings_(settings),
        is_prior_(model.prior),
        posterior_(model),
        scope_(posterior_.scope, settings.data),
        groups_(posterior_, scope_) {
    keep_fitted_summaries(posterior_.scope, scope_.model);
    scope_.remake_parameters(
        [this](const Name& name, const Value& fitted) { return groups_.remake(name, fitted); });
  }

  Derived build() {
    report_terms();
    for (std::size_t k = 0; k < posterior_.observed.size(); ++k) {
      if (settings_.observation.value_or(k) == k) observe(posterior_.observed[k]);
    }
    if (observations_.empty()) {
      refuse("target",
             "observes nothing, so there is nothing to predict. Put a column of data on "
             "the left of a \"~\", or use derive.");
    }
    std::vector<const Datum*> used = scope_.used_data();
    used.insert(used.end(), counted_.begin(), counted_.end());
    account_for_new_data(posterior_.scope,
                         {.used = used, .predicts = true, .new_groups = groups_.unseen},
                         settings_.data, posterior_.formula, derived_);
    assemble();
    return std::move(derived_);
  }

 private:
  /// A term may censor, truncate or mix what a "~" observes, and no simulator can follow that.
  void report_terms() {
    for (const auto& [id, kind, node] : posterior_.terms) {
      if (kind == TermKind::kPrior) continue;
      const auto [text, term] = scope_.model.place_of(id);
      if (posterior_.observed.empty()) {
        fail_at(text, term,
                "predict simulates only what stands on the left of a \"~\", and this likelihood is "
                "written as a term. Use derive for the arguments of its distribution.");
      }
      warn_at(
          derived_.warnings, kSuspectStatement, text, term,
          "predict simulates each \"~\" as it is written, and leaves this term out. If the "
          "term censors, truncates or mixes the data, the predictions are not like those data.");
    }
  }

  void observe(SyntaxId statement) {
    const Syntax& tilde = posterior_.tree.nodes[statement];
    const Place left{posterior_.tree.text, tilde.spans[0]};
    const char* fault = !lefts_.insert(left.span).second
                            ? "\"%1\" is observed twice, so it has no one distribution to simulate."
                        : tilde.distribution->simulator == nullptr
                            ? "\"%1\" cannot be simulated, since %2 is improper."
                            : nullptr;
    if (fault != nullptr) fail_at(left.text, left.span, fault, tilde.distribution->name);

    scope_.lower(scope_.model, tilde.operands[0] + 1, statement - 1);
    const std::vector<NodeId> nodes = scope_.checked_operands(scope_.model, statement);
    const std::uint32_t rows = rows_of(statement);
    const Form form = posterior_.tree.nodes[tilde.operands[0]].form;
    const bool is_whole = rows == 0 || form == Form::kName || form == Form::kCall;
    const std::string name = is_whole ? std::string(left.span) : '(' + std::string(left.span) + ')';
    Index places(std::max(rows, 1U));
    std::iota(places.begin(), places.end(), derived_.names.size());
    for (std::size_t row = 1; row <= places.size(); ++row)
      derived_.names.push_back(rows == 0 ? name : name + '[' + std::to_string(row) + ']');
    observations_.push_back({tilde.distribution, {nodes.begin() + 1, nodes.end()}, places});
  }

  /// The rows are those of the arguments. If these have none, the observed column gives the number.
  std::uint32_t rows_of(SyntaxId statement) {
    const Syntax& tilde = posterior_.tree.nodes[statement];
    const auto arguments = std::span(tilde.operands).subspan(1);
    const Value all = scope_.broadcast_operands(scope_.model, statement, arguments);
    if (all.groups && all.groups->order == Grouping::Order::kNone) {
      fail_at(posterior_.tree.text, tilde.spans[0],
              "the distribution of \"%1\" has a value for each group, and the new rows are not "
              "one to a group. Index its vectors by %2.",
              all.groups->index);
    }
    std::uint32_t rows = posterior_.graph[all.node].length;
    bool is_new = all.groups && all.groups->order == Grouping::Order::kNewData;
    for (const Datum* datum : data_under(scope_, tilde.operands[0])) {
      if (!scope_.is_new(*datum) || datum->shape != Datum::Shape::kColumn) continue;
      if (rows == 0) rows = datum->values.size();
      if (rows == datum->values.size()) counted_.push_back(datum);
    }
    std::vector<const Datum*> predictors;
    for (const SyntaxId argument : arguments) {
      for (const Datum* datum : data_under(scope_, argument)) {
        is_new |= scope_.is_new(*datum);
        predictors.push_back(datum);
      }
    }
    const std::uint32_t fitted_rows =
        posterior_.graph[posterior_.scope.model.nodes[tilde.operands[0]]].length;
    report_kept_predictors(tilde, predictors, is_new, fitted_rows);
    return rows > 0 || is_new ? rows : fitted_rows;
  }

  bool stands_on_a_left(const Datum* datum) {
    return std::any_of(posterior_.observed.begin(), posterior_.observed.end(), [&](SyntaxId tilde) {
      const std::vector<const Datum*> data =
          data_under(scope_, posterior_.tree.nodes[tilde].operands[0]);
      return std::count(data.begin(), data.end(), datum) > 0;
    });
  }

  /// A fitted column may stand in for one that the new data lack, if their lengths happen to agree.
  void report_kept_predictors(const Syntax& tilde, const std::vector<const Datum*>& predictors,
                              bool is_new, std::uint32_t fitted_rows) {
    const bool has_new_rows =
        std::any_of(predictors.begin(), predictors.end(), [&](const Datum* datum) {
          return scope_.is_new(*datum) && datum->shape != Datum::Shape::kNumber;
        });
    for (const Datum* datum : predictors) {
      if (scope_.is_new(*datum)) continue;
      const bool is_outcome = stands_on_a_left(datum);
      const bool is_forgotten =
          !settings_.data.empty() && datum->shape != Datum::Shape::kNumber &&
          (is_outcome || !is_new ||
           (has_new_rows && datum->values.size() == fitted_rows * datum->width));
      // Under the prior an outcome's values may be mere placeholders.
      if (!is_forgotten && !(is_outcome && is_prior_)) continue;
      return warn_at(derived_.warnings, "unused-data", posterior_.tree.text, tilde.spans[0],
                     "\"%1\" is predicted from the values of \"%2\" in the original data. For "
                     "other values, give the new data that column.",
                     datum->name);
    }
  }

  void assemble() {
    const std::uint32_t dimension = groups_.dimension;
    std::vector<Simulation> effects;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> copies;
    for (const auto& [first, origins, prior, arguments] : groups_.vectors) {
      Index places;
      for (std::uint32_t k = 0; k < origins.size(); ++k) {
        if (origins[k] == NewGroups::kUnseen) {
          places.push_back(first + k);
        } else {
          copies.emplace_back(origins[k], first + k);
        }
      }
      if (!places.empty()) effects.push_back({prior, arguments, places});
    }
    for (Simulation& each : effects) each.prepare(posterior_.graph, dimension);
    for (Simulation& each : observations_) {
      for (std::uint32_t& place : each.places) place += dimension;
      each.prepare(posterior_.graph, dimension);
    }
    derived_.compute =
        [dimension, copies, effects, size = posterior_.names.size(), count = derived_.names.size(),
         observations = std::move(observations_), columns = std::move(posterior_.graph.columns),
         seed = settings_.seed, shares_noise = settings_.shares_noise](
            std::span<const double> point, std::span<double> values, std::uint64_t number) {
          require_point("The point", point, size);
          require_dimension("values", values.size(), count);
          std::vector<double> draw(dimension + count);
          std::copy(point.begin(), point.end(), draw.begin());
          for (const auto& [from, to] : copies) draw[to] = draw[from];
          Random random(seed, number, Stream::kPrediction);
          for (const Simulation& each : effects) each.fill(draw, dimension, columns, random, false);
          for (const Simulation& each : observations)
            each.fill(draw, dimension, columns, random, shares_noise);
          std::copy_n(&draw[dimension], count, values.begin());
        };
  }

  const PredictionSettings& settings_;
  bool is_prior_;
  Posterior posterior_;
  ModelScope scope_;
  NewGroups groups_;
  std::vector<Simulation> observations_;
  std::set<std::string_view> lefts_;
  /// Observed columns of the new data, which give nothing but their number of rows.
  std::vector<const Datum*> counted_;
  Derived derived_;
};

}  // namespace

Derived predict(const FormulaSettings& model, const PredictionSettings& settings) {
  require_formula_length("formula", model.text.size());
  return Predictor(model, settings).build();
}

}  // namespace mhmc
