#include "core/devices/device.hpp"

#include "core/devices/numbering.hpp"
#include "core/input_error.hpp"

namespace coilsim {

std::string to_string(const Device& device) {
    const Area& area = *device.area;
    std::string name = concat(area.spec.letters, number_of(device.ordinal(), area.spec.numbering));
    if (device.is_group()) return concat("K", device.width / 4, name);
    if (device.width == 1 && !area.holds_bits()) {
        return concat(name, ".", (device.bit - area.begin) % area.spec.width);
    }
    return name;
}

std::string to_string(const DeviceRange& range) {
    if (range.count == 1) return to_string(range.first);
    return concat(to_string(range.first), "-", to_string(range.last()));
}

DeviceRange whole(const Area& area) {
    return {{&area, area.begin, area.spec.width}, area.count};
}

DeviceRange range_from(const Device& first, std::uint64_t count) {
    if (count > first.room()) {
        refuse(count, " devices from ", to_string(first), " run past ", to_string(whole(*first.area).last()),
               ": there is room for ", first.room(), ".");
    }
    return {first, static_cast<std::uint32_t>(count)};
}

DeviceRange range_holding(const Device& first, std::uint64_t bits) {
    return range_from(first, (bits + first.width - 1) / first.width);
}

}  // namespace coilsim
