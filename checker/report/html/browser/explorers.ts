// Each of these runs in the page, from its own text: it may use nothing outside itself.

import type { DrawnNode } from "../../../trees/picture.js";

export function runResultTables(): void {
  const search = document.querySelector<HTMLInputElement>(".filter input");
  const verdict = document.querySelector<HTMLSelectElement>(".filter select");
  if (search === null || verdict === null) return;
  const results = [...document.querySelectorAll<HTMLTableSectionElement>(".results > tbody")];
  const filter = (): void => {
    const words = search.value.toLowerCase().split(/\s+/);
    for (const result of results) {
      const text = [...result.rows[0].cells].map((cell) => cell.textContent?.toLowerCase()).join(" ");
      const wanted = verdict.value === "" || verdict.value === result.dataset.verdict;
      result.hidden = !wanted || !words.every((word) => text.includes(word));
    }
    const count = document.querySelector(".filter output") as Element;
    count.textContent = `${results.filter(({ hidden }) => !hidden).length} of ${results.length}`;
  };
  search.addEventListener("input", filter);
  verdict.addEventListener("input", filter);
  filter();
  for (const { rows } of results) {
    const button = rows[0].querySelector("button");
    button?.addEventListener("click", () => {
      rows[1].hidden = !rows[1].hidden;
      button.setAttribute("aria-expanded", String(!rows[1].hidden));
    });
  }
}

export function runPrefixSliders(): void {
  const slider = document.querySelector<HTMLInputElement>("#prefix");
  if (slider === null) return;
  const buttons = document.querySelectorAll<HTMLButtonElement>(".prefixes button");
  const show = (size: number): void => {
    slider.value = String(size);
    for (const part of document.querySelectorAll<SVGElement>("[data-position]")) {
      part.classList.toggle("outside", size < Number(slider.max) && Number(part.dataset.position) >= size);
    }
    document.querySelectorAll<HTMLElement>(".prefix").forEach((prefix, at) => {
      prefix.hidden = at !== size - 1;
      buttons[at].setAttribute("aria-pressed", String(at === size - 1));
    });
  };
  slider.addEventListener("input", () => show(Number(slider.value)));
  buttons.forEach((button, at) => {
    button.addEventListener("click", () => show(at + 1));
  });
  show(Number(slider.value));
}

export interface TreeData {
  readonly nodes: readonly DrawnNode[];
  readonly symbols: Readonly<Record<DrawnNode["valence"], string>>;
  /** The paths that make up the first gadget, as names with a space before each, and what each is in it. */
  readonly roles: readonly (readonly [path: string, role: string])[];
}

export function runTrees(): void {
  const box = document.querySelector(".unfold");
  if (box === null) return;
  const { nodes, symbols, roles } = JSON.parse(box.querySelector("script")?.textContent ?? "") as TreeData;
  const element = (tag: string, className: string, text = ""): HTMLElement =>
    Object.assign(document.createElement(tag), { className, textContent: text });
  const build = (node: DrawnNode, path: string, name: string, action: string): HTMLElement => {
    const details = document.createElement("details");
    const role = roles.find(([marked]) => marked === path)?.[1];
    const summary = element("summary", role === undefined ? "" : "gadget");
    const valence = element("span", "valence", symbols[node.valence]);
    valence.dataset.valence = node.valence;
    valence.title = node.valence;
    const decided = node.decided.length === 0 ? "" : `, has decided ${node.decided.join(" and ")}`;
    summary.append(valence, name, element("span", "dim", ` ${action}${decided}`), element("span", "role", role));
    details.append(summary);
    const unfold = (): void => {
      if (details.children.length > 1) return;
      const below = element("div", "below");
      for (const edge of node.edges ?? []) {
        below.append(build(nodes[edge.to], `${path} ${edge.name}`, edge.name, edge.action ?? "⊥"));
      }
      if (!node.edges?.length) below.append(element("span", "dim", node.edges ? "a leaf" : "the page ends here"));
      details.append(below);
    };
    details.addEventListener("toggle", unfold);
    details.open = path === "" || roles.some(([marked]) => marked.startsWith(`${path} `));
    if (details.open) unfold();
    return details;
  };
  box.append(build(nodes[0], "", "root", ""));
}
