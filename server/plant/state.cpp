#include "server/plant/state.hpp"

#include <algorithm>
#include <utility>

#include "core/constant.hpp"
#include "server/input/fields.hpp"
#include "server/input/json.hpp"

namespace coilsim {
namespace {

constexpr std::string_view format_name = "coilsim-state";

/// One line for each run of devices that are not zero.
void append_runs(std::string& text, const Area& area, const Memory& memory, std::string_view& separator) {
    const DeviceRange all = whole(area);
    for (std::uint32_t i = 0; i < all.count; ++i) {
        i = (memory.skip_zero_words((all.first + i).bit, all.end()) - all.begin()) / all.first.width;
        if (i == all.count || memory.get(all.first + i) == 0) continue;
        text += concat(std::exchange(separator, ","), "\n        \"", to_string(all.first + i), "\": [",
                       memory.get(all.first + i));
        while (++i < all.count && memory.get(all.first + i) != 0)
            text += concat(", ", memory.get(all.first + i));
        text += "]";
    }
}

void append_plc(std::string& text, const std::string& name, const SavedPlc& plc) {
    text += concat("\n    ", to_text(name), ": {\n      \"profile\": \"", plc.profile->name(), "\",\n");
    if (!plc.snapshot.delays.empty()) {
        Json delays = Json::object();
        for (const auto& [rung, left] : plc.snapshot.delays) {
            delays[concat(rung + 1)] = std::chrono::ceil<std::chrono::milliseconds>(left).count();
        }
        text += concat("      \"delays_ms\": ", to_text(delays), ",\n");
    }
    text += "      \"devices\": {";
    std::string_view separator;
    for (const Area& area : plc.profile->devices().areas())
        append_runs(text, area, plc.snapshot.memory, separator);
    text += "\n      }\n    }";
}

const Json& object_at(const Json& parent, const char* key) {
    if (!parent.contains(key) || !parent[key].is_object())
        refuse("\"", key, "\" is missing, or is not an object.");
    return parent[key];
}

void refuse_other_keys(const Json& object, std::initializer_list<std::string_view> keys) {
    for (const auto& item : object.items()) {
        if (std::find(keys.begin(), keys.end(), item.key()) == keys.end())
            refuse(quote(item.key()), " is not a key of a state.");
    }
}

Block decode_run(const DeviceTable& devices, const std::string& name, const Json& values) {
    Block block{devices.parse(name), {}};
    if (!values.is_array()) refuse(excerpt(name), " must be a list of numbers.");
    range_from(block.first, values.size());
    for (const Json& value : values) {
        if (!value.is_number_integer() || value > 0xFFFFFFFFU ||
            !fits(value.get<std::int64_t>(), block.first.width)) {
            refuse(excerpt(name), " has ", excerpt(to_text(value)), ", which does not fit in ",
                   block.first.width, " bits.");
        }
        block.values.push_back(static_cast<std::uint32_t>(value.get<std::int64_t>()));
    }
    return block;
}

SavedPlc decode_plc(const Json& json, const PlcDefinition& definition) {
    const Profile& profile = definition.profile();
    if (!json.is_object()) refuse("it is not an object.");
    refuse_other_keys(json, {"profile", "devices", "delays_ms"});
    if (const Json saved = json.value("profile", Json()); saved != profile.name()) {
        refuse("it was saved as profile ", excerpt(to_text(saved)), ", but the scenario makes it ",
               profile.name(), ".");
    }
    SavedPlc plc{&profile, {Memory(profile.devices().words())}};
    for (const auto& run : object_at(json, "devices").items())
        plc.snapshot.memory.set(decode_run(profile.devices(), run.key(), run.value()));
    if (!json.contains("delays_ms")) return plc;
    for (const auto& delay : object_at(json, "delays_ms").items()) {
        const std::int64_t rung = parse_integer(delay.key()).value_or(0);
        if (rung < 1 || !delay.value().is_number_unsigned() ||
            delay.value() > longest_duration.count() / 1000) {
            refuse("delays_ms must give rung numbers and whole milliseconds.");
        }
        plc.snapshot.delays[static_cast<std::size_t>(rung - 1)] =
            std::chrono::milliseconds(delay.value().get<std::int64_t>());
    }
    return plc;
}

}  // namespace

std::string encode_state(const SavedState& state) {
    std::string text =
        concat("{\n  \"format\": \"", format_name, "\",\n  \"version\": ", state_version, ",\n  \"plcs\": {");
    std::string_view separator;
    for (const auto& [name, plc] : state) {
        text += std::exchange(separator, ",");
        append_plc(text, name, plc);
    }
    return text + "\n  }\n}\n";
}

SavedState decode_state(std::string_view text, const std::vector<PlcSpec>& plcs) {
    const Json json = parse_json(text);
    if (!json.is_object() || json.value("format", Json()) != format_name) {
        refuse("it is not a coilsim state: its format must be ", quote(format_name), ".");
    }
    if (const Json version = json.value("version", Json()); version != state_version) {
        const bool newer = version.is_number() && version > state_version;
        refuse("its version is ", excerpt(to_text(version)), newer ? ", newer than the " : ", not the ",
               state_version, " that this coilsim reads.", newer ? " Upgrade coilsim." : "");
    }
    refuse_other_keys(json, {"format", "version", "plcs"});
    std::map<std::string_view, const PlcSpec*> by_name;
    for (const PlcSpec& spec : plcs) by_name.emplace(spec.name, &spec);

    SavedState state;
    for (const auto& item : object_at(json, "plcs").items()) {
        const auto spec = by_name.find(item.key());
        if (spec == by_name.end())
            refuse("it has a PLC named ", quote(item.key()), ", and the scenario has none.");
        try {
            state.emplace(item.key(), decode_plc(item.value(), *spec->second->definition));
        } catch (const InputError& error) {
            refuse("PLC ", quote(item.key()), ": ", error.what());
        }
    }
    return state;
}

}  // namespace coilsim
