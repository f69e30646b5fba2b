// Small claims files for the tests of verify, its lock and its queue.

export const numbers = (claims: string, most = 60) => `
import { claim, family, Undecided } from "ioacheck";

const numbers = family({
  bounds: (scope) => ({ most: scope.bounds === "full" ? 80 : ${most} }),
  inputs: (scope) => Array.from({ length: scope.bounds === "full" ? 80 : ${most} }, (_, k): number => k + 1),
});
const isPrime = (k: number): boolean => k > 1 && Array.from({ length: k - 2 }).every((_, d) => k % (d + 2) !== 0);

export default [${claims}];
`;

export const squares = `claim("1.1", {
  statement: "Odd squares are 1 modulo 8.",
  over: numbers,
  hypothesis: (k) => k % 2 === 1,
  conclusion: (k) => (k * k) % 8 === 1,
})`;

export const euler = (extra = "") => `claim("1.10", {
  statement: "Euler's polynomial gives primes.",
  over: numbers,
  conclusion: (k) => isPrime(k * k + k + 41),
  show: (k) => ({ summary: \`It is composite at \${k}.\` }),
  ${extra}
})`;

export const repairedEuler = euler(`
  erratum: "41 divides it at 40.",
  repaired: { statement: "It does below 40.", hypothesis: (k) => k < 40 },`);

export const simple = (id: string, fields: string) =>
  `claim("${id}", { statement: "Something.", over: numbers, conclusion: () => true, ${fields} })`;
