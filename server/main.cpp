#include <csignal>

#include "server/cli/commands.hpp"

int main(int argc, char** argv) {
    // A closed pipe or a file at its size limit is an error to report, not a reason to die.
    for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
    return coilsim::run_command_line({argv + 1, argv + argc});
}
