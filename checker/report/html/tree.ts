import type { GadgetStory, PrefixRow, TreeAnalysis } from "../../trees/analysis.js";
import type { GadgetNames } from "../../trees/gadgets.js";
import { formatNumber, plural } from "../text.js";
import { describeGadget } from "../tree.js";
import type { TreeData } from "./browser/explorers.js";
import { type Content, embed, html, type Markup } from "./markup.js";
import { figure, page } from "./page.js";
import { observationPicture, pathsPicture, VALENCE_SYMBOLS } from "./pictures.js";

/** How many nodes a page can unfold. */
export const DRAWN_NODES = 3000;

function roles({ steps, sides: [one, other] }: GadgetStory): TreeData["roles"] {
  const path = (edges: readonly { name: string }[]): string =>
    [...steps, ...edges].map(({ name }) => ` ${name}`).join("");
  const hook = other.edges.length === 2;
  return [
    [path([]), "← base of the first gadget"],
    [path(one.edges), "← l"],
    [path(other.edges.slice(0, 1)), hook ? "← r" : "← the other l"],
    ...(hook ? [[path(other.edges), "← l after r"] as const] : []),
  ];
}

function critical({ live }: TreeAnalysis, location: number): Markup {
  if (live.length === 0) return html`<b>${location}</b>`;
  return live.includes(location)
    ? html`<b class="good">${location}, live</b>`
    : html`<b class="bad">${location}, faulty</b>`;
}

function gadgetLine(analysis: TreeAnalysis, gadget: GadgetNames & { critical: number }): Markup {
  return html`<code>${describeGadget(gadget)}</code>. Critical location ${critical(analysis, gadget.critical)}.`;
}

function prefixText(analysis: TreeAnalysis, { size, first, pseudo }: PrefixRow): Markup {
  const found = first === null ? "no decision gadget." : gadgetLine(analysis, first);
  return html`<b>Prefix of ${plural(size, "vertex", "vertices")}:</b> ${found}
    ${pseudo && html`<span class="verdict">A pseudo gadget: in the whole tree it is no decision gadget.</span>`}`;
}

function prefixSlider(analysis: TreeAnalysis): Content {
  const { prefixes, first, stableFrom } = analysis;
  const buttons = prefixes.map(
    ({
      size,
      first: own,
      pseudo,
      faultyLeader,
    }) => html`<button type="button" class="${pseudo && "pseudo"}" aria-label="Prefix ${size}">
      <span class="dim">${size}</span><br><b class="${faultyLeader && "bad"}">${own?.critical ?? "–"}${faultyLeader && "!"}</b></button>`,
  );
  const start = prefixes.find(({ pseudo }) => pseudo)?.size ?? prefixes.length + 1;
  return html`<div class="controls"><label for="prefix">Prefix</label>
      <input id="prefix" type="range" min="1" max="${prefixes.length + 1}" value="${start}"></div>
    <div class="prefixes">${buttons}
      <button type="button" aria-label="The whole observation"><span class="dim">all</span><br><b>${first?.critical ?? "–"}</b></button></div>
    <p class="dim">Each prefix's size and leader. A dashed box is a pseudo gadget, and ! a faulty leader.
      ${first !== null && stableFrom !== null && `From size ${stableFrom} on, the first gadget provably stays the same.`}</p>
    <div aria-live="polite">${prefixes.map((row) => html`<p class="prefix" hidden>${prefixText(analysis, row)}</p>`)}
      <p class="prefix"><b>The whole observation:</b> ${first === null ? "no decision gadget." : gadgetLine(analysis, first)}</p></div>`;
}

function firstGadget(analysis: TreeAnalysis, first: GadgetStory): Markup {
  const paths = first.sides.map(({ edges, value }) => ({
    label: `only ${value} can be decided`,
    edges: [...first.steps, ...edges],
  }));
  const decisions = first.sides.map(
    ({ value, decision }) => html`<h3>The soonest way on to ${value}</h3>
      <p class="code">${decision.map(({ action }) => action).join(" · ") || "It has been decided."}</p>`,
  );
  return html`<p>${gadgetLine(analysis, first)}</p>
    ${figure(`Ranks ${first.ranks.join(", ")}; metric ${first.metric}`, pathsPicture(paths, analysis.root))}${decisions}`;
}

export function treePage(analysis: TreeAnalysis): string {
  const { algorithm, n, f, reading, observation, live, first, nodes, census } = analysis;
  const data: TreeData = { nodes, symbols: VALENCE_SYMBOLS, roles: first === null ? [] : roles(first) };
  const legend = Object.entries(VALENCE_SYMBOLS).map(([valence, symbol]) => {
    const count = census.valences[valence as keyof typeof VALENCE_SYMBOLS];
    return (
      count > 0 &&
      html`<span><span class="valence" data-valence="${valence}">${symbol}</span>${valence === "none" ? "no valence" : valence}: ${formatNumber(count)}</span>`
    );
  });
  return page(
    `${algorithm}: execution tree`,
    html`<p>n = ${n}, f = ${f}${reading === "printed" && ", hooks as printed"}. Live: ${live.join(", ") || "none"}.
        ${plural(analysis.configurations, "configuration")}.</p>
      <h2>The observation and its prefixes</h2>
      ${figure(html`<code>${observation.text}</code>`, observationPicture(observation.vertices))}
      ${prefixSlider(analysis)}
      <div class="columns even">
        <section><h2>The first gadget</h2>${first === null ? html`<p>The tree has none.</p>` : firstGadget(analysis, first)}</section>
        <section><h2>The tree</h2><div class="controls"><span class="dim">Classes of nodes:</span>${legend}</div>
          <div class="unfold scroll code">${embed(data)}</div>
          <p class="dim">Open a node to unfold it. ⊥ is a bottom edge. Of a live location's FD edges, the first few are shown.</p></section>
      </div>`,
  );
}
