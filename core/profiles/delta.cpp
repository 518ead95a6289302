#include "core/profiles/vendors.hpp"

namespace coilsim::vendors {

// docs/vendors/delta.md says where each fact comes from.
ProfileTable delta_ah500() {
    constexpr std::string_view in = "X Y T C HC D L SR E const index";
    constexpr std::string_view out = "Y T C HC D L SR E index";
    constexpr std::string_view text_in = "X Y T C D L SR index";
    constexpr std::string_view text_out = "Y T C D L SR index";

    // clang-format off
    return {
        .title = "Delta AH500",
        .areas = {
            {"X", word, 0, 511},
            {"Y", word, 0, 511},
            {"M", bit, 0, 8191},
            {"S", bit, 0, 2047},
            {"SM", bit, 0, 2047},
            {"TS", bit, 0, 2047},
            {"CS", bit, 0, 2047},
            {"HCS", bit, 0, 63},
            {"T", word, 0, 2047, Numbering::decimal, "TS"},
            {"C", word, 0, 2047, Numbering::decimal, "CS"},
            {"HC", double_word, 0, 63, Numbering::decimal, "HCS"},
            {"D", word, 0, 32767},
            {"L", word, 0, 32767},
            {"SR", word, 0, 2047},
            {"E", word, 0, 31},
        },
        .indexes = {{"E", "@", "X Y M S SM T C HC D L SR", "D0@E1"}},
        .map = {
            {coils, 0x0000, "M0-M8191"},
            {coils, 0x4000, "SM0-SM2047"},
            {coils, 0x5000, "S0-S2047"},
            {coils, 0xA000, "Y0.0-Y511.15"},
            {coils, 0xE000, "T0-T2047"},
            {coils, 0xF000, "C0-C2047"},
            {discrete, 0x6000, "X0.0-X511.15"},
            {input, 0x8000, "X0-X511"},
            {holding, 0x0000, "D0-D32767"},
            {holding, 0xA000, "Y0-Y511"},
            {holding, 0xC000, "SR0-SR2047"},
            {holding, 0xE000, "T0-T2047"},
            {holding, 0xF000, "C0-C2047"},
            {holding, 0xFE00, "E0-E31"},
        },
        .flags = {{Flag::keep_ending, "SM690"}, {Flag::error, "SM0"}},
        .errors = {"SR0", true, 0x2003, {
            {Cause::too_large_for_bcd, 0x200D}, {Cause::not_bcd, 0x200D},
            {Cause::unterminated, 0x200E}, {Cause::division_by_zero, 0x2012},
        }},
        .instructions = {
            {"BINDA", with_32_bit, binary_to_decimal_string(), {in, text_out}, vendor_manual},
            {"BINHA", with_32_bit, binary_to_hex_string(), {in, text_out}, related_source},
            {"BCDDA", with_32_bit, bcd_to_string(), {in, text_out}, vendor_manual},
            {"DABIN", with_32_bit, decimal_string_to_binary(UnknownSign::is_positive), {text_in, out}, related_source},
            {"HABIN", with_32_bit, hex_string_to_binary(), {text_in, out}, related_source},
            {"DABCD", with_32_bit, string_to_bcd(), {text_in, out}, related_source},
            {"$LEN", single, string_length(), {text_in, out}, related_source},
            {"$STR", with_32_bit, number_to_string(WideFormat::pairs), {text_in, in, text_out}, vendor_manual},
            {"$VAL", with_32_bit, string_to_number(WideFormat::pairs, Padding::before_first_non_zero), {text_in, text_out, out}, vendor_manual},
            {"BCD", with_32_bit, binary_to_bcd(ShortGroup::drops_digits), {in, out}, our_choice},
            {"BIN", with_32_bit, bcd_to_binary(), {in, out}, our_choice},
            {"GRY", with_32_bit, binary_to_gray(GraySource::not_negative), {in, out}, vendor_manual},
            {"GBIN", with_32_bit, gray_to_binary(GraySource::not_negative), {in, out}, related_source},
        },
    };
    // clang-format on
}

}  // namespace coilsim::vendors
