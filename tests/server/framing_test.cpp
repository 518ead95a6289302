#include "tests/server/hex_wire.hpp"

namespace coilsim::testing {
namespace {

TEST_CASE("a stream may be split at any byte") {
    const std::string requests =
        framed("10 0000 0002 04 0001 0002", 1, 1) + framed("63", 1, 2) + framed("03 0000 0002", 1, 3);
    const std::string replies =
        framed("10 0000 0002", 1, 1) + framed("E3 01", 1, 2) + framed("03 04 0001 0002", 1, 3);
    for (std::size_t cut = 0; cut <= requests.size(); cut += 2) {
        HexWire wire;
        const std::string first = wire.send(requests.substr(0, cut));
        CHECK(first + wire.send(requests.substr(cut)) == replies);
    }
    HexWire wire;
    std::string received;
    for (std::size_t i = 0; i < requests.size(); i += 2) received += wire.send(requests.substr(i, 2));
    CHECK(received == replies);
}

TEST_CASE("a thousand frames at once are answered in order, refused ones among them") {
    std::string requests;
    std::string replies;
    for (std::size_t i = 0; i < 1000; ++i) {
        const bool refused = i % 300 == 7;
        requests += framed(refused ? "03 0000 0000" : "03 0000 007D", 1, i);
        replies += framed(refused ? "83 03" : "03 FA" + repeated("00", 250), 1, i);
    }
    CHECK((HexWire().send(requests) == replies));
}

TEST_CASE("a wrong protocol id or an impossible length ends the stream, and executes nothing") {
    for (const std::string header :
         {"0002 0001 0006", "0002 0000 0000", "0002 0000 0001", "0002 0000 00FF"}) {
        HexWire wire;
        const std::string good = framed("06 0001 0001");
        CHECK(wire.send(good + header + "01 06 0000 0001" + framed("06 0000 0001")) == good);
        CHECK(wire.is_closed());
        CHECK(wire.value_of("HR0") == 0);
    }
}

TEST_CASE("the length field alone says where a frame ends") {
    HexWire wire;
    // What looks like a second request is the first one's surplus.
    CHECK(wire.send(framed("03 0000 0001" + framed("06 0000 0001"))) == framed("83 03"));
    wire.expect("03 0000 0001", "03 02 0000");
}

}  // namespace
}  // namespace coilsim::testing
