#pragma once

#include <map>
#include <string>

#include "server/scenario/scenario.hpp"

namespace coilsim {

inline constexpr int state_version = 1;

struct SavedPlc {
    const Profile* profile;
    Snapshot snapshot;
};

/// By PLC name. It points into no scenario, so another thread may write it out while the plant moves on.
using SavedState = std::map<std::string, SavedPlc, std::less<>>;

/// The JSON that docs/state.md describes.
std::string encode_state(const SavedState& state);

/// Throws InputError if the text is damaged, newer, or not of these PLCs.
SavedState decode_state(std::string_view text, const std::vector<PlcSpec>& plcs);

}  // namespace coilsim
