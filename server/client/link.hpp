#pragma once

#include <span>
#include <string>

#include "core/address_map.hpp"
#include "core/time.hpp"
#include "server/modbus/library.hpp"

namespace coilsim {

struct Host {
    std::string name = "127.0.0.1";
    std::uint16_t port = 0;

    /// `host`, `host:port`, `:port`, `::1` or `[::1]:port`. The port is 0 if there is none. Throws
    /// InputError.
    static Host parse(std::string_view text);
    std::string text() const;
};

/// A request that failed, explained in words.
class LinkError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A libmodbus client connection. It connects when it must, and again after a failure. Its calls throw
/// LinkError.
class Link {
public:
    Link(Host host, std::uint8_t unit, Time timeout);
    Link(const Link&) = delete;
    Link& operator=(const Link&) = delete;
    ~Link();

    // One request each.
    void read(const Cells& cells, std::span<std::uint16_t> values);
    /// With function 5 or 6 if `singly`, else with 15 or 16.
    void write(const Cells& cells, std::span<const std::uint16_t> values, bool singly);
    /// The answer to function 17.
    std::string server_id();

private:
    modbus_t* connected();
    void check(int result, std::string_view verb, std::string_view object);
    std::string explain_failure(int error) const;

    Host host_;
    std::uint8_t unit_;
    Time timeout_;
    ModbusContext context_;
};

}  // namespace coilsim
