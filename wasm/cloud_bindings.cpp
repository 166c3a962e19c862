// The cloud of proposals.
#include <memory>
#include <string>

#include "convert.hpp"
#include "guard.hpp"

namespace mhmc::bindings {
namespace {

std::unique_ptr<ProposalCloud> open_cloud(const Model& model, const val& spec) {
  const ProposalSettings settings{read_dynamics(*model.target, spec),
                                  number(spec, "stepSize"),
                                  count(spec, "count"),
                                  seed(spec),
                                  static_cast<int>(number(spec, "sign")),
                                  number(spec, "tempering"),
                                  count(spec, "steps"),
                                  property(spec, "kernel").as<std::string>()};
  return std::make_unique<ProposalCloud>(model.target, settings, numbers(spec, "position"));
}

void restart(ProposalCloud& cloud, const val& position) { cloud.restart(numbers(position)); }

void schedule(ProposalCloud& cloud, std::size_t steps) { cloud.schedule(steps); }

bool resume(ProposalCloud& cloud, std::size_t budget) { return cloud.resume(budget); }

val read(ProposalCloud& cloud) {
  const Proposals& proposals = cloud.read();
  return Record()
      .add("positions", proposals.positions)
      .add("acceptance", proposals.acceptance)
      .add("divergent", view(proposals.divergent).call<val>("slice"))
      .done();
}

}  // namespace

EMSCRIPTEN_BINDINGS(cloud) {
  bind<restart>("Cloud.restart");
  bind<schedule>("Cloud.schedule");
  bind<resume>("Cloud.resume");
  bind<read>("Cloud.read");
  bind<destroy<ProposalCloud>>("Cloud.delete");
  bind<open_cloud>("openCloud");
}

}  // namespace mhmc::bindings
