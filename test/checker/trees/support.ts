import { join } from "node:path";
import { parseObservation } from "../../../checker/observations/text.js";
import { edgeName, type TreeNode } from "../../../checker/trees/node.js";
import { ExecutionTree, type TreeOptions } from "../../../checker/trees/tree.js";
import { loadSpec } from "../../../spec/index.js";
import { packageRoot } from "../../../spec/package.js";
import type { Algorithm } from "../../../spec/system.js";

export const PSEUDO = `${"1:{} 2:{} ".repeat(5)}| 2:{1}`;
export const SYSTEM_C = `2:[{},1] 1:[{},0] ${"2:[{},0] 1:[{},0] ".repeat(11)}| 2:[{1},0]`;
export const FAULTY = "test/checker/trees/fixtures/faulty.ioa";

const loaded = new Map<string, Algorithm>();

/** One of models/consensus by its name, or any file by its path. */
export function algorithm(name: string, defines: Record<string, string | number> = { n: 2 }) {
  const key = JSON.stringify([name, defines]);
  if (!loaded.has(key)) {
    const path = join(packageRoot, name.endsWith(".ioa") ? name : `models/consensus/${name}.ioa`);
    const terms = Object.entries(defines).map(([constant, term]) => [constant, String(term)]);
    const spec = loadSpec(path, { defines: Object.fromEntries(terms) });
    loaded.set(key, spec.algorithm(spec.algorithms[0]));
  }
  return loaded.get(key) as Algorithm;
}

export function treeOf(of: Algorithm, text: string, options?: TreeOptions) {
  return new ExecutionTree(of, parseObservation(text, of.detector), options);
}

export function nodeAt(tree: ExecutionTree, path: readonly string[]) {
  return path.reduce<TreeNode>((node, name) => {
    const child = tree.children(node, 50).find((edge) => edgeName(edge) === name);
    if (child === undefined) throw new Error(`no edge ${name} on the path ${path}`);
    return child;
  }, tree.root);
}
