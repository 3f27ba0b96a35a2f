// Runs the package's tests on each kind of engine, and then those that need browsers and other hosts.

import { execSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";

import { ENGINES } from "../test/engines.js";

/** The reports of the files that failed. They come last, where they are easy to find. */
const failures = [];

function run(directory, flags, env) {
  for (const file of readdirSync(directory).filter((name) => name.endsWith(".test.js"))) {
    const path = `${directory}/${file}`;
    const { status, stdout } = spawnSync(process.execPath, [...flags, "--test-reporter=spec", path], {
      stdio: ["ignore", "pipe", "inherit"],
      maxBuffer: Infinity,
      env: { ...process.env, ...env },
    });
    if (status === 0) process.stdout.write(stdout);
    else failures.push(`\nFAILED: ${path} ${flags.join(" ")}\n${stdout}`);
  }
}

for (const [name, { flags, kernel }] of Object.entries(ENGINES)) {
  console.log(`\n${flags ? "Testing" : "SKIPPED, because this Node cannot be"} an engine with: ${name}`);
  if (flags) run("test/node", flags, { LANENOISE_ENGINE: name, LANENOISE_EXPECT_KERNELS: kernel });
  else if (process.env.LANENOISE_EXPECT_ENGINES === "all") process.exitCode = 1;
}
if (!existsSync("test/hosts/node_modules"))
  execSync("npm ci --no-audit --no-fund", { cwd: "test/hosts", stdio: "inherit" });
for (const directory of ["test/browser", "test/hosts", "test/build"]) run(directory, [], {});
for (const report of failures) console.log(report);
if (failures.length > 0) process.exitCode = 1;
