#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/devices/memory.hpp"
#include "core/instructions/operation.hpp"

namespace coilsim {

class Profile;

/// An operand as parsed at load, so that a scan handles no text.
struct Operand {
    std::string text;
    std::optional<Device> device;  ///< Nothing for a constant.
    std::uint32_t constant = 0;
    unsigned width = 16;          ///< Bits in one value.
    BitAddress end = 0;           ///< Where the devices that this instruction may use run out.
    std::int32_t high_word = 16;  ///< Bits from the low word of a 32-bit value to its high word.
    std::optional<Device> index;
    bool index_leaves_area = false;
};

/// What one operand of one instruction may be.
struct OperandRule {
    const Parameter& parameter;
    bool wide;
    /// Space-separated: `const`, `index`, letters (`D`), ranges (`R0-R3839`), groups (`KnM`, `K4M`, `WM`), or
    /// `any`.
    std::string_view accepts;
};

/// Throws InputError if `text` is not an operand that the rule allows.
Operand parse_operand(const Profile& profile, std::string_view text, const OperandRule& rule);

/// An `accepts` list as a sentence: "D, KnM or a constant".
std::string describe_accepts(std::string_view accepts);

}  // namespace coilsim
