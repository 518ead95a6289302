#pragma once

#include <stdexcept>

#include "core/text.hpp"

namespace coilsim {

/// Something a user wrote is wrong. The message says what, and what would be right; the caller adds where.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A name that is not even spelled like a device, so it may be meant as a tag's.
class UnknownName : public InputError {
public:
    UnknownName(std::string_view written, const std::string& message) : InputError(message), name(written) {}
    std::string name;
};

/// Throws an InputError whose message is the parts, joined.
template <typename... Parts>
[[noreturn]] void refuse(const Parts&... parts) {
    throw InputError(concat(parts...));
}

}  // namespace coilsim
