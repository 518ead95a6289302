#include "server/scenario/recording.hpp"

#include <algorithm>
#include <cmath>

#include "core/constant.hpp"

namespace coilsim {
namespace {

/// `10:15:30.5`, or that after a date in year-month-day order, as seconds. Other date orders are ambiguous.
std::optional<double> timestamp_seconds(std::string_view cell) {
    std::string text(cell.ends_with('Z') ? cell.substr(0, cell.size() - 1) : cell);
    std::replace(text.begin(), text.end(), ',', '.');
    std::vector<double> parts;
    for (const std::string_view part : split(text, "-/:T ")) {
        const auto number = is_digit(part.front()) && part.size() < 16 ? parse_number(part) : std::nullopt;
        if (!number || *number > 9999) return {};
        parts.push_back(*number);
    }
    if (std::count(text.begin(), text.end(), ':') != 2 || (parts.size() != 3 && parts.size() != 6)) return {};
    const double time_of_day = parts[parts.size() - 3] * 3600 + parts[parts.size() - 2] * 60 + parts.back();
    if (parts.size() == 3) return time_of_day;
    using namespace std::chrono;
    const year_month_day date{year(static_cast<int>(parts[0])), month(static_cast<unsigned>(parts[1])),
                              day(static_cast<unsigned>(parts[2]))};
    if (parts[0] < 1900 || parts[1] > 12 || parts[2] > 31 || !date.ok()) return {};
    return static_cast<double>(sys_days(date).time_since_epoch().count()) * 86400 + time_of_day;
}

/// The seconds in one unit of a bare number, from a header such as `time (ms)`.
double unit_of(std::string_view header) {
    static constexpr auto units = std::to_array<Named<double>>({{"ms", 1e-3},
                                                                {"msec", 1e-3},
                                                                {"millis", 1e-3},
                                                                {"milliseconds", 1e-3},
                                                                {"min", 60},
                                                                {"minutes", 60},
                                                                {"h", 3600},
                                                                {"hours", 3600}});
    for (const std::string_view word : split(header, " _-/()[]")) {
        if (const auto unit = find_named(units, word)) return *unit;
    }
    return 1;
}

std::size_t value_column(const Row& header, std::string_view wanted) {
    if (wanted.empty()) return 1;
    std::vector<std::string> names;
    for (std::size_t i = 1; i < header.cells.size(); ++i) {
        if (bare_word(header[i]) == bare_word(wanted)) return i;
        names.push_back(quote(header[i]));
    }
    refuse_at(header.at(0), "there is no column ", quote(wanted), ": the header row has ",
              names.empty() ? "none" : list_of(names, "and"), ".");
}

class RecordingReader {
public:
    RecordingReader(const Sheet& sheet, Problems& problems)
        : sheet_(sheet), problems_(problems), unit_(unit_of(sheet.row_above()[0])) {}

    std::vector<Sample> read(std::size_t column) {
        std::vector<Sample> samples;
        for (const Row& row : sheet_.rows()) {
            if (row[0].starts_with('#')) continue;
            Sample sample{};
            problems_.guard(row.at(0), {}, [&] {
                sample.time = time_of(row[0]);
                if (!samples.empty() && sample.time < samples.back().time) {
                    refuse("the time ", quote(row[0]),
                           " is before that of the row above. Sort the rows by time.");
                }
                if (column == 1 &&
                    row.cells.size() > std::max<std::size_t>(sheet_.row_above().cells.size(), 2)) {
                    refuse(
                        "the row has more cells than a time and a value. Put quotes around a decimal comma, "
                        "or name every column in a header row.");
                }
            });
            problems_.guard(row.at(column), {}, [&] { sample.value = value_of(row[column]); });
            samples.push_back(sample);
        }
        return samples;
    }

private:
    Time time_of(std::string_view cell) {
        if (const auto duration = parse_duration(cell)) return *duration;
        std::optional<double> seconds = timestamp_seconds(cell);
        if (seconds) {
            if (!first_timestamp_) first_timestamp_ = seconds;
            *seconds -= first_timestamp_.value_or(0);
        } else if (const auto number = sheet_.number(cell)) {
            seconds = *number * unit_;
        }
        if (!seconds || *seconds < 0 || *seconds * 1e6 > static_cast<double>(longest_duration.count())) {
            refuse(quote(cell),
                   " is not a time within a year of the start: write seconds, 500ms, 10:15:30 or 2026-01-31 "
                   "10:15:30.");
        }
        return Time(std::llround(*seconds * 1e6));
    }

    double value_of(std::string_view cell) const {
        if (const auto state = parse_boolean(cell)) return *state ? 1 : 0;
        const auto number = sheet_.number(cell);
        if (!number) refuse(quote(cell), " is not a number.");
        return *number;
    }

    const Sheet& sheet_;
    Problems& problems_;
    double unit_;
    std::optional<double> first_timestamp_;
};

}  // namespace

std::vector<Sample> read_recording(const NamedFile& file, std::string_view column) {
    Problems problems(file.name);
    std::vector<Sample> samples;
    problems.guard({}, {}, [&] {
        // Anything like a time starts the table, so that a mistyped first row is reported, not taken for a
        // title.
        auto sheet = Sheet::read(file.text, [](const Row& row) {
            const std::string_view first =
                row[0].substr(std::min(row[0].find_first_not_of("+-.,"), row[0].size()));
            return row.cells.size() >= 2 && !first.empty() && is_digit(first.front());
        });
        if (!sheet) refuse("it has no row with a time and a value.");
        const std::size_t values = value_column(sheet->row_above(), column);
        sheet->learn_decimal_mark(file.decimal, {0, values});
        samples = RecordingReader(*sheet, problems).read(values);
    });
    problems.raise();
    return samples;
}

}  // namespace coilsim
