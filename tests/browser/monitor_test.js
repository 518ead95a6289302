import assert from "node:assert/strict";

import { load } from "./chromium.js";
import { button, enter, field, item, region, toggle, watch } from "./page_parts.js";
import { panelSuite } from "./panel_suite.js";
import { becomes } from "./waiting.js";

// A Fatek's D100 is at holding address 6100.
const d100 = async (client) => (await client.readHoldingRegisters(6100, 2)).data;

function watchedNames(page) {
  return region(page, "Monitor")
    .getByRole("listitem")
    .evaluateAll((all) => all.map((each) => each.ariaLabel));
}

async function readings(page, name, labels) {
  const values = labels.map(async (label) => [label, await field(page, `${name} ${label}`).inputValue()]);
  return Object.fromEntries(await Promise.all(values));
}

panelSuite("monitor", (test) => {
  test("a register shows in every notation, beside its address", {}, async ({ page, simulator }) => {
    await watch(page, "d100");
    const client = await simulator.modbus();
    // 3.14 is 4048F5C3H as a float.
    await client.writeRegisters(6100, [0xf5c3, 0x4048]);
    const expected = {
      Hex: "F5C3H",
      Decimal: "62915",
      Signed: "-2621",
      BCD: "",
      Text: "Ãõ",
      "32-bit": "1078523331",
      Float: "3.14",
    };
    await becomes(() => readings(page, "D100", Object.keys(expected)), expected);
    assert.match(await item(page, "D100").innerText(), /holding 6100 · 406101/);
    const lit = await item(page, "D100").getByRole("button", { pressed: true }).allInnerTexts();
    assert.deepEqual(lit.map(Number), [15, 14, 13, 12, 10, 8, 7, 6, 1, 0]);

    await client.writeRegisters(6100, [0x4148, 0]);
    const swapped = { BCD: "4148", Text: "HA", "Float, swapped": "12.5" };
    await becomes(() => readings(page, "D100", Object.keys(swapped)), swapped);
  });

  test("every notation and every bit can be edited", {}, async ({ page, simulator }) => {
    const client = await simulator.modbus();
    await watch(page, "D100");
    for (const [label, typed, words] of [
      ["Hex", "beef", [0xbeef, 0x1f]],
      ["Decimal", "65535", [0xffff, 0x1f]],
      ["Signed", "-32768", [0x8000, 0x1f]],
      ["BCD", "987", [0x0987, 0x1f]],
      ["Text", "OK", [0x4b4f, 0x1f]],
      ["32-bit", "-2", [0xfffe, 0xffff]],
      ["Float", "-1.5", [0, 0xbfc0]],
      ["Float, swapped", "1", [0x3f80, 0]],
      ["value", "K5", [5, 0]],
    ]) {
      await enter(field(page, `D100 ${label}`), typed);
      await becomes(() => d100(client), words);
    }
    await button(page, "D100 bit 0").click();
    await button(page, "D100 bit 15").click();
    await becomes(() => d100(client), [0x8004, 0]);
  });

  test("what a notation cannot hold is refused, and nothing is written", {}, async ({ page, simulator }) => {
    await watch(page, "D100");
    for (const [label, typed, reason] of [
      ["Hex", "12345", "up to 4 digits"],
      ["Decimal", "1.5", "not a whole number"],
      ["Signed", "-32769", "from -32768 to 65535"],
      ["BCD", "10000", "0 to 9999"],
      ["Text", "€", "2 Latin-1 characters"],
      ["Float", "1e39", "32-bit float"],
      ["value", "", "not a whole number"],
    ]) {
      await enter(field(page, `D100 ${label}`), typed);
      await page.getByRole("alert").getByText(reason).waitFor();
    }
    assert.deepEqual(await d100(await simulator.modbus()), [1234, 0x1f]);
  });

  test("tags are read and written by their type", {}, async ({ page, simulator }) => {
    const client = await simulator.modbus();
    await becomes(() => field(page, "speed value").inputValue(), "12.5");
    await enter(field(page, "speed value"), "3.14");
    await becomes(async () => (await client.readHoldingRegisters(6010, 2)).data, [0xf5c3, 0x4048]);
    await enter(field(page, "message value"), "007");
    await becomes(async () => (await client.readHoldingRegisters(5001, 2)).data, [0x3030, 0x0037]);
    await enter(field(page, "message value"), "");
    await becomes(async () => (await client.readHoldingRegisters(5001, 2)).data, [0, 0]);
    await enter(field(page, "digits value"), "10000");
    await page.getByRole("alert").getByText("0 to 9999").waitFor();
  });

  test(
    "a typed tag shows its scale, and a bit is a switch",
    { scenario: "weigh-station" },
    async ({ page, simulator }) => {
      await watch(page, "total");
      await enter(field(page, "total value"), "7000.1");
      await becomes(() => field(page, "total Decimal").inputValue(), "70001");
      assert.match(await item(page, "total").innerText(), /int32 at D4[^]*Sum of the accepted loads/);
      await watch(page, "M50");
      await toggle(page, "M50 value").click();
      await becomes(async () => (await simulator.api("GET", "plcs/scale/devices/M50")).values, [1]);
    },
  );

  test("ranges count as the vendor does, and mistakes are explained", { plc: "wecon" }, async ({ page }) => {
    await becomes(() => watchedNames(page), ["D200", "K4Y0"]);
    await watch(page, "Y6-Y11");
    await becomes(() => watchedNames(page), ["D200", "K4Y0", "Y6", "Y7", "Y10", "Y11"]);
    await watch(page, "X8");
    await page.getByRole("alert").getByText("Did you mean X10?").waitFor();
    await watch(page, "D0-D19");
    await page.getByRole("alert").getByText("24 values at most").waitFor();
  });

  test(
    "the last register, a 32-bit counter and a device with no address all show",
    {},
    async ({ page, simulator }) => {
      await watch(page, "D4095");
      await becomes(() => item(page, "D4095").innerText(), /no Modbus address[^]*Hex/);
      assert.equal(await field(page, "D4095 Float").count(), 0);
      await watch(page, "C200");
      await button(page, "C200 bit 31").click();
      await becomes(() => field(page, "C200 Signed").inputValue(), "-2147483648");
      assert.deepEqual((await (await simulator.modbus()).readHoldingRegisters(9700, 2)).data, [0, 0x8000]);
    },
  );

  test("a change flashes, and is drawn in the trend", {}, async ({ page, simulator }) => {
    const client = await simulator.modbus();
    const presses = field(page, "presses value");
    await presses.waitFor();
    await page.evaluate(() => {
      const animate = Element.prototype.animate;
      window.flashed = new Set();
      Element.prototype.animate = function (...given) {
        window.flashed.add(this.ariaLabel);
        return animate.apply(this, given);
      };
    });
    for (const value of [40, 10]) {
      await client.writeRegister(1, value);
      await becomes(() => presses.inputValue(), String(value));
    }
    const flashed = await page.evaluate(() => [...window.flashed]);
    assert.ok(flashed.includes("presses value") && !flashed.includes("speed value"));

    const trend = item(page, "presses").getByRole("img", { name: "from 0 to 40" });
    const outline = await trend.locator("path").getAttribute("d");
    const [foot, top, last] = [...outline.matchAll(/,([\d.]+)/g)].map(([, y]) => Number(y));
    assert.equal((foot - last) / (foot - top), 10 / 40);
  });

  test("each PLC keeps its watches across a reload", {}, async ({ page }) => {
    await button(page, "Stop watching message").click();
    await watch(page, "R7");
    await item(page, "R7").waitFor();
    await page.getByRole("link", { name: "idec" }).first().click();
    await becomes(() => watchedNames(page), ["D10", "D20"]);
    await page.goBack();
    await load(page, page.url());
    await becomes(() => watchedNames(page), ["digits", "presses", "speed", "R7"]);
  });
});
