#pragma once

#include <memory>

#include "server/control/api.hpp"
#include "server/net/listener.hpp"

namespace coilsim {

/// Carries the control API over HTTP/1.1. Only its .cpp includes Beast, which is slow to compile.
class HttpServer {
public:
    /// Throws InputError if the port cannot be opened.
    HttpServer(Loop& loop, const Tcp::endpoint& endpoint, Api api);

    std::uint16_t port() const { return listener_.port(); }

private:
    /// Shared with the connections, so its use count says how many are open.
    std::shared_ptr<Api> api_;
    Listener listener_;
};

}  // namespace coilsim
