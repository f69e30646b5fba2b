// An execution as a sequence diagram. Time runs down, and row 0 is the start state.

import { formatAction } from "../../../spec/value.js";
import type { Execution } from "../../results.js";
import { type Layout, layOut } from "./lanes.js";
import { arrow, type Content, clip, cross, html, Markup, type Point, svg, textWidth } from "./markup.js";
import { PICTURE_STYLES } from "./styles.js";

const ROW = 26;
const HEADING = 44;
const GUTTER = 58;
const LONGEST_ACTION = 56;

export class SequenceDiagram {
  private readonly layout: Layout;
  private readonly actions: readonly string[];
  private readonly laneWidth: number;
  private readonly width: number;
  private readonly height: number;

  constructor(private readonly execution: Execution) {
    this.layout = layOut(execution);
    this.actions = execution.steps.map(({ action }) => clip(formatAction(action), LONGEST_ACTION));
    const { lanes } = this.layout;
    this.laneWidth = Math.max(
      lanes.length > 4 ? 56 : 84,
      12 + textWidth(lanes.flatMap(({ title, subtitle }) => [title, subtitle])),
    );
    this.width = this.textLeft + textWidth([...this.actions, this.ending ?? "start"]) + 16;
    this.height = ROW * (this.actions.length + (this.ending === null ? 1 : 2)) + 6;
  }

  /** The heading is a picture of its own, so that it can stay in view. */
  markup(): Markup {
    return html`${svg(this.width, HEADING, "The lanes", this.heading())}${svg(this.width, this.height, this.description, this.body())}`;
  }

  /** As a file of its own. */
  standalone(): string {
    const parts = html`<style>${new Markup(PICTURE_STYLES)}</style>${this.heading()}
      <g transform="translate(0 ${HEADING})">${this.body()}</g>`;
    return `${svg(this.width, HEADING + this.height, this.description, parts).text}\n`;
  }

  private get description(): string {
    return `A sequence diagram of ${this.actions.length} steps`;
  }

  private get ending(): string | null {
    const { loop, steps } = this.execution;
    return loop === null ? null : loop === steps.length ? "no task is enabled" : `back to step ${loop + 1}, for ever`;
  }

  private get textLeft(): number {
    return GUTTER + this.laneWidth * this.layout.lanes.length + 8;
  }

  private x(lane: number): number {
    return GUTTER + this.laneWidth * (lane + 0.5);
  }

  private y(step: number): number {
    return ROW * (step + 1.5);
  }

  private heading(): Content {
    return this.layout.lanes.map(
      ({ title, subtitle }, lane) => html`<text class="middle strong" x="${this.x(lane)}" y="15">${title}</text>
        <text class="middle small dim" x="${this.x(lane)}" y="32">${subtitle}</text>`,
    );
  }

  /** `rows` go between the loop's shading and its arrow. */
  private loop(rows: Content): Content {
    const { loop, steps } = this.execution;
    if (loop === null || loop === steps.length) return rows;
    const [top, bottom] = [this.y(loop), this.y(steps.length)];
    return html`<rect class="band" y="${top - ROW / 2}" width="${this.width}" height="${bottom - top + ROW / 2 + 12}"/>
      ${rows}<path class="back" d="M24 ${bottom}H8V${top}h12m-5 -4l5 4l-5 4"/>`;
  }

  private lanes(): Content {
    const { lanes, marks } = this.layout;
    return lanes.map((_, lane) => {
      const crash = marks.find((mark) => mark.lane === lane && mark.kind === "crash");
      const end = crash === undefined ? this.height : this.y(crash.step);
      return html`<path class="lane" d="M${this.x(lane)} 0V${end}"/>${
        crash && html`<path class="lane dead" d="M${this.x(lane)} ${end}V${this.height}"/>`
      }`;
    });
  }

  private messages(): Content {
    return this.layout.messages.map(({ from: [sent, source], to: [arrived, target] }) => {
      const start: Point = [this.x(source), this.y(sent)];
      if (arrived !== null) return arrow(start, [this.x(target), this.y(arrived)], 5, "message");
      return arrow(start, [this.x(target), start[1] + 12], this.laneWidth * 0.4, "pending");
    });
  }

  private body(): Content {
    const { actions, ending, textLeft, width } = this;
    const { steps } = this.execution;
    const rows = ["", ...actions].map(
      (_, row) => html`<rect class="row" y="${ROW * row}" width="${width}" height="${ROW}"/>`,
    );
    const marks = this.layout.marks.map(({ step, lane, kind }) =>
      kind === "crash"
        ? cross([this.x(lane), this.y(step)])
        : html`<circle class="event${kind === "input" && " open"}" cx="${this.x(lane)}" cy="${this.y(step)}" r="4"/>`,
    );
    const labels = actions.map(
      (action, step) => html`<text class="end dim" x="${GUTTER - 4}" y="${this.y(step)}">${step + 1}</text>
        <text class="${steps[step].action.name === "crash" && "bad"}" x="${textLeft}" y="${this.y(step)}">${action}</text>`,
    );
    return html`${this.loop(rows)}<g pointer-events="none">${this.lanes()}${this.messages()}${marks}${labels}
      <text class="dim" x="${textLeft}" y="${this.y(-1)}">start</text>
      ${ending && html`<text class="looping" x="${textLeft}" y="${this.y(steps.length)}">${ending}</text>`}</g>`;
  }
}
