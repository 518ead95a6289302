#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/devices/device.hpp"

namespace coilsim {

constexpr std::uint32_t low_bits(unsigned width) {
    return static_cast<std::uint32_t>((std::uint64_t{1} << width) - 1);
}

/// `raw` read as a two's complement number of 16 or 32 bits.
constexpr std::int32_t as_signed(std::uint32_t raw, unsigned width) {
    return width > 16 ? static_cast<std::int32_t>(raw) : static_cast<std::int16_t>(raw);
}

/// Values for consecutive devices.
struct Block {
    Device first;
    std::vector<std::uint32_t> values;

    DeviceRange range() const { return {first, static_cast<std::uint32_t>(values.size())}; }
};

/// All of a PLC's devices. Pages are made on first use and shared between copies until one writes,
/// so a thousand PLCs are small, and a snapshot or a reset is a cheap assignment.
class Memory {
public:
    explicit Memory(std::size_t words = 0) : pages_((words + page_words - 1) / page_words) {}

    /// Up to 32 bits, the lowest-addressed one as bit 0.
    std::uint32_t read(BitAddress bit, unsigned width) const {
        const unsigned shift = bit % 16;
        std::uint64_t bits = word(bit / 16);
        for (unsigned have = 16; have < shift + width; have += 16) {
            bits |= std::uint64_t{word((bit + have) / 16)} << have;
        }
        return static_cast<std::uint32_t>(bits >> shift) & low_bits(width);
    }
    void write(BitAddress bit, unsigned width, std::uint32_t value);
    void read_words(BitAddress bit, std::span<std::uint16_t> out) const;

    std::uint32_t get(const Device& device) const { return read(device.bit, device.width); }
    void set(const Device& device, std::uint32_t value) { write(device.bit, device.width, value); }
    std::vector<std::uint32_t> get(const DeviceRange& range) const;
    void set(const Block& block);

    /// The first word from `bit` on that is not zero, as a bit address; `end` if there is none before it.
    BitAddress skip_zero_words(BitAddress bit, BitAddress end) const;

    /// A hash of the contents, kept up as they change. A scan that writes and restores a value leaves it
    /// alone.
    std::uint64_t fingerprint() const { return fingerprint_; }

private:
    static constexpr std::size_t page_words = 1024;
    using Page = std::array<std::uint16_t, page_words>;

    std::uint16_t word(std::size_t index) const {
        const Page* page = pages_[index / page_words].get();
        return page != nullptr ? (*page)[index % page_words] : 0;
    }
    void set_word(std::size_t index, std::uint16_t old, std::uint16_t value);

    std::vector<std::shared_ptr<Page>> pages_;
    std::uint64_t fingerprint_ = 0;
};

}  // namespace coilsim
