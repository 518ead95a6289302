#include "server/net/state_file.hpp"

#include <unistd.h>

#include <boost/asio/post.hpp>

#include "server/input/encoding.hpp"
#include "server/system/files.hpp"

namespace coilsim {
namespace {

constexpr std::size_t largest_state_file = 2048 * mebibyte;
/// Gathers a burst of writes into one save, and leaves most of the promised second to the disk.
constexpr std::chrono::milliseconds gathering_time{200};
constexpr std::chrono::seconds retry_time{1};

}  // namespace

SavedState load_state_file(const std::filesystem::path& path, const Scenario& scenario) {
    const std::filesystem::path folder = std::filesystem::absolute(path).parent_path();
    if (::access(folder.c_str(), W_OK | X_OK) != 0) {
        refuse("cannot keep the state in ", printable(path.string()),
               ": its folder cannot be written to: ", std::generic_category().message(errno), ".");
    }
    std::error_code ignored;
    if (std::filesystem::status(path, ignored).type() == std::filesystem::file_type::not_found) return {};
    const std::string bytes = read_file(path, largest_state_file);
    try {
        SavedState state = decode_state(decode_text(bytes).text, scenario.plcs);
        log::line(log::Level::info, "the memory comes from ", printable(path.string()),
                  ", not from the scenario's starting values");
        return state;
    } catch (const InputError& error) {
        refuse("cannot use the state file ", printable(path.string()), ": ", error.what(),
               "\nIt is left untouched. Move it away to start afresh.");
    }
}

StateFile::StateFile(Loop& loop, Plant& plant, std::filesystem::path path)
    : loop_(loop), plant_(plant), path_(std::move(path)), timer_(loop) {
    note_change();
}

StateFile::~StateFile() {
    if (writer_.joinable()) writer_.join();
}

void StateFile::note_change() {
    changed_ = true;
    if (!busy_) arm(gathering_time);
}

void StateFile::arm(Time wait) {
    busy_ = true;
    timer_.expires_after(wait);
    timer_.async_wait([this](const ErrorCode& error) {
        if (!error) start_saving();
    });
}

void StateFile::start_saving() {
    changed_ = false;
    snapshot_ = plant_.snapshot();
    writer_ = std::thread([this] { asio::post(loop_, [this, error = write()] { saved(error); }); });
}

std::string StateFile::write() const {
    try {
        replace_file(path_, encode_state(snapshot_), Durability::on_disk);
        return {};
    } catch (const std::exception& error) {
        return error.what();
    }
}

void StateFile::saved(const std::string& error) {
    writer_.join();
    snapshot_.clear();
    busy_ = false;
    report(error);
    if (!error.empty()) return arm(retry_time);
    if (changed_) arm(gathering_time);
}

void StateFile::report(const std::string& error) {
    if (error == last_error_) return;
    if (error.empty()) {
        log::line(log::Level::info, "the state is being saved again");
    } else {
        log::line(log::Level::error, error,
                  ". The last saved state is intact; serving goes on, and so do the attempts to save.");
    }
    last_error_ = error;
}

bool StateFile::finish() {
    if (writer_.joinable()) writer_.join();
    snapshot_ = plant_.snapshot();
    const std::string error = write();
    if (!error.empty()) log::line(log::Level::error, error, ". Changes since the last save are lost.");
    return error.empty();
}

}  // namespace coilsim
