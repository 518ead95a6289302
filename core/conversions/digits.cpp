#include "core/conversions/digits.hpp"

namespace coilsim {

std::string to_digits(std::uint32_t value, unsigned radix, unsigned count) {
    std::string digits(count, '0');
    for (; count > 0; value /= radix) digits[--count] = digit_character(value % radix);
    return digits;
}

std::optional<std::int64_t> from_digits(std::string_view digits, unsigned radix) {
    std::int64_t value = 0;
    for (const char c : digits) {
        const auto digit = digit_value(static_cast<unsigned char>(c), radix);
        if (!digit) return {};
        value = value * radix + *digit;
    }
    return value;
}

std::string blank_leading_zeros(std::string digits) {
    for (std::size_t i = 0; i + 1 < digits.size() && digits[i] == '0'; ++i) digits[i] = ' ';
    return digits;
}

std::string blanks_as_zeros(std::string digits) {
    for (char& c : digits) {
        if (c == ' ' || c == '\0') c = '0';
    }
    return digits;
}

}  // namespace coilsim
