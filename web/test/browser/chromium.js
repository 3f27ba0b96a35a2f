// Chromium, from CHROMIUM or the PATH; a server for a built site; and Firefox's preferences.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

import { chromium } from "playwright-core";
import { build, preview } from "vite";

/** The first program on the PATH that has one of these names. */
export function onPath(...names) {
  const paths = process.env.PATH.split(delimiter).flatMap((directory) =>
    names.map((name) => join(directory, name)),
  );
  return paths.find(existsSync);
}

export function launch(...flags) {
  const executablePath = process.env.CHROMIUM ?? onPath("chromium", "chromium-browser", "google-chrome");
  if (!executablePath) throw new Error("Chromium is not on the PATH; install it, or set CHROMIUM.");
  return chromium.launch({
    executablePath,
    args: ["--enable-unsafe-swiftshader", "--disable-quic", ...flags],
  });
}

/** Builds a site with Vite, and serves it on this machine alone. */
export async function serve(root, outDir) {
  const config = {
    root,
    logLevel: "error",
    build: { outDir, emptyOutDir: true },
    preview: { host: "127.0.0.1", port: 0 },
  };
  await build(config);
  const server = await preview(config);
  return { url: server.resolvedUrls.local[0], close: () => server.close() };
}

/** Firefox's preferences that send its own requests to this site, and so keep them on this machine. */
export function offlineFirefox(url) {
  const { hostname, port } = new URL(url);
  const proxy = {
    type: 1,
    http: hostname,
    http_port: Number(port),
    ssl: hostname,
    ssl_port: Number(port),
    failover_direct: false,
    allow_bypass: false,
  };
  const entries = Object.entries(proxy).map(([key, value]) => [`network.proxy.${key}`, value]);
  return { ...Object.fromEntries(entries), "network.dns.disabled": true };
}
