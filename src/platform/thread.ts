import { constants, getPriority, setPriority } from "node:os";
import { parentPort, Worker, workerData } from "node:worker_threads";

export interface ThreadLimits {
  seconds: number;
  memoryMb: number;
  /** For long work that nobody waits on: it gets the processor only after requests have had it. */
  background?: boolean;
  signal?: AbortSignal;
  onStage?: (stage: string) => void;
}

/** The work was stopped for its time or memory. The message completes "The work …". */
export class ThreadLimitError extends Error {}

const WARM_MS = 60_000;
const CHECK_EVERY_BYTES = 8 * 2 ** 20;

type Message<T> =
  | { type: "stage"; stage: string }
  | { type: "result"; result: T }
  | { type: "memory" }
  | { type: "error"; name: string; message: string; stack: string | undefined };

type Work<Input, Output> = (input: Input, report: (stage: string) => void) => Promise<Output> | Output;

/** Work that runs off the main thread. An error keeps its name and message. */
export type Thread<Input, Output> = (input: Input, limits: ThreadLimits) => Promise<Output>;

/**
 * One to a file, which passes its own `import.meta.url`. The thread loads that file again, and with it all that
 * the file imports, so keep the database out of it. Starting takes longer than small work does, so with `staysWarm`
 * a thread that has done its work waits a minute for more.
 */
export function defineThread<Input, Output>(
  url: string,
  work: Work<Input, Output>,
  { staysWarm = false } = {},
): Thread<Input, Output> {
  // Tests import the source, which a thread cannot load.
  const built = url.replace(/^(.*)\/src\/(.*)\.ts$/, "$1/dist/$2.js");
  if (workerData?.url === built) setImmediate(() => serveThread(work));
  let idle: { worker: Worker; memoryMb: number; timer: NodeJS.Timeout } | undefined;
  const forget = (): void => {
    clearTimeout(idle?.timer);
    idle = undefined;
  };
  return async (input, limits) => {
    const { memoryMb, background, signal } = limits;
    signal?.throwIfAborted();
    const warm =
      !background && idle?.memoryMb === memoryMb && idle.worker.threadId >= 0 ? idle.worker : undefined;
    if (warm) forget();
    const resourceLimits = { maxOldGenerationSizeMb: memoryMb };
    const worker =
      warm ??
      new Worker(new URL(built), {
        workerData: { url: built, memoryMb, background },
        resourceLimits,
        execArgv: [],
      });
    try {
      const output = await runOn<Output>(worker, input, limits);
      // A lowered priority cannot be raised again.
      if (staysWarm && !background && !idle) {
        const timer = setTimeout(() => {
          forget();
          void worker.terminate();
        }, WARM_MS);
        idle = { worker, memoryMb, timer: timer.unref() };
      }
      return output;
    } finally {
      if (idle?.worker === worker) worker.unref();
      else void worker.terminate();
    }
  };
}

async function runOn<Output>(worker: Worker, input: unknown, limits: ThreadLimits): Promise<Output> {
  const { seconds, memoryMb, signal, onStage } = limits;
  const tooLarge = (): Error => new ThreadLimitError(`needed more than its memory limit of ${memoryMb} MB`);
  const finished = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise<Output>((resolve, reject) => {
      timer = setTimeout(
        () => reject(new ThreadLimitError(`passed its time limit of ${seconds} s`)),
        seconds * 1000,
      );
      signal?.addEventListener("abort", () => reject(signal.reason), { signal: finished.signal });
      for (const event of ["message", "error", "exit"]) worker.removeAllListeners(event);
      worker.ref();
      worker.postMessage(input);
      worker.on("message", (message: Message<Output>) => {
        if (message.type === "stage") onStage?.(message.stage);
        else if (message.type === "result") resolve(message.result);
        else if (message.type === "memory") reject(tooLarge());
        else reject(Object.assign(new Error(message.message), { name: message.name, stack: message.stack }));
      });
      worker.on("error", (error: NodeJS.ErrnoException) =>
        reject(error.code === "ERR_WORKER_OUT_OF_MEMORY" ? tooLarge() : error),
      );
      worker.on("exit", () => reject(new Error("The thread ended without a result.")));
    });
  } finally {
    clearTimeout(timer);
    finished.abort();
  }
}

/** The thread's side. Node's heap limit ignores typed arrays, so those are checked here. */
function serveThread<Input, Output>(work: Work<Input, Output>): void {
  const { memoryMb, background }: ThreadLimits = workerData;
  const send = (message: Message<Output>): void => parentPort?.postMessage(message);
  let lastStage = "";
  function requireRoom(bytes: number): void {
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    if (heapUsed + arrayBuffers + bytes <= memoryMb * 2 ** 20) return;
    send({ type: "memory" });
    // This ends the thread alone, and no `catch` in the work can stop it.
    process.exit();
  }
  if (background) giveWayToRequests();
  beforeLargeAllocations(requireRoom);
  function report(stage: string): void {
    requireRoom(0);
    if (stage !== lastStage) send({ type: "stage", stage });
    lastStage = stage;
  }
  parentPort!.on("message", async (input: Input) => {
    lastStage = "";
    try {
      send({ type: "result", result: await work(input, report) });
    } catch (error) {
      const { name, message, stack } = error as Error;
      send({ type: "error", name, message, stack });
    }
  });
}

/** Only on Linux does a thread have a priority of its own. Elsewhere this would lower the whole process's. */
function giveWayToRequests(): void {
  if (process.platform !== "linux") return;
  try {
    setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  } catch {
    // Some sandboxes refuse, and the work is the same without it.
  }
}

/** A table of every two people is one allocation, which must be refused before it is made and filled. */
function beforeLargeAllocations(check: (bytes: number) => void): void {
  let unchecked = 0;
  for (const type of [
    Uint8Array,
    Uint16Array,
    Int16Array,
    Uint32Array,
    Int32Array,
    Float32Array,
    Float64Array,
  ]) {
    const watched: typeof type = new Proxy(type, {
      construct(target, args, newTarget) {
        const bytes = typeof args[0] === "number" ? args[0] * type.BYTES_PER_ELEMENT : 0;
        unchecked += bytes;
        if (unchecked > CHECK_EVERY_BYTES) {
          unchecked = 0;
          check(bytes);
        }
        return Reflect.construct(target, args, newTarget === watched ? target : newTarget);
      },
    });
    Reflect.set(globalThis, type.name, watched);
  }
}
