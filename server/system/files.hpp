#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace coilsim {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20U;

/// The bytes of a file or pipe. Throws InputError if it cannot be read or has more than `limit` bytes.
std::string read_file(const std::filesystem::path& path, std::size_t limit);

enum class Durability { visible, on_disk };

/// Replaces a file in one step, so that a reader or a crash sees the old one or the new one.
/// Throws std::system_error, leaving the old one.
void replace_file(const std::filesystem::path& path, std::string_view content, Durability durability);

}  // namespace coilsim
