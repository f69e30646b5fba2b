// Bundles the package into dist/, or with `node esbuild.config.js FOLDER` into FOLDER/dist/.

import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL(".", import.meta.url));
const outdir = join(resolve(process.argv[2] ?? root), "dist");
const { dependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

const threads = ["spec", "checker"]
  .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((file) => join(folder, file)))
  .filter((file) => file.endsWith(".worker.ts"));

rmSync(outdir, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: [
    { in: "checker/cli/main.ts", out: "ioacheck" },
    ...["checker/index.ts", "checker/theory.ts", ...threads]
      .filter((file) => existsSync(join(root, file)))
      .map((file) => ({ in: file, out: basename(file, ".ts") })),
  ],
  outdir,
  bundle: true,
  // The executable, the API and users' claims share chunks, and so one instance of the library.
  // They lie in one folder, where any of them can find the threads' files.
  splitting: true,
  chunkNames: "[name]-[hash]",
  format: "esm",
  platform: "node",
  target: "node20",
  external: Object.keys(dependencies),
  // Some packages' CommonJS builds find their parts in ways that a bundler cannot follow.
  mainFields: ["module", "main"],
  // Chevrotain's own bundle is smaller than its modules.
  alias: { chevrotain: join(root, "node_modules/chevrotain/lib/chevrotain.mjs") },
  // Bundled CommonJS packages expect `require` and `__filename`.
  define: { __filename: "import.meta.url" },
  banner: {
    js: 'import { createRequire as requireAt } from "node:module"; const require = requireAt(import.meta.url);',
  },
  // Without it, top-level constants become variables, which V8 does not fold in hot loops. Names are kept.
  minifySyntax: true,
  metafile: true,
  logLevel: "warning",
});
chmodSync(join(outdir, "ioacheck.js"), 0o755);

// The licences of the bundled packages ask that their text goes with them.
const read = (...path) => readFileSync(join(root, ...path), "utf8");
const bundled = new Set(
  Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
);
// Chevrotain's own bundle holds its dependencies, and esbuild sees only the one file.
for (const name of Object.keys(JSON.parse(read("node_modules/chevrotain/package.json")).dependencies)) {
  const places = [`node_modules/chevrotain/node_modules/${name}`, `node_modules/${name}`];
  bundled.add(places.find((folder) => existsSync(join(root, folder))));
}
const notices = [...bundled].sort().map((folder) => {
  const { name, version, license } = JSON.parse(read(folder, "package.json"));
  const files = readdirSync(join(root, folder)).filter((file) => /^(licen[cs]e|(third.?party.?)?notice)/i.test(file));
  // Some packages keep their licence at the end of the README.
  const texts =
    files.length > 0
      ? files.map((file) => read(folder, file))
      : read(folder, "README.md").match(/^\W*licen[cs]e\b.*/ims);
  if (texts === null) throw new Error(`${name} is bundled, and the text of its licence was not found`);
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
});
writeFileSync(join(outdir, "THIRD-PARTY-NOTICES.txt"), notices.join(`\n${"=".repeat(80)}\n`));
