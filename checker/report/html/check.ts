import { grounds, type Outcome, qualifiedName } from "../check.js";
import { counterexample, excerpt, place, stepper } from "./execution.js";
import { type Content, html, prose } from "./markup.js";
import { page, verdictMark } from "./page.js";

function evidence(result: Outcome): Content {
  const { error, witness } = result;
  if (error === undefined)
    return result.counterexample ? counterexample(result.counterexample) : witness && stepper(witness);
  return html`<p><code class="dim">${place(error.span)}:</code> ${prose(error.message)}</p>${excerpt(error.span, true)}
    ${result.counterexample && stepper(result.counterexample.execution)}`;
}

export function checkPage(file: string, results: readonly Outcome[]): string {
  const shown = results.map((result) => ({ result, name: qualifiedName(result), body: evidence(result) }));
  const rows = shown.map(
    (
      { result, name, body },
      at,
    ) => html`<tr><td class="tight">${body ? html`<a href="#result-${at}">${name}</a>` : name}</td>
      <td>${verdictMark(result.verdict)}</td><td class="dim">${grounds(result)}</td></tr>`,
  );
  const sections = shown.map(
    ({ result, name, body }, at) =>
      body && html`<section><h2 id="result-${at}">${name}: ${verdictMark(result.verdict)}</h2>${body}</section>`,
  );
  return page(file, html`<table>${rows}</table>${sections}`);
}
