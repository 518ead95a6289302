#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/mark.h>
#include <yaml-cpp/parser.h>

#include <map>
#include <sstream>
#include <utility>

#include "server/input/document.hpp"

namespace coilsim {
namespace {

[[noreturn]] void refuse_depth(Position at) {
    refuse_at(at, "this is nested more than the limit of ", deepest_nesting, " levels deep.");
}

/// Turns yaml-cpp's byte columns into character columns, in one pass over a line however many nodes it has.
class Lines {
public:
    explicit Lines(std::string_view text) : text_(text) {
        for (std::size_t i = 0; i < text.size(); ++i) {
            if (text[i] == '\n') starts_.push_back(i + 1);
        }
    }

    std::string_view line(std::size_t number) const {
        if (number == 0 || number > starts_.size()) return {};
        const std::size_t start = starts_[number - 1];
        return text_.substr(start,
                            number < starts_.size() ? starts_[number] - start : std::string_view::npos);
    }

    Position position(const YAML::Mark& mark) {
        if (mark.is_null()) return {};
        const auto number = static_cast<std::size_t>(mark.line) + 1;
        const std::string_view before = line(number).substr(0, static_cast<std::size_t>(mark.column));
        if (number != last_.line) {
            last_ = {number, 1};
            bytes_ = 0;
        }
        const auto starts_character = [&](std::size_t i) {
            return (line(number)[i] & 0xC0) != 0x80 ? 1U : 0U;
        };
        while (bytes_ < before.size()) last_.column += starts_character(bytes_++);
        while (bytes_ > before.size()) last_.column -= starts_character(--bytes_);
        return last_;
    }

private:
    std::string_view text_;
    std::vector<std::size_t> starts_{0};
    Position last_;
    std::size_t bytes_ = 0;
};

class TreeBuilder : public YAML::EventHandler {
public:
    TreeBuilder(Document& document, Lines& lines, Problems& problems)
        : document_(document), lines_(lines), problems_(problems) {}

    void OnDocumentStart(const YAML::Mark&) override {}
    void OnDocumentEnd() override {}

    void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        // An empty document after a closing `---` is no second one.
        if (open_.empty() && !document_.empty()) return;
        Node& node = make(Node::Kind::nothing, mark);
        if (!open_.empty() && open_.back().key != nullptr) node.at = open_.back().key->at;
        finish(node, anchor, total_ - 1);
    }

    void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  const std::string& value) override {
        const std::size_t before = total_;
        Node& node = make(Node::Kind::scalar, mark);
        node.text = value;
        node.quoted = tag == "!" || tag == "tag:yaml.org,2002:str";
        refuse_tag(node, tag);
        weigh(value.size() / 64, node.at);
        finish(node, anchor, before);
    }

    void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        const auto found = anchors_.find(anchor);
        if (found == anchors_.end() || open_.empty()) {
            refuse_at(lines_.position(mark), "this alias stands inside what it refers to.");
        }
        weigh(found->second.weight, lines_.position(mark));
        attach(*found->second.node);
    }

    void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                         YAML::EmitterStyle::value) override {
        open(Node::Kind::list, mark, tag, anchor);
    }
    void OnSequenceEnd() override { close(); }
    void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                    YAML::EmitterStyle::value) override {
        open(Node::Kind::map, mark, tag, anchor);
    }
    void OnMapEnd() override { close(); }

