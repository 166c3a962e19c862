// Magnetic Hamiltonian Monte Carlo (Tripuraneni, Rowland, Ghahramani and Turner, ICML 2017).
#pragma once

#include "mhmc/adapters.hpp"
#include "mhmc/diagnostics.hpp"
#include "mhmc/error.hpp"
#include "mhmc/field_search.hpp"
#include "mhmc/formula.hpp"
#include "mhmc/lane_math.hpp"
#include "mhmc/proposal_outline.hpp"
#include "mhmc/proposals.hpp"
#include "mhmc/run_length.hpp"
#include "mhmc/running_moments.hpp"
#include "mhmc/sampler.hpp"
#include "mhmc/starting_point.hpp"
#include "mhmc/targets.hpp"
#include "mhmc/trajectory.hpp"
