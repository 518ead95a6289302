#pragma once

#include <optional>

#include "server/modbus/handler.hpp"
#include "server/modbus/reply_writer.hpp"

namespace coilsim {

/// What the connections to one plant share.
struct Service {
    explicit Service(Plant& served) : plant(served), handler(served) {}

    Plant& plant;
    Handler handler;
    ReplyWriter replies;
};

/// A break in the flow of replies, which the connection carries out in this order.
struct Interruption {
    enum class Ending { none, close, reset };

    Time wait{};
    std::vector<std::uint8_t> held{};  ///< Sent after the wait.
    Time gap{};                        ///< If not zero, between each two held bytes.
    Ending ending = Ending::none;
};

/// One client's stream of requests and replies, with no socket of its own.
class Session {
public:
    Session(Service& service, const Client& client);
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;
    ~Session() { service_.plant.clients.erase(client_); }

    const Client& client() const { return *client_; }

    /// Where to put more of the stream. Its size bounds a turn, so that a flood cannot starve other clients.
    std::span<std::uint8_t> space() { return std::span(input_).subspan(filled_); }
    void received(std::size_t size) { filled_ += size; }

    /// Answers the whole frames received, into output(), until there are no more or something interrupts.
    /// A lone reply goes straight to `ready_socket`, if there is one with room for it.
    std::optional<Interruption> serve(int ready_socket = -1);
    std::vector<std::uint8_t>& output() { return output_; }

private:
    std::optional<Interruption> answer(Bytes frame, int ready_socket);
    void append(Bytes frame, Answer& answer, std::vector<std::uint8_t>& out);

    Service& service_;
    std::list<Client>::iterator client_;
    std::vector<std::uint8_t> output_;
    std::size_t filled_ = 0;
    std::array<std::uint8_t, 2048> input_;  // Not cleared, so that an idle connection's stays untouched.
};

}  // namespace coilsim
