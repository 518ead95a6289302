#include "server/input/problems.hpp"

namespace coilsim {
namespace {

constexpr std::size_t most_problems_shown = 1000;

}  // namespace

void Problems::keep(Position at, std::string line) {
    ++count_;
    if (lines_.size() < most_problems_shown) {
        lines_.emplace(at, std::move(line));
    } else {
        cut_short_ = true;
    }
}

void Problems::add(Position at, const std::string& message) {
    std::string place = printable(file_);
    if (at.line > 0) place += concat(":", at.line, ":", at.column);
    keep(at, place.empty() ? message : concat(place, ": ", message));
}

void Problems::record(Position at, std::string_view field, const InputError& error) {
    if (dynamic_cast<const Report*>(&error) != nullptr) return keep(at, error.what());
    if (const auto* placed = dynamic_cast<const PlacedError*>(&error)) at = placed->at;
    const std::string_view message = error.what();
    const bool unplaced = at.line == 0 && !field.empty() && !message.starts_with(field);
    add(at, unplaced ? concat(excerpt(field), ": ", message) : std::string(message));
}

void Problems::raise() const {
    if (count_ == 0) return;
    std::string text;
    for (const auto& [at, line] : lines_) text += (text.empty() ? "" : "\n") + line;
    if (cut_short_)
        text += concat("\n", printable(file_), ": only ", most_problems_shown, " errors are shown.");
    throw Report(text);
}

}  // namespace coilsim
