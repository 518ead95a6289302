#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/input_error.hpp"

namespace coilsim {

/// How users spell the values of an enumeration. The first name of a value is the one we print.
template <typename Enum>
struct Named {
    std::string_view name;
    Enum value;
};

template <typename Enum, std::size_t Size>
constexpr std::string_view name_of(const std::array<Named<Enum>, Size>& names, Enum value) {
    for (const auto& entry : names) {
        if (entry.value == value) return entry.name;
    }
    return {};
}

template <typename Enum, std::size_t Size>
std::optional<Enum> find_named(const std::array<Named<Enum>, Size>& names, std::string_view text) {
    const std::string wanted = lower(trim(text));
    for (const auto& entry : names) {
        if (entry.name == wanted) return entry.value;
    }
    return {};
}

/// The value that `text` names, in any letter case. `what` completes "... is not", as in "a display type".
template <typename Enum, std::size_t Size>
Enum parse_named(const std::array<Named<Enum>, Size>& names, std::string_view text, std::string_view what) {
    if (const auto value = find_named(names, text)) return *value;
    std::vector<std::string> choices;
    for (const auto& entry : names) {
        if (name_of(names, entry.value) == entry.name) choices.emplace_back(entry.name);
    }
    refuse(quote(text), " is not ", what, ": use ", list_of(choices), ".", suggestion(text, choices));
}

}  // namespace coilsim
