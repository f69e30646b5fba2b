// What claims may use of section 11.

export type { ExtractionEvent } from "./automaton.js";
export { extractionSteps, type Moment } from "./executions.js";
export { type Ballot, Extraction } from "./extraction.js";
export type { Schedule } from "./run.js";
