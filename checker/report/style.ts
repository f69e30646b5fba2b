import picocolors from "picocolors";
import type { Verdict } from "../results.js";

/** Plain until the command line finds a terminal. */
export const style: ReturnType<typeof picocolors.createColors> = picocolors.createColors(false);

export function enableColours(): void {
  Object.assign(style, picocolors.createColors(true));
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is looked for
const COLOUR = /(\u001b\[(?:[12]|22|3[1-69])m)/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is looked for
const CONTROL = /[\u0000-\u0008\u000b-\u001f\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g;

/** Spells out what could move the cursor or reorder a line. The escapes are JSON's, so JSON stays valid. */
export function harmless(text: string): string {
  return text.replace(CONTROL, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A report, made harmless, for a stream that does or does not show colours. */
export function forStream(text: string, coloured: boolean): string {
  if (!style.isColorSupported) return harmless(text);
  return text
    .split(COLOUR)
    .map((part, index) => (index % 2 === 0 ? harmless(part) : coloured ? part : ""))
    .join("");
}

const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;
const INVISIBLE = /[\p{Mn}\p{Me}\p{Cf}]/u;

/** The columns that text takes on a terminal. */
export function displayWidth(text: string): number {
  let width = 0;
  for (const character of forStream(text, false)) {
    if (character < "\u0080") width++;
    else if (!INVISIBLE.test(character)) width += WIDE.test(character) ? 2 : 1;
  }
  return width;
}

export function formatVerdict(verdict: Verdict): string {
  if (verdict === "holds" || verdict === "by-construction") return style.green(verdict);
  if (verdict === "bounded") return style.cyan(verdict);
  if (verdict === "unknown") return style.yellow(verdict);
  return style.bold(style.red(verdict));
}
