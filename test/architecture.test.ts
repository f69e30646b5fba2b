import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

const files = ["spec", "checker", "models"]
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)))
  .filter((file) => file.endsWith(".ts") && !file.includes("node_modules"));

const imports = new Map(
  files.map((file) => [
    file,
    Array.from(readFileSync(file, "utf8").matchAll(/(?:from |import\()"(\.[^"]*)\.js"/g), ([, path]) =>
      join(dirname(file), `${path}.ts`),
    ),
  ]),
);

const FORBIDDEN = [
  [/^spec\//, /^(checker|models)\//],
  [/^spec\/syntax\//, /^spec\/(types|compile|editor)\//],
  [/^spec\/types\//, /^spec\/(compile|editor)\//],
  [/^checker\//, /^(spec\/compile|models)\//],
  [/^checker\/(?!cli\/)/, /^checker\/cli\//],
  [/^checker\/(?!cli\/|report\/|index\.ts)/, /^checker\/report\//],
  [/^models\//, /^(spec|checker)\//],
];

test("imports run only against the flow of data", () => {
  const wrong = [...imports].flatMap(([file, targets]) =>
    targets
      .filter((target) => FORBIDDEN.some(([from, to]) => from.test(file) && to.test(target)))
      .map((target) => `${file} -> ${target}`),
  );
  expect(files.length).toBeGreaterThan(100);
  expect(wrong).toEqual([]);
});

test("imports form no circle", () => {
  const done = new Set();
  const circles = [];
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" -> "));
    else if (!done.has(file)) {
      for (const target of imports.get(file) ?? []) visit(target, [...path, file]);
      done.add(file);
    }
  };
  for (const file of files) visit(file, []);
  expect(circles).toEqual([]);
});
