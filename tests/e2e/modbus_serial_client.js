// Drives the demo with npm's modbus-serial, and prints what it read as JSON.
import ModbusRTU from "modbus-serial";

const client = new ModbusRTU();
await client.connectTCP("127.0.0.1", { port: Number(process.argv[2]) });
client.setTimeout(60000);
client.setID(1);
await client.writeRegisters(0, [0x1024]);
await client.writeCoils(2110, [true]);
const segments = (await client.readHoldingRegisters(3912, 2)).data;
const exception = await client.readHoldingRegisters(4168, 1).catch((error) => error.modbusCode);
const identity = (await client.readDeviceIdentification(1, 0)).data;
client.setID(4);
await client.writeCoil(0, true);
const decimal = (await client.readHoldingRegisters(10, 4)).data;
client.close(() => console.log(JSON.stringify({ segments, exception, vendor: identity[0], decimal })));
