import { createHash } from "node:crypto";
import type { Verdict } from "../../results.js";
import { runPrefixSliders, runResultTables, runTrees } from "./browser/explorers.js";
import { runSteppers } from "./browser/stepper.js";
import { type Content, html, Markup } from "./markup.js";
import { PAGE_STYLES } from "./styles.js";

// These functions reach the page as their own text. A loader that keeps names wraps inner ones in `__name`.
const SCRIPT = [
  "const __name = (value) => value;",
  ...[runSteppers, runResultTables, runPrefixSliders, runTrees].map((run) => `(${run})();`),
].join("\n");

/** One file that needs no other, and is allowed to fetch nothing. */
export function page(title: string, body: Content): string {
  const hash = createHash("sha256").update(SCRIPT).digest("base64");
  return html`<!doctype html>
    <html lang="en">
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
    <title>${title} · ioacheck</title>
    <style>${new Markup(PAGE_STYLES)}</style>
    <main><h1>${title}</h1>${body}</main>
    <script>${new Markup(SCRIPT)}</script>
    </html>
  `.text;
}

export function verdictMark(verdict: Verdict): Markup {
  return html`<span class="verdict ${verdict}">${verdict}</span>`;
}

export function figure(caption: Content, picture: Content): Markup {
  return html`<figure><figcaption>${caption}</figcaption><div class="scroll" tabindex="0">${picture}</div></figure>`;
}
