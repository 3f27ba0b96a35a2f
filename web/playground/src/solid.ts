// Switches the 3D view on, and gives it the shape and the picture of what the map shows.

import { Crew } from "./crew";
import { download, element, say } from "./page";
import type { Studio } from "./studio";
import type { Terrain } from "./terrain";
import { coarsened, isSlice, wholeGlobe } from "./view";
import type { Mistake } from "./worker/main";

/** About how many heights the ground has, once the map is drawn. */
const FINE = 150_000;

/** The button that downloads the mesh of what is in view. */
export function savingMeshes(studio: Studio): void {
  const [button, crew] = [element<HTMLButtonElement>("save-mesh"), new Crew(1)];
  studio.addEventListener("change", () => {
    button.hidden = Boolean(element("terrain").hidden) || studio.state.view.plane === "globe";
  });
  button.onclick = async (): Promise<void> => {
    const { current, frame } = studio;
    if (!current) return studio.refuse("There is no mesh until the map shows this recipe.");
    crew.stop();
    try {
      const [model, { fileOf }] = await Promise.all([
        crew.run("model", current.scene, frame),
        import("./model"),
      ]);
      if (model?.triangles.length) download("mesh.glb", await fileOf(model));
    } catch (error) {
      say("error", (error as Mistake).message);
    }
  };
}

/** Gives a function that tells the 3D view, if that is in sight. */
export function solidView(studio: Studio): () => Terrain | undefined {
  const [button, canvas, crew] = [element("solid"), element<HTMLCanvasElement>("terrain"), new Crew(1)];
  let [terrain, timer, shaped]: [Terrain | undefined, number, unknown] = [undefined, 0, undefined];

  const reshape = async (terrain: Terrain): Promise<void> => {
    const { shown, frame } = studio;
    shaped = shown;
    crew.clear();
    element("all-air").hidden = true;
    if (!shown) return terrain.clear();
    const { scene, levels } = shown;
    canvas.ariaBusy = "true";
    if (isSlice(scene)) {
      const model = await crew.run("model", scene, frame).catch(() => undefined);
      if (shaped !== shown) return;
      if (model?.triangles.length) terrain.showModel(model);
      else terrain.clear();
      element("all-air").hidden = model?.triangles.length !== 0;
      canvas.ariaBusy = "false";
      return;
    }
    const isGlobe = scene.plane === "globe";
    if (!isGlobe) terrain.showGround(shown, frame);
    const stride = Math.ceil(Math.sqrt((frame.width * frame.height) / FINE));
    const patch = isGlobe ? wholeGlobe(512) : coarsened(frame, stride);
    const values = await crew.run("values", scene, patch).catch(() => undefined);
    const image =
      values && isGlobe && (await crew.run("tile", scene, wholeGlobe(1536), levels).catch(() => undefined));
    if (shaped !== shown) return;
    if (values && image) terrain.showGlobe({ ...shown, patch, values }, image);
    else if (values && !isGlobe) terrain.showGround({ ...shown, patch, values }, frame);
    canvas.ariaBusy = "false";
  };
  const show = (): void => {
    timer = 0;
    if (canvas.hidden || !terrain) return;
    terrain.resize(studio.frame);
    if (studio.shown?.scene.plane === "map") terrain.drape(element<HTMLCanvasElement>("map"));
    if (shaped !== studio.shown) void reshape(terrain);
  };
  // Sending the picture to the graphics card for every tile would slow the tiles down.
  studio.addEventListener("draw", () => (timer ||= window.setTimeout(show, 80)));

  button.onclick = async (): Promise<void> => {
    try {
      const { Terrain } = await import("./terrain");
      terrain ??= new Terrain(canvas);
    } catch {
      return say("error", "The 3D view needs WebGL, which this browser does not offer.");
    }
    canvas.hidden = !canvas.hidden;
    button.ariaPressed = String(!canvas.hidden);
    element("map").tabIndex = canvas.hidden ? 0 : -1;
    studio.dispatchEvent(new Event("change"));
    terrain.home();
    show();
  };
  return () => (canvas.hidden ? undefined : terrain);
}
