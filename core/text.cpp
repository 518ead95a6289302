#include "core/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

#include "core/conversions/digits.hpp"

namespace coilsim {
namespace {

constexpr std::size_t longest_excerpt = 80;

/// Bytes in the well-formed, visible UTF-8 character that starts `text`, or 0.
std::size_t visible_character_size(std::string_view text) {
    const auto byte = [&](std::size_t i) {
        return i < text.size() ? static_cast<unsigned char>(text[i]) : 0U;
    };
    const unsigned lead = byte(0);
    if (lead < 0x80) return lead >= 0x20 && lead != 0x7F ? 1 : 0;
    if (lead < 0xC2 || lead > 0xF4) return 0;
    const std::size_t size = lead < 0xE0 ? 2 : (lead < 0xF0 ? 3 : 4);
    unsigned code = lead & (0xFFU >> (size + 1));
    for (std::size_t i = 1; i < size; ++i) {
        if ((byte(i) & 0xC0U) != 0x80) return 0;
        code = code << 6U | (byte(i) & 0x3FU);
    }
    // Two-byte characters start above the C1 controls, which some terminals obey.
    constexpr std::array<unsigned, 5> lowest{0, 0, 0xA0, 0x800, 0x10000};
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code >= lowest.at(size) && code < 0xFFFE + (size == 4 ? 0x100000U : 0U) && !surrogate ? size : 0;
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

std::string shift_letters(std::string_view text, char from, char to) {
    std::string out(text);
    for (char& c : out) {
        if (c >= from && c < from + 26) c = static_cast<char>(c - from + to);
    }
    return out;
}

}  // namespace

bool all_digits(std::string_view text) {
    return !text.empty() && std::all_of(text.begin(), text.end(), is_digit);
}

std::string upper(std::string_view text) {
    return shift_letters(text, 'a', 'A');
}

std::string lower(std::string_view text) {
    return shift_letters(text, 'A', 'a');
}

std::string_view trim(std::string_view text) {
    const auto first = text.find_first_not_of(" \t\r\n");
    if (first == std::string_view::npos) return {};
    return text.substr(first, text.find_last_not_of(" \t\r\n") - first + 1);
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
    std::vector<std::string_view> pieces;
    for (auto start = text.find_first_not_of(separators); start != std::string_view::npos;) {
        const auto end = text.find_first_of(separators, start);
        pieces.push_back(text.substr(start, end - start));
        start = text.find_first_not_of(separators, end);
    }
    return pieces;
}

std::string list_of(const std::vector<std::string>& items, std::string_view last_joint) {
    std::string out;
    for (std::size_t i = 0; i < items.size(); ++i) {
        if (i > 0) out += i + 1 == items.size() ? concat(" ", last_joint, " ") : ", ";
        out += items[i];
    }
    return out;
}

std::string hex(std::uint32_t value, int digits) {
    return to_digits(value, 16, static_cast<unsigned>(digits)) + "H";
}

std::string decimal(double value) {
    std::array<char, 64> buffer{};
    const double size = std::abs(value);
    const bool plain = size == 0 || (size >= 1e-6 && size < 1e15);
    const auto result = std::to_chars(buffer.data(), buffer.data() + buffer.size(), value,
                                      plain ? std::chars_format::fixed : std::chars_format::scientific);
    return {buffer.data(), result.ptr};
}

std::string printable(std::string_view text) {
    std::string out;
    while (!text.empty()) {
        const std::size_t size = visible_character_size(text);
        if (size > 0) {
            out += text.substr(0, size);
        } else {
            out += "\\x" + to_digits(static_cast<unsigned char>(text[0]), 16, 2);
        }
        text.remove_prefix(std::max<std::size_t>(size, 1));
    }
    return out;
}

std::string excerpt(std::string_view text) {
    return printable(text.substr(0, longest_excerpt)) + (text.size() > longest_excerpt ? "..." : "");
}

std::string quote(std::string_view text) {
    return "\"" + excerpt(text) + "\"";
}

std::string suggestion(std::string_view wrong, const std::vector<std::string>& candidates) {
    if (wrong.size() > longest_excerpt) return {};
    const std::string* best = nullptr;
    std::size_t best_distance = wrong.size() < 4 ? 2 : 3;
    for (const std::string& candidate : candidates) {
        const std::size_t distance = edit_distance(lower(wrong), lower(candidate));
        if (distance < best_distance) {
            best = &candidate;
            best_distance = distance;
        }
    }
    return best != nullptr ? concat(" Did you mean ", excerpt(*best), "?") : "";
}

}  // namespace coilsim
