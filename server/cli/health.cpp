#include <netdb.h>
#include <sys/socket.h>

#include <iostream>

#include "server/cli/commands.hpp"
#include "server/cli/greeting.hpp"
#include "server/client/link.hpp"
#include "server/net/server.hpp"
#include "server/system/descriptor.hpp"

namespace coilsim {
namespace {

constexpr timeval health_timeout{2, 0};

/// Connects, sends `request` if there is one, and returns the start of the answer.
std::string probe(const Host& host, std::string_view request) {
    const auto fail = [&] {
        const bool late = errno == EAGAIN || errno == EINPROGRESS;
        refuse("unhealthy: ", host.text(), ": ",
               late ? "no answer in 2 s" : std::generic_category().message(errno), ".");
    };
    addrinfo wanted{};
    wanted.ai_flags = AI_NUMERICHOST;
    wanted.ai_socktype = SOCK_STREAM;
    addrinfo* found = nullptr;
    if (::getaddrinfo(host.name.c_str(), concat(host.port).c_str(), &wanted, &found) != 0) fail();
    const std::unique_ptr<addrinfo, decltype(&::freeaddrinfo)> address(found, ::freeaddrinfo);

    const Descriptor socket(::socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0));
    for (const int option : {SO_SNDTIMEO, SO_RCVTIMEO})
        ::setsockopt(socket.get(), SOL_SOCKET, option, &health_timeout, sizeof health_timeout);
    if (!socket || ::connect(socket.get(), address->ai_addr, address->ai_addrlen) != 0) fail();
    if (request.empty()) return {};
    std::string answer(12, '\0');
    if (::send(socket.get(), request.data(), request.size(), 0) < 0 ||
        ::recv(socket.get(), answer.data(), answer.size(), MSG_WAITALL) < 0)
        fail();
    return answer;
}

int health(const Arguments& arguments) {
    const bool http = !arguments.is_on("no-http");
    const Host host{local_address(arguments.parsed("bind", checked_bind_address)),
                    static_cast<std::uint16_t>(arguments.integer(http ? "http-port" : "port", 1, 65535))};
    const std::string answer =
        probe(host, http ? "GET /healthz HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n" : "");
    if (http && answer != "HTTP/1.1 200")
        refuse("unhealthy: ", host.text(), " answered ", quote(answer), ".");
    std::cout << "healthy\n";
    return exit_fine;
}

}  // namespace

Command health_command() {
    return {"health",
            "",
            0,
            0,
            "ask a running server whether it is well",
            "Asks /healthz of the server on this machine, and exits with 0 if it answers. It reads the same\n"
            "environment variables as serve, so in a container it needs no options.",
            {{"bind", "ADDRESS", "the address that the server listens on", "127.0.0.1"},
             {"http-port", "PORT", "its control API's port", "8020"},
             {"no-http", "", "it has no control API: connect to the Modbus port instead"},
             {"port", "PORT", "its Modbus port, for --no-http", "5020"}},
            health,
            true};
}

}  // namespace coilsim
