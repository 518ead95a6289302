#pragma once

#include "core/conversions/decimal_text.hpp"
#include "core/instructions/operation.hpp"

/// Everything an instruction can do. Where vendors differ, the difference is an argument that a profile's
/// table passes in; no operation knows which vendor it runs for.
namespace coilsim::operations {

// numbers.cpp

/// What becomes of digits that a short bit group has no room for.
enum class ShortGroup { drops_digits, fails };
Operation binary_to_bcd(ShortGroup short_group);
Operation bcd_to_binary();

enum class GraySource { any_pattern, not_negative };
Operation binary_to_gray(GraySource source);
Operation gray_to_binary(GraySource source);

Operation integer_to_float();
/// When cutting off a fraction sets the borrow flag.
enum class Borrow { fraction_lost, cut_to_zero };
Operation float_to_integer(Borrow borrow);
Operation float_to_decimal_float();

Operation clock_time_to_seconds();
Operation seconds_to_clock_time();

// arithmetic.cpp

enum class Arithmetic { add, subtract, multiply, divide };
Operation integer_arithmetic(Arithmetic kind);
Operation float_arithmetic(Arithmetic kind);
Operation step_by(std::int32_t step);
Operation move();

// characters.cpp: a counted run of characters

enum class Packing {
    by_mode_flag,  ///< Two to a register, or one while the 8-bit flag is on. The count is the last operand.
    low_bytes,     ///< One to a register; high bytes are ignored. The count is the middle operand.
    whole_words,   ///< The same, but a high byte makes the character a bad one.
};
enum class SpareDigits { cleared, kept };
Operation hex_to_ascii(Packing packing, std::uint32_t most);
Operation ascii_to_hex(Packing packing, std::uint32_t most, SpareDigits spare);
Operation decimal_to_ascii();
Operation ascii_to_decimal();
Operation sum_and_parity();
Operation crc16();

// strings.cpp: texts of a fixed width or ended by 00H, low byte first

Operation binary_to_decimal_string();
Operation binary_to_hex_string();
Operation bcd_to_string();
enum class UnknownSign { fails, is_positive };
Operation decimal_string_to_binary(UnknownSign sign);
Operation hex_string_to_binary();
Operation string_to_bcd();
Operation string_length();
/// Whether a D form keeps its length and its decimals in a register each, or in a 32-bit pair each.
enum class WideFormat { words, pairs };
Operation number_to_string(WideFormat format);
Operation string_to_number(WideFormat format, Padding padding);

// bits.cpp

Operation output();
Operation set();
Operation reset();
Operation toggle();
Operation edge_gate(Drive edge);
Operation decode_to_field();
Operation encode_highest();
Operation set_bit_at();
Operation encode_lowest();
Operation count_bits();
Operation octal_transfer();

// patterns.cpp

Operation display_patterns();
Operation nibbles_to_segments();
Operation digit_to_segments();

}  // namespace coilsim::operations
