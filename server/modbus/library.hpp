#pragma once

#include <modbus.h>

#include <memory>

namespace coilsim {

/// Frees the context, and leaves its socket open.
using ModbusContext = std::unique_ptr<modbus_t, decltype(&modbus_free)>;

}  // namespace coilsim
