import type { Detector } from "ioacheck";

/** Keeps each location's first output alone, for statements to which only the order matters. */
export function oneOutputEach({ outputs }: Detector): (output: number) => boolean {
  return (output) => outputs[output - 1]?.location !== outputs[output].location;
}
