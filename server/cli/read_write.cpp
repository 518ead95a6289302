#include <iostream>

#include "server/cli/client_session.hpp"
#include "server/cli/columns.hpp"
#include "server/cli/commands.hpp"
#include "server/input/encoding.hpp"

namespace coilsim {
namespace {

void print_subjects(const Arguments& arguments, const ClientSession& session,
                    const std::vector<Subject>& subjects) {
    std::vector<std::vector<std::string>> rows;
    for (const Subject& subject : subjects) {
        if (arguments.is_on("json")) {
            std::cout << to_text(session.json(subject)) << "\n";
        } else {
            for (auto& row : session.rows(subject)) rows.push_back(std::move(row));
        }
    }
    std::cout << aligned(rows);
}

int read_values(const Arguments& arguments) {
    ClientSession session(arguments, arguments.words.front());
    std::vector<Subject> subjects;
    subjects.reserve(arguments.words.size());
    for (const std::string& name : arguments.words)
        subjects.push_back(session.subject(name, count_option(arguments)));
    for (const Subject& subject : subjects) session.plc().fetch(subject.devices);
    print_subjects(arguments, session, subjects);
    session.check_default_names();
    return exit_fine;
}

/// Where `values` go. One value fills a range, and so is repeated.
Subject subject_to_write(const Arguments& arguments, const ClientSession& session,
                         std::vector<std::string>& values) {
    const std::string& name = arguments.words.front();
    const Target target = session.target(name);
    if (target.display != nullptr) {
        refuse(excerpt(name), " is a display, which only shows its registers. Write ",
               to_string(target.devices), ".");
    }
    const bool is_text = arguments.has("as")
                             ? type_option(arguments) == Type::text
                             : target.tag != nullptr && target.tag->format().type == Type::text;
    if (is_text && values.size() > 1) throw UsageError("a text is one value. Put it in quotes.");
    if (!target.is_range()) {
        // A text gets room for the 00H that ends it.
        const bool sized_to_text = is_text && arguments.has("as");
        return session.subject(name, static_cast<std::uint32_t>(
                                         sized_to_text ? characters_in(values.front()) + 1 : values.size()));
    }
    Subject subject = session.subject(name, {});
    const std::size_t places = subject.views.empty() ? subject.devices.count : subject.views.size();
    if (values.size() > 1 && values.size() != places) {
        refuse(to_string(target.devices), " takes ", counted(places, "value"),
               ", or one to fill it with, not ", values.size(), ".");
    }
    values.resize(places, std::string(values.front()));
    return subject;
}

int write_values(const Arguments& arguments) {
    ClientSession session(arguments, arguments.words.front());
    std::vector<std::string> values(arguments.words.begin() + 1, arguments.words.end());
    const Subject subject = subject_to_write(arguments, session, values);
    Block block{subject.devices.first, {}};
    for (std::uint32_t i = 0; i < values.size(); ++i) {
        const std::vector<std::uint32_t> raw =
            subject.views.empty() ? std::vector{device_value(block.first + i, values[i])}
                                  : subject.views[i].encode(tag_value(subject.views[i], values[i])).values;
        block.values.insert(block.values.end(), raw.begin(), raw.end());
    }
    session.plc().store(block);
    print_subjects(arguments, session, {subject});
    session.check_default_names();
    return exit_fine;
}

}  // namespace

Command read_command() {
    return {"read",
            "NAME...",
            1,
            any_number,
            "read devices, tags or displays over Modbus",
            "Reads each NAME, a device, range, tag or display, from a simulated or real PLC.\n\n"
            "  coilsim read D100 --count 4\n"
            "  coilsim read banner\n"
            "  coilsim read D10 --as float32 --profile wecon-lx5v --target plc.example:502",
            client_options(
                {{"count", "N", "how many values from the device on; for a text, how many characters"}}),
            read_values};
}

Command write_command() {
    return {"write",
            "NAME VALUE...",
            2,
            any_number,
            "write devices or a tag over Modbus",
            "Writes to NAME, a device, range or tag, in a simulated or real PLC, and prints what it wrote. "
            "Several\n"
            "values go to consecutive devices, and one value fills a range.\n\n"
            "  coilsim write M100 1\n"
            "  coilsim write D100 1 -2 0x1F\n"
            "  coilsim write R5001 \"GOOD DAY\" --as text",
            client_options({}),
            write_values};
}

}  // namespace coilsim
