// The playground shows each recipe and layer in a way that suits it, and says only what still holds.

import assert from "node:assert/strict";

import { command, read, ROOT } from "../support.js";
import {
  append,
  assertMatchesCommand,
  decode,
  drawn,
  flat,
  linkTo,
  picture,
  recipe,
  save,
  shows,
  text,
  type,
  visit,
} from "./playground.js";

const [alps, atlas] = ["recipes/alps.toml", "benches/worlds/atlas.toml"].map(read);

async function colours(page) {
  const { data } = decode(Buffer.from((await picture(page)).split(",")[1], "base64"));
  return new Set(data.filter((_, i) => i % 4 === 0));
}

visit(
  "a layer gets levels that show it, whatever its bounds",
  linkTo(alps, { step: 3, look: "grey" }),
  async (page) => {
    for (const layer of ["steep", "forest"]) {
      await page.click(`#graph button[title="${layer}"]`);
      await shows(page, layer);
      const greys = await colours(page);
      assert.ok(Math.max(...greys) - Math.min(...greys) > 150, `${layer}: ${[...greys]}`);
    }
  },
);

visit(
  "a large recipe's times are listed, and the graph's tools follow the recipe",
  linkTo(atlas, { step: 16, look: "grey" }),
  async (page) => {
    await drawn(page);
    await page.locator('#time[aria-busy="false"]').waitFor({ timeout: 120_000 });
    await page.getByRole("button", { name: "All…" }).click();
    const column = (place) => page.locator(`#time-rows td:nth-child(${place})`).allTextContents();
    const shares = (await column(2)).map(parseFloat);
    assert.ok(shares.length > 100 && shares.every((share, i) => i === 0 || share <= shares[i - 1]));
    await page.click("#by-name");
    const names = await column(1);
    assert.deepEqual(names, names.toSorted(new Intl.Collator(undefined, { numeric: true }).compare));
    await page.locator("#time-rows button").first().click();
    await shows(page, names[0]);

    await page.click("#to-output");
    await shows(page, "world");
    // The second press comes before the first has been drawn.
    await page.evaluate(() =>
      ['#graph button[title="rugged"]', "#to-output"].forEach((it) => document.querySelector(it).click()),
    );
    await drawn(page);
    assert.equal(await text(page, "layer"), "world");

    await page.fill("#search", "rugged");
    assert.match(await text(page, "found"), /found/);
    await page.click("#enlarge");
    await page.selectOption("#examples", { label: "An island" });
    await shows(page, "island");
    assert.equal(await text(page, "found"), "");
    await page.click("#enlarge");
    assert.ok(await page.locator("#graph-tools").isHidden());
  },
);

visit("a globe's values are counted by area, and it stays in sight", "", async (page) => {
  await page.selectOption("#examples", { label: "planet" });
  await drawn(page);
  await page.click("#zoom-out");
  await drawn(page);
  const mean = Number(/mean (\S+)/.exec(await page.locator("#spread span").nth(1).textContent())[1]);
  const wanted = parseFloat(
    /mean\s+(\S+)/.exec(command(ROOT, ..."stats --recipe planet --sphere 1000".split(" ")))[1],
  );
  assert.ok(Math.abs(mean - wanted) < 0.01, `${mean} for ${wanted}`);
  for (let presses = 0; presses < 30; presses++) await page.locator("#map").press("ArrowDown");
  await drawn(page);
  assert.ok((await colours(page)).size > 20);
});

visit("a pasted recipe is shown as a slice or a globe where that suits it", "", async (page) => {
  await drawn(page);
  for (const [name, plane] of Object.entries({ caves: "side", planet: "globe", islands: "map" })) {
    await type(page, read(`recipes/${name}.toml`).replace(/seed = \d+/, "seed = 99"));
    await drawn(page);
    assert.equal(await page.inputValue("#plane"), plane);
  }
});

visit(
  "a heightmap that is clipped or nearly flat gets a warning",
  linkTo(flat("waves", "sin(x / 9)"), {}),
  async (page) => {
    const warning = async (low, high) => {
      await page.fill("#low", low);
      await page.fill("#high", high);
      await drawn(page);
      await save(page, "save-heightmap");
      return text(page, "export-warning");
    };
    assert.match(await warning("-1", "0.5"), /^\d+ samples are clipped/);
    assert.match(await warning("-1", "500"), /use only \d+ of 65,536 levels/);
    assert.equal(await warning("-1", "1"), "");
  },
);

visit("a refusal goes once its cause has", "", async (page) => {
  await drawn(page);
  await page.evaluate(() =>
    ["#plane", "#save-heightmap"].forEach((id) => {
      const control = document.querySelector(id);
      if (id === "#plane") Object.assign(control, { value: "xy" }).dispatchEvent(new Event("change"));
      else control.click();
      window.refusal = document.getElementById("message").textContent;
    }),
  );
  assert.match(await page.evaluate(() => window.refusal), /^There is no heightmap/);
  await page.locator("#message.hint").waitFor();
});

visit(
  "Tab accepts a completion, and the keyboard gets the read-out",
  linkTo(flat("x", "x"), {}),
  async (page) => {
    await drawn(page);
    await page.locator("#map").press("ArrowRight");
    await page.locator("#readout", { hasText: /^x 64 +y 0 +value 64$/ }).waitFor();

    await append(page, "b = { ");
    await page.keyboard.type("gull");
    // The editor ignores a choice that comes right after the list opens.
    await page
      .locator(".cm-completionLabel")
      .first()
      .waitFor()
      .then(() => page.waitForTimeout(150));
    await page.keyboard.press("Tab");
    assert.match(await recipe(page), /b = { gullies$/);
  },
);

visit(
  "on a phone, each control is as tall as a fingertip",
  linkTo(alps, {}),
  async (page) => {
    await drawn(page);
    const low = await page
      .locator("button:not(#graph *), select, input")
      .evaluateAll((all) =>
        all.filter((it) => it.checkVisibility() && it.offsetHeight < 44).map((it) => it.outerHTML),
      );
    assert.deepEqual(low, []);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  },
  { viewport: { width: 412, height: 900 }, hasTouch: true, isMobile: true },
);

visit(
  "a relief has the command's rivers and lakes",
  linkTo(read("recipes/valleys.toml"), { across: 700, down: -600, step: 2 }),
  (page) => assertMatchesCommand(page),
);
