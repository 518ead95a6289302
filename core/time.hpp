#pragma once

#include <chrono>

namespace coilsim {

/// A length of time, or the time since a PLC started. The core is handed it and never reads a clock.
using Time = std::chrono::microseconds;

}  // namespace coilsim
