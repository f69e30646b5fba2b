// The one place where bytes become text, for specs, logs and traces alike.

import { closeSync, openSync, readSync } from "node:fs";
import { InputError, inputError, position, type Source } from "../diagnostic.js";

const MEBIBYTE = 1024 * 1024;

const REASONS: ReadonlyMap<string, string> = new Map([
  ["ENOENT", "there is no such file"],
  ["ENOTDIR", "there is no such file"],
  ["EISDIR", "it is a folder"],
  ["EACCES", "permission is denied"],
]);

/** Reads and decodes a file or a pipe. Throws an InputError. */
export function readSource(path: string, maxBytes: number = 256 * MEBIBYTE): Source {
  try {
    return decodeSource(path, readAtMost(path, maxBytes));
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    throw inputError("unreadable-file", `cannot read ${path}: ${REASONS.get(code ?? "") ?? message}`);
  }
}

export function tooLarge(name: string, maxBytes: number): InputError {
  return inputError("file-too-large", `${name} is larger than the limit of ${maxBytes / MEBIBYTE} MiB`);
}

/** Pipes have no size to ask for, so this counts as it reads. */
function readAtMost(path: string, maxBytes: number): Uint8Array {
  const file = openSync(path, "r");
  try {
    const chunks: Uint8Array[] = [];
    for (let total = 0; total <= maxBytes; ) {
      const chunk = Buffer.allocUnsafe(65536);
      const length = readSync(file, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
    throw tooLarge(path, maxBytes);
  } finally {
    closeSync(file);
  }
}

/**
 * Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. A legacy code page cannot be told from another,
 * so its bytes become U+FFFD, which is harmless in a comment and refused anywhere else. Line ends are kept.
 */
export function decodeSource(name: string, bytes: Uint8Array): Source {
  const text = decode(bytes).replace(/^\uFEFF+/, "");
  const source = { name, text };
  const start = text.indexOf("\0");
  if (start < 0) return source;
  const { line } = position({ source, start, end: start });
  throw inputError("binary-file", `${name} is not a text file: it has a NUL character on line ${line}`);
}

function decode(bytes: Uint8Array): string {
  const zeros = [0, 0, 0, 0];
  const sampled = Math.min(bytes.length, 4096);
  for (let k = 0; k < sampled; k++) if (bytes[k] === 0) zeros[k % 4]++;
  const always = (k: number): boolean => bytes.length > 0 && zeros[k] * 4 === sampled;
  if (bytes.length % 4 === 0 && always(0) !== always(3) && zeros[always(3) ? 2 : 1] * 8 > sampled) {
    return decodeUtf32(bytes, always(3));
  }
  const [even, odd] = [zeros[0] + zeros[2], zeros[1] + zeros[3]];
  const mark = (bytes[0] << 8) | bytes[1];
  // Without a mark, UTF-16 shows in the zero half of each ASCII character.
  const unmarked = mark !== 0xfffe && mark !== 0xfeff && Math.abs(odd - even) * 8 > sampled;
  if (mark === 0xfffe || (unmarked && odd > even)) return new TextDecoder("utf-16le").decode(bytes);
  if (mark === 0xfeff || unmarked) return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder().decode(bytes);
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let k = 0; k < bytes.length; k += 4) {
    const point = view.getUint32(k, littleEndian);
    text += point <= 0x10ffff ? String.fromCodePoint(point) : "\uFFFD";
  }
  return text;
}
