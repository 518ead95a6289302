#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace coilsim {

/// The patterns of the sixteen nibbles on a 7-segment digit, and the character that each looks like.
struct SevenSegmentFont {
    std::array<std::uint8_t, 16> patterns;
    std::string_view characters;
};

inline constexpr std::uint32_t decimal_point = 0x80;

/// Fatek TDSP and the FBs-7SG module's own decoder: bit 6 is segment a, bit 0 is g.
inline constexpr SevenSegmentFont panel_digits{
    {0x7E, 0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F, 0x72, 0x7F, 0x7B, 0x01, 0x4F, 0x37, 0x0D, 0x0F, 0x00},
    "0123456789-EHct "};

/// Fatek FUN59: the same bit order, with hexadecimal letters.
inline constexpr SevenSegmentFont hex_digits{
    {0x7E, 0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F, 0x72, 0x7F, 0x7B, 0x77, 0x1F, 0x4E, 0x3D, 0x4F, 0x47},
    "0123456789ABCDEF"};

/// Mitsubishi SEGD: bit 0 is segment a, bit 6 is g.
inline constexpr SevenSegmentFont segd_digits{
    {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x27, 0x7F, 0x6F, 0x77, 0x7C, 0x39, 0x5E, 0x79, 0x71},
    "0123456789ABCDEF"};

/// The pattern of each character code 00H-7FH.
using SixteenSegmentFont = std::array<std::uint16_t, 128>;

/// Our own font, not a vendor's. Bit 0 is segment a and bit 15 is p:
///
///      aaa bbb
///     h k l m c
///      iii jjj
///     g p o n d
///      fff eee
const SixteenSegmentFont& default_font();

}  // namespace coilsim
