export interface Block {
  language: string;
  /** The words after the language: `fragment`, `invalid`, `append`. */
  flags: string[];
  file?: string;
  text: string;
  line: number;
}

const FENCED = /^( *)(`{3,})([^\n`]*)\n([\s\S]*?)^\1\2 *$/gm;

export function codeBlocks(markdown: string): Block[] {
  return [...markdown.matchAll(FENCED)].map(({ 1: margin, 3: info, 4: body, index }) => {
    const [language, ...flags] = info.trim().split(/\s+/);
    return {
      language,
      flags,
      file: flags.find((flag) => flag.startsWith("file="))?.slice("file=".length),
      text: body.replace(new RegExp(`^${margin}`, "gm"), ""),
      line: markdown.slice(0, index).split("\n").length,
    };
  });
}

/** The commands of a console block, each with the output shown below it. A backslash continues a command. */
export function transcript(text: string): { command: string; output: string }[] {
  return text
    .split(/^\$ /m)
    .slice(1)
    .map((part) => {
      const [command] = /^(?:.*\\\n)*.*/.exec(part) ?? [""];
      return { command, output: part.slice(command.length + 1).trimEnd() };
    });
}

/** A line `...` stands for any lines, and `...` within a line for any text. */
export function matchesOutput(expected: string, actual: string): boolean {
  const lines = (text: string) =>
    text
      .trimEnd()
      .split("\n")
      .map((line) => line.trimEnd());
  const literal = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const pattern = lines(expected).map((line) =>
    line.trim() === "..." ? "(?:.*\n)*?" : `${line.split("...").map(literal).join(".*")}\n`,
  );
  return new RegExp(`^${pattern.join("")}$`).test(`${lines(actual).join("\n")}\n`);
}

const prose = (markdown: string) => markdown.replace(FENCED, "");

export function relativeLinks(markdown: string): string[] {
  const links = prose(markdown)
    .replace(/`[^`\n]*`/g, "")
    .matchAll(/\]\(([^)\s]+)\)/g);
  return [...links].map(([, target]) => target).filter((target) => !/^[a-z]+:/.test(target));
}

/** As GitHub makes them from headings. */
export function anchors(markdown: string): string[] {
  return [...prose(markdown).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}
