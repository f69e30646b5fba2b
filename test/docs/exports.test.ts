import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as api from "../../checker/index.js";
import * as theory from "../../checker/theory.js";

function undocumented(exported: object, text: string): string[] {
  return Object.keys(exported).filter((name) => !new RegExp(`\`(new )?${name}[\`(]`).test(text));
}

test("every export, which is a promise to users, is in the manual", () => {
  const page = (name: string) => readFileSync(`docs/${name}.md`, "utf8");
  const sections = ["detectors", "observations", "trees", "extraction"].map(
    (name) => page(name).split("## In claims")[1],
  );
  expect(undocumented(api, page("api"))).toEqual([]);
  expect(undocumented(theory, sections.join("\n"))).toEqual([]);
});
