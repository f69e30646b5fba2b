import { workerData } from "node:worker_threads";
import { restoreSpec } from "../../spec/index.js";
import { Budget } from "./budget.js";
import { serve, type WorkerData } from "./crew.js";
import { Engine } from "./engine.js";
import { problemOf } from "./problem.js";

const data = workerData as WorkerData;
const problem = problemOf(restoreSpec(data.snapshot, data.heap), data.places);
serve(data, problem, new Engine(problem, new Budget(data.limits)));
