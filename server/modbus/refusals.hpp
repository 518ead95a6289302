#pragma once

#include <string>

#include "server/modbus/request.hpp"
#include "server/plant/station.hpp"

namespace coilsim {

/// Why a request was refused, in words, with what to try. `station` is null for an unknown unit.
std::string explain(Refusal refusal, const Request& request, const Station* station);

}  // namespace coilsim
