// Downloads the layer that is shown as a shader.

import type { ShaderOptions } from "lanenoise";

import { Crew } from "./crew";
import { download, element, say } from "./page";
import type { Studio } from "./studio";
import type { Mistake } from "./worker/main";

export function savingShaders(studio: Studio): void {
  const [dialog, crew] = [element<HTMLDialogElement>("shading"), new Crew(1)];
  const chosen = (id: string): string => element<HTMLSelectElement>(id).value;
  element("open-shading").onclick = (): void => dialog.showModal();
  element("save-shader").onclick = async (): Promise<void> => {
    const { current } = studio;
    if (!current) return studio.refuse("There is no shader until the map shows this recipe.");
    const options = {
      language: chosen("shader-language"),
      precision: chosen("shader-precision"),
      dimensions: current.scene.plane === "map" ? 2 : 3,
      selfTest: element<HTMLInputElement>("self-test").checked,
    } as ShaderOptions;
    crew.stop();
    try {
      const source = await crew.run("shader", current.scene, options);
      if (source) download(`field.${options.language}`, new Blob([source]));
    } catch (error) {
      say("error", (error as Mistake).message);
    }
  };
}
