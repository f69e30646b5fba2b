/** Text that is already HTML or SVG. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

/** Characters that would be invisible, or would reorder the text around them, are spelt out. */
function escapeText(text: string): string {
  return text
    .replace(/[^\P{Cc}\n\t]|\p{Bidi_Control}/gu, (hidden) => `\\u${hidden.charCodeAt(0).toString(16).padStart(4, "0")}`)
    .replace(/[&<>"']/g, (special) => `&#${special.charCodeAt(0)};`);
}

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(render).join("");
  return content === false || content === null || content === undefined ? "" : escapeText(String(content));
}

/** A template in which everything but Markup is escaped. Attribute values must be quoted. */
export function html(strings: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(strings.map((part, at) => part.replace(/\n\s*/g, "\n") + render(contents[at])).join(""));
}

/** A message, with what it has between backticks set as code. */
export function prose(text: string | undefined): Content {
  return text?.split(/`([^`]*)`/).map((part, at) => (at % 2 === 0 ? part : html`<code>${part}</code>`));
}

/** Data for the page's script. */
export function embed(data: unknown): Markup {
  return new Markup(`<script type="application/json">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>`);
}

export function svg(width: number, height: number, description: string, body: Content): Markup {
  return html`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"
    role="img" aria-label="${description}">${body}</svg>`;
}

/** Of the monospaced text in pictures. */
export const CHARACTER_WIDTH = 7.6;

export function textWidth(texts: readonly string[]): number {
  return Math.ceil(CHARACTER_WIDTH * texts.reduce((most, text) => Math.max(most, [...text].length), 0));
}

export function clip(text: string, length: number): string {
  const characters = [...text];
  return characters.length <= length ? text : `${characters.slice(0, length - 1).join("")}…`;
}

export type Point = readonly [x: number, y: number];

/** Stops `gap` short of its target, to leave room for what is drawn there. */
export function arrow([x1, y1]: Point, [x2, y2]: Point, gap: number, style: string): Markup {
  const length = Math.hypot(x2 - x1, y2 - y1) || 1;
  const [dx, dy] = [(x2 - x1) / length, (y2 - y1) / length];
  const at = (back: number, aside: number): string =>
    `${(x2 - dx * (gap + back) - dy * aside).toFixed(1)} ${(y2 - dy * (gap + back) + dx * aside).toFixed(1)}`;
  return html`<g class="arrow ${style}"><path d="M${x1} ${y1}L${at(6, 0)}"/><path class="head" d="M${at(0, 0)}L${at(8, 3.5)}L${at(8, -3.5)}z"/></g>`;
}

export function cross([x, y]: Point): Markup {
  return html`<path class="crash" d="M${x - 6} ${y - 6}l12 12m0 -12l-12 12"/>`;
}
