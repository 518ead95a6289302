#pragma once

#include <cstdint>
#include <optional>

#include "core/devices/device.hpp"

namespace coilsim {

/// The number printed after a device's letters: ordinal 8 is 10 in octal.
constexpr std::uint32_t number_of(std::uint32_t ordinal, Numbering numbering) {
    if (numbering == Numbering::decimal) return ordinal;
    if (numbering == Numbering::last_digit_octal) return ordinal / 8 * 10 + ordinal % 8;
    std::uint32_t number = 0;
    for (std::uint32_t place = 1; ordinal > 0; ordinal /= 8, place *= 10) number += ordinal % 8 * place;
    return number;
}

/// The inverse of number_of, or nothing if the numbering skips `number`.
constexpr std::optional<std::uint32_t> ordinal_of(std::uint32_t number, Numbering numbering) {
    std::uint32_t ordinal = number;
    if (numbering == Numbering::last_digit_octal) ordinal = number / 10 * 8 + number % 10;
    if (numbering == Numbering::octal) {
        ordinal = 0;
        for (std::uint32_t rest = number, place = 1; rest > 0; rest /= 10, place *= 8) {
            ordinal += rest % 10 * place;
        }
    }
    if (number_of(ordinal, numbering) != number) return {};
    return ordinal;
}

}  // namespace coilsim
