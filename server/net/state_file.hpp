#pragma once

#include <filesystem>
#include <thread>

#include "server/net/asio.hpp"
#include "server/plant/plant.hpp"

namespace coilsim {

/// What `path` holds; nothing if there is no such file yet. Throws InputError naming the file.
SavedState load_state_file(const std::filesystem::path& path, const Scenario& scenario);

/// Keeps a file in step with a plant. The loop only takes snapshots; another thread writes them.
class StateFile {
public:
    StateFile(Loop& loop, Plant& plant, std::filesystem::path path);
    StateFile(const StateFile&) = delete;
    StateFile& operator=(const StateFile&) = delete;
    ~StateFile();

    void note_change();
    /// The last save, on this thread. Returns whether it worked.
    bool finish();

private:
    void arm(Time wait);
    void start_saving();
    void saved(const std::string& error);
    std::string write() const;
    void report(const std::string& error);

    Loop& loop_;
    Plant& plant_;
    std::filesystem::path path_;
    Timer timer_;
    SavedState
        snapshot_;  ///< Made and dropped on the loop's thread, which alone may share and unshare its pages.
    std::thread writer_;
    bool changed_ = false;
    bool busy_ = false;
    std::string last_error_;
};

}  // namespace coilsim
