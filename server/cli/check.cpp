#include <iostream>

#include "server/cli/commands.hpp"

namespace coilsim {
namespace {

std::string contents_of(const Scenario& scenario) {
    std::size_t rungs = 0;
    std::size_t tags = 0;
    for (const PlcSpec& spec : scenario.plcs) {
        rungs += spec.definition->program.size();
        tags += spec.definition->tags.all().size();
    }
    return list_of({counted(scenario.plcs.size(), "PLC"), counted(rungs, "rung"), counted(tags, "tag"),
                    counted(scenario.tests.size(), "test")},
                   "and");
}

int check(const Arguments& arguments) {
    int status = exit_fine;
    for (const std::string& name : arguments.words) {
        try {
            const std::string contents = contents_of(load_with_warnings(name));
            std::cout << printable(name) << ": ok, " << contents << "\n";
        } catch (const InputError& error) {
            print_error(error);
            status = exit_failed;
        }
    }
    return status;
}

}  // namespace

Command check_command() {
    return {"check",
            "SCENARIO...",
            1,
            any_number,
            "load scenarios and report all their errors",
            "Loads each SCENARIO, a file or a built-in name, and reports all its errors. Starts nothing.",
            {},
            check};
}

}  // namespace coilsim
