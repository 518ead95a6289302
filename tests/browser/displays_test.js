import assert from "node:assert/strict";

import { display, litSegments, picture } from "./page_parts.js";
import { panelSuite } from "./panel_suite.js";
import { becomes } from "./waiting.js";

// 0-9 as the manuals draw them, with a at the top, b to f clockwise, and g in the middle. Their 7 has a serif.
const numerals = ["abcdef", "bc", "abdeg", "abcdg", "bcfg", "acdfg", "acdefg", "abcf", "abcdefg", "abcdfg"];
const fatekDigits = [...numerals, "g", "adefg", "bcefg", "deg", "defg", ""];
const segdDigits = [...numerals, "abcefg", "cdefg", "adef", "bcdeg", "adefg", "aefg"];

const zeroToF = [0xcdef, 0x89ab, 0x4567, 0x0123];
const oneBitEach = Array.from({ length: 16 }, (_, bit) => 1 << bit);

/** A Fatek with one display, named "shown", whose registers start at holding address 100. */
function board(type, digits, more = {}) {
  const displays = [{ name: "shown", type, at: "R100", digits }];
  return { scenario: [{ name: "board", profile: "fatek-fbs", displays, ...more }] };
}

/**
 * Where each segment of the first digit is drawn, as a column and a row of a grid that is `size` cells a side.
 * The slant is taken out.
 */
function placesOfSegments(page, size) {
  return display(page, "shown")
    .locator("g")
    .first()
    .evaluate((digit, cells) => {
      const boxes = [...digit.children]
        .filter((segment) => segment.dataset.segment !== "point")
        .map((segment) => [segment.dataset.segment, segment.getBBox()]);
      const cell = (box, start, extent) => {
        const centres = boxes.map(([, each]) => each[start] + each[extent] / 2);
        const [low, high] = [Math.min(...centres), Math.max(...centres)];
        return Math.round(((box[start] + box[extent] / 2 - low) / (high - low)) * (cells - 1));
      };
      const grid = Array.from({ length: cells }, () => Array(cells).fill(" "));
      for (const [name, box] of boxes) grid[cell(box, "y", "height")][cell(box, "x", "width")] = name;
      return grid.map((row) => row.join(""));
    }, size);
}

panelSuite("displays", (test) => {
  test("a Modbus write lights the demo's greeting", {}, async ({ page, simulator }) => {
    await picture(page, "banner: blank").waitFor();
    await (await simulator.modbus()).writeCoil(2100, true);
    const welcome = ["cdghnp", "abefghi", "efgh", "abefgh", "abcdefgh", "cdghkm", "abefghi", ""];
    await becomes(() => litSegments(page, "banner"), welcome);
    await picture(page, "banner: WELCOME").waitFor();
    assert.match(await display(page, "banner").innerText(), /R3904-R3911 holding 3904 · 403905/);
  });

  test(
    "each of 16 bits lights its own segment, in its place",
    board("16-segment", 16),
    async ({ page, simulator }) => {
      await (await simulator.modbus()).writeRegisters(100, oneBitEach);
      await becomes(() => litSegments(page, "shown"), [..."ponmlkjihgfedcba"]);
      assert.deepEqual(await placesOfSegments(page, 5), [" a b ", "hklmc", " i j ", "gpond", " f e "]);
    },
  );

  test(
    "a 7-segment byte has the point in bit 7 and a in bit 6",
    board("7-segment", 8),
    async ({ page, simulator }) => {
      const client = await simulator.modbus();
      await client.writeRegisters(100, [0x0201, 0x0804, 0x2010, 0x8040]);
      await becomes(() => litSegments(page, "shown"), [...".abcdefg"]);
      assert.deepEqual(await placesOfSegments(page, 5), ["  a  ", "f   b", "  g  ", "e   c", "  d  "]);

      await client.writeRegisters(100, [0x6d33, 0x30fe, 0, 0]);
      await picture(page, "shown: 10.24").waitFor();
      assert.deepEqual(await litSegments(page, "shown"), ["", "", "", "", "bc", ".abcdef", "abdeg", "bcfg"]);
    },
  );

  test(
    "TDSP draws all 16 nibbles",
    board("7-segment", 16, { program: [{ do: "TDSP 2 R0 0 16 R100 0" }] }),
    async ({ page, simulator }) => {
      await (await simulator.modbus()).writeRegisters(0, zeroToF);
      await becomes(() => litSegments(page, "shown"), fatekDigits);
    },
  );

  test(
    "a decoded display draws all 16 nibbles",
    board("7-segment-decoded", 16),
    async ({ page, simulator }) => {
      await (await simulator.modbus()).writeRegisters(100, zeroToF);
      await becomes(() => litSegments(page, "shown"), fatekDigits);
      await picture(page, "shown: 0123456789-EHct").waitFor();
    },
  );

  test("SEGD draws all 16 nibbles on eight outputs", { plc: "fx" }, async ({ page, simulator }) => {
    await simulator.api("PUT", "plcs/fx/devices/M1", { values: [1] });
    for (const [nibble, segments] of segdDigits.entries()) {
      await simulator.api("PUT", "plcs/fx/devices/D0", { values: [nibble] });
      await becomes(() => litSegments(page, "digit"), [segments]);
    }
    await picture(page, "digit: F").waitFor();
  });

  test(
    "a text runs left to right, and dims what follows its end",
    board("text", 6),
    async ({ page, simulator }) => {
      await (await simulator.modbus()).writeRegisters(100, [0x623c, 0x00e9, 0x075a]);
      await picture(page, "shown: <bé").waitFor();
      const cells = await display(page, "shown")
        .locator("text")
        .evaluateAll((all) => all.map((cell) => [cell.textContent, getComputedStyle(cell).opacity === "1"]));
      assert.deepEqual(
        cells.map(([text]) => text),
        ["<", "b", "é", "", "Z", "·"],
      );
      assert.deepEqual(
        cells.map(([, bright]) => bright),
        [true, true, true, true, false, false],
      );
    },
  );

  test("a row of LEDs has bit 0 on the right", board("leds", 6), async ({ page, simulator }) => {
    await (await simulator.modbus()).writeRegister(100, 0b001011);
    await becomes(() => litSegments(page, "shown"), ["", "", "lamp", "", "lamp", "lamp"]);
    await picture(page, "shown: 001011").waitFor();
  });
});
