import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { Queue } from "bullmq";
import { Redis } from "ioredis";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { builtPackage, runCli, scratch, start, startCli } from "../../support/cli.js";
import { numbers, repairedEuler, simple, squares } from "./numbers.js";

const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;
if (!hasRedis && !process.env.CI) console.warn("redis-server is not installed, so the queue's tests were skipped.");

test.runIf(process.env.CI)("CI has redis-server", () => expect(hasRedis).toBe(true));

function says(stream, pattern) {
  let text = "";
  stream.on("data", (chunk) => {
    text += chunk;
  });
  return vi.waitFor(() => expect(text).toMatch(pattern), { timeout: 120_000 });
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

async function startRedis(port?: number, ...options: string[]) {
  port ??= await freePort();
  const args = ["--port", `${port}`, "--bind", "127.0.0.1", "--save", "", ...options];
  const server = start("redis-server", args, { cwd: scratch() });
  await says(server.child.stdout, /Ready to accept/);
  return { ...server, port, url: `redis://127.0.0.1:${port}` };
}

// With HANG set, a worker marks that it has reached input 7, and stays there.
const hangs = simple(
  "hangs",
  `conclusion: (k) => {
    if (k === 7 && process.env.HANG) {
      process.getBuiltinModule("node:fs").writeFileSync(process.env.HANG, "");
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    }
    return true;
  }`,
);
const claims = numbers([squares, repairedEuler, hangs].join());
const verify = ["verify", "--claims", "claims.ts", "--json"];

async function startWorker(url, { text = claims, env = {}, cli = "" } = {}) {
  const args = ["worker", "--queue", url, "--claims", "claims.ts", "--workers", "1"];
  const options = { cwd: scratch({ "claims.ts": text }), env };
  const worker = cli ? start(process.execPath, [cli, ...args], options) : startCli(args, options);
  await says(worker.child.stderr, /serving 3 claims/);
  return worker;
}

describe.skipIf(!hasRedis)("a queued run", () => {
  const where = () => ({ cwd: scratch({ "claims.ts": claims }) });

  test("with a worker killed during a job gives the results of a plain run, and leaves no job behind", async () => {
    const { url } = await startRedis();
    const mark = join(scratch(), "mark");
    const doomed = await startWorker(url, { env: { HANG: mark } });
    const queued = startCli([...verify, "--queue", url], where());
    await vi.waitUntil(() => existsSync(mark), { timeout: 120_000 });
    doomed.child.kill("SIGKILL");
    const survivor = await startWorker(url, { text: claims.replaceAll("\n", "\r\n") });
    const plain = await runCli(verify, where());
    expect(await queued.done).toMatchObject({ code: 0, stdout: plain.stdout });
    survivor.child.kill("SIGTERM");
    expect(await survivor.done).toMatchObject({ code: 0, stderr: expect.stringContaining("will be redone") });
    const redis = new Redis(url);
    onTestFinished(() => redis.disconnect());
    expect(await redis.keys("bull:ioacheck:*-*-*")).toEqual([]);
  });

  test("carries no code, says that it waits, and outlives a server that forgets its jobs", async () => {
    const first = await startRedis();
    const queued = startCli([...verify, "--queue", first.url], where());
    await says(queued.child.stderr, /waiting for a worker/);
    const redis = new Redis(first.url);
    const jobs = await Promise.all((await redis.keys("bull:ioacheck:*-*-*")).map((key) => redis.hget(key, "data")));
    redis.disconnect();
    expect(jobs).toHaveLength(60);
    expect(jobs.join()).not.toMatch(/isPrime|=>/);
    first.child.kill("SIGKILL");
    await first.done;
    await startWorker((await startRedis(first.port)).url);
    expect(await queued.done).toMatchObject({ code: 0, stdout: (await runCli(verify, where())).stdout });
  });

  test("that is interrupted frees its worker from a job that never ends, and so do jobs that are none", async () => {
    const { url } = await startRedis();
    const mark = join(scratch(), "mark");
    const worker = await startWorker(url, { env: { HANG: mark } });
    const queued = startCli([...verify, "--queue", url], where());
    await vi.waitUntil(() => existsSync(mark), { timeout: 120_000 });
    queued.child.kill("SIGINT");
    expect(await queued.done).toMatchObject({ code: 3, stdout: expect.stringContaining('"reason":"interrupted"') });
    const connection = new Redis(url, { maxRetriesPerRequest: null });
    onTestFinished(() => connection.disconnect());
    await new Queue("ioacheck", { connection }).addBulk([null, "text", {}].map((data) => ({ name: "claims", data })));
    const [plain, ...together] = await Promise.all(
      [[], ["--queue", url], ["--queue", url]].map((rest) => runCli([...verify, "1", ...rest], where())),
    );
    expect(together).toMatchObject(Array(2).fill({ code: 0, stdout: plain.stdout }));
    worker.child.kill("SIGINT");
    expect(await worker.done).toMatchObject({ code: 0, stderr: expect.stringContaining("cannot read the job") });
  });

  test("is refused by a worker with another claims file", async () => {
    const { url } = await startRedis();
    await startWorker(url, { text: claims.replace("% 8 === 1", "% 8 >= 0") });
    const { code, stderr, stdout } = await runCli([...verify, "--queue", url], where());
    expect(stderr).toMatch(/refused it: it has another claims file/);
    expect([code, stdout]).toEqual([2, ""]);
  });

  test("is refused by a worker of another version", async () => {
    const { url } = await startRedis();
    const other = `${builtPackage()}-other`;
    cpSync(builtPackage(), other, { recursive: true });
    onTestFinished(() => rmSync(other, { recursive: true }));
    const manifest = JSON.parse(readFileSync(join(other, "package.json"), "utf8"));
    writeFileSync(join(other, "package.json"), JSON.stringify({ ...manifest, version: "0.0.1" }));
    await startWorker(url, { cli: join(other, "dist/ioacheck.js") });
    const { code, stderr } = await runCli([...verify, "--queue", url], where());
    expect(stderr).toContain(`runs ioacheck 0.0.1, and the job is from ${manifest.version}`);
    expect(code).toBe(2);
  });

  test("with no worker is unknown at the time limit", async () => {
    const { url } = await startRedis();
    const { code, stdout } = await runCli([...verify, "--queue", url, "--timeout", "1s"], where());
    expect(new Set(JSON.parse(stdout).results.map(({ verdict }) => verdict))).toEqual(new Set(["unknown"]));
    expect(code).toBe(3);
  });

  test("with a wrong password, a server that is full or gone, or a bad URL is bad input", async () => {
    const server = await startRedis(undefined, "--requirepass", "right");
    const refused = async (url, message) => {
      const { code, stderr } = await runCli([...verify, "--queue", url], where());
      expect(stderr).toMatch(message);
      expect(stderr).not.toContain("mistaken");
      expect(code).toBe(2);
    };
    await refused(server.url.replace("//", "//:mistaken@"), /cannot use the queue at 127\.0\.0\.1.*WRONGPASS/);
    await refused(server.url.replace("redis://", ""), /takes a URL/);
    await refused(server.url.replace("//", "//:mistaken%zz@"), /takes a URL.*%25/s);
    await refused(`${server.url}#mistaken@127.0.0.1:${server.port}`, /takes a URL/);
    const redis = new Redis(server.url.replace("//", "//:right@"));
    await redis.config("SET", "maxmemory", "1");
    redis.disconnect();
    await refused(server.url.replace("//", "//:right@"), /^error: cannot use the queue.*OOM/);
    server.child.kill("SIGKILL");
    await server.done;
    await refused(server.url, /cannot use the queue.*ECONNREFUSED/);
  });
});
