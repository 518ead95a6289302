#pragma once

#include <cstdint>
#include <optional>

namespace coilsim {

constexpr bool fits_signed(std::int64_t value, unsigned bits) {
    const std::int64_t limit = std::int64_t{1} << (bits - 1);
    return value >= -limit && value < limit;
}

/// A finite `value` cut toward zero, or nothing if that does not fit in `bits` signed bits.
std::optional<std::int32_t> to_integer(float value, unsigned bits);

/// mantissa x 10^exponent, where the mantissa is 0 or has four digits.
struct DecimalFloat {
    std::int32_t mantissa = 0;
    std::int32_t exponent = 0;
};
/// A finite `value`, rounded to four significant digits.
DecimalFloat to_decimal_float(float value);

/// All three parts carry the sign of the whole.
struct ClockTime {
    std::int32_t seconds = 0;
    std::int32_t minutes = 0;
    std::int32_t hours = 0;
};
std::int32_t to_seconds(const ClockTime& time);
/// Nothing if the hours do not fit in 16 signed bits.
std::optional<ClockTime> to_clock_time(std::int32_t seconds);

}  // namespace coilsim
