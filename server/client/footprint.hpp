#pragma once

#include <vector>

#include "server/scenario/scenario.hpp"

namespace coilsim {

/// Modbus has no reset. To start a test afresh on another server, we write back just what the tests can
/// disturb.
struct Footprint {
    Memory fresh;              ///< The PLC after its first scan.
    std::vector<Cells> cells;  ///< In the order to write them.
};

/// What the scenario's memory sets, its tests name, or a rehearsal of them changes, as far as Modbus can
/// write it.
Footprint footprint_of(const Scenario& scenario, std::size_t plc);

}  // namespace coilsim
