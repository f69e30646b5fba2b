// Runs in the page, from its own text: it may use nothing outside itself.

export interface StepperData {
  readonly start: readonly string[];
  readonly steps: readonly {
    readonly action: string;
    /** A variable's place, and its new value. */
    readonly changes: readonly (readonly [number, string])[];
    /** Places among the excerpts. */
    readonly sources: readonly number[];
  }[];
  readonly loop: number | null;
}

export function runSteppers(): void {
  const steppers = document.querySelectorAll<HTMLElement>(".stepper");
  for (const stepper of steppers) {
    const one = <Found extends Element>(selector: string): Found => stepper.querySelector(selector) as Found;
    const { start, steps, loop } = JSON.parse(one("script").textContent ?? "") as StepperData;
    const slider = one<HTMLInputElement>("input");
    const diagram = one<HTMLElement>(".diagram");
    const rows = stepper.querySelectorAll<SVGRectElement>(".row");
    const variables = stepper.querySelectorAll(".variable");
    const sources = stepper.querySelectorAll<HTMLElement>(".definition");
    let current = steps.length;

    const show = (wanted: number): void => {
      rows[current].classList.remove("current");
      current = Math.max(0, Math.min(steps.length, wanted));
      const row = rows[current];
      const step = steps[current - 1];
      const before = [...start];
      for (const { changes } of steps.slice(0, Math.max(0, current - 1))) {
        for (const [place, value] of changes) before[place] = value;
      }
      const changed = new Map(step?.changes);
      variables.forEach((variable, place) => {
        variable.classList.toggle("changed", changed.has(place));
        variable.children[0].textContent = changed.has(place) ? before[place] : "";
        variable.children[1].textContent = changed.get(place) ?? before[place];
      });
      sources.forEach((source, place) => {
        const order = step?.sources.indexOf(place) ?? -1;
        source.hidden = order < 0;
        source.style.order = String(order);
      });
      row.classList.add("current");
      slider.value = String(current);
      one("output").textContent = step ? `Step ${current} of ${steps.length}: ${step.action}` : "The start state";
      // The lanes' heading takes the top of the box.
      const top = row.y.baseVal.value;
      diagram.scrollTop = Math.max(top + 110 - diagram.clientHeight, Math.min(top - 30, diagram.scrollTop));
    };
    const moves = new Map<string, () => number>([
      ["Home", () => 0],
      ["ArrowLeft", () => current - 1],
      ["ArrowRight", () => (current === steps.length && loop !== null && loop < current ? loop + 1 : current + 1)],
      ["End", () => steps.length],
    ]);
    const onKey = (event: KeyboardEvent): void => {
      const move = moves.get(event.key);
      const mine = stepper.contains(event.target as Node) || (event.target === document.body && steppers.length === 1);
      if (move === undefined || !mine || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      show(move());
    };

    document.addEventListener("keydown", onKey);
    slider.addEventListener("input", () => show(Number(slider.value)));
    for (const button of stepper.querySelectorAll<HTMLButtonElement>(".controls button")) {
      button.addEventListener("click", () => show(moves.get(button.value)?.() ?? current));
    }
    rows.forEach((row, at) => {
      row.addEventListener("click", () => show(at));
    });
    show(current);
  }
}
