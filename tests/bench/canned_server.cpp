// The floor: epoll, one read and one write, and no checks. It takes only the benchmark's 12-byte requests.
#include <unistd.h>

#include <array>
#include <cstring>

#include "loopback.hpp"

namespace {

constexpr std::size_t request_size = 12;
constexpr std::size_t most_requests = 64;

/// Function 3 reads from address 0, where each register holds its own address. A write is echoed.
std::size_t answer(const std::uint8_t* request, std::uint8_t* reply) {
    static constexpr auto registers = [] {
        std::array<std::uint8_t, 250> bytes{};
        for (std::size_t i = 0; i < 125; ++i) bytes[2 * i + 1] = i;
        return bytes;
    }();
    std::memcpy(reply, request, request_size);
    if (request[7] != 3) return request_size;
    reply[8] = 2 * request[11];
    reply[5] = 3 + reply[8];
    std::memcpy(reply + 9, registers.data(), reply[8]);
    return 9 + reply[8];
}

}  // namespace

int main() {
    const int listener = bench::announced_listener();
    const int poller = ::epoll_create1(0);
    bench::watch(poller, listener, listener);
    std::array<epoll_event, 128> events{};
    std::array<std::uint8_t, most_requests * request_size> in{};
    std::array<std::uint8_t, most_requests * 260> out{};
    for (;;) {
        const int count = ::epoll_wait(poller, events.data(), events.size(), -1);
        for (int i = 0; i < count; ++i) {
            const auto socket = static_cast<int>(events[i].data.u32);
            if (socket == listener) {
                const int client = ::accept(listener, nullptr, nullptr);
                bench::no_delay(client);
                bench::watch(poller, client, client);
            } else if (const ssize_t size = ::recv(socket, in.data(), in.size(), 0); size > 0) {
                std::size_t filled = 0;
                for (ssize_t at = 0; at < size; at += request_size) filled += answer(&in[at], &out[filled]);
                ::send(socket, out.data(), filled, MSG_NOSIGNAL);
            } else {
                ::close(socket);
            }
        }
    }
}
