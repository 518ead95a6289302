#include "server/input/json.hpp"

#include <cmath>
#include <set>

namespace coilsim {
namespace {

/// A pass that builds nothing, to refuse what the parser would accept silently or pay dearly for.
class Checker : public Json::json_sax_t {
public:
    bool null() override { return true; }
    bool boolean(bool) override { return true; }
    bool number_integer(number_integer_t) override { return true; }
    bool number_unsigned(number_unsigned_t) override { return true; }
    bool number_float(number_float_t, const string_t&) override { return true; }
    bool string(string_t&) override { return true; }
    bool binary(binary_t&) override { return true; }
    bool start_object(std::size_t) override { return open(); }
    bool end_object() override { return close(); }
    bool start_array(std::size_t) override { return open(); }
    bool end_array() override { return close(); }

    bool key(string_t& name) override {
        if (!keys_.back().insert(name).second) refuse("the key ", quote(name), " is repeated. Keep one.");
        return true;
    }

    bool parse_error(std::size_t, const std::string&, const Json::exception& error) override {
        const std::string_view message = error.what();
        refuse("this is not valid JSON: ", printable(message.substr(message.find("] ") + 2, 200)));
    }

private:
    bool open() {
        if (keys_.size() >= deepest_nesting)
            refuse("the JSON is nested more than the limit of ", deepest_nesting, " levels deep.");
        keys_.emplace_back();
        return true;
    }
    bool close() {
        keys_.pop_back();
        return true;
    }

    std::vector<std::set<std::string>> keys_;
};

const Node* add_node(Document& document, const Json& json, std::string_view field) {
    Node& node = document.make({.field = field});
    if (json.is_object()) {
        node.kind = Node::Kind::map;
        for (const auto& [name, value] : json.items()) {
            const Node& key = document.make({.kind = Node::Kind::scalar, .text = name});
            node.entries.push_back({&key, add_node(document, value, key.text)});
        }
    } else if (json.is_array()) {
        node.kind = Node::Kind::list;
        for (const Json& item : json) node.items.push_back(add_node(document, item, field));
    } else if (!json.is_null()) {
        node.kind = Node::Kind::scalar;
        node.quoted = json.is_string();
        node.text = node.quoted ? json.get<std::string>() : json.dump();
    }
    return &node;
}

}  // namespace

Json parse_json(std::string_view text) {
    Checker checker;
    Json::sax_parse(text, &checker);
    return Json::parse(text);
}

Document to_document(const Json& json) {
    Document document;
    add_node(document, json, {});
    return document;
}

std::string to_text(const Json& json, int indent) {
    return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

Json json_number(double value) {
    if (value == std::trunc(value) && std::abs(value) < 0x1p53) return static_cast<std::int64_t>(value);
    return value;
}

}  // namespace coilsim
