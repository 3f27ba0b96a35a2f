// The command lines that render a view, and that list its points.

import { kindsOf, type Patch, type Points, type Scene, single, wholeGlobe } from "./view";
import type { Reading } from "./worker/jobs";

/** One word for a POSIX shell, whatever it holds. */
function quoted(word: string): string {
  return /^[\w.]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function region(scene: Scene, { left, top, width, height, step }: Patch): string {
  if (scene.plane === "globe")
    return `--sphere ${scene.radius} --size ${wholeGlobe().width}x${wholeGlobe().height}`;
  const depth = Math.round(scene.depth / step);
  const start = {
    map: [left, top],
    xy: [left, top, depth],
    side: [left, 1 - top - height, depth],
    xz: [left, depth, top],
  };
  const words = [
    `--size ${width}${scene.plane === "xz" ? "x1x" : "x"}${height} --start ${start[scene.plane].join()}`,
  ];
  if (step !== 1) words.push(`--step ${step}`);
  if (scene.plane === "side") words.push("--flip-y");
  return words.join(" ");
}

export function commandFor(
  scene: Scene,
  patch: Patch,
  reading: Reading | undefined,
  file = "view.png",
): string {
  const [words, { look, levels }] = [["lanenoise render --recipe recipe.toml"], scene];
  if (scene.layer !== reading?.output) words.push(`--layer=${quoted(scene.layer)}`);
  words.push(region(scene, patch));
  const hasOwnColours = look === "colour" || (look === "relief" && reading?.hasColours);
  // Rock is white there, and air black.
  if (look === "solid") words.push("--range 0,1e-30 --bits 8");
  else if (levels && !hasOwnColours) words.push(`--range ${levels.map(single).join()}`);
  if (look === "relief" || look === "colour") words.push(`--map ${look}`);
  if (look === "relief" && scene.heightScale !== 100) words.push(`--height-scale ${scene.heightScale}`);
  return `${words.join(" ")} -o ${file}`;
}

export function scatterCommandFor(scene: Scene, patch: Patch, points: Points): string {
  const kinds = kindsOf(points);
  const layers = `--layer${kinds.length > 1 ? "s" : ""}=${kinds.map(({ layer }) => quoted(layer)).join()}`;
  return `lanenoise scatter --recipe recipe.toml ${layers} --spacing ${kinds.map(({ spacing }) => spacing).join()} ${region(scene, patch)} -o points.csv`;
}
