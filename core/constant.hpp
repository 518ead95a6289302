#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace coilsim {

/// A whole number in any vendor's spelling: `12`, `K-12`, `H1F`, `1FH`, `16#1F`, `0x1F`.
std::optional<std::int64_t> parse_integer(std::string_view text);

/// Any whole number, or a finite real one: `3.5`, `1e-3`, `E3.5`.
std::optional<double> parse_number(std::string_view text);

/// Whether `value` fits in `bits` bits, read as either signed or unsigned.
constexpr bool fits(std::int64_t value, unsigned bits) {
    return value < (std::int64_t{1} << bits) && value >= (bits < 16 ? 0 : -(std::int64_t{1} << (bits - 1)));
}

}  // namespace coilsim
