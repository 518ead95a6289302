// The usual libmodbus server: select, modbus_receive, modbus_reply. Each register holds its own address.
#include <modbus.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "loopback.hpp"

int main() {
    modbus_t* context = modbus_new_tcp("127.0.0.1", 0);
    modbus_mapping_t* mapping = modbus_mapping_new(4096, 0, 4096, 0);
    std::iota(mapping->tab_registers, mapping->tab_registers + 4096, 0);
    const int listener = bench::announced_listener();
    fd_set open;
    FD_ZERO(&open);
    FD_SET(listener, &open);
    std::array<std::uint8_t, MODBUS_TCP_MAX_ADU_LENGTH> request{};
    for (int highest = listener;;) {
        fd_set ready = open;
        bench::require(::select(highest + 1, &ready, nullptr, nullptr, nullptr) > 0, "select failed");
        for (int socket = 0; socket <= highest; ++socket) {
            if (!FD_ISSET(socket, &ready)) continue;
            if (socket == listener) {
                const int client = ::accept(listener, nullptr, nullptr);
                bench::require(client >= 0 && client < FD_SETSIZE, "too many clients for select");
                // Not usual, but without it delayed acknowledgements would decide the pipelined result.
                bench::no_delay(client);
                FD_SET(client, &open);
                highest = std::max(highest, client);
                continue;
            }
            modbus_set_socket(context, socket);
            if (const int size = modbus_receive(context, request.data()); size >= 0) {
                modbus_reply(context, request.data(), size, mapping);
            } else {
                ::close(socket);
                FD_CLR(socket, &open);
            }
        }
    }
}
