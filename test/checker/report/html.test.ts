import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { check } from "../../../checker/check.js";
import { layOut } from "../../../checker/report/html/lanes.js";
import { SequenceDiagram } from "../../../checker/report/html/sequence.js";
import { loadSpec } from "../../../spec/index.js";
import { formatAction } from "../../../spec/value.js";
import { runCli, scratch } from "../../support/cli.js";

const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
  .find(existsSync);

if (!executablePath && !process.env.CI) console.warn("Chromium is not installed, so the pages' tests were skipped.");

test.runIf(process.env.CI)("CI has Chromium", () => expect(executablePath).toBeDefined());

async function counterexample(file, only) {
  const [result] = await check(loadSpec(file), { only: [only], workers: 1 });
  return result.counterexample.execution;
}

describe("lanes", () => {
  test("a message runs from its send to its receipt, between the lanes of its locations", async () => {
    const execution = await counterexample("models/consensus/rotating-unsafe.ioa", "Agreement");
    const { lanes, messages } = layOut(execution);
    expect(lanes).toEqual([1, 2].map((i) => ({ title: String(i), subtitle: "P E" })));
    const sends = execution.steps.flatMap(({ action }, at) => (action.name === "send" ? [at] : []));
    expect(messages.map(({ from }) => from[0]).sort()).toEqual(sends.sort());
    for (const { from, to } of messages) {
      const { args } = execution.steps[from[0]].action;
      expect([from[1] + 1, to[1] + 1]).toEqual(args.slice(1));
      if (to[0] !== null) expect(execution.steps[to[0]].action).toEqual({ name: "receive", args });
    }
  });

  test("components without indices each get a lane, and a shared action is an arrow", async () => {
    const execution = await counterexample("models/classic/alternating-bit.ioa", "Progress");
    const { lanes, messages } = layOut(execution);
    expect(lanes.map(({ title }) => title)).toEqual(["S", "R", "L"]);
    const put = execution.steps.findIndex(({ action }) => action.name === "put");
    expect(messages).toContainEqual({ from: [put, 0], to: [put, 2] });
  });

  test("the README's picture is current", async () => {
    const execution = await counterexample("models/consensus/rotating-unsafe.ioa", "Agreement");
    await expect(new SequenceDiagram(execution).standalone()).toMatchFileSnapshot("../../../docs/counterexample.svg");
  });
});

