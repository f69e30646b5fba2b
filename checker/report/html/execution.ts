// An execution to step through: its diagram, and for the current step the state and the source.

import { position, type Span } from "../../../spec/diagnostic.js";
import { formatAction, formatValue } from "../../../spec/value.js";
import type { Counterexample, Execution, Valuation } from "../../results.js";
import { fairnessReason } from "../execution.js";
import type { StepperData } from "./browser/stepper.js";
import { type Content, embed, html, type Markup, prose } from "./markup.js";
import { SequenceDiagram } from "./sequence.js";

/** The lines that a span touches, with their numbers. */
export function excerpt(span: Span, marked: boolean): Markup {
  const { text } = span.source;
  const { line } = position(span);
  const lead = /[^\r\n]*$/.exec(text.slice(Math.max(0, span.start - 400), span.start))?.[0] ?? "";
  const tail = /^[^\r\n]*/.exec(text.slice(span.end, span.end + 400))?.[0] ?? "";
  const lines = text.slice(span.start, span.end).split(/\r\n|\r|\n/);
  const digits = String(line + lines.length).length;
  const numbered = lines.map((own, at) => [
    html`<span class="dim">${String(line + at).padStart(digits)} </span>`,
    at === 0 && lead,
    marked ? html`<mark>${own}</mark>` : own,
    at === lines.length - 1 ? tail : "\n",
  ]);
  return html`<pre class="source">${numbered}</pre>`;
}

export function place(span: Span): string {
  const { file, line } = position(span);
  return `${file}:${line}`;
}

function stateTable(state: Valuation): Markup {
  const components = new Map<string, Markup[]>();
  for (const [path] of state) {
    const dot = path.lastIndexOf(".");
    const component = path.slice(0, Math.max(dot, 0));
    const variable = html`<span class="variable">${path.slice(dot + 1)} = <del></del><span></span></span>`;
    components.set(component, [...(components.get(component) ?? []), variable]);
  }
  const rows = [...components].map(([name, variables]) =>
    name === ""
      ? variables.map((variable) => html`<tr><td>${variable}</td></tr>`)
      : html`<tr><th scope="row">${name}</th><td>${variables}</td></tr>`,
  );
  return html`<table class="state code">${rows}</table>`;
}

export function stepper(execution: Execution): Markup {
  const { components, states, loop } = execution;
  if (states.length === 0) return html`<p>There is no start state.</p>`;
  const values = states.map((state) => state.map(([, value]) => formatValue(value)));
  const places = new Map<string, number>();
  const definitions: Markup[] = [];
  const steps = execution.steps.map(({ action, participants }, at) => ({
    action: formatAction(action),
    changes: values[at + 1].flatMap((value, variable) =>
      value === values[at][variable] ? [] : [[variable, value] as const],
    ),
    sources: participants.map(({ component, span }) => {
      const key = `${component} ${span.start}`;
      if (!places.has(key)) {
        places.set(key, definitions.length);
        definitions.push(html`<div class="definition" hidden>
          <div class="code dim">${components[component].name} · ${place(span)}</div>${excerpt(span, false)}</div>`);
      }
      return places.get(key) as number;
    }),
  }));
  const button = (key: string, label: string, symbol: string): Markup =>
    html`<button type="button" value="${key}" aria-label="${label}" title="${label} (${key.replace("Arrow", "")})">${symbol}</button>`;
  return html`<div class="stepper">${embed({ start: values[0], steps, loop } satisfies StepperData)}
    <div class="columns">
      <div class="diagram scroll" tabindex="0">${new SequenceDiagram(execution).markup()}</div>
      <div>
        <div class="controls">
          ${button("Home", "To the start", "⇤")}${button("ArrowLeft", "Step back", "←")}
          ${button("ArrowRight", "Step on", "→")}${button("End", "To the end", "⇥")}
          <input type="range" min="0" max="${steps.length}" aria-label="Step">
        </div>
        <h3><output class="code" aria-live="polite"></output></h3>
        ${stateTable(states[0])}
        <div class="definitions">${definitions}</div>
      </div>
    </div></div>`;
}

export function counterexample({ execution, summary, explanation, fairness, details }: Counterexample): Content {
  const bindings = explanation?.bindings.map(([name, value]) => `${name} = ${formatValue(value)}`).join(", ");
  const loops = execution.loop !== null && execution.loop < execution.steps.length;
  const tasks = (loops ? (fairness ?? []) : []).map(
    (each) =>
      html`<tr><td class="code">${each.task}${each.strong && " (strong)"}</td><td>${fairnessReason(each)}</td></tr>`,
  );
  return [
    html`<p>${prose(summary)}</p>`,
    explanation &&
      html`<p><code class="dim">${place(explanation.span)}:</code> <code>${explanation.conjunct}</code> is false${
        bindings && html` where <code>${bindings}</code>`
      }</p>${excerpt(explanation.span, true)}`,
    details?.map(([label, text]) => html`<h3>${label}</h3><pre class="source">${text}</pre>`),
    stepper(execution),
    tasks.length > 0 &&
      html`<details class="fairness"><summary>Why the loop is fair to each task</summary><table>${tasks}</table></details>`,
  ];
}
