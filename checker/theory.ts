// "ioacheck/theory": the objects of Lynch and Sastry's paper, for claims to range over.

export * from "./trees/theory.js";
