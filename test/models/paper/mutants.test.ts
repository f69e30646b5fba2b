import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { type Mutant, paperClaims, survivors } from "../../support/mutants.js";

const tables = await Promise.all(
  readdirSync(new URL("./mutants/", import.meta.url)).map(async (file) => {
    const section = file.replace(/\.ts$/, "");
    return { section, mutants: (await import(`./mutants/${section}.ts`)).default as Mutant[] };
  }),
);

for (const { section, mutants } of tables) {
  describe(section, () => {
    for (const mutant of mutants) {
      test(`${mutant.name} kills ${mutant.kills.join(", ")}`, async () => {
        expect(mutant.file ?? mutant.dropHypothesis ?? mutant.algorithm).toBeDefined();
        expect(await survivors(mutant)).toEqual([]);
      });
    }
  });
}

test("the tables cover every claim that is not true by construction or refuted outright", async () => {
  const killed = new Set(tables.flatMap(({ mutants }) => mutants.flatMap(({ kills }) => kills)));
  const spared = (await paperClaims()).filter(({ id, readings }) => {
    const last = readings[readings.length - 1];
    return !killed.has(id) && last.byConstruction === undefined && last.erratum === undefined;
  });
  expect(spared.map(({ id }) => id)).toEqual([]);
});
