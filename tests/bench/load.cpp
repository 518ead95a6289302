// bench_load PORT CLIENTS DEPTH SECONDS REQUEST REPLY...
// Each client goes round the requests, given as hex frames, DEPTH at a time, and checks every reply's bytes.
// Prints the replies, the seconds taken, and the median and 99th percentile of the wait in microseconds.
#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <string>
#include <string_view>
#include <vector>

#include "loopback.hpp"

namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

constexpr std::chrono::seconds patience{20};

struct Exchange {
    std::string request;
    std::string reply;
};

std::string from_hex(const std::string& hex) {
    std::string bytes;
    for (std::size_t i = 0; i < hex.size(); i += 2)
        bytes += static_cast<char>(std::stoi(hex.substr(i, 2), nullptr, 16));
    return bytes;
}

void append_numbered(std::string& stream, const std::string& frame, std::size_t transaction) {
    stream += static_cast<char>(transaction >> 8);
    stream += static_cast<char>(transaction);
    stream.append(frame, 2);
}

class Client {
public:
    explicit Client(int port) : socket_(::socket(AF_INET, SOCK_STREAM, 0)) {
        const sockaddr_in address = bench::loopback(port);
        bench::require(::connect(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0,
                       "cannot connect");
        bench::no_delay(socket_);
    }

    void send(const std::vector<Exchange>& script, int depth) {
        requests_.clear();
        expected_.clear();
        for (int i = 0; i < depth; ++i, ++sent_) {
            append_numbered(requests_, script[sent_ % script.size()].request, sent_);
            append_numbered(expected_, script[sent_ % script.size()].reply, sent_);
        }
        sent_at = Clock::now();
        bench::require(::send(socket_, requests_.data(), requests_.size(), MSG_NOSIGNAL) > 0, "cannot send");
    }

    bool is_waiting() const { return !expected_.empty(); }

    /// Takes what has come, and returns whether that completes the answers.
    bool receive() {
        static std::array<char, 16384> buffer;
        const ssize_t size = ::recv(socket_, buffer.data(), buffer.size(), MSG_DONTWAIT);
        if (size < 0 && errno == EAGAIN) {
            bench::require(Clock::now() - sent_at < patience, "a reply never came");
            return false;
        }
        bench::require(size > 0 && expected_.starts_with(std::string_view(buffer.data(), size)),
                       "a reply is wrong");
        return expected_.erase(0, size).empty();
    }

    Clock::time_point sent_at;

private:
    int socket_;
    std::size_t sent_ = 0;
    std::string requests_;
    std::string expected_;
};

/// Keeps every client busy for `time`, and returns how long each batch waited.
/// It polls and never sleeps: with epoll it costs as much as a server does, and so caps them all alike.
std::vector<float> drive(std::vector<Client>& clients, const std::vector<Exchange>& script, int depth,
                         Seconds time) {
    std::vector<float> waits;
    const auto deadline = Clock::now() + time;
    for (Client& client : clients) client.send(script, depth);
    for (std::size_t busy = clients.size(); busy > 0;) {
        for (Client& client : clients) {
            if (!client.is_waiting() || !client.receive()) continue;
            const auto now = Clock::now();
            waits.push_back(std::chrono::duration<float, std::micro>(now - client.sent_at).count());
            if (now < deadline) {
                client.send(script, depth);
            } else {
                --busy;
            }
        }
    }
    return waits;
}

}  // namespace

int main(int argc, char** argv) {
    const std::vector<std::string> words(argv + 1, argv + argc);
    bench::require(words.size() >= 6, "usage: bench_load PORT CLIENTS DEPTH SECONDS REQUEST REPLY...");
    const int depth = std::stoi(words[2]);
    std::vector<Exchange> script;
    for (std::size_t i = 4; i + 1 < words.size(); i += 2)
        script.push_back({from_hex(words[i]), from_hex(words[i + 1])});

    std::vector<Client> clients;
    while (clients.size() < std::stoul(words[1])) clients.emplace_back(std::stoi(words[0]));
    drive(clients, script, depth, Seconds(0.05));
    // The caller notes the server's CPU time here and at the result, so connecting does not count.
    std::puts("warm");
    std::fflush(stdout);

    const auto started = Clock::now();
    std::vector<float> waits = drive(clients, script, depth, Seconds(std::stod(words[3])));
    const Seconds taken = Clock::now() - started;
    std::sort(waits.begin(), waits.end());
    std::printf("%zu %f %f %f\n", waits.size() * depth, taken.count(), waits[waits.size() / 2],
                waits[waits.size() * 99 / 100]);
}
