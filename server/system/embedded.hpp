#pragma once

#include <optional>
#include <span>
#include <string_view>

namespace coilsim {

struct EmbeddedFile {
    std::string_view path;  ///< From the top of the source tree.
    std::string_view content;
};

/// The scenarios, schemas and web page that are built into the program; embed.cmake writes this function.
std::span<const EmbeddedFile> embedded_files();

inline std::optional<std::string_view> embedded_file(std::string_view path) {
    for (const EmbeddedFile& file : embedded_files()) {
        if (file.path == path) return file.content;
    }
    return {};
}

}  // namespace coilsim
