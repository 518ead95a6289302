#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace coilsim {

/// The upper-case character of a digit, 0-15.
constexpr char digit_character(std::uint32_t digit) {
    return static_cast<char>(digit < 10 ? '0' + digit : 'A' + digit - 10);
}

/// The digit that a character code stands for. PLCs take upper case only.
constexpr std::optional<std::uint32_t> digit_value(std::uint32_t code, unsigned radix) {
    if (code >= '0' && code <= '9') return code - '0';
    if (code >= 'A' && code < 'A' + radix - 10) return code - 'A' + 10;
    return {};
}

/// The lowest `count` digits of `value` in radix 10 or 16, most significant first.
std::string to_digits(std::uint32_t value, unsigned radix, unsigned count);

/// The value of at most 15 digits, or nothing if a character is no digit.
std::optional<std::int64_t> from_digits(std::string_view digits, unsigned radix);

/// Leading zeros turned to spaces. The last digit always stays.
std::string blank_leading_zeros(std::string digits);

/// Spaces and 00H turned to zeros, wherever they stand.
std::string blanks_as_zeros(std::string digits);

}  // namespace coilsim
