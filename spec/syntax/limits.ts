/** What a spec may not exceed. Within these, no later phase runs out of stack. */
export const limits = {
  /** Bytes in one spec file. */
  fileBytes: 4 * 1024 * 1024,
  /** Files in one spec, with all that it imports. */
  files: 500,
  /** Levels in one term, type or statement. Each link of a chain such as `a + b + c` or `elseif` is a level. */
  nesting: 128,
  /** Declarations in a row of which each uses the next. */
  dependencies: 128,
  /** Parts of one type, once its aliases are expanded. */
  typeSize: 5000,
  /** Errors reported by one run. */
  errors: 100,
} as const;
