// What the tests share.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const COMMAND = process.env.LANENOISE_COMMAND ?? join(ROOT, "target/release/lanenoise");
export const read = (path) => readFileSync(join(ROOT, path), "utf8");
export const goldenText = () =>
  ["vectors", "language", "terrain", "maps", "placed", "rivers"]
    .map((name) => read(`tests/golden/${name}.txt`))
    .join("");

const temporary = mkdtempSync(join(tmpdir(), "lanenoise-"));
process.on("exit", () => rmSync(temporary, { recursive: true, force: true }));

/** A directory that lasts as long as the process. */
export const scratch = () => mkdtempSync(join(temporary, "test-"));

export function command(cwd, ...words) {
  return execFileSync(COMMAND, words, { cwd, encoding: "utf8", stdio: "pipe" });
}

export function assertSameBits(got, want, what) {
  assert.equal(got.length, want.length, what);
  const [a, b] = [got, want].map(
    (floats) => new Uint32Array(floats.buffer, floats.byteOffset, floats.length),
  );
  const at = a.findIndex((bits, i) => bits !== b[i]);
  if (at >= 0) assert.fail(`${what}: sample ${at} is ${a[at].toString(16)}, not ${b[at].toString(16)}`);
}
