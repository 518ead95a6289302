#include "core/tag.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <limits>

#include "core/conversions/codes.hpp"
#include "core/conversions/latin1.hpp"

namespace coilsim {
namespace {

bool swaps_bytes(WordOrder order) {
    return order == WordOrder::low_first_swapped || order == WordOrder::high_first_swapped;
}

/// `value` at the precision its source has, so that 3.14F reads 3.14.
template <typename Real, typename... Precision>
double tidy(Real value, Precision... precision) {
    std::array<char, 32> text{};
    const auto written = std::to_chars(text.data(), text.data() + text.size(), value,
                                       std::chars_format::scientific, precision...);
    auto result = static_cast<double>(value);
    std::from_chars(text.data(), written.ptr, result);
    return result;
}

std::optional<Device> device_named(const DeviceTable& devices, std::string_view name) {
    try {
        if (devices.recognises(name)) return devices.parse(name);
    } catch (const InputError&) {
        // A number out of range makes it no device, and so no rival to a tag.
    }
    return {};
}

}  // namespace

unsigned Format::bits() const {
    switch (type) {
        case Type::boolean: return 1;
        case Type::int16:
        case Type::uint16:
        case Type::bcd16: return 16;
        case Type::text: return (length + 1) / 2 * 16;
        default: return 32;
    }
}

double without_noise(double value) {
    return tidy(value, 11);
}

Type natural_type(const Device& device) {
    if (device.width == 1) return Type::boolean;
    return device.width > 16 ? Type::uint32 : Type::uint16;
}

Tag::Tag(std::string name, const Device& at, const Format& format, std::string description)
    : name_(std::move(name)), description_(std::move(description)), format_(format) {
    const std::string_view type = name_of(type_names, format.type);
    const bool numeric = format.type != Type::boolean && format.type != Type::text;
    if (format.type == Type::boolean && at.width != 1) {
        refuse("a bool needs a bit, but ", to_string(at), " has ", at.width, ". Name one, such as ",
               to_string(Device{at.area, at.bit, 1}), ", or choose another type.");
    }
    if (format.type != Type::boolean && (at.width % 16 != 0 || format.bits() % at.width != 0)) {
        refuse("type ", type, " does not suit ", to_string(at), ", which has ", at.width,
               at.width == 1 ? " bit. Use type bool, or a register." : " bits.");
    }
    if (format.scale == 0) refuse("a scale of 0 would make every value the same. Leave it out for 1.");
    if (!numeric && format.is_scaled()) refuse("type ", type, " takes no scale or offset.");
    devices_ = range_holding(at, format.bits());
}

Tag::Tag(const Device& at) : Tag(to_string(at), at, {.type = natural_type(at)}) {}

/// Its own inverse, so it serves both reading and writing.
std::uint32_t Tag::reorder(std::uint32_t bits) const {
    const bool high_first =
        format_.order == WordOrder::high_first || format_.order == WordOrder::high_first_swapped;
    if (format_.type == Type::boolean) return bits;
    if (swaps_bytes(format_.order)) bits = (bits & 0x00FF00FFU) << 8U | (bits >> 8U & 0x00FF00FFU);
    return high_first && format_.bits() == 32 ? std::rotl(bits, 16) : bits;
}

double Tag::number(const Memory& memory) const {
    const std::uint32_t bits = reorder(memory.read(devices_.begin(), format_.bits()));
    double raw = bits;
    if (format_.type == Type::int16 || format_.type == Type::int32) raw = as_signed(bits, format_.bits());
    if (format_.type == Type::float32) raw = tidy(std::bit_cast<float>(bits));
    if (format_.type == Type::bcd16 || format_.type == Type::bcd32) {
        const auto value = from_bcd(bits);
        raw = value ? *value : std::numeric_limits<double>::quiet_NaN();
    }
    return format_.is_scaled() ? without_noise(raw * format_.scale + format_.offset) : raw;
}

Value Tag::read(const Memory& memory) const {
    if (format_.type != Type::text) return number(memory);
    std::string bytes;
    for (std::uint32_t i = 0; i < format_.length; ++i) {
        const std::uint32_t code =
            memory.read(devices_.begin() + 8 * (swaps_bytes(format_.order) ? i ^ 1U : i), 8);
        if (code == 0) break;
        bytes += static_cast<char>(code);
    }
    return from_latin1(bytes);
}

std::pair<double, double> Tag::raw_limits() const {
    switch (format_.type) {
        case Type::int16: return {-0x8000, 0x7FFF};
        case Type::int32: return {-0x1p31, 0x7FFFFFFF};
        case Type::bcd16: return {0, 9999};
        case Type::bcd32: return {0, 99'999'999};
        case Type::float32: return {std::numeric_limits<float>::lowest(), std::numeric_limits<float>::max()};
        default: return {0, low_bits(format_.bits())};
    }
}

std::uint32_t Tag::bits_of(double raw) const {
    if (format_.type == Type::float32) return reorder(std::bit_cast<std::uint32_t>(static_cast<float>(raw)));
    const auto whole = static_cast<std::uint32_t>(std::llround(raw)) & low_bits(format_.bits());
    const bool bcd = format_.type == Type::bcd16 || format_.type == Type::bcd32;
    return reorder(bcd ? to_bcd(whole, 8).value_or(0) : whole);
}

Block Tag::encode_text(const std::string& text) const {
    const auto bytes = to_latin1(text);
    if (!bytes) refuse(quote(text), " has a character that does not fit in one byte: use ASCII or Latin-1.");
    if (bytes->size() > format_.length) {
        refuse(quote(text), " has ", bytes->size(), " characters, but ", excerpt(name_), " holds ",
               format_.length, ".");
    }
    const unsigned per_device = devices_.first.width / 8;
    Block block{devices_.first, std::vector<std::uint32_t>(devices_.count)};
    for (std::size_t i = 0; i < bytes->size(); ++i) {
        const std::size_t place = swaps_bytes(format_.order) ? i ^ 1U : i;
        block.values[place / per_device] |= std::uint32_t{static_cast<unsigned char>((*bytes)[i])}
                                            << (8 * (place % per_device));
    }
    return block;
}

Block Tag::encode(const Value& value) const {
    const std::string_view type = name_of(type_names, format_.type);
    if (const auto* text = std::get_if<std::string>(&value)) {
        if (format_.type != Type::text)
            refuse(quote(*text), " is not a number, which type ", type, " needs.");
        return encode_text(*text);
    }
    const double number = std::get<double>(value);
    if (format_.type == Type::text) refuse(decimal(number), " is a number, but type text needs a text.");

    double raw = (number - format_.offset) / format_.scale;
    if (format_.type != Type::float32) {
        if (!format_.is_scaled() && raw != std::round(raw)) {
            refuse(decimal(number), " is not a whole number, which type ", type,
                   " needs unless it has a scale.");
        }
        raw = std::round(raw);
    }
    const auto [lowest, highest] = raw_limits();
    // The largest float, printed shortest, reads back a hair above itself.
    const double slack = format_.type == Type::float32 ? highest * 0x1p-25 : 0;
    if (!(raw >= lowest - slack && raw <= highest + slack)) {
        const auto shown = [&](double limit) {
            return without_noise(limit * format_.scale + format_.offset);
        };
        refuse(decimal(number), " does not fit in type ", type, ": it holds ",
               decimal(std::min(shown(lowest), shown(highest))), " to ",
               decimal(std::max(shown(lowest), shown(highest))), ".");
    }
    const std::uint32_t bits = bits_of(std::clamp(raw, lowest, highest));
    if (devices_.count == 1) return {devices_.first, {bits}};
    return {devices_.first, {bits & 0xFFFFU, bits >> 16U}};
}

void Tag::write_nearest(Memory& memory, double value) const {
    const auto [lowest, highest] = raw_limits();
    const double raw = (value - format_.offset) / format_.scale;
    memory.write(devices_.begin(), format_.bits(),
                 bits_of(std::isnan(raw) ? 0 : std::clamp(raw, lowest, highest)));
}

bool Tag::is_named_like_another_device(const DeviceTable& devices) const {
    const auto device = device_named(devices, name_);
    // A timer's name is also its contact's.
    return device && *device != devices_.first && devices.parse(name_, Want::contact) != devices_.first;
}

const Tag* Tags::find_unambiguous(const DeviceTable& devices, std::string_view name) const {
    const Tag* tag = find(name);
    if (tag != nullptr && tag->is_named_like_another_device(devices)) {
        refuse(excerpt(name), " is both a device and a tag at ", to_string(tag->devices()),
               ". Rename the tag.");
    }
    return tag;
}

const Tag* Tags::find_for_rung(const DeviceTable& devices, std::string_view name) const {
    const Tag* tag = find_unambiguous(devices, name);
    return tag != nullptr && !device_named(devices, name) ? tag : nullptr;
}

void Tags::add(Tag tag) {
    if (!by_name_.emplace(tag.name(), tags_.size()).second) {
        refuse("there is already a tag named ", quote(tag.name()), ". Give each its own name.");
    }
    tags_.push_back(std::move(tag));
}

void Tags::refuse_unknown(const UnknownName& error, std::string_view written,
                          std::vector<std::string> other_names) const {
    constexpr std::size_t most_compared = 1000;
    std::vector<std::string> names = std::move(other_names);
    for (std::size_t i = 0; i < std::min(tags_.size(), most_compared); ++i) names.push_back(tags_[i].name());
    const std::string meant = suggestion(written, names);
    throw UnknownName(
        written, meant.empty() ? concat(error.what(), names.empty() ? "" : " No tag has that name either.")
                               : concat(quote(written), " is not a device or a tag.", meant));
}

const Tag* Tags::find(std::string_view name) const {
    const auto found = by_name_.find(name);
    return found == by_name_.end() ? nullptr : &tags_[found->second];
}

}  // namespace coilsim
