#include "tests/core/test_plc.hpp"

namespace coilsim::testing {
namespace {

Signal signal_of(SignalKind kind) {
    return {
        .target = Tag(profile_named("generic").devices().parse("IR0")), .kind = kind, .min = 10, .max = 50};
}

Signal replay(bool loop) {
    Signal signal = signal_of(SignalKind::replay);
    signal.samples = std::make_shared<std::vector<Sample>>(std::vector<Sample>{{0s, 1}, {1s, 2}, {3s, 3}});
    signal.loop = loop;
    return signal;
}

/// What a client would read at time 0 and after each step.
Values readings(const Signal& signal, Time step, std::size_t count, std::uint64_t seed = 0) {
    PlcDefinition definition = definition_of("generic");
    definition.signals.push_back(signal);
    Values values;
    for (TestPlc plc(definition, seed); values.size() < count; plc.advance(step))
        values.push_back(plc.get("IR0"));
    return values;
}

TEST_CASE("waves repeat each period") {
    CHECK(readings(signal_of(SignalKind::sine), 250ms, 5) == Values{30, 50, 30, 10, 30});
    CHECK(readings(signal_of(SignalKind::ramp), 250ms, 5) == Values{10, 20, 30, 40, 10});
    Signal square = signal_of(SignalKind::square);
    square.duty = 0.25;
    CHECK(readings(square, 250ms, 5) == Values{50, 10, 10, 10, 50});
}

TEST_CASE("a counter steps each period, up or down, and wraps") {
    Signal counter = signal_of(SignalKind::counter);
    counter.step = 20;
    CHECK(readings(counter, 1s, 4) == Values{10, 30, 50, 10});
    counter.step = -15;
    CHECK(readings(counter, 1s, 4) == Values{50, 35, 20, 50});
}

TEST_CASE("a random walk keeps to its range and its step, and depends on the seed alone") {
    Signal walk = signal_of(SignalKind::random_walk);
    walk.period = 10ms;
    walk.step = 8;
    const Values values = readings(walk, 10ms, 500, 1);
    CHECK(*std::min_element(values.begin(), values.end()) == 10);
    CHECK(*std::max_element(values.begin(), values.end()) == 50);
    CHECK((std::adjacent_find(values.begin(), values.end(),
                              [](auto a, auto b) { return a > b + 8 || b > a + 8; }) == values.end()));
    CHECK(values != readings(walk, 10ms, 500, 2));

    SignalState often{Random(1, 0)};
    SignalState once = often;
    for (Time now{}; now < 1s; now += 3ms) value_at(walk, often, now);
    CHECK(value_at(walk, often, 1s) == value_at(walk, once, 1s));
}

TEST_CASE("a replay holds each sample, and then loops or lets the PLC rest") {
    CHECK(readings(replay(true), 1s, 7) == Values{1, 2, 2, 3, 3, 1, 2});
    CHECK(readings(replay(false), 1s, 7) == Values{1, 2, 2, 3, 3, 3, 3});
    PlcDefinition definition = definition_of("generic");
    definition.signals.push_back(replay(false));
    TestPlc plc(definition);
    plc.advance(4s);
    CHECK_FALSE(plc.plc.next_scan());
}

TEST_CASE("the program sees a signal in the same scan") {
    PlcDefinition definition = definition_of("generic");
    definition.signals.push_back(signal_of(SignalKind::square));
    definition.program.push_back(rung_of(definition, "", "MOV IR0 HR0"));
    CHECK(TestPlc(definition).get("HR0") == 50);
}

}  // namespace
}  // namespace coilsim::testing
