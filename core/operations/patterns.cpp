#include <array>

#include "core/conversions/segments.hpp"
#include "core/instructions/execution.hpp"
#include "core/operations/operations.hpp"

namespace coilsim::operations {
namespace {

struct DisplayMode {
    unsigned source_bits;
    unsigned pattern_bits;
    bool blanks_zeros;
    std::uint32_t all_off;
    std::uint32_t all_on;
};

// A decoded module takes nibbles, in which F is blank and 8 lights every segment.
constexpr std::array<DisplayMode, 4> display_modes{{
    {8, 16, false, 0x0000, 0xFFFF},
    {8, 16, true, 0x0000, 0xFFFF},
    {4, 8, false, 0x00, 0xFF},
    {4, 4, true, 0xF, 0x8},
}};

enum DisplayOperand : std::size_t { md, s, ns, nl, d, nd };

void convert_for_display(Execution& run) {
    const std::uint32_t mode_number = run.count(md);
    const DisplayMode& mode = display_modes.at(mode_number);
    const std::uint32_t length = run.count(nl);
    const std::uint32_t first_position = run.count(nd);
    const auto show = [&](std::uint32_t position, std::uint32_t pattern) {
        run.write(d, (first_position + position) * mode.pattern_bits, mode.pattern_bits, pattern);
    };

    if (const Fill fill = run.inputs().fill; fill != Fill::none) {
        for (std::uint32_t i = 0; i < length; ++i) show(i, fill == Fill::all_on ? mode.all_on : mode.all_off);
        return;
    }

    const std::uint32_t first_unit = run.count(ns);
    const bool reversed = mode_number == 0 && run.flag(Flag::left_to_right);
    bool leading = mode.blanks_zeros;
    for (std::uint32_t i = length; i-- > 0;) {
        const std::uint32_t code = run.read(s, (first_unit + i) * mode.source_bits, mode.source_bits) & 0x7FU;
        leading = leading && i > 0 && (code == 0 || code == '0');
        std::uint32_t pattern = code;
        if (mode.pattern_bits == 16) pattern = run.machine().font[code];
        if (mode.pattern_bits == 8) pattern = panel_digits.patterns[code];
        show(reversed ? length - 1 - i : i, leading ? mode.all_off : pattern);
    }
}

}  // namespace

Operation display_patterns() {
    return {"characters or digits to 16- or 7-segment patterns",
            {{"Md", Role::source, Shape::word, Limits{0, 3}},
             {"S", Role::source, Shape::long_words},
             {"Ns", Role::source, Shape::word, Limits{0, 63}},
             {"Nl", Role::source, Shape::word, Limits{1, 64}},
             {"D", Role::target, Shape::words},
             {"Nd", Role::source, Shape::word, Limits{0, 63}}},
            convert_for_display,
            Drive::fills};
}

Operation nibbles_to_segments() {
    return {"N+1 nibbles to 7-segment bytes",
            {{"S", Role::source, Shape::value},
             {"N", Role::source, Shape::word, Limits{0, 7}},
             {"D", Role::target, Shape::words}},
            [](Execution& run) {
                const std::uint32_t nibbles = run.value(0);
                const std::uint32_t last = run.count(1);
                if (4 * last >= run.bits()) run.fail(Cause::count_range, 1, last);
                // Seven bits of each byte: the decimal point is the program's to set.
                for (std::uint32_t i = 0; i <= last; ++i) {
                    run.write(2, 8 * i, 7, hex_digits.patterns[nibbles >> (4 * i) & 0xFU]);
                }
            }};
}

Operation digit_to_segments() {
    return {"the lowest nibble to a 7-segment byte",
            {{"S", Role::source, Shape::word}, {"D", Role::target, Shape::word}},
            [](Execution& run) { run.write(1, 0, 8, segd_digits.patterns[run.value(0) & 0xFU]); }};
}

}  // namespace coilsim::operations
