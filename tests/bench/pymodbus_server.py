"""The distribution's pymodbus, on a free port that it prints. Each register holds its own address."""
import asyncio
import logging

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusTcpServer


async def serve():
    plc = ModbusSlaveContext(hr=ModbusSequentialDataBlock(0, list(range(4096))), zero_mode=True)
    server = ModbusTcpServer(ModbusServerContext(plc), address=("127.0.0.1", 0), backlog=1024)
    serving = asyncio.create_task(server.serve_forever())
    await server.serving
    print(server.server.sockets[0].getsockname()[1], flush=True)
    await serving


logging.disable()
asyncio.run(serve())
