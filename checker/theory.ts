// "ioacheck/theory": the objects of Lynch and Sastry's paper, for claims to range over.

export * from "./detectors/theory.js";
export * from "./extraction/theory.js";
export * from "./observations/theory.js";
export * from "./trees/theory.js";
