// Noises as shaders.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { Noise, NoiseError, Recipe, shader } from "lanenoise";

import { command, read, scratch } from "../support.js";

test("a shader is the command's", () => {
  const [folder, recipe] = [scratch(), new Recipe(read("recipes/alps.toml"))];
  for (const language of ["wgsl", "glsl", "hlsl"]) {
    const flags = ["--layers", "height,snow", "--precision", "fused", "--name", "land", "--self-test"];
    command(folder, "shader", "--recipe", "alps", ...flags, "-o", `it.${language}`);
    const layers = { height: recipe.layer("height"), snow: recipe.layer("snow") };
    const source = shader(layers, {
      language,
      precision: "fused",
      name: "land",
      selfTest: true,
      namesFrom: recipe,
    });
    assert.ok(source === readFileSync(join(folder, `it.${language}`), "utf8"), language);
  }
  assert.match(
    shader(Noise.perlin(1), { dimensions: 3 }),
    /fn field\(whole: vec3<i32>, part: vec3<f32>, zero: u32\) -> f32/,
  );
});

test("a shader's mistakes are named", () => {
  const hills = Noise.perlin(1);
  assert.throws(
    () => shader(hills.blur(3)),
    (error) => error instanceof NoiseError && error.message.includes("`blur`"),
  );
  assert.throws(() => shader(hills, { language: "metal" }), /one of wgsl, glsl, hlsl/);
  assert.throws(() => shader(hills, { selftest: true }), /selfTest/);
  assert.throws(() => shader({}), /at least 1/);
  for (const wrong of [hills.build(), undefined, [hills], { hills: 1 }])
    assert.throws(() => shader(wrong), TypeError);
});
