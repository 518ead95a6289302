#include "core/devices/memory.hpp"

#include <algorithm>

#include "core/random.hpp"

namespace coilsim {

void Memory::set_word(std::size_t index, std::uint16_t old, std::uint16_t value) {
    std::shared_ptr<Page>& page = pages_[index / page_words];
    if (!page) {
        page = std::make_shared<Page>();
    } else if (page.use_count() > 1) {
        page = std::make_shared<Page>(*page);
    }
    (*page)[index % page_words] = value;
    fingerprint_ += scramble(index << 16U | value) - scramble(index << 16U | old);
}

void Memory::write(BitAddress bit, unsigned width, std::uint32_t value) {
    std::uint64_t mask = std::uint64_t{low_bits(width)} << (bit % 16);
    std::uint64_t bits = (std::uint64_t{value} << (bit % 16)) & mask;
    for (std::size_t index = bit / 16; mask != 0; ++index, mask >>= 16U, bits >>= 16U) {
        const std::uint16_t old = word(index);
        const auto merged = static_cast<std::uint16_t>((old & ~mask) | bits);
        if (merged != old) set_word(index, old, merged);
    }
}

void Memory::read_words(BitAddress bit, std::span<std::uint16_t> out) const {
    if (bit % 16 != 0) {
        for (std::uint16_t& value : out) {
            value = static_cast<std::uint16_t>(read(bit, 16));
            bit += 16;
        }
        return;
    }
    for (std::size_t index = bit / 16; !out.empty();) {
        const std::size_t offset = index % page_words;
        const std::size_t count = std::min(out.size(), page_words - offset);
        if (const Page* page = pages_[index / page_words].get()) {
            std::copy_n(page->data() + offset, count, out.data());
        } else {
            std::fill_n(out.data(), count, 0);
        }
        index += count;
        out = out.subspan(count);
    }
}

std::vector<std::uint32_t> Memory::get(const DeviceRange& range) const {
    std::vector<std::uint32_t> values(range.count);
    for (std::uint32_t i = 0; i < range.count; ++i) values[i] = get(range.first + i);
    return values;
}

void Memory::set(const Block& block) {
    for (std::uint32_t i = 0; i < block.values.size(); ++i) set(block.first + i, block.values[i]);
}

BitAddress Memory::skip_zero_words(BitAddress bit, BitAddress end) const {
    std::size_t index = bit / 16;
    while (index * 16 < end && word(index) == 0) {
        index = pages_[index / page_words] ? index + 1 : (index / page_words + 1) * page_words;
    }
    return std::clamp(static_cast<BitAddress>(index * 16), bit, end);
}

}  // namespace coilsim
