#pragma once

#include "tests/support/catch.hpp"
#include "tests/support/wire.hpp"

namespace coilsim::testing {

inline std::string unspaced(std::string text) {
    std::erase(text, ' ');
    return text;
}

inline std::string hex_digits(std::size_t value, int digits) {
    std::string text;
    while (digits-- > 0) text += "0123456789ABCDEF"[value >> (4 * digits) & 15];
    return text;
}

inline std::string repeated(std::string_view text, std::size_t times) {
    std::string all;
    while (times-- > 0) all += text;
    return all;
}

/// A PDU behind its MBAP header.
inline std::string framed(const std::string& pdu, std::size_t unit = 1, std::size_t transaction = 0x1234) {
    const std::string bare = unspaced(pdu);
    return hex_digits(transaction, 4) + "0000" + hex_digits(bare.size() / 2 + 1, 4) + hex_digits(unit, 2) +
           bare;
}

/// Hex in, hex out.
class HexWire {
public:
    /// `keys` are the PLC's, beside its name.
    explicit HexWire(std::string_view keys = "profile: generic", std::string_view top_keys = "")
        : plant_(parse_scenario(concat("{version: 1, plcs: [{name: plc, ", keys, "}], ", top_keys, "}"),
                                "test.yaml"),
                 {.clock = Clock::manual}) {
        log::set_level(log::Level::off);
    }

    std::string send(const std::string& hex) {
        const std::string bare = unspaced(hex);
        std::vector<std::uint8_t> bytes;
        for (std::size_t i = 0; i < bare.size(); i += 2)
            bytes.push_back(std::stoi(bare.substr(i, 2), nullptr, 16));
        std::string reply;
        for (const std::uint8_t byte : wire_.exchange(bytes)) reply += hex_digits(byte, 2);
        return reply;
    }

    /// Checks the whole reply to one request, header too.
    void expect(const std::string& request, const std::string& reply, std::size_t unit = 1) {
        INFO("request " << request << " to unit " << unit);
        CHECK(send(framed(request, unit)) == framed(reply, unit));
    }

    bool is_closed() const { return wire_.closed; }
    std::uint32_t value_of(std::string_view device) {
        const Station& station = plant_.stations().front();
        return station.plc.memory().get(station.definition().devices().parse(device));
    }

private:
    Plant plant_;
    Wire wire_{plant_};
};

}  // namespace coilsim::testing
