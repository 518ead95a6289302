// Waiting on conditions.

import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";

/** Long enough for a sanitized build on a busy machine; only a failing test waits this long. */
export const patienceMs = 30_000;

/**
 * Tries `check` until it stops throwing.
 * @param {() => Promise<void>} check
 */
async function retry(check) {
  const deadline = Date.now() + patienceMs;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await setTimeout(25);
  }
}

/**
 * @param {string} what
 * @param {() => unknown} holds
 */
export function until(what, holds) {
  return retry(async () => assert.ok(await holds(), `gave up waiting until ${what}`));
}

/**
 * Waits until `read` gives `expected`, or a text that matches it.
 * @param {() => unknown} read
 * @param {unknown} expected
 */
export function becomes(read, expected) {
  const compare = expected instanceof RegExp ? assert.match : assert.deepEqual;
  return retry(async () => compare(await read(), expected));
}
