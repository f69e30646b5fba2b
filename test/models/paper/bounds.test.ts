import { expect, test } from "vitest";
import { boundsOf, labelOf, makeAgenda, makeScope } from "../../../checker/claims/plan.js";
import { paperClaims } from "../../support/mutants.js";

test("the size of a sample is the number of observations that were found, not of those asked for", async () => {
  const scope = makeScope({ ids: [], bounds: "full" }, ".", {});
  const [{ id, reading }] = makeAgenda(await paperClaims(), ["10.3"]).readings;
  const bounds = boundsOf(id, reading, scope);
  const labels = [...reading.over.inputs(scope)].map((input) => labelOf(reading.over, input));
  const listed = (name: string) => labels.filter((label) => label.startsWith(`${name} on`)).length;
  // System C also has two chosen observations. 400 are asked for, and some of those drawn are the same.
  expect(bounds["sample of system-c n=2"]).toBe(listed("system-c n=2") - 2);
  expect(bounds["sample of system-c n=2"]).toBe(385);
  expect(bounds["sample of omega n=3"]).toBe(listed("omega n=3"));
});
