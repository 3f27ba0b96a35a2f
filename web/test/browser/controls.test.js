// What each of the playground's controls does.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

import { unzipSync } from "fflate";
import { Noise } from "lanenoise";

import { COMMAND, read, ROOT, scratch } from "../support.js";
import { drag, middle, swipe } from "./hands.js";
import {
  assertMatchesCommand,
  browser,
  decode,
  drawn,
  drop,
  islands,
  linkTo,
  picture,
  recipe,
  save,
  site,
  text,
  type,
  visit,
} from "./playground.js";

const PHONE = { viewport: { width: 412, height: 900 }, hasTouch: true, isMobile: true };
const [alps, island, atlas] = [
  "recipes/alps.toml",
  "examples/island/island.toml",
  "benches/worlds/atlas.toml",
].map(read);
const SKETCH = join(ROOT, "examples/island/sketch.png");
const SMALL = `version = 1
[parameters]
sea = { value = 0.25, range = [0, 1] }
rounds = { value = 3, range = [1, 8] }
half = "sea / 2"
[layers.land]
noise = "perlin"
seed = 7
frequency = 0.01
octaves = 2
amplitude = 1
offset = "-sea"
`;

const number = (page, key) =>
  middle(page.locator(".cm-line", { hasText: new RegExp(`^${key} =`) }).locator(".draggable"));
const valueOf = async (page, key) =>
  Number(new RegExp(`${key} = (?:{ value = )?([-\\d.]+)`).exec(await recipe(page))[1]);

visit(
  "a dragged number keeps its limits, and one undo takes the drag back",
  linkTo(SMALL, {}),
  async (page) => {
    await drawn(page);
    await drag(page, await number(page, "frequency"), -60);
    const frequency = await valueOf(page, "frequency");
    assert.ok(frequency > 0.005 && frequency < 0.008, String(frequency));
    await drag(page, await number(page, "amplitude"), 40);
    assert.equal(await valueOf(page, "amplitude"), 1.1);
    const before = await recipe(page);
    await drag(page, await number(page, "octaves"), 90);
    await drag(page, await number(page, "seed"), -100);
    await page.keyboard.press("ControlOrMeta+z");
    await page.keyboard.press("ControlOrMeta+z");
    assert.equal(await recipe(page), before);
    await drag(page, await number(page, "octaves"), -100);
    assert.equal(await valueOf(page, "octaves"), 1);
  },
);

visit("a parameter's slider writes its number", linkTo(SMALL, {}), async (page) => {
  await drawn(page);
  const [first, sea] = [await picture(page), page.getByRole("slider", { name: "sea" })];
  assert.deepEqual(await page.locator("#parameters span").allTextContents(), ["sea", "rounds"]);
  await drag(page, await middle(sea), 40);
  await drawn(page);
  assert.ok((await valueOf(page, "sea")) > 0.6 && (await picture(page)) !== first);
  await page.locator(".cm-content").press("ControlOrMeta+z");
  await drawn(page);
  await page.getByRole("slider", { name: "rounds" }).press("ArrowRight");
  assert.equal(await recipe(page), SMALL.replace("value = 3", "value = 4"));
});

visit(
  "a finger moves numbers, sliders and slices",
  linkTo(SMALL, { plane: "xy" }),
  async (page) => {
    await drawn(page);
    await swipe(page, [await number(page, "amplitude"), 82]);
    assert.equal(await valueOf(page, "amplitude"), 1.2);
    await drawn(page);
    await swipe(page, [await middle(page.getByRole("slider", { name: "sea" })), 60]);
    assert.ok((await valueOf(page, "sea")) > 0.6);
    // The slider reaches 256 to each side, however long the finger stays.
    await swipe(page, [await middle(page.locator("#depth-slider")), 30]);
    const depth = Number(await page.inputValue("#depth"));
    assert.ok(depth > 60 && depth < 200, String(depth));
  },
  PHONE,
);

visit(
  "keys, choices, functions and layers are completed and explained",
  linkTo(SMALL, {}),
  async (page) => {
    const offer = async (typed, label) => {
      await page.keyboard.type(typed);
      const option = page.locator(".cm-completionLabel", { hasText: new RegExp(`^${label}$`) });
      // The editor ignores a choice that comes right after the list opens.
      await option.waitFor().then(() => page.waitForTimeout(150));
      return option;
    };
    await page.locator(".cm-content").press("ControlOrMeta+End");
    await (await offer("gull", "gullies")).click();
    assert.match(await text(page, "help"), /^gullies = .*Cuts branching gullies/);
    await offer(" = { dep", "depth");
    await page.keyboard.press("Enter");
    await (await offer(' = "smooths', "smoothstep")).tap();
    assert.match(await text(page, "help"), /^smoothstep\(low, high, value\): /);
    await (await offer("(0, 1, lan", "land")).click();
    assert.match(await text(page, "help"), /^land: noise = "perlin", seed = 7/);
    await (await offer(')" }\nfractal = "rid', "ridged")).click();
    assert.equal(
      await recipe(page),
      `${SMALL}gullies = { depth = "smoothstep(0, 1, land)" }\nfractal = "ridged`,
    );
  },
  { hasTouch: true },
);

