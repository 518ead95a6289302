#include "server/system/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <array>
#include <system_error>

#include "core/input_error.hpp"
#include "server/system/descriptor.hpp"

namespace coilsim {
namespace {

bool write_all(int file, std::string_view content) {
    while (!content.empty()) {
        const ssize_t written = ::write(file, content.data(), content.size());
        if (written < 0 && errno != EINTR) return false;
        if (written > 0) content.remove_prefix(static_cast<std::size_t>(written));
    }
    return true;
}

[[noreturn]] void cannot_write(const std::filesystem::path& path, int error) {
    throw std::system_error(error, std::generic_category(), "cannot write " + printable(path.string()));
}

}  // namespace

std::string read_file(const std::filesystem::path& path, std::size_t limit) {
    const std::string name = printable(path.string());
    const auto cannot_read = [&] {
        refuse("cannot read ", name, ": ", std::generic_category().message(errno), ".");
    };
    const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (!file) cannot_read();
    std::string content;
    std::array<char, 16384> buffer{};
    for (;;) {
        const ssize_t size = ::read(file.get(), buffer.data(), buffer.size());
        if (size == 0) return content;
        if (size < 0 && errno != EINTR) cannot_read();
        if (size > 0) content.append(buffer.data(), static_cast<std::size_t>(size));
        if (content.size() > limit) refuse(name, " is larger than the limit of ", limit / mebibyte, " MiB.");
    }
}

void replace_file(const std::filesystem::path& path, std::string_view content, Durability durability) {
    struct stat old {};
    const bool exists = ::stat(path.c_str(), &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        // A pipe or /dev/stdout is written to; a rename would put a file in its place.
        const Descriptor stream(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
        if (!stream || !write_all(stream.get(), content)) cannot_write(path, errno);
        return;
    }
    const std::filesystem::path target = exists ? std::filesystem::canonical(path) : path;
    // Always the same name, so that crashes leave one stray file at most.
    const std::string temporary = target.string() + ".tmp";
    ::unlink(temporary.c_str());
    const Descriptor file(::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                                 exists ? old.st_mode & 0777U : 0666U));
    if (!file) cannot_write(path, errno);
    if (!write_all(file.get(), content) || (durability == Durability::on_disk && ::fsync(file.get()) != 0) ||
        ::rename(temporary.c_str(), target.c_str()) != 0) {
        const int error = errno;
        ::unlink(temporary.c_str());
        cannot_write(path, error);
    }
    if (durability == Durability::on_disk) {
        const Descriptor folder(
            ::open(std::filesystem::absolute(target).parent_path().c_str(), O_RDONLY | O_CLOEXEC));
        if (folder) ::fsync(folder.get());
    }
}

}  // namespace coilsim
