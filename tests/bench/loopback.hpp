#pragma once

#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <sys/epoll.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>

namespace bench {

inline void require(bool condition, const char* what) {
    if (condition) return;
    std::fprintf(stderr, "bench: %s\n", what);
    std::exit(1);
}

inline sockaddr_in loopback(int port) {
    return {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {}};
}

inline void no_delay(int socket) {
    const int on = 1;
    ::setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
}

inline void watch(int poller, int socket, std::uint32_t key) {
    epoll_event event{EPOLLIN, {.u32 = key}};
    require(::epoll_ctl(poller, EPOLL_CTL_ADD, socket, &event) == 0, "cannot watch a socket");
}

/// Listens on a free port, and prints its number.
inline int announced_listener() {
    const int listener = ::socket(AF_INET, SOCK_STREAM, 0);
    sockaddr_in address = loopback(0);
    socklen_t size = sizeof address;
    auto* generic = reinterpret_cast<sockaddr*>(&address);
    require(::bind(listener, generic, size) == 0 && ::listen(listener, SOMAXCONN) == 0 &&
                ::getsockname(listener, generic, &size) == 0,
            "cannot listen");
    std::printf("%d\n", ntohs(address.sin_port));
    std::fflush(stdout);
    return listener;
}

}  // namespace bench
