#pragma once

#include <stdexcept>

#include "core/text.hpp"

namespace coilsim {

/// Something a user wrote is wrong. The message says what, and what would be right; the caller adds where.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Throws an InputError whose message is the parts, joined.
template <typename... Parts>
[[noreturn]] void refuse(const Parts&... parts) {
    throw InputError(concat(parts...));
}

}  // namespace coilsim
