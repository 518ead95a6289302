#pragma once

#include <string>
#include <vector>

#include "core/display.hpp"

namespace coilsim {

/// A display drawn in characters, segment by segment, wrapped to a terminal's width.
std::vector<std::string> draw_segments(const Display& display, const Memory& memory, std::size_t columns);

}  // namespace coilsim
