#include "tests/core/test_plc.hpp"

namespace coilsim::testing {
namespace {

constexpr Family idec{"idec-fc4a", "M8004", "D8006"};

TEST_CASE("the HTOB example converts once each time I1 comes on") {
    auto plc = plc_with("idec-fc4a", "SOTU; HTOB(W) D10 D20", "I1");
    plc.set("D10=1234 I1=1");
    plc.set("D10", 9999);
    CHECK(plc.get("D20") == 4660);
    plc.set("I1", 0);
    plc.set("I1", 1);
    CHECK(plc.get("D20") == 39321);
}

TEST_CASE("SOTU and SOTD pass one scan, and an input that starts on gives no pulse") {
    PlcDefinition definition = definition_of("idec-fc4a");
    definition.program = {rung_of(definition, "I0", "SOTU; ALT Q0; INC D0"),
                          rung_of(definition, "I0", "SOTD; INC D1")};
    assign(definition.memory, definition.devices(), "I0=1");
    TestPlc plc(definition);
    plc.advance(1s);
    CHECK(plc.get("D0", 2) == Values{0, 0});
    plc.set("I0", 0);
    plc.advance(1s);
    CHECK(plc.get("D0", 2) == Values{0, 1});
    plc.set("I0", 1);
    plc.advance(1s);
    CHECK(plc.get("D0", 2) == Values{1, 1});
    CHECK(plc.get("Q0") == 1);
}

// clang-format off
TEST_CASE("HTOB and BTOH") {
    check_examples(idec, {
        {"HTOB D10 D20", "D10=0", "D20=0"},
        {"HTOB D10 D20", "D10=04D2H", "D20=1234H"},
        {"HTOB D10 D20", "D10=270FH", "D20=9999H"},
        {"HTOB D10 D20", "D10=10000", "error=5"},
        {"HTOB D10 D20", "D10=65535", "error=5"},
        {"BTOH D10 D20", "D10=0", "D20=0"},
        {"BTOH D10 D20", "D10=1234H", "D20=1234"},
        {"BTOH D10 D20", "D10=9999H", "D20=9999"},
        {"BTOH D10 D20", "D10=0A00H", "error=6"},
    });
}

TEST_CASE("an IDEC bit device is 16 points, and a timer or counter is read as its value and written as its preset") {
    check_examples(idec, {
        {"HTOB I0 Q0", "K4I0=0 I11=1", "K4Q0=0512H"},
        {"HTOB 8001 M74", "", "K4M74=0 M74=1 M93=1"},
        {"HTOB M8000 R112", "K4M8000=12", "K4R112=12H"},
        {"HTOB 12 M1260", "", "K4M1260=12H"},
        {"HTOB T5 T5", "T5=12", "TP5=12H"},
        {"BTOH C0 C99", "C0=12H", "CP99=12"},
        {"HTOB D2000 D8199", "D2000=12", "D8199=12H"},
    });
}

TEST_CASE("IDEC's ASCII instructions keep one character to a register, most significant first") {
    check_examples(idec, {
        {"HTOA D10 4 D20", "D10=12AFH", "D20=31H,32H,41H,46H"},
        {"HTOA D10 3 D20", "D10=1234H", "D20=32H,33H,34H"},
        {"HTOA T0 C0 D20", "T0=1234H C0=1", "D20=34H"},
        {"HTOA D10 D11 D20", "D11=0", "error=7"},
        {"HTOA D10 D11 D20", "D11=5", "error=7"},
        {"HTOA D10 D11 D1299", "D11=2", "error=1"},
        {"ATOH D10 4 D20", "D10=31H,32H,41H,46H", "D20=12AFH"},
        {"ATOH D10 3 T0", "D10=31H,32H,33H", "TP0=0123H"},
        {"ATOH D10 1 M0", "D10=31H", "K4M0=1"},
        {"ATOH D10 1 D20", "D10=47H", "error=8"},
        {"ATOH D10 1 D20", "D10=0131H", "error=8"},
        {"ATOH D10 D9 D20", "D9=5", "error=7"},
        {"ATOH D1299 D9 D20", "D9=2", "error=1"},
        {"BTOA D10 5 D20", "D10=12345", "D20=31H,32H,33H,34H,35H"},
        {"BTOA D10 4 D20", "D10=12345", "D20=32H,33H,34H,35H"},
        {"BTOA 12345 1 D20", "", "D20=35H"},
        {"BTOA D10 5 D20", "D10=65535", "D20=36H,35H,35H,33H,35H"},
        {"BTOA D10 3 D20", "D10=0", "D20=30H,30H,30H"},
        {"BTOA D10 D11 D20", "D11=0", "error=7"},
        {"BTOA D10 D11 D20", "D11=6", "error=7"},
        {"ATOB D10 5 D20", "D10=31H,32H,33H,34H,35H", "D20=12345"},
        {"ATOB D10 4 C1", "D10=31H,32H,33H,34H", "CP1=1234"},
        {"ATOB D10 1 D20", "D10=31H", "D20=1"},
        {"ATOB D10 5 D20", "D10=36H,35H,35H,33H,35H", "D20=65535"},
        {"ATOB D10 5 D20", "D10=36H,35H,35H,33H,36H", "error=8"},
        {"ATOB D10 1 D20", "D10=41H", "error=8"},
        {"ATOB D10 D9 D20", "D9=6", "error=7"},
    });
}

TEST_CASE("IDEC's bit instructions") {
    check_examples(idec, {
        {"ENCO M4 D100 64", "K8M4=0 M30=1 M31=1", "D100=20"},
        {"ENCO D10 D100 17", "D10=0,1", "D100=16"},
        {"ENCO D10 Q0 1", "D10=2", "K4Q0=65535"},
        {"ENCO D10 D100 256", "D10:32=0,0,0,0,0,0,0,80000000H", "D100=255"},
        {"DECO D20 M104", "D20=19", "M127=1"},
        {"DECO 39 D30", "", "D32.7=1"},
        {"DECO 0 Q0", "", "Q0=1"},
        {"DECO D20 D30", "D20=255", "D45.15=1"},
        {"DECO D20 D30", "D20=256", "error=21"},
        {"DECO D20 M1277", "D20=1", "error=1"},
        {"BCNT M4 64 D100", "K8M4=0,0 M4=1 M30=1 M83=1", "D100=3"},
        {"BCNT D10 1 T0", "D10=3", "TP0=1"},
        {"BCNT D10 D9 D100", "D9=256 D10:32=-1,-1,-1,-1,-1,-1,-1,-1", "D100=256"},
        {"BCNT D10 D9 D100", "D9=257", "error=22"},
        {"BCNT D10 D9 D100", "D9=0", "error=22"},
        {"BCNT R127 D9 D100", "D9=2", "error=1"},
        {"ALT Q0", "Q0=0", "Q0=1"},
        {"ALT M80", "M80=1", "M80=0"},
    });
}

TEST_CASE("IDEC instructions that are wrong as written are refused") {
    check_refusals("idec-fc4a", {
        {"HTOB D10 I0", "I0 cannot be D"},
        {"HTOB D10 M8000", "M8000 cannot be D"},
        {"HTOB D10 M1261", "past M1277"},
        {"HTOB D10 M8", "ends in an octal digit"},
        {"HTOB D10 D1300", "D0-D1299, D2000-D7999 and D8000-D8199"},
        {"HTOB D10[D0] D20", "takes no index"},
        {"HTOB 10000 D20", "can never run"},
        {"HTOA D10 5 D20", "from 1 to 4"},
        {"HTOA D10 4 M0", "it takes D"},
        {"ATOB 5 1 D0", "it takes D"},
        {"BTOA D10 6 D20", "from 1 to 5"},
        {"ENCO M0 D0 D1", "it takes a constant"},
        {"ENCO M0 T0 8", "T0 cannot be D"},
        {"ENCO R100 D0 29", "can never run"},
        {"DECO 256 M0", "from 0 to 255"},
        {"ALT D0", "is not a bit"},
        {"ALT", "takes 1 operand, not 0"},
    });
}
// clang-format on

}  // namespace
}  // namespace coilsim::testing
