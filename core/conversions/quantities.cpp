#include "core/conversions/quantities.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <string>

#include "core/conversions/digits.hpp"

namespace coilsim {

std::optional<std::int32_t> to_integer(float value, unsigned bits) {
    const double whole = std::trunc(static_cast<double>(value));
    if (std::abs(whole) > 0x1p32 || !fits_signed(static_cast<std::int64_t>(whole), bits)) return {};
    return static_cast<std::int32_t>(whole);
}

DecimalFloat to_decimal_float(float value) {
    if (value == 0) return {};
    // to_chars rounds exactly, where scaling by a power of ten would not. It writes d.ddde+dd.
    std::array<char, 16> text{};
    std::to_chars(text.data(), text.data() + text.size(), std::abs(value), std::chars_format::scientific, 3);
    const auto number = [](const std::string& digits) {
        return static_cast<std::int32_t>(from_digits(digits, 10).value_or(0));
    };
    const std::int32_t mantissa = number({text[0], text[2], text[3], text[4]});
    const std::int32_t exponent = number({text[7], text[8]});
    return {value < 0 ? -mantissa : mantissa, (text[6] == '-' ? -exponent : exponent) - 3};
}

std::int32_t to_seconds(const ClockTime& time) {
    return time.hours * 3600 + time.minutes * 60 + time.seconds;
}

std::optional<ClockTime> to_clock_time(std::int32_t seconds) {
    if (!fits_signed(seconds / 3600, 16)) return {};
    return ClockTime{seconds % 60, seconds / 60 % 60, seconds / 3600};
}

}  // namespace coilsim
