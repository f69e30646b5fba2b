import { parentPort, workerData } from "node:worker_threads";
import { runProgram } from "./program.js";

await runProgram(workerData, (message) => parentPort?.postMessage(message));
