// The playground's 3D view of a 3D field, and the meshes that it gives.

import assert from "node:assert/strict";

import { Recipe } from "lanenoise";
import { Box3 } from "three";

import { openEdges, validMesh } from "../gltf.js";
import { read } from "../support.js";
import { decode, drawn, flat, linkTo, save, visit } from "./playground.js";

const small = { viewport: { width: 920, height: 560 } };

async function inSolidView(page) {
  await drawn(page);
  await page.click("#solid");
  const terrain = page.locator('#terrain[aria-busy="false"]');
  await terrain.waitFor();
  return terrain;
}

visit(
  "a 3D field is shown and saved as the closed box behind its slice",
  linkTo(flat("ball", "30 - length(x - 20, y - 10, z - 5)"), {
    plane: "side",
    depth: 12,
    step: 0.5,
  }),
  async (page) => {
    const terrain = await inSolidView(page);
    assert.ok(new Set(decode(await terrain.screenshot()).data).size > 60);
    assert.ok(await page.locator("#scaling").isHidden());
    const mesh = await validMesh(await save(page, "save-mesh"));
    const { min, max } = new Box3().setFromObject(mesh);
    const errors = [-10, -20, -25, 50, 40, 12].map((want, i) => Math.abs([...min, ...max][i] - want));
    assert.ok(Math.max(...errors) < 1.5, String(errors));
    assert.equal(openEdges(mesh), 0);

    await page.fill("#depth", "-500");
    await page.locator("#all-air").waitFor();
    await page.locator("#save-mesh").waitFor({ state: "hidden" });
    await page.click("#solid");
    await page.locator("#all-air").waitFor({ state: "hidden" });
  },
  small,
);

visit(
  "a map is saved with its heights and its colours",
  linkTo(read("recipes/alps.toml"), { across: 800, step: 2, heightScale: 50 }),
  async (page) => {
    assert.ok(await page.locator("#save-mesh").isHidden());
    await inSolidView(page);
    const { geometry, position } = await validMesh(await save(page, "save-mesh"));
    const [x, y, z] = geometry.attributes.position.array.subarray(3 * 999);
    const recipe = new Recipe(read("recipes/alps.toml"));
    const value = recipe
      .layer(recipe.output)
      .build()
      .at([position.x + x, position.z + z]);
    assert.equal(y, Math.fround(50 * value));
    assert.ok(new Set(geometry.attributes.color.array).size > 100);
  },
  small,
);