const ISLAND_VIEW = { across: 2016, down: 2016, step: 12, heightScale: 1 };

visit(
  "an image stays with its draft, is in the download, and is not in a link",
  linkTo(island, ISLAND_VIEW),
  async (page) => {
    await page.locator("#message", { hasText: "sketch.png is missing" }).waitFor();
    await drop(page, { "sketch.png": readFileSync(SKETCH) });
    await page.locator("#layer", { hasText: "height" }).waitFor();
    await assertMatchesCommand(page);
    const [first, archive] = [await picture(page), join(scratch(), "recipe.zip")];
    assert.deepEqual(
      Buffer.from(unzipSync(await save(page, "save-recipe", archive))["sketch.png"]),
      readFileSync(SKETCH),
    );

    await page.goto("about:blank");
    await page.goto(site.url);
    await drawn(page);
    assert.equal(await picture(page), first);

    await page.click("#share");
    await page.locator("#share", { hasText: "Copied" }).waitFor();
    assert.match(await text(page, "message"), /does not hold sketch.png/);
    const other = await browser.newPage();
    await other.goto(await page.evaluate(() => navigator.clipboard.readText()));
    await other.locator("#message", { hasText: "sketch.png is missing" }).waitFor();
    await other.setInputFiles("#picker", archive);
    await other.locator("#layer", { hasText: "height" }).waitFor();
    await other.close();

    await page.getByRole("button", { name: "Remove sketch.png" }).press("Enter");
    await page.locator("#message", { hasText: "sketch.png is missing" }).waitFor();
  },
);

visit("a recipe that is dropped or pasted with its sketch shows all of it, in metres", "", async (page) => {
  const showsIsland = async () => {
    await page.locator("#command", { hasText: "--height-scale 1 " }).waitFor();
    await assertMatchesCommand(page);
    const [, width, height, left, top, step] = /(\d+)x(\d+) --start (\S+),(\S+) --step (\S+)/
      .exec(await text(page, "command"))
      .map(Number);
    assert.ok(Math.max(left, top) <= 0 && Math.min(left + width, top + height) * step >= 4032);
    assert.ok(height * step < 1.5 * 4032);
  };
  await drawn(page);
  await page.setInputFiles("#picker", [SKETCH, join(ROOT, "examples/island/island.toml")]);
  await showsIsland();
  assert.deepEqual(await page.locator("#files button").allTextContents(), ["sketch.png ×"]);

  await page.selectOption("#examples", { label: "canyons" });
  await page.locator("#layer", { hasText: "world" }).waitFor();
  await type(page, island);
  await page.locator("#message", { hasText: "sketch.png is missing" }).waitFor();
  await page.setInputFiles("#picker", SKETCH);
  await showsIsland();
});

visit(
  "a part is picked by touch, and a bad file is named",
  linkTo("version = 1\nlayers.it.use = 'parts/isles.toml'", {}),
  async (page) => {
    const pick = async (name, contents) => {
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.tap("#add-file")]);
      await chooser.setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(contents) });
    };
    await page.locator("#message", { hasText: "parts/isles.toml is missing" }).waitFor();
    await pick("isles.toml", islands);
    await page.locator("#layer", { hasText: "it" }).waitFor();
    await pick("photo.jpg", "x");
    await page.locator("#message", { hasText: "takes PNG images" }).waitFor();
    await pick("cut.png", readFileSync(SKETCH).subarray(0, 900));
    await page.locator("#message", { hasText: "cannot read the image cut.png" }).waitFor();
    await page.getByRole("button", { name: "Remove cut.png" }).tap();
    await page.locator("#message.hint").waitFor();
  },
  PHONE,
);

visit(
  "a recipe's colours match the command, and a mask is in grey with no relief",
  linkTo(alps, { step: 3 }),
  async (page) => {
    await assertMatchesCommand(page);
    await page.selectOption("#look", "colour");
    await assertMatchesCommand(page);
    await page.click('#graph button[title="rock"]');
    assert.equal(await page.inputValue("#look"), "grey");
    await drawn(page);
    assert.ok(await page.locator('#look [value="relief"]').isDisabled());
    await page.click('#graph button[title="carved"]');
    await drawn(page);
    assert.ok(await page.locator('#look [value="relief"]').isEnabled());
    await page.click("#to-output");
    assert.equal(await page.inputValue("#look"), "colour");
  },
);

