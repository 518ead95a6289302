#pragma once

#include <string>
#include <vector>

namespace coilsim {

/// Rows as aligned columns, two spaces apart.
std::string aligned(const std::vector<std::vector<std::string>>& rows);

}  // namespace coilsim
