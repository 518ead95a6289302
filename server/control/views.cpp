#include "server/control/views.hpp"

#include "server/control/call.hpp"
#include "server/modbus/refusals.hpp"

namespace coilsim::views {
namespace {

Json text_or_null(std::string_view text) {
    return text.empty() ? Json() : Json(text);
}

Json milliseconds(Time time) {
    return json_number(static_cast<double>(time.count()) / 1000);
}

Json bit_state(const Station& station, const std::optional<Device>& bit) {
    if (!bit) return {};
    return {{"device", to_string(*bit)},
            {"value", station.plc.memory().get(*bit)},
            {"modbus", modbus_address(station.definition().map, *bit)}};
}

Json condition(const Station& station, const std::optional<Condition>& input) {
    if (!input || input->text().empty()) return {};
    Json triggers = Json::array();
    for (const Device& trigger : input->triggers()) triggers.push_back(bit_state(station, trigger));
    return {{"text", input->text()}, {"holds", input->holds(station.plc.memory())}, {"triggers", triggers}};
}

/// The high word of a 32-bit operand, where that is not simply the next register: V0 for Z0.
Json high_device(const Station& station, const Operand& operand, const Device& low) {
    if (operand.high_word == 16) return {};
    const auto high = station.definition().devices().find(low.area->spec.high_words, low.ordinal());
    return high ? Json(to_string(*high)) : Json();
}

Json instruction(const Station& station, const Instruction& shown) {
    // An execution that is never committed resolves the indexes and reads the values.
    Execution probe(shown, station.definition().machine, station.plc.memory(), {});
    Json operands = Json::array();
    for (std::size_t i = 0; i < shown.operands.size(); ++i) {
        const Parameter& parameter = shown.operation->parameters[i];
        const Device& device = probe.device(i);
        const bool placed = device.area != nullptr;
        const bool one_bit = placed && device.width == 1;
        operands.push_back({
            {"name", parameter.name},
            {"text", shown.operands[i].text},
            {"role", parameter.role == Role::source ? "source" : "target"},
            {"bits", one_bit ? 1 : probe.capacity(i)},
            {"real", parameter.shape == Shape::real},
            {"value", placed || !shown.operands[i].device
                          ? Json(one_bit ? probe.read_bit(i, 0) : probe.value(i))
                          : Json()},
            {"device", placed ? Json(to_string(device)) : Json()},
            {"high_device", placed ? high_device(station, shown.operands[i], device) : Json()},
            {"width", placed ? Json(device.width) : Json()},
            {"modbus", placed ? modbus_address(station.definition().map, device) : Json()},
        });
    }
    return {{"text", shown.text}, {"summary", shown.operation->summary}, {"operands", operands}};
}

Json device_name(const JournalEntry& entry, const Cells& cells) {
    if (entry.station == nullptr || cells.count == 0) return {};
    const auto device = entry.station->definition().map.device_at(cells.table, cells.address);
    return device ? Json(to_string(*device)) : Json();
}

}  // namespace

Json modbus_address(const AddressMap& map, const Device& device) {
    const std::vector<Cells> places = map.locate({device, 1});
    if (places.empty()) return {};
    const Cells& cells = places.front();
    return {{"table", name_of(table_names, cells.table)},
            {"address", cells.address},
            {"reference", reference(cells.table, cells.address)},
            {"writable", !map.locate({device, 1}, Access::write).empty()}};
}

Json devices(const Station& station, const DeviceRange& range) {
    return {{"device", to_string(range.first)},
            {"last", to_string(range.last())},
            {"width", range.first.width},
            {"room", range.first.room()},
            {"values", station.plc.memory().get(range)},
            {"modbus", modbus_address(station.definition().map, range.first)}};
}

Json tag_value(const Tag& tag, const Memory& memory) {
    const Value value = tag.read(memory);
    if (const auto* text = std::get_if<std::string>(&value)) return *text;
    return tag.format().type == Type::boolean ? Json(std::get<double>(value) != 0)
                                              : json_number(std::get<double>(value));
}

Json tag(const Station& station, const Tag& tag) {
    const Format& format = tag.format();
    Json json = devices(station, tag.devices());
    json.update({{"name", tag.name()},
                 {"value", tag_value(tag, station.plc.memory())},
                 {"type", name_of(type_names, format.type)},
                 {"order", name_of(word_order_names, format.order)},
                 {"scale", json_number(format.scale)},
                 {"offset", json_number(format.offset)},
                 {"description", tag.description()}});
    return json;
}

Json display(const Station& station, const Display& display) {
    return {{"name", display.name()},
            {"type", name_of(display_type_names, display.type())},
            {"devices", to_string(display.devices())},
            {"modbus", modbus_address(station.definition().map, display.devices().first)},
            {"text", station.plc.text_of(display)},
            {"patterns", display.patterns(station.plc.memory())}};
}

Json failure(const Station& station, std::size_t rung, const InstructionFailure& failed) {
    const Profile& profile = station.definition().profile();
    const Instruction& instruction = station.definition().program[rung].instructions[failed.instruction];
    return {{"rung", rung + 1},
            {"instruction", instruction.text},
            {"message", explain(instruction, failed.failure)},
            {"code", profile.error_register() ? Json(profile.error_code(failed.failure.cause)) : Json()},
            {"code_text", text_or_null(profile.error_code_text(failed.failure.cause))}};
}

Json rung(const Station& station, std::size_t index) {
    const Rung& rung = station.definition().program[index];
    const RungState& state = station.plc.rungs()[index];
    Json instructions = Json::array();
    for (const Instruction& each : rung.instructions) instructions.push_back(instruction(station, each));
    return {{"number", index + 1},
            {"when", condition(station, rung.when)},
            {"all_off", condition(station, rung.all_off)},
            {"all_on", condition(station, rung.all_on)},
            {"edge", text_or_null(name_of(edge_names, rung.edge))},
            {"after_ms", milliseconds(rung.after)},
            {"clear", rung.clear},
            {"error_bit", bit_state(station, rung.error)},
            {"instructions", instructions},
            {"powered", state.powered},
            {"waiting", state.due.has_value()},
            {"runs", state.runs},
            {"failing", state.failing},
            {"last_error", state.last_failure ? failure(station, index, *state.last_failure) : Json()}};
}

Json plc(Plant& plant, const Station& station) {
    return {{"name", station.name()},
            {"profile", station.definition().profile().name()},
            {"port", plant.ports()[station.port].number},
            {"unit", station.unit}};
}

Json journal_entry(const JournalEntry& entry) {
    const Request& request = entry.request;
    const Cells& cells = request.cells();
    const bool addressed = request.is_data() && request.malformed != Refusal::wrong_length;
    Json json{{"seq", entry.seq},
              {"time", timestamp(entry.time)},
              {"client", entry.client.data()},
              {"plc", entry.station != nullptr ? Json(entry.station->name()) : Json()},
              {"unit", request.unit},
              {"function", request.function},
              {"write", request.is_write()},
              {"applied", entry.applied},
              {"table", addressed ? Json(name_of(table_names, cells.table)) : Json()},
              {"address", addressed ? Json(cells.address) : Json()},
              {"count", addressed ? Json(cells.count) : Json()},
              {"device", device_name(entry, cells)},
              {"values", entry.values()},
              {"exception", entry.exception != 0 ? Json(entry.exception) : Json()},
              {"cause", entry.refusal != Refusal::none ? Json(explain(entry.refusal, request, entry.station))
                                                       : Json()},
              {"fault", entry.fault ? Json(name_of(fault_kind_names, *entry.fault)) : Json()}};
    if (request.function == functions::read_write) {
        json["read"] = {{"address", request.read.address},
                        {"count", request.read.count},
                        {"device", device_name(entry, request.read)}};
    }
    return json;
}

Json fault(const ActiveFault& active) {
    const Fault& fault = active.fault;
    Json json{{"id", active.id}, {"kind", name_of(fault_kind_names, fault.kind)}, {"fired", active.fired}};
    if (!fault.plc.empty()) json["plc"] = fault.plc;
    if (!fault.functions.empty()) {
        json["function"] =
            fault.functions.size() == 1 ? Json(fault.functions.front()) : Json(fault.functions);
    }
    if (!fault.device.empty()) json["device"] = fault.device;
    if (fault.times) json["times"] = *fault.times;
    if (fault.probability < 1) json["probability"] = fault.probability;
    if (fault.has_time()) json["ms"] = milliseconds(fault.time);
    if (fault.jitter > Time::zero()) json["jitter"] = milliseconds(fault.jitter);
    if (fault.swallows()) json["when"] = fault.after_write ? "after" : "before";
    if (fault.kind == FaultKind::exception) json["code"] = fault.code;
    if (fault.byte) json["byte"] = *fault.byte;
    return json;
}

}  // namespace coilsim::views