visit(
  "a list of roads is picked, and a bad row is named",
  linkTo("version = 1\nlayers.it.path = { file = 'roads.csv', reach = 60 }", {}),
  async (page) => {
    const pick = (rows) =>
      page.setInputFiles("#picker", { name: "roads.csv", mimeType: "text/csv", buffer: Buffer.from(rows) });
    await page.locator("#message", { hasText: "roads.csv is missing" }).waitFor();
    await pick("x,y\n0,0\n400,north");
    await page.locator("#message", { hasText: "roads.csv:3" }).waitFor();
    await pick("x,y\n0,0\n400,90");
    await page.locator("#layer", { hasText: "it" }).waitFor();
    await drawn(page);
    assert.deepEqual(await page.locator("#files button").allTextContents(), ["roads.csv ×"]);
  },
);

visit(
  "points lie over the map, and their command lists as many",
  linkTo(alps, { step: 3 }),
  async (page) => {
    await drawn(page);
    await page.tap("#scatter");
    await page.locator("#count", { hasText: "in view" }).waitFor();
    await page.selectOption("#density", "meadow");
    await page.fill("#spacing", "25");
    await drawn(page);
    const assertListsAsMany = async () => {
      const words = (await text(page, "command"))
        .split("\n")[1]
        .replace("recipe.toml", "alps")
        .split(" ")
        .slice(1);
      const printed = execFileSync(COMMAND, words, { cwd: scratch(), encoding: "utf8" });
      await page.locator("#count", { hasText: new RegExp(`^${/\d+/.exec(printed)[0]} in view$`) }).waitFor();
    };
    await assertListsAsMany();
    await page.tap("#add-kind");
    await page.selectOption("#density", "forest");
    await page.fill("#spacing", "15");
    await page.locator("#command", { hasText: "--layers=meadow,forest --spacing 25,15" }).waitFor();
    await assertListsAsMany();
    await page.getByRole("button", { name: "Remove meadow" }).tap();
    await page.locator("#command", { hasText: "--layer=forest --spacing 15" }).waitFor();
    await assertListsAsMany();
    const dotted = await picture(page);
    await page.fill("#spacing", "1");
    await page.locator("#count", { hasText: "zoom in" }).waitFor();
    await drawn(page);
    assert.notEqual(await picture(page), dotted);
    await page.locator("#scatter").press("Enter");
    assert.ok(await page.locator("#scattering").isHidden());
  },
  { hasTouch: true },
);

visit("a globe has the command's heightmap, and turns in 3D", "", async (page) => {
  await page.selectOption("#examples", { label: "planet" });
  await page.fill("#radius", "900");
  await drawn(page);
  const [heights, directory] = [decode(await save(page, "save-heightmap")), scratch()];
  const words = (await text(page, "export-command")).replace("recipe.toml", "planet").split(" ").slice(1);
  execFileSync(COMMAND, words, { cwd: directory });
  assert.ok(
    words.includes("900") &&
      Buffer.from(heights.data.buffer).equals(
        Buffer.from(decode(readFileSync(join(directory, "heightmap.png"))).data.buffer),
      ),
  );
  await page.click("#end-export");

  await page.click("#solid");
  const terrain = page.locator('#terrain[aria-busy="false"]');
  const first = await terrain.screenshot();
  assert.ok(new Set(decode(first).data).size > 150);
  await terrain.press("ArrowLeft");
  assert.notDeepEqual(await terrain.screenshot(), first);
});

visit(
  "the 3D view cannot be lost",
  "",
  async (page) => {
    await drawn(page);
    await page.tap("#solid");
    const terrain = page.locator('#terrain[aria-busy="false"]');
    const centre = async () => {
      const { data, width, height } = decode(await terrain.screenshot());
      return [...data.subarray(4 * (width * (height >> 1) + (width >> 1))).subarray(0, 3)];
    };
    const first = await centre();
    await swipe(page, [await middle(terrain), 90]);
    assert.notDeepEqual(await centre(), first);
    await page.keyboard.down("Shift");
    await drag(page, await middle(terrain), 330, 150);
    await page.keyboard.up("Shift");
    assert.notDeepEqual(await centre(), [20, 23, 28]);
    await page.tap("#home");
    assert.deepEqual(await centre(), first);
  },
  { hasTouch: true, viewport: { width: 920, height: 600 } },
);

visit("caves show rock and air, and a pasted recipe starts afresh", "", async (page) => {
  await page.selectOption("#examples", { label: "caves" });
  await drawn(page);
  const { data } = decode(Buffer.from((await picture(page)).split(",")[1], "base64"));
  assert.equal(new Set(data.filter((_, i) => i % 4 === 0)).size, 2);
  await page.click('#graph button[title="hills"]');
  await page.fill("#low", "-0.5");
  await type(page, SMALL.replace("layers.land", "layers.hills"));
  await drawn(page);
  assert.match(
    await text(page, "command"),
    /^lanenoise render --recipe recipe.toml --size \d+x\d+ --start -?\d+,-?\d+ --step \S+ --map relief/,
  );
});

