#pragma once

#include <string>
#include <vector>

#include "server/scenario/scenario.hpp"

namespace coilsim {

/// A number, or a text in quotes.
std::string shown(const Value& value);
/// A device's value in hexadecimal and decimal: `FFFBH (65531, -5)`. A bit is just 0 or 1.
std::string shown(const Device& device, std::uint32_t value);

/// A line for each way in which `seen` is not what the step expects.
std::vector<std::string> differences(const Step& step, const Memory& seen, const SixteenSegmentFont& font);

}  // namespace coilsim
