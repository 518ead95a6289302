#include <sys/ioctl.h>
#include <unistd.h>

#include <csignal>
#include <iostream>
#include <thread>

#include "server/cli/client_session.hpp"
#include "server/cli/columns.hpp"
#include "server/cli/commands.hpp"
#include "server/client/segment_art.hpp"

namespace coilsim {
namespace {

std::size_t terminal_columns() {
    winsize size{};
    return ::ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

/// Draws over the last picture.
class Screen {
public:
    void draw(const std::vector<std::string>& art, const std::string& caption) {
        if (lines_ > 0) std::cout << "\033[" << lines_ << "A\033[J";
        for (const std::string& line : art) std::cout << "\033[1m" << line << "\033[0m\n";
        // With wrapping off, a long caption is still one line to go back over.
        std::cout << "\033[?7l" << caption << "\033[?7h";
        lines_ = art.size() + 1;
    }

private:
    std::size_t lines_ = 0;
};

int watch(const Arguments& arguments) {
    ClientSession session(arguments, arguments.words.front());
    const Subject subject = session.subject(arguments.words.front(), count_option(arguments));
    const Time interval = arguments.duration("interval", std::chrono::milliseconds(1));
    std::int64_t left = arguments.has("times") ? arguments.integer("times", 1, 1'000'000'000)
                                               : std::numeric_limits<std::int64_t>::max();
    const bool draws = subject.display != nullptr && !arguments.is_on("json") &&
                       ::isatty(STDOUT_FILENO) == 1 && environment("TERM") != "dumb";
    // Interrupting is how a watch ends, and every line is flushed already.
    for (const int signal : {SIGINT, SIGTERM})
        static_cast<void>(std::signal(signal, [](int) { ::_exit(exit_fine); }));

    Screen screen;
    std::vector<std::uint32_t> last;
    for (bool first = true;; first = false, std::this_thread::sleep_for(interval)) {
        try {
            session.plc().fetch(subject.devices);
        } catch (const LinkError& error) {
            // A script that counts lines must not wait for ever.
            if (first || arguments.has("times")) throw;
            if (!last.empty()) std::cerr << "coilsim: " << error.what() << " Still trying.\n";
            last.clear();
            screen = {};
            continue;
        }
        if (first) session.check_default_names();
        const Memory& memory = session.plc().memory();
        if (memory.get(subject.devices) == last) continue;
        last = memory.get(subject.devices);
        if (draws) {
            screen.draw(draw_segments(*subject.display, memory, terminal_columns()),
                        aligned(session.rows(subject)));
        } else {
            std::cout << (arguments.is_on("json") ? to_text(session.json(subject)) + "\n"
                                                  : aligned(session.rows(subject)));
        }
        if (!std::cout.flush() || --left == 0) return exit_fine;
    }
}

}  // namespace

Command watch_command() {
    return {"watch",
            "NAME",
            1,
            1,
            "follow a display, tag or device as it changes",
            "Polls NAME over Modbus and shows it whenever it changes, until Ctrl-C. A display is drawn as\n"
            "segments in a terminal, and printed as plain lines in a pipe.\n\n"
            "  coilsim watch banner",
            client_options({{"count", "N", "how many values from the device on"},
                            {"interval", "TIME", "between polls", "100ms"},
                            {"times", "N", "stop after showing it this many times"}}),
            watch};
}

}  // namespace coilsim
