#include "mhmc/trajectory.hpp"

#include "dynamics/path_recorder.hpp"
#include "dynamics/tempering.hpp"
#include "mhmc/starting_point.hpp"
#include "validation.hpp"

namespace mhmc {

Path trajectory(const Target& target, const TrajectorySettings& settings,
                std::span<const double> position, std::span<const double> momentum) {
  require_positive("stepSize", settings.step_size);
  if (settings.sign != 1 && settings.sign != -1) {
    refuse("sign", "is %d. Give 1 or -1.", settings.sign);
  }
  require_path_fits(1, settings.steps, settings.subdivisions, target.dimension());
  require_point("momentum", momentum, target.dimension());
  const Start start = require_start("position", target, position);
  const auto integrator = make_integrator(target, settings.dynamics, 1);
  integrator->set_step(0, settings.step_size, settings.sign);

  Phase phase(target.dimension(), 1);
  phase.position.write(0, start.position.data());
  phase.momentum.write(0, momentum.data());
  phase.evaluate(target);
  const Lanes start_energy = phase.energy(0);

  PathRecorder recorder(1);
  recorder.visit(phase, LaneValues(1));
  Tempering(settings.tempering, settings.steps)
      .advance(*integrator, phase, 0, settings.steps, &recorder);

  Path path = recorder.path(0);
  path.divergent = energy_error(start_energy, phase.energy(0))[0] > kDivergentEnergyError;
  complete_path(target, settings, settings.sign, path);
  return path;
}

}  // namespace mhmc
