#pragma once

#include <cstdint>
#include <optional>

namespace coilsim {

/// Packed BCD of `value`, or nothing if it needs more than `digits` digits.
constexpr std::optional<std::uint32_t> to_bcd(std::uint32_t value, unsigned digits) {
    std::uint32_t bcd = 0;
    for (unsigned i = 0; i < digits; ++i, value /= 10) bcd |= (value % 10) << (4 * i);
    if (value != 0) return {};
    return bcd;
}

/// The value of packed BCD, or nothing if a nibble is above 9.
constexpr std::optional<std::uint32_t> from_bcd(std::uint32_t bcd) {
    std::uint32_t value = 0;
    for (std::uint32_t place = 1; bcd != 0; bcd >>= 4U, place *= 10) {
        if ((bcd & 0xFU) > 9) return {};
        value += (bcd & 0xFU) * place;
    }
    return value;
}

constexpr std::uint32_t to_gray(std::uint32_t value) {
    return value ^ (value >> 1U);
}

constexpr std::uint32_t from_gray(std::uint32_t gray) {
    for (unsigned shift = 1; shift < 32; shift *= 2) gray ^= gray >> shift;
    return gray;
}

/// CRC-16/MODBUS, a byte at a time.
inline constexpr std::uint32_t crc16_start = 0xFFFF;
constexpr std::uint32_t crc16_next(std::uint32_t crc, std::uint32_t byte) {
    crc ^= byte;
    for (int i = 0; i < 8; ++i) crc = (crc >> 1U) ^ ((crc & 1U) != 0 ? 0xA001U : 0U);
    return crc;
}

}  // namespace coilsim
