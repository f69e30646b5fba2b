// Observations, and paths in execution trees.

import type { ObservationVertex, PathEdge } from "../../claims/exhibit.js";
import { arrow, clip, html, type Markup, type Point, svg, textWidth } from "./markup.js";

export const VALENCE_SYMBOLS = { "0-valent": "0", "1-valent": "1", bivalent: "01", none: "–" } as const;

/** A row for each location, with time running to the right. Edges that follow from others are left out. */
export function observationPicture(vertices: readonly ObservationVertex[]): Markup {
  if (vertices.length === 0) return html`<p class="dim">no vertices</p>`;
  const box = Math.max(30, 14 + textWidth(vertices.map(({ value }) => value)));
  const locations = vertices.reduce((most, { location }) => Math.max(most, location), 0);
  const columns: number[] = [];
  for (const { after } of vertices) columns.push(1 + Math.max(-1, ...after.map((at) => columns[at])));
  const centre = (at: number): Point => [60 + box / 2 + (box + 26) * columns[at], 62 * vertices[at].location - 28];
  const right = 60 + (box + 26) * (1 + Math.max(...columns));
  const rows = Array.from({ length: locations }, (_, at) => {
    const repeats = vertices.some((vertex) => vertex.repeats && vertex.location === at + 1);
    return html`<text class="strong" x="4" y="${62 * at + 34}">at ${at + 1}</text>${
      repeats && html`<text class="looping" x="${right - 14}" y="${62 * at + 34}">···</text>`
    }`;
  });
  const drawn = vertices.map(({ after, index, value, repeats }, at) => {
    const [x, y] = centre(at);
    const edges = after.map((source) => {
      const [fromX, fromY] = centre(source);
      const lean = 8 * Math.sign(y - fromY);
      return arrow([fromX + box / 2, fromY + lean], [x - box / 2, y - lean], 1, "plain");
    });
    return html`<g data-position="${at}">${edges}<g class="vertex${repeats && " repeats"}">
      <rect x="${x - box / 2}" y="${y - 12}" width="${box}" height="24" rx="6"/><text class="middle" x="${x}" y="${y}">${value}</text>
      <text class="middle small dim" x="${x}" y="${y - 21}">#${index}</text></g></g>`;
  });
  return svg(right + 24, 62 * locations - 6, `An observation of ${vertices.length} vertices`, [rows, drawn]);
}

export interface LabelledPath {
  readonly label: string;
  readonly edges: readonly (Omit<PathEdge, "action"> & { readonly action?: string | null })[];
  /** The depth from which it repeats. */
  readonly loop?: number;
}

interface Branch {
  readonly edge: LabelledPath["edges"][number] | null;
  readonly depth: number;
  readonly children: Branch[];
  readonly notes: string[];
}

function merge(paths: readonly LabelledPath[]): Branch {
  const root: Branch = { edge: null, depth: 0, children: [], notes: [] };
  for (const { label, edges, loop } of paths) {
    let node = root;
    for (const edge of edges) {
      if (node.depth === loop) node.notes.push("repeats from here");
      const known = node.children.find((child) => child.edge?.name === edge.name);
      const child = known ?? { edge, depth: node.depth + 1, children: [], notes: [] };
      if (known === undefined) node.children.push(child);
      node = child;
    }
    if (label !== "") node.notes.push(label);
  }
  return root;
}

/** Paths from one root, drawn downwards as the tree that they make. */
export function pathsPicture(paths: readonly LabelledPath[], rootValence?: string): Markup {
  const action = ({ action: text }: LabelledPath["edges"][number]): string =>
    text === undefined ? "" : clip(text ?? "⊥", 44);
  const edges = paths.flatMap((path) => path.edges);
  const column =
    52 +
    textWidth([
      ...edges.map((edge) => `${edge.name} ${action(edge)}`),
      ...paths.map(({ label }) => label),
      "repeats from here",
    ]);
  const parts: Markup[] = [];
  let columns = 0;
  const draw = (node: Branch, at: number): void => {
    const [x, y] = [18 + column * at, 18 + 56 * node.depth];
    columns = Math.max(columns, at + 1);
    node.children.forEach((child, k) => {
      const edge = child.edge as LabelledPath["edges"][number];
      const place = k === 0 ? at : columns;
      const childX = 18 + column * place;
      parts.push(html`<path class="edge${edge.action === null && " bottom"}" d="M${x} ${y}H${childX - (k === 0 ? 0 : 10)}${k > 0 && "q10 0 10 10"}V${y + 56}"/>
        <text x="${childX + 9}" y="${y + 28}">${edge.name} <tspan class="dim">${action(edge)}</tspan></text>`);
      draw(child, place);
    });
    const valence = node.edge === null ? rootValence : node.edge.valence;
    const symbol = new Map<string | undefined, string>(Object.entries(VALENCE_SYMBOLS)).get(valence);
    const notes = [...(node.edge === null ? ["root"] : []), ...node.notes].join(", ");
    parts.push(html`<circle class="node" data-valence="${valence}" cx="${x}" cy="${y}" r="${symbol ? 12 : 5}"/>
      <text class="middle small on-colour" x="${x}" y="${y}">${symbol}</text>
      <text class="strong" x="${x + 18}" y="${y - (node.children.length > 1 ? 9 : 0)}">${notes}</text>`);
  };
  draw(merge(paths), 0);
  const depth = paths.reduce((most, path) => Math.max(most, path.edges.length), 0);
  const width = column * (columns - 1) + Math.max(column, 40 + textWidth([paths.map(({ label }) => label).join(", ")]));
  return svg(width, 36 + 56 * depth, "Paths in an execution tree", parts);
}
