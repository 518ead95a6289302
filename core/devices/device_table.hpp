#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "core/devices/device.hpp"

namespace coilsim {

/// Another name for one device, such as Fatek's V for R4164.
struct DeviceAlias {
    std::string_view name;
    std::string_view device;
};

/// What a timer's or counter's name stands for.
enum class Want { value, contact };

/// A profile's devices, laid out in memory, and the parser of their names.
class DeviceTable {
public:
    DeviceTable(std::string_view profile, std::span<const AreaSpec> areas, std::vector<DeviceAlias> aliases);
    // Devices point at their areas, so a table stays where it was made.
    DeviceTable(const DeviceTable&) = delete;
    DeviceTable& operator=(const DeviceTable&) = delete;

    /// Whether `text` has the form of one of these devices, whatever its number.
    bool recognises(std::string_view text) const;

    /// `D10`, `x17`, `D0.3`, `K4M0`, `WM0` or `DWM0`. Throws InputError.
    Device parse(std::string_view text, Want want = Want::value) const;
    /// As parse, and refuses anything but a single bit.
    Device parse_bit(std::string_view text) const;
    /// `D0-D9`, `D0-9` or `D0`. Throws InputError.
    DeviceRange parse_range(std::string_view text, Want want = Want::value) const;

    std::optional<Device> find(std::string_view letters, std::int64_t ordinal) const;

    const std::vector<Area>& areas() const { return areas_; }
    const std::vector<DeviceAlias>& aliases() const { return aliases_; }
    std::size_t words() const;

private:
    struct Spelling;
    std::optional<Spelling> take_apart(std::string_view text) const;
    const Area* first_area(std::string_view letters) const;
    Device numbered(std::string_view text, const Spelling& spelling) const;
    Device grouped(std::string_view text, const Spelling& spelling, Device first) const;
    std::string ranges_of(std::string_view letters) const;

    std::string_view profile_;
    std::vector<Area> areas_;
    std::vector<DeviceAlias> aliases_;
};

}  // namespace coilsim
