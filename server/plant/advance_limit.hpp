#pragma once

#include <vector>

#include "server/plant/station.hpp"

namespace coilsim {

/// Nobody is served while the manual clock moves. Throws InputError if moving it by `span` could take too
/// long. The work is counted, not timed, so that a test gets the same answer on every machine.
void check_advance(const std::vector<Station>& stations, Time now, Time span);

}  // namespace coilsim
