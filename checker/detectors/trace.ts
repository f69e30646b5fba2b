// Sequences of crashes and detector outputs (section 5.2 of the paper), as lassos.

/** What a trace is written in. A compiled detector is one. */
export interface Alphabet {
  readonly n: number;
  readonly outputs: readonly { readonly location: number }[];
}

/** An event is an index into the alphabet's outputs, or -i for the crash of location i. */
export interface Trace {
  readonly stem: readonly number[];
  /** Repeats for ever. Empty in a finite trace. */
  readonly loop: readonly number[];
}

export function crash(location: number): number {
  return -location;
}

export function isCrash(event: number): boolean {
  return event < 0;
}

export function locationOf(alphabet: Alphabet, event: number): number {
  return event < 0 ? -event : alphabet.outputs[event].location;
}

/** Sets of locations are masks, as in `Detector`. */
export function locationBit(location: number): number {
  return 1 << (location - 1);
}

export function everyLocation(n: number): number {
  return 2 ** n - 1;
}

export function locationsIn(mask: number): number[] {
  const locations: number[] = [];
  for (let location = 1; mask >>> (location - 1) !== 0; location++) {
    if (mask & locationBit(location)) locations.push(location);
  }
  return locations;
}

export function crashedIn(events: readonly number[]): number {
  let crashed = 0;
  for (const event of events) if (event < 0) crashed |= locationBit(-event);
  return crashed;
}

export function faultyMask({ stem, loop }: Trace): number {
  return crashedIn(stem) | crashedIn(loop);
}

export function liveIn(alphabet: Alphabet, trace: Trace): number[] {
  return locationsIn(everyLocation(alphabet.n) & ~faultyMask(trace));
}

/** The same sequence, with the loop written out `times` more times in the stem. */
export function unroll({ stem, loop }: Trace, times: number): Trace {
  const longer = [...stem];
  for (let pass = 0; pass < times; pass++) longer.push(...loop);
  return { stem: longer, loop };
}

export function outputsOnly({ stem, loop }: Trace): Trace {
  return { stem: stem.filter((event) => event >= 0), loop: loop.filter((event) => event >= 0) };
}

/** The length of the shortest word whose repetition gives `loop`. */
export function leastPeriod(loop: readonly number[]): number {
  for (let period = 1; 2 * period <= loop.length; period++) {
    if (loop.length % period === 0 && loop.every((event, at) => event === loop[at % period])) return period;
  }
  return loop.length;
}

/** The one way to write the sequence with both stem and loop as short as can be. */
export function shortest(trace: Trace): Trace {
  const stem = [...trace.stem];
  const loop = trace.loop.slice(0, leastPeriod(trace.loop));
  while (stem.length > 0 && stem.at(-1) === loop.at(-1)) {
    stem.pop();
    loop.unshift(loop.pop() as number);
  }
  return { stem, loop };
}

export function sameTrace(a: Trace, b: Trace): boolean {
  return JSON.stringify(shortest(a)) === JSON.stringify(shortest(b));
}

/** Whether some location crashes more than once. */
export function hasExtraCrashes({ stem, loop }: Trace): boolean {
  return loop.some(isCrash) || stem.some((event, at) => event < 0 && stem.indexOf(event) < at);
}

/** The trace without its extra crashes. */
export function mincrash(trace: Trace): Trace {
  const stem = unroll(trace, 1).stem.filter((event, at, all) => event >= 0 || all.indexOf(event) === at);
  return shortest({ stem, loop: outputsOnly(trace).loop });
}
