#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace coilsim {

/// The newest `capacity` items. Its room is reserved at once, and costs memory only as it fills.
template <typename Item>
class Ring {
public:
    explicit Ring(std::size_t capacity) : capacity_(capacity) { items_.reserve(capacity); }

    /// The place for the next item. It may still hold the oldest one.
    Item& next() {
        if (items_.size() < capacity_) return items_.emplace_back();
        ++dropped_;
        Item& oldest = items_[oldest_];
        oldest_ = oldest_ + 1 == capacity_ ? 0 : oldest_ + 1;
        return oldest;
    }

    std::size_t size() const { return items_.size(); }
    /// 0 is the oldest.
    const Item& operator[](std::size_t i) const { return items_[(oldest_ + i) % capacity_]; }
    std::uint64_t dropped() const { return dropped_; }

    void clear() {
        items_.clear();
        oldest_ = 0;
        dropped_ = 0;
    }

private:
    std::size_t capacity_;
    std::vector<Item> items_;
    std::size_t oldest_ = 0;
    std::uint64_t dropped_ = 0;
};

}  // namespace coilsim
