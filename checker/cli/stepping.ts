// What can be typed at step's prompt.

import { attempt, EvaluationError, inputError } from "../../spec/diagnostic.js";
import { readSource } from "../../spec/syntax/source.js";
import { formatValue } from "../../spec/value.js";
import { writeAtomically } from "../files.js";
import { formatFailure } from "../report/diagnostics.js";
import { formatExecution, formatExplanation, formatState } from "../report/execution.js";
import { formatItfTrace, type TraceOrigin } from "../report/itf.js";
import { formatValidation } from "../report/replay.js";
import { formatChoices, formatEffect, stepCells } from "../report/step.js";
import { style } from "../report/style.js";
import { formatTable, indent, plural } from "../report/text.js";
import { isQuiescent } from "../simulation/follow.js";
import type { Invariant } from "../simulation/invariants.js";
import { type Recording, readRecording } from "../simulation/recording.js";
import type { Stepper } from "../simulation/stepper.js";
import { validate } from "../simulation/validate.js";

/** How many choices are shown without being asked for. */
const SHORT_LIST = 20;
/** The prompt cannot be interrupted, so a search for hidden steps must end by itself. */
const LOAD_LIMITS = { maxStates: 1_000_000 };

const HELP = [
  ["NUMBER", "take that step of the list"],
  ["ACTION", "take that action, such as send(0, 1, 2)"],
  ["take ACTION", "the same, for an action that is named like one of these commands"],
  ["list", "show all the enabled steps"],
  ["undo [COUNT]", "take steps back"],
  ["state", "show the current state"],
  ["eval TERM", "evaluate a term in the current state"],
  ["trace", "show the execution so far"],
  ["start [NUMBER]", "list the start states, or begin again in one"],
  ["save PATH", "save the execution as an ITF trace"],
  ["load PATH", "go to the end of a trace or a log"],
  ["help", "show this list"],
  ["quit", "leave"],
];

export const PROMPT_HELP: string = indent(formatTable(HELP));

export const PROMPT_WORDS: readonly string[] = HELP.slice(2).map(([usage]) => usage.split(" ")[0]);

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw inputError("usage", `expected a number from 1, but found \`${text}\``);
  return Number(text);
}

function pick<T>(choices: readonly T[], text: string): T {
  const choice = choices[count(text) - 1];
  if (choice === undefined) throw inputError("usage", `there is no [${text}]: the list has ${choices.length}`);
  return choice;
}

const unquoted = (path: string): string => path.replace(/^(["'])(.*)\1$/, "$2");

/** Answers each line with the text to show, or throws an InputError or an EvaluationError and changes nothing. */
export class Prompt {
  private readonly bare = new Map<string, () => string>([
    ["list", () => this.choices(Number.POSITIVE_INFINITY)],
    ["state", () => this.state()],
    ["trace", () => formatExecution(this.stepper.execution())],
    ["help", () => PROMPT_HELP],
    ["undo", () => this.undo(1)],
    ["start", () => this.starts()],
  ]);

  private readonly withArgument = new Map<string, (text: string) => string>([
    ["take", (text) => this.take(text)],
    ["undo", (text) => this.undo(count(text))],
    ["eval", (term) => formatValue(this.stepper.system.evaluate(term, this.stepper.state))],
    ["start", (text) => this.restart(text)],
    ["save", (path) => this.save(unquoted(path))],
    ["load", (path) => this.load(readRecording(readSource(unquoted(path))))],
  ]);

  /** The steps that numbers refer to, after an action turned out to have several. */
  private narrowed: ReturnType<Stepper["enabled"]> | undefined;

  constructor(
    private readonly stepper: Stepper,
    private readonly invariants: readonly Invariant[],
    private readonly origin: TraceOrigin,
  ) {}

  greet(): string {
    const { starts, system } = this.stepper;
    const others = starts.length > 1 ? " It has other start states, which `start` lists." : "";
    return this.arrive(`Stepping through ${system.name}. Type \`help\` for the commands.${others}\n${this.state()}`);
  }

  answer(line: string): string {
    const [, word, rest] = /^(\S*)\s*(.*)$/s.exec(line) ?? [];
    const answer = rest === "" ? this.bare.get(word)?.() : this.withArgument.get(word)?.(rest);
    if (answer !== undefined) return answer;
    const usage = HELP.find(([text]) => text.split(" ")[0] === word);
    if (usage !== undefined && PROMPT_WORDS.includes(word)) throw inputError("usage", `usage: ${usage[0]}`);
    return this.take(line);
  }

  load(recording: Recording): string {
    const { system } = this.stepper;
    const validation = validate(system, recording.script(system), { limits: LOAD_LIMITS });
    const report = formatValidation(validation, false);
    if (validation.path === undefined) return report;
    this.stepper.restart(validation.path);
    return this.arrive(`${report}\nAfter ${plural(this.stepper.length, "step")}:\n${this.state()}`);
  }

  private take(text: string): string {
    const { stepper } = this;
    const { system, state } = stepper;
    const steps = /^\d+$/.test(text) ? [pick(this.narrowed ?? stepper.enabled(), text)] : stepper.stepsOf(text);
    if (steps.length > 1) {
      this.narrowed = steps;
      return `It has several outcomes. Take one by its number:\n${formatChoices(steps, steps.length, (step) => stepCells(system, state, step))}`;
    }
    stepper.take(steps[0]);
    return this.arrive(`Step ${stepper.length}: ${stepCells(system, state, steps[0]).join("  ")}`);
  }

  private undo(steps: number): string {
    this.stepper.undo(steps);
    const { length } = this.stepper;
    return this.arrive(length === 0 ? "Back at the start." : `Back after step ${length}.`);
  }

  private starts(): string {
    const { system, starts } = this.stepper;
    const first = indent(formatState(system.decode(starts[0])));
    const choices = formatChoices(starts, starts.length, (state) => [formatEffect(system, starts[0], state)]);
    return `The first start state:\n${first}\nEach start state, as a change to that:\n${choices}`;
  }

  private restart(text: string): string {
    this.stepper.restart({ states: [pick(this.stepper.starts, text)], actions: [] });
    return this.arrive(this.state());
  }

  private save(path: string): string {
    writeAtomically(path, formatItfTrace(this.stepper.execution(), this.origin));
    return `Saved ${plural(this.stepper.length, "step")} in ${path}.`;
  }

  private state(): string {
    return indent(formatState(this.stepper.system.decode(this.stepper.state)));
  }

  private choices(most: number): string {
    const { system, state } = this.stepper;
    this.narrowed = undefined;
    const steps = this.stepper.enabled();
    if (steps.length === 0) return "No step is enabled.";
    const heading = isQuiescent(system, state) ? "Enabled, though no task is:" : "Enabled:";
    return `${heading}\n${formatChoices(steps, most, (step) => stepCells(system, state, step))}`;
  }

  /** Follows a move with what is wrong in the new state, and with what can be done there. */
  private arrive(heading: string): string {
    const { state } = this.stepper;
    const findings = this.invariants.map(({ name, predicate }) => () => {
      if (predicate.holds(state)) return [];
      return `${style.bold(style.red(`${name} is violated.`))}\n${formatExplanation(predicate.explain(state))}`;
    });
    const parts = [...findings, () => this.choices(SHORT_LIST)].flatMap((compute) => {
      const part = attempt(compute);
      if (!(part instanceof EvaluationError)) return part;
      return formatFailure(part);
    });
    return [heading, ...parts].join("\n");
  }
}
