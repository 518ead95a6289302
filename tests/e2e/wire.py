"""Modbus TCP by hand, for what a well-behaved client would never send or never show."""
import socket
import struct

# How long anything may take before a test gives up. No test depends on things being quicker.
PATIENCE = 60


def frame(pdu, transaction=1, unit=1):
    pdu = bytes.fromhex(pdu)
    return struct.pack(">HHHB", transaction, 0, len(pdu) + 1, unit) + pdu


class Wire:
    def __init__(self, port, host="127.0.0.1"):
        self.socket = socket.create_connection((host, port), PATIENCE)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.send = self.socket.sendall
        self.close = self.socket.close

    def receive(self, size):
        """`size` bytes, or fewer if the server closes the connection first."""
        data = bytearray()
        while len(data) < size and (more := self.socket.recv(size - len(data))):
            data += more
        return bytes(data)

    def expect(self, data):
        assert self.receive(len(data)) == data

    def check(self, request, reply, unit=1):
        self.send(frame(request, unit=unit))
        self.expect(frame(reply, unit=unit))

    def check_served(self, unit=1):
        self.check("08 0000 1234", "08 0000 1234", unit)

    def is_closed(self):
        """Blocks until the server closes the connection or sends something."""
        try:
            return self.receive(1) == b""
        except ConnectionResetError:
            return True