private:
    struct Anchored {
        const Node* node;
        std::size_t weight;
    };
    struct Open {
        Node* node;
        YAML::anchor_t anchor;
        std::size_t total_before;
        const Node* key = nullptr;
        std::map<std::string_view, Position> keys{};
        std::vector<const Node*> merged{};
    };

    void weigh(std::size_t weight, Position at) {
        total_ += weight;
        if (total_ > most_nodes) {
            refuse_at(at, "with its aliases expanded, the file passes the limit of ", most_nodes,
                      " keys and values.");
        }
    }

    /// Otherwise `when: !M0` would silently lose its `!M0`.
    void refuse_tag(const Node& node, const std::string& tag) {
        if (tag.size() > 1 && tag[0] == '!') {
            problems_.add(node.at, concat("YAML reads ", excerpt(tag),
                                          " as a type tag. Put the value in quotes, or write `not`."));
        }
    }

    Node& make(Node::Kind kind, const YAML::Mark& mark) {
        const Position at = lines_.position(mark);
        if (open_.empty() && !document_.empty())
            refuse_at(at, "a second document starts here. A scenario is one.");
        weigh(1, at);
        Node& node = document_.make({kind, at});
        if (!open_.empty())
            node.field = open_.back().key != nullptr ? open_.back().key->text : open_.back().node->field;
        return node;
    }

    void open(Node::Kind kind, const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor) {
        const std::size_t before = total_;
        Node& node = make(kind, mark);
        refuse_tag(node, tag);
        if (open_.size() >= deepest_nesting) refuse_depth(node.at);
        open_.push_back({&node, anchor, before});
    }

    void close() {
        Open done = std::move(open_.back());
        open_.pop_back();
        for (const Node* source : done.merged) {
            if (source->kind != Node::Kind::map)
                problems_.add(source->at, "<< merges a map, and this is none.");
            for (const Node::Entry& entry : source->entries) {
                if (done.keys.emplace(entry.key->text, entry.key->at).second)
                    done.node->entries.push_back(entry);
            }
        }
        finish(*done.node, done.anchor, done.total_before);
    }

    void finish(const Node& node, YAML::anchor_t anchor, std::size_t total_before) {
        if (anchor != YAML::NullAnchor) anchors_[anchor] = {&node, total_ - total_before};
        if (!open_.empty()) attach(node);
    }

    void attach(const Node& node) {
        Open& parent = open_.back();
        if (parent.node->kind == Node::Kind::list) return parent.node->items.push_back(&node);
        const Node* key = std::exchange(parent.key, parent.key == nullptr ? &node : nullptr);
        if (key == nullptr) return;
        if (key->kind != Node::Kind::scalar)
            return problems_.add(key->at, "a key must be a plain name or number.");
        if (const auto [first, fresh] = parent.keys.emplace(key->text, key->at); !fresh) {
            return problems_.add(key->at, concat(quote(key->text), " is repeated: it is on line ",
                                                 first->second.line, " already. Keep one."));
        }
        if (key->text == "<<" && !key->quoted) {
            parent.merged = node.kind == Node::Kind::list ? node.items : std::vector{&node};
        } else {
            parent.node->entries.push_back({key, &node});
        }
    }

    Document& document_;
    Lines& lines_;
    Problems& problems_;
    std::vector<Open> open_;
    std::map<YAML::anchor_t, Anchored> anchors_;
    std::size_t total_ = 0;
};

/// yaml-cpp reads every open bracket ahead before it reports one, so a file of them must be stopped here.
/// Brackets in texts and comments count too, which the wide margin allows for.
void refuse_bracket_flood(std::string_view text) {
    constexpr std::size_t margin = 2000;
    std::size_t depth = 0;
    Position at{1, 0};
    for (const char c : text) {
        at = c == '\n' ? Position{at.line + 1, 0} : Position{at.line, at.column + 1};
        if ((c == '[' || c == '{') && ++depth > margin) refuse_depth(at);
        if ((c == ']' || c == '}') && depth > 0) --depth;
    }
}

std::string syntax_hint(std::string_view line, std::string_view above) {
    if (line.substr(0, line.find_first_not_of(" \t-")).find('\t') != std::string_view::npos) {
        return "This line is indented with a tab, and YAML takes only spaces.";
    }
    if (concat(above, line).find("\u00A0") != std::string::npos)
        return "This line or the one above has a no-break space; type a plain one.";
    if (line.find('{') != std::string_view::npos) {
        return "Check the brackets, and inside { } put quotes around a value that has a comma or [ ] in it.";
    }
    return "Check the indentation, quotes and brackets here and on the lines above.";
}

}  // namespace

Document parse_yaml(const std::string& text, Problems& problems) {
    refuse_bracket_flood(text);
    Document document;
    Lines lines(text);
    TreeBuilder builder(document, lines, problems);
    try {
        std::istringstream stream(text);
        YAML::Parser parser(stream);
        // yaml-cpp yields empty documents for ever at a stray comma.
        for (int count = 0; parser.HandleNextDocument(builder); ++count) {
            if (count > 2) refuse("this is not one YAML document. Look for a stray comma or `---`.");
        }
    } catch (const YAML::Exception& error) {
        const Position at = lines.position(error.mark);
        refuse_at(at, "this is not valid YAML: ", excerpt(error.msg), ". ",
                  syntax_hint(lines.line(at.line), lines.line(at.line - 1)));
    }
    if (document.empty()) document.make({Node::Kind::nothing, {1, 1}});
    return document;
}

}  // namespace coilsim
