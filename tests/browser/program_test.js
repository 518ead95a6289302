import assert from "node:assert/strict";

import { button, enter, field, item, picture, region, toggle } from "./page_parts.js";
import { panelSuite } from "./panel_suite.js";
import { becomes } from "./waiting.js";

const holding = async (client, address, count) => (await client.readHoldingRegisters(address, count)).data;
const coil = async (client, address) => (await client.readCoils(address, 1)).data[0];

function fx3u(program, memory = {}) {
  return { scenario: [{ name: "fx", profile: "mitsubishi-fx3u", program, memory }] };
}

panelSuite("program", (test) => {
  test(
    "a switch sets its coil and changes the registers that a client reads",
    {},
    async ({ page, simulator }) => {
      const client = await simulator.modbus();
      await toggle(page, "M110").click();
      await becomes(() => holding(client, 3912, 2), [0x6d33, 0x307e]);
      await becomes(() => item(page, "Rung 2").innerText(), /ON\s+1 run/);
      assert.equal(await toggle(page, "M110").isChecked(), true);
      assert.match(
        await item(page, "Rung 2").innerText(),
        /coils 2110 · 002111[^]*6D33H\s+holding 3912 · 403913/,
      );

      await toggle(page, "M110").click();
      await becomes(() => coil(client, 2110), false);
    },
  );

  test(
    "a button holds its coil until it is let go, wherever the pointer is",
    {},
    async ({ page, simulator }) => {
      const client = await simulator.modbus();
      await button(page, "Press M102").hover();
      await page.mouse.down();
      await becomes(() => holding(client, 3904, 1), [0xffff]);
      assert.equal(await coil(client, 2102), true);
      await page.mouse.move(5, 5);
      await page.mouse.up();
      await becomes(() => coil(client, 2102), false);
    },
  );

  test(
    "each alternative of an or has a switch",
    fx3u([{ when: "M1 or M2", do: "INCP D0" }]),
    async ({ page, simulator }) => {
      const client = await simulator.modbus();
      await toggle(page, "M2").click();
      await becomes(() => holding(client, 0, 1), [1]);
    },
  );

  test("a held button is let go when another PLC is shown", {}, async ({ page, simulator }) => {
    const client = await simulator.modbus();
    await button(page, "Press M100").focus();
    await page.keyboard.down("Space");
    await becomes(() => coil(client, 2100), true);
    await page.evaluate(() => (location.hash = "plc=fx"));
    await button(page, "Press M0").waitFor();
    await page.keyboard.up("Space");
    await becomes(() => coil(client, 2100), false);
  });

  test(
    "each quick press counts once: by mouse, by key and by screen reader",
    {},
    async ({ page, simulator }) => {
      const press = button(page, "Press M120");
      await press.click({ clickCount: 5 });
      await press.press("Space");
      await press.press("Enter");
      await press.evaluate((element) => element.click());
      // Changes are sent in order, so this one arrives after every press.
      await toggle(page, "M100").click();
      await picture(page, "banner: WELCOME").waitFor();
      assert.deepEqual(await holding(await simulator.modbus(), 1, 1), [8]);
      await picture(page, "counter: 8").waitFor();
    },
  );

  test(
    "an edited source can fail its rung, in words and with the vendor's code",
    { plc: "wecon" },
    async ({ page }) => {
      const rung = item(page, "Rung 1");
      await toggle(page, "M0").click();
      await picture(page, "readout: 1234").waitFor();
      await enter(field(rung, "Source D200"), "10000");
      await becomes(() => rung.innerText(), /FAILED[^]*Error 4084H in BCD D200 K4Y0: .*10000/);
      await enter(field(rung, "Source D200"), "2AH");
      await picture(page, "readout: 0042").waitFor();
      assert.match(await rung.innerText(), /ON[^]*Last error 4084H/);
    },
  );

  test(
    "a value that does not fit is refused, and Escape brings the live one back",
    {},
    async ({ page, simulator }) => {
      const source = field(page, "Source R0");
      await enter(source, "65536");
      await page.getByRole("alert").getByText("not a whole number from -32768 to 65535").waitFor();
      assert.equal(await source.getAttribute("aria-invalid"), "true");
      await source.press("Escape");
      assert.equal(await source.inputValue(), "4132");
      assert.deepEqual(await holding(await simulator.modbus(), 0, 1), [0x1024]);
    },
  );

  test(
    "typing outlasts a change from outside, and leaving writes nothing",
    {},
    async ({ page, simulator }) => {
      const client = await simulator.modbus();
      const source = field(page, "Source R0");
      await source.fill("77");
      await client.writeRegister(0, 0x99);
      await item(page, "Rung 2").getByText("0099H").waitFor();
      assert.equal(await source.inputValue(), "77");
      await source.blur();
      assert.equal(await source.inputValue(), "153");
      assert.deepEqual(await holding(client, 0, 1), [0x99]);
    },
  );

  test(
    "32-bit, float and index-pair sources fill both their registers",
    fx3u([{ do: ["DMOV D0 D10", "INT D2 D12", "DMOV Z1 D14"] }]),
    async ({ page, simulator }) => {
      const client = await simulator.modbus();
      await enter(field(page, "Source D0"), "-70000");
      await enter(field(page, "Source D2"), "12.5");
      await enter(field(page, "Source Z1"), "0x12345678");
      await becomes(() => holding(client, 14, 2), [0x5678, 0x1234]);
      assert.deepEqual(await holding(client, 0, 4), [0xee90, 0xfffe, 0x0000, 0x4148]);
      assert.deepEqual((await simulator.api("GET", "plcs/fx/devices/Z1?count=2")).values, [0x5678, 0]);
    },
  );

  test(
    "an indexed source follows its index",
    fx3u([{ do: "MOV D0Z0 D20" }], { D3: 33 }),
    async ({ page, simulator }) => {
      const source = field(page, "Source D0Z0");
      await simulator.api("PUT", "plcs/fx/devices/Z0", { values: [3] });
      await becomes(() => source.inputValue(), "33");
      await enter(source, "34");
      const client = await simulator.modbus();
      await becomes(() => holding(client, 3, 1), [34]);
      await button(page, "Watch D3").click();
      await item(region(page, "Monitor"), "D3").waitFor();

      await simulator.api("PUT", "plcs/fx/devices/Z0", { values: [30000] });
      await becomes(() => item(page, "Rung 1").innerText(), /D0Z0 = out of range/);
      assert.equal(await source.isDisabled(), true);
    },
  );

  test(
    "a delayed rung says that it waits",
    { ...fx3u([{ when: "M0", after: "2s", do: "OUT M1" }]), options: ["--clock", "manual"] },
    async ({ page, simulator }) => {
      await toggle(page, "M0").click();
      await becomes(() => item(page, "Rung 1").innerText(), /WAITING\s+0 runs\s+after 2 s/);
      await simulator.api("POST", "clock", { advance_ms: 2000 });
      await becomes(() => item(page, "Rung 1").innerText(), /ON\s+1 run/);
    },
  );
});
