#pragma once

#include <functional>
#include <string>

#include "server/net/asio.hpp"

namespace coilsim {

/// An IPv4 or IPv6 address, or `localhost`. Throws InputError.
asio::ip::address parse_bind_address(const std::string& text);

/// `127.0.0.1:5020` or `[::1]:5020`.
std::string endpoint_text(const Tcp::endpoint& endpoint);

/// Accepts connections on one port.
class Listener {
public:
    using Accept = std::function<void(Socket)>;

    /// Listens at once. Throws InputError with the cause and the remedy; `setting` is how users choose this
    /// port.
    Listener(Loop& loop, const Tcp::endpoint& endpoint, std::string_view setting, Accept accept);

    std::uint16_t port() const { return endpoint_.port(); }
    /// While it is closed, connections are refused, and the port stays ours.
    void set_open(bool open);

private:
    ErrorCode bind();
    void accept_next();
    void retry_later(const ErrorCode& cause);

    Tcp::endpoint endpoint_;
    Acceptor acceptor_;
    Timer retry_;
    Accept accept_;
    bool open_ = true;
    bool listening_ = false;
    bool in_trouble_ = false;
};

}  // namespace coilsim
