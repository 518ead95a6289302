#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "server/input/problems.hpp"

namespace coilsim {

inline constexpr std::size_t deepest_nesting = 32;
/// Keys and values in a document once its aliases are expanded; a long text counts once for each 64 bytes.
inline constexpr std::size_t most_nodes = 1'000'000;

/// A value from YAML or JSON, with its place. Readers see only this, so one of them serves both.
struct Node {
    enum class Kind { nothing, scalar, list, map };
    struct Entry {
        const Node* key;
        const Node* value;
    };

    Kind kind = Kind::nothing;
    Position at{};
    std::string_view field{};  ///< The key it stands under.
    std::string text{};
    bool quoted = false;
    std::vector<const Node*> items{};
    std::vector<Entry> entries{};

    const Node* find(std::string_view key) const {
        for (const Entry& entry : entries) {
            if (entry.key->text == key) return entry.value;
        }
        return nullptr;
    }
};

/// Owns a tree of nodes. The first one made is the root.
class Document {
public:
    Document() = default;
    Document(Document&&) = default;
    Document(const Document&) = delete;

    Node& make(Node node) { return nodes_.emplace_back(std::move(node)); }
    bool empty() const { return nodes_.empty(); }
    const Node& root() const { return nodes_.front(); }

private:
    std::deque<Node> nodes_;
};

/// Repeated keys go to `problems`. Throws InputError on bad syntax and past a limit.
Document parse_yaml(const std::string& text, Problems& problems);

}  // namespace coilsim