describe.skipIf(!executablePath)("in a browser", () => {
  let browser: import("playwright-core").Browser;

  beforeAll(async () => {
    const { chromium } = await import("playwright-core");
    browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
  });
  afterAll(() => browser?.close());

  /** Fails the test if the page raises an error or asks for anything but itself. */
  async function open(args, onTestFinished, options = {}) {
    const path = join(scratch(), "page.html");
    const outcome = await runCli([...args, "--html", path]);
    expect(outcome.code, outcome.stderr).toBeLessThan(2);
    const page = await browser.newPage({ offline: true, ...options });
    const trouble = [];
    page.on("pageerror", (error) => trouble.push(error.message));
    page.on("console", (message) => trouble.push(message.text()));
    page.on("request", (request) => request.url() !== pathToFileURL(path).href && trouble.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(trouble).toEqual([]);
    });
    await page.goto(pathToFileURL(path).href);
    return { page, path };
  }

  test("stepping from the keyboard shows each change beside its definition", async ({ onTestFinished }) => {
    const file = "models/consensus/rotating-unsafe.ioa";
    const { steps } = await counterexample(file, "Agreement");
    const { page } = await open(["check", file], onTestFinished);
    expect(await page.textContent("output")).toBe(`Step 10 of 10: ${formatAction(steps[9].action)}`);
    expect(await page.locator(".changed").allTextContents()).toEqual(["decided = falsetrue"]);
    expect(await page.locator(".definition:visible").first().textContent()).toContain("eff decided := true");
    await page.keyboard.press("Home");
    expect(await page.locator(".changed").count()).toBe(0);
    await page.keyboard.press("ArrowRight");
    expect(await page.textContent("output")).toBe(`Step 1 of 10: ${formatAction(steps[0].action)}`);
    await page.locator(".row").nth(4).click();
    expect(await page.textContent("output")).toContain("Step 4 of 10");
  });

  test("a loop is marked and goes round, in the dark too", async ({ onTestFinished }) => {
    const file = "models/classic/alternating-bit.ioa";
    const { loop } = await counterexample(file, "Progress");
    const { page } = await open(["check", file, "--only", "Progress"], onTestFinished, { colorScheme: "dark" });
    expect(await page.locator(".band").count()).toBe(1);
    await page.keyboard.press("ArrowRight");
    expect(await page.textContent("output")).toContain(`Step ${loop + 1} of`);
    expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe("rgb(18, 22, 28)");
  });

  test("a step in a trace of 1,000 touches only a few elements, and users' text stays text", async ({
    onTestFinished,
  }) => {
    const text = "</script><img src=x onerror=alert(1)><!--";
    const folder = scratch({
      "long.ioa": `automaton A signature internal say(s: String) states __proto__: Nat := 0, said: String := ""
        transitions internal say(s) pre s = "${text}" eff __proto__ := __proto__ + 1; said := s
        invariant Short of A: __proto__ < 1000`,
    });
    const { page } = await open(["check", join(folder, "long.ioa")], onTestFinished);
    expect(await page.textContent("output")).toBe(`Step 1000 of 1000: say("${text}")`);
    expect(await page.locator("img").count()).toBe(0);
    const touched = await page.evaluate(() => {
      const observer = new MutationObserver(() => {});
      observer.observe(document.body, { subtree: true, childList: true, attributes: true });
      document.querySelector("button[value=ArrowLeft]").click();
      return observer.takeRecords().length;
    });
    expect(touched).toBeLessThan(20);
    expect(await page.locator(".variable").allTextContents()).toEqual(["__proto__ = 998999", `said = "${text}"`]);
  });

  test("pseudo gadgets come and go with the slider, and the tree unfolds", async ({ onTestFinished }) => {
    const observation = `${"1:{} 2:{} ".repeat(5)}| 2:{1}`;
    const { page } = await open(["tree", "models/consensus/eager.ioa", "--observation", observation], onTestFinished);
    const shown = () => page.locator(".prefix:visible").textContent();
    expect(await shown()).toMatch(/Prefix of 8 vertices.*1, faulty.*pseudo/s);
    await page.focus("#prefix");
    await page.keyboard.press("ArrowLeft");
    expect(await shown()).toContain("no decision gadget");
    expect(await page.locator("[data-position]:not(.outside)").count()).toBe(7);
    await page.getByLabel("Prefix 12").click();
    expect(await shown()).toMatch(/hook at FD\(1\)#5.*2, live/s);
    const marked = page.locator(".unfold .gadget:visible");
    const valences = await marked.locator(".valence").evaluateAll((all) => all.map(({ dataset }) => dataset.valence));
    expect(valences).toEqual(["bivalent", "0-valent", "0-valent", "1-valent"]);
    const nodes = await page.locator(".unfold summary").count();
    await marked.last().focus();
    await page.keyboard.press("Enter");
    await expect.poll(() => page.locator(".unfold summary").count()).toBeGreaterThan(nodes);
  });

  test("leaders are drawn over time, up to a crash", async ({ onTestFinished }) => {
    const args = ["extract", "models/consensus/eager.ioa", "--trace", `${"1:{} 2:{} ".repeat(5)}crash(1) | 2:{1}`];
    const { page } = await open(args, onTestFinished);
    expect(await page.locator(".crash").count()).toBe(1);
    expect(await page.locator("svg .on-colour").allTextContents()).toEqual(expect.arrayContaining(["1", "2"]));
    expect(await page.textContent("svg")).toContain("settled on 2");
  });

  test("the detectors' table filters, and a row opens its pair of traces", async ({ onTestFinished }) => {
    const { page } = await open(["detector", "models/std/detectors.ioa", "--depth", "4"], onTestFinished);
    await page.getByLabel("Filter by text").fill("marabout");
    await page.getByLabel("Filter by verdict").selectOption("violated");
    const rows = page.locator(".results > tbody:visible");
    expect(await rows.count()).toBe(1);
    expect(await rows.textContent()).toContain("crash-extension");
    expect(await page.locator(".trace:visible").count()).toBe(0);
    await rows.getByRole("button").press("Enter");
    expect(await page.locator(".trace:visible .changed").first().textContent()).toMatch(/crash|:/);
  });

  test("a claim's counterexample opens as an observation and a tree", async ({ onTestFinished }) => {
    const args = ["verify", "11.20", "--case", "system-a n=1 extracts from | 1:1, delay 0"];
    const { page, path } = await open(args, onTestFinished);
    await page.getByRole("button", { name: "Show" }).click();
    expect(await page.locator(".evidence .edge.bottom").count()).toBe(1);
    expect(await page.locator(".evidence .node").count()).toBe(4);
    expect(readFileSync(path, "utf8")).not.toMatch(/(src|href)="[^#]/);
  });
});
