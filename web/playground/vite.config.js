export default {
  base: "./",
  worker: { format: "es" },
  // The menu's recipes are read from the repository.
  server: { fs: { allow: ["..", "../../recipes", "../../docs/cookbook.md"] } },
  build: { chunkSizeWarningLimit: 1000 },
};
