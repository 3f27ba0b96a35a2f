// Runs the cases that tests/shaders/devices.rs writes in Chromium: WGSL in WebGPU, or GLSL in WebGL 2.
// Usage: node shaders.js FOLDER wgsl|glsl [FIRST STEP]. `.ci/shaders` calls this.

import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

import { launch, serve } from "../browser/chromium.js";

const [folder, language, first = 0, step = 1] = process.argv.slice(2);
const cases = readdirSync(folder)
  .filter((name) => name.endsWith(".json"))
  .sort()
  .map((name) => JSON.parse(readFileSync(join(folder, name), "utf8")))
  .filter((own, place) => own.is_for_all || place % Number(step) === Number(first))
  // Its software device does not fuse.
  .filter(({ name }) => !name.startsWith("fused"));

const built = mkdtempSync(join(tmpdir(), "lanenoise-"));
const site = await serve(fileURLToPath(new URL(".", import.meta.url)), built);
const browser = await launch("--enable-unsafe-webgpu", "--disable-gpu-watchdog");
try {
  const [page, times] = [await browser.newPage(), []];
  await page.goto(site.url);
  for (const { name, inputs, answers, [language]: source } of cases) {
    const start = performance.now();
    const found = await page.evaluate(([own, ...rest]) => window[own](...rest), [language, source, inputs]);
    times.push([Math.round((performance.now() - start) / 100) / 10, name]);
    for (const row of [...answers.keys()].filter((row) => found[row] !== answers[row]).slice(0, 3)) {
      const hex = (...words) => words.map((word) => word.toString(16)).join(" ");
      console.log(
        `${name} at ${hex(...inputs.slice(12 * row, 12 * row + 9))}: ${hex(found[row])}, not ${hex(answers[row])}`,
      );
      process.exitCode = 1;
    }
  }
  const [seconds, slowest] = [
    times.reduce((sum, [own]) => sum + own, 0),
    times.sort((a, b) => b[0] - a[0]).slice(0, 3),
  ];
  console.log(
    `${language} in Chromium: ${cases.length} shaders; ${Math.round(seconds)} s; the slowest: ${slowest.join("; ")}`,
  );
  if (cases.length === 0) process.exitCode = 1;
} finally {
  await Promise.all([browser.close(), site.close()]);
  rmSync(built, { recursive: true });
}