visit(
  "a graph of 400 layers is searched, zoomed and followed",
  linkTo(atlas, { step: 16, look: "grey" }),
  async (page) => {
    await drawn(page);
    const box = (name) => page.locator(`#graph button[title="${name}"]`);
    const width = async () => (await box("world").boundingBox()).width;
    const shows = (name) => page.locator("#layer", { hasText: new RegExp(`^${name}$`) }).waitFor();
    assert.ok((await page.locator("#graph button").count()) > 390);
    const shares = await page
      .locator("#graph button")
      .evaluateAll((all) => all.map((it) => Number(it.style.getPropertyValue("--share"))));
    assert.ok(Math.abs(shares.reduce((a, b) => a + b) - 1) < 0.01 && /%/.test(await text(page, "time")));

    await page.fill("#search", "RUGGED");
    await page.keyboard.press("Enter");
    await shows("rugged");
    const [pane, own] = [await page.locator("#graph").boundingBox(), await box("rugged").boundingBox()];
    assert.ok(own.y > pane.y && own.y < pane.y + pane.height);
    await page.fill("#search", "");
    await box("rugged").press("ArrowRight");
    await shows("world");
    await page.locator("#links button", { hasText: /^relief$/ }).tap();
    await shows("relief");
    await page.tap("#to-output");
    await shows("world");

    const first = await width();
    await page.click("#graph-in");
    await page.locator("#graph-in").press("Enter");
    await page.tap("#graph-out");
    assert.ok(Math.abs((await width()) / first - 1.4) < 0.01);
    const [x, y] = await middle(page.locator("#graph"));
    await swipe(page, [[x - 90, y], 60], [[x + 90, y], -60]);
    assert.ok((await width()) < first);
    await page.click("#graph-fit");
    assert.ok(await page.locator("#graph").evaluate((pane) => pane.scrollHeight <= pane.clientHeight));
    await page.click("#enlarge");
    assert.ok((await page.locator("#graph").boundingBox()).height > 2 * pane.height);
  },
  { hasTouch: true },
);

visit(
  "all of a middling graph is in view, and no line passes behind a box",
  linkTo(read("benches/worlds/continents.toml"), {}),
  async (page) => {
    await drawn(page);
    const [hidden, crossings] = await page.locator("#graph").evaluate((pane) => {
      const boxes = [...pane.querySelectorAll("button")];
      const isInside = ({ x, y }, { offsetLeft, offsetTop }) =>
        Math.abs(x - offsetLeft - 37) < 35 && Math.abs(y - offsetTop - 29) < 28;
      const points = [...pane.querySelectorAll(".all path")].flatMap((line) =>
        Array.from({ length: 60 }, (_, i) => line.getPointAtLength((line.getTotalLength() * i) / 60)),
      );
      const overflow = pane.scrollHeight - pane.clientHeight + pane.scrollWidth - pane.clientWidth;
      return [overflow, points.filter((point) => boxes.some((box) => isInside(point, box))).length];
    });
    assert.deepEqual([hidden, crossings], [0, 0]);
  },
  { viewport: { width: 1280, height: 800 } },
);

visit(
  "a phone held sideways has a map, and scrolls to the rest",
  "",
  async (page) => {
    await drawn(page);
    assert.ok((await page.locator("#map").boundingBox()).height > 170);
    await page.tap('#graph button[title="peaks"]');
    await page.locator("#layer", { hasText: "peaks" }).waitFor();
    assert.ok(await page.evaluate(() => scrollY > 0 && document.documentElement.scrollWidth <= innerWidth));
  },
  { ...PHONE, viewport: { width: 915, height: 340 } },
);

const slow = Noise.cellular(1).feature("edge").frequency(0.9).fbm(60).lacunarity(1.01).toRecipe();

visit(
  "a costly heightmap shows its progress and its command, and stops",
  linkTo(slow, { look: "grey", plane: "xy" }),
  async (page) => {
    await page.locator("#layer", { hasText: /./ }).waitFor();
    let downloads = 0;
    page.on("download", () => downloads++);
    await page.click("#save-heightmap");
    assert.match(await text(page, "export-command"), /^lanenoise render .* -o heightmap.png$/);
    await page.waitForFunction(() => document.getElementById("progress").value > 0);
    await page.locator("#end-export", { hasText: "Stop" }).press("Enter");
    assert.ok((await page.locator("#export").isHidden()) && downloads === 0);
  },
);
