// The command's built-in recipes and those of the cookbook, each with a view that suits it.

import cookbook from "../../../docs/cookbook.md?raw";
import { checked, pointsOf, type State, type View } from "./view";

export interface Example extends State {
  title: string;
}

const VIEWS: Record<string, Partial<View>> = {
  islands: { across: 1320, down: 540, step: 3 },
  mountains: { step: 2 },
  canyons: { step: 2 },
  caves: { plane: "side", look: "solid", down: -40, step: 0.375 },
  texture: { look: "grey" },
  planet: { plane: "globe", step: 8, heightScale: 200 },
  alps: { across: 800, down: 600, step: 2 },
  valleys: { across: 200, down: 500, step: 2 },
};

const files = import.meta.glob<string>("../../../recipes/*.toml", {
  query: "?raw",
  import: "default",
  eager: true,
});

export const BUILT_IN: Example[] = Object.entries(files).map(([path, recipe]) => {
  const title = path.replace(/.*\/|\.toml$/g, "");
  return { title, recipe, view: checked(VIEWS[title]) };
});

/** The view of a cookbook's command. */
function viewOf(section: string): View {
  const command = /^lanenoise render .*/m.exec(section)?.[0] ?? "";
  const points = /^lanenoise scatter .*--layers? (\S+) --spacing (\S+)/m.exec(section);
  const flag = (name: string): string | undefined => new RegExp(`--${name} (\\S+)`).exec(command)?.[1];
  const numbers = (name: string): number[] | undefined => flag(name)?.split(/[x,]/).map(Number);
  const [[width, height], [x, y, z]] = [numbers("size") ?? [0, 0], numbers("start") ?? [0, 0]];
  const [[step], flips] = [numbers("step") ?? [flag("sphere") ? 16 : 1], command.includes("--flip-y")];
  return checked({
    across: flag("sphere") ? 0 : (x + width / 2) * step,
    down: flag("sphere") ? 0 : (y + height / 2) * step * (flips ? -1 : 1),
    step: step / 2,
    plane: flag("sphere") ? "globe" : flips ? "side" : z !== undefined ? "xy" : "map",
    radius: numbers("sphere")?.[0],
    layer: flag("layer"),
    points:
      points &&
      pointsOf(points[1].split(",").map((layer, i) => ({ layer, spacing: Number(points[2].split(",")[i]) }))),
    depth: z * step,
    look: flag("map") ?? "grey",
    levels: numbers("range"),
    heightScale: numbers("height-scale")?.[0],
  });
}

export const COOKBOOK: Example[] = cookbook
  .split("\n## ")
  .slice(1)
  .map((section) => ({
    title: section.slice(0, section.indexOf("\n")),
    recipe: /```toml\n(.*?)```/s.exec(section)?.[1] ?? "",
    view: viewOf(section),
  }));
