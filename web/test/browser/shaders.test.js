// The playground's shaders, and the example that floats a boat.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";

import { Recipe, shader } from "lanenoise";

import { read, ROOT, scratch } from "../support.js";
import { serve } from "./chromium.js";
import { browser, decode, drawn, islands, linkTo, save, visit } from "./playground.js";

visit("the layer that is shown is saved as a shader", linkTo(islands, { plane: "side" }), async (page) => {
  await drawn(page);
  await page.click("#open-shading");
  await page.selectOption("#shader-language", "glsl");
  await page.selectOption("#shader-precision", "fast");
  await page.check("#self-test");
  const recipe = new Recipe(islands);
  const options = { language: "glsl", precision: "fast", dimensions: 3, selfTest: true, namesFrom: recipe };
  assert.ok(String(await save(page, "save-shader")) === shader(recipe.layer(recipe.output), options));
});

visit(
  "a shader of rivers is refused by name",
  linkTo(read("recipes/valleys.toml"), { step: 1 }),
  async (page) => {
    await drawn(page);
    await page.click("#open-shading");
    await page.click("#save-shader");
    await page.locator("#message.error", { hasText: "`rivers`" }).waitFor();
    assert.ok(await page.locator("#shading").isHidden());
  },
);

test("the boat's page draws its water, and the device passes the self-test", async () => {
  const [site, page, faults] = [
    await serve(join(ROOT, "web/examples/boat"), scratch()),
    await browser.newPage(),
    [],
  ];
  page.on("pageerror", (error) => faults.push(error));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  try {
    await page.setViewportSize({ width: 480, height: 320 });
    await page.goto(site.url);
    await page.getByText("has the CPU's bits").waitFor({ timeout: 120_000 });
    const { data } = decode(await page.locator("canvas").screenshot({ timeout: 120_000 }));
    assert.ok(new Set(data.filter((_, i) => i % 4 === 1)).size > 60);
    assert.deepEqual(faults, []);
  } finally {
    await page.close();
    await site.close();
  }
});
